// Two turns a fixed number of turns apart see each other in a way that changes slowly from the inside of a spiral to its
// outside, so a few such pairs give all the others. That makes the work about linear in the turns.
import { addMultiple, clear, Doubles, square, zeros } from "./algebra";
import { Cell, Mesh } from "./cells";
import { comesWithin } from "./piece";
import { findLadders, Ladder } from "./regular-turns";

/** Some numbers for each pair of cells. An interpolation is checked on the first, which grows with the cells' length. */
export abstract class PairTable {
  constructor(public quantities: i32) {}

  abstract compute(cells: Cell[], i: i32, j: i32, values: Doubles): void;
  abstract store(i: i32, j: i32, values: Doubles): void;

  /** Whether the pairs between two computed ones can be like them. */
  areAlike(_first: Doubles, _second: Doubles): bool {
    return true;
  }
}

/** Where a quartic is pinned, as shares of its span. The cubic through the first four is checked on the last. */
const NODES: StaticArray<f64> = [0, 0.15, 0.85, 1, 0.5];
/** One quartic spans rungs whose lengths differ by this factor at most. */
const LONGEST_SPAN: f64 = 4;
/** Of a cell's length: how far the cubic may miss. */
const TOLERANCE = 0.01;
/** In track widths. Nearer cells feel where the other one ends, so those of another mesh cannot stand in for them. */
const NEAR = 7.3;

/**
 * Stores each pair of the first `size` cells once, in either order. `regular` stands in for turns that are not near. The
 * work can be cut into even `slices`, of which it then does one.
 */
export function fillPairs(
  table: PairTable,
  mesh: Mesh,
  size: i32,
  regular: Mesh,
  slice: i32 = 0,
  slices: i32 = 1,
): void {
  const ladders = findLadders(regular.cells, regular.inStep);
  const onLadder = new StaticArray<bool>(size);
  for (let a = 0; a < ladders.length; a++) for (let k = 0; k < ladders[a].length; k++) onLadder[ladders[a][k]] = true;
  const values = zeros(table.quantities);
  for (let i = slice; i < size; i += slices) {
    for (let j = 0; j <= i; j++) {
      if (onLadder[i] && onLadder[j]) continue;
      table.compute(mesh.cells, i, j, values);
      table.store(i, j, values);
    }
  }
  if (ladders.length === 0) return;
  const diagonal = new Diagonal(mesh, regular.cells, table);
  for (let a = 0; a < ladders.length; a++) {
    for (let b = 0; b <= a; b++) {
      const first = a === b ? 0 : 1 - ladders[a].length;
      for (let shift = first + ((a + b + slice) % slices); shift < ladders[b].length; shift += slices)
        diagonal.fill(ladders[a], ladders[b], shift);
    }
  }
}

/** The pairs of two ladders' rungs that are a fixed number of rungs apart. */
class Diagonal {
  private rows: Ladder = [];
  private columns: Ladder = [];
  private firstRow: i32 = 0;
  private firstColumn: i32 = 0;
  /** By pair. */
  private values: Doubles[] = [];
  private computed: StaticArray<bool>;
  /** By span. */
  private rules: StaticArray<Rule | null>;

  /** `cells` are the mesh's own, or those that stand in for them. */
  constructor(
    private mesh: Mesh,
    private cells: Cell[],
    private table: PairTable,
  ) {
    this.computed = new StaticArray<bool>(cells.length);
    this.rules = new StaticArray<Rule | null>(cells.length);
    for (let k = 0; k < cells.length; k++) this.values.push(zeros(table.quantities));
  }

  fill(rows: Ladder, columns: Ladder, shift: i32): void {
    this.rows = rows;
    this.columns = columns;
    this.firstRow = max(0, -shift);
    this.firstColumn = max(0, shift);
    const count = min(rows.length - this.firstRow, columns.length - this.firstColumn);
    const own = this.mesh.cells;
    const isExact = own !== this.cells && this.areNear(this.row(count / 2), this.column(count / 2));
    this.computed.fill(false, 0, count);
    if (!isExact) this.fillSpan(0, count - 1);
    for (let k = 0; k < count; k++) {
      if (isExact) this.table.compute(own, this.row(k), this.column(k), this.values[k]);
      this.table.store(this.row(k), this.column(k), this.values[k]);
    }
  }

  /** Turns keep their distance, so the ends of two cells tell it. */
  private areNear(i: i32, j: i32): bool {
    const a = this.cells[i];
    const b = this.cells[j];
    const reach = square((NEAR * (a.width + b.width)) / 2) - square(this.mesh.heightBetween(i, j));
    return reach > 0 && (endsWithin(a, b, reach) || endsWithin(b, a, reach));
  }

  private row(k: i32): i32 {
    return this.rows[this.firstRow + k];
  }

  private column(k: i32): i32 {
    return this.columns[this.firstColumn + k];
  }

  private lengthOf(cell: i32): f64 {
    return this.cells[cell].piece.length;
  }

  private exactly(k: i32): Doubles {
    if (!this.computed[k]) this.table.compute(this.cells, this.row(k), this.column(k), this.values[k]);
    this.computed[k] = true;
    return this.values[k];
  }

  private fillSpan(from: i32, to: i32): void {
    if (to - from <= NODES.length) {
      for (let k = from; k <= to; k++) this.exactly(k);
      return;
    }
    const growth = max(
      this.lengthOf(this.row(to)) / this.lengthOf(this.row(from)),
      this.lengthOf(this.column(to)) / this.lengthOf(this.column(from)),
    );
    if (growth <= LONGEST_SPAN && this.interpolate(from, to)) return;
    // Short rungs change fastest, so their part is the smaller.
    const split = from + max(1, Math.round(((to - from) as f64) / (1 + sqrt(growth))) as i32);
    this.fillSpan(from, split);
    this.fillSpan(split, to);
  }

  private interpolate(from: i32, to: i32): bool {
    if (!this.rules[to - from]) this.rules[to - from] = new Rule(to - from);
    const rule = this.rules[to - from] as Rule;
    let miss: f64 = 0;
    for (let n = 0; n < NODES.length; n++) {
      const values = this.exactly(from + rule.nodes[n]);
      if (!this.table.areAlike(this.values[from], values)) return false;
      miss += rule.check[n] * values[0];
    }
    if (abs(miss) > TOLERANCE * this.lengthOf(this.row(from))) return false;
    for (let k = from; k <= to; k++) {
      if (this.computed[k]) continue;
      const values = this.values[k];
      clear(values);
      for (let n = 0; n < NODES.length; n++) {
        addMultiple(
          values,
          rule.weights[(k - from) * NODES.length + n],
          this.values[from + rule.nodes[n]],
          0,
          values.length,
        );
      }
    }
    return true;
  }
}

function endsWithin(cell: Cell, other: Cell, squared: f64): bool {
  const first = cell.leaves[0];
  const last = cell.leaves[cell.leaves.length - 1];
  return (
    comesWithin(other.piece, first.xAt(0), first.yAt(0), squared) ||
    comesWithin(other.piece, last.xAt(1), last.yAt(1), squared)
  );
}

/** Lagrange's weights of the nodes at each rung of a span, and those that give the middle node's miss. */
class Rule {
  nodes: StaticArray<i32> = new StaticArray<i32>(NODES.length);
  /** Rung after rung. */
  weights: Doubles;
  check: Doubles = zeros(NODES.length);

  constructor(span: i32) {
    const count = NODES.length;
    this.weights = zeros((span + 1) * count);
    for (let n = 0; n < count; n++) this.nodes[n] = Math.round(NODES[n] * span) as i32;
    for (let n = 0; n < count; n++) {
      for (let k = 0; k <= span; k++) this.weights[k * count + n] = this.lagrange(count, n, k);
      this.check[n] = n < count - 1 ? this.lagrange(count - 1, n, this.nodes[count - 1]) : -1;
    }
  }

  /** The weight of node n among the first `count`, at a rung. */
  private lagrange(count: i32, n: i32, rung: i32): f64 {
    let weight: f64 = 1;
    for (let m = 0; m < count; m++) {
      if (m !== n) weight = (weight * (rung - this.nodes[m])) / (this.nodes[n] - this.nodes[m]);
    }
    return weight;
  }
}
