import { Cell, Mesh } from "./cells";

/** Cells whose shapes change by even steps, shortest first: the same side of each turn of a regular spiral. */
export type Ladder = i32[];

/** With fewer cells, working out each pair is quick, and keeps results smooth in the geometry. */
const FEWEST_CELLS = 120;
const FEWEST_RUNGS = 10;
/** Cells from one turn to the next. */
const LONGEST_PERIOD = 12;
/** In mm: the rounding of a board file's coordinates. */
const EVEN_STEP = 1e-4;
/** In mm: a shape's moments are not quite linear in its size. */
const EVEN_SHAPE = 0.01;
/** In mm, for both in a mesh that is in step: each turn has its own count of chords, which stray by up to 0.01 mm. */
const EVEN_CURVE = 0.03;

export function findLadders(cells: Cell[], inStep: bool): Ladder[] {
  const ladders: Ladder[] = [];
  if (cells.length < FEWEST_CELLS) return ladders;
  const taken = new StaticArray<bool>(cells.length + LONGEST_PERIOD);
  for (let first = 0; first < cells.length; first++) {
    for (let period = 1; period <= LONGEST_PERIOD && !taken[first]; period++) {
      if (taken[first + period]) continue;
      let next = first + 2 * period;
      while (next < cells.length && !taken[next]) {
        if (!evenlyStepped(cells[next - 2 * period], cells[next - period], cells[next], inStep)) break;
        next += period;
      }
      if (next - first < FEWEST_RUNGS * period) continue;
      const ladder: Ladder = [];
      for (let rung = first; rung < next; rung += period) ladder.push(rung);
      for (let k = 0; k < ladder.length; k++) taken[ladder[k]] = true;
      ladders.push(cells[first + period].piece.length < cells[first].piece.length ? ladder.reverse() : ladder);
    }
  }
  return ladders;
}

/** Whether most of its cells lie on ladders. */
export function hasRegularTurns(mesh: Mesh): bool {
  const rungs = findLadders(mesh.cells, mesh.inStep).reduce((sum, ladder) => sum + ladder.length, 0);
  return 2 * rungs > mesh.cells.length;
}

function evenlyStepped(first: Cell, second: Cell, third: Cell, inStep: bool): bool {
  if (third.share === 0 || first.foil !== second.foil || second.foil !== third.foil) return false;
  if (first.width !== second.width || second.width !== third.width) return false;
  const a = first.piece;
  const b = second.piece;
  const c = third.piece;
  const place = max(unevenness(a.x, b.x, c.x), unevenness(a.y, b.y, c.y));
  const spread = max(unevenness(a.spreadX, b.spreadX, c.spreadX), unevenness(a.spreadY, b.spreadY, c.spreadY));
  const length = unevenness(a.length, b.length, c.length);
  return inStep ? max(length, max(place, spread)) < EVEN_CURVE : length < EVEN_STEP && max(place, spread) < EVEN_SHAPE;
}

function unevenness(a: f64, b: f64, c: f64): f64 {
  return abs(a - 2 * b + c);
}
