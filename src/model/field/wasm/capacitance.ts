import { Doubles, square, zeros } from "./algebra";
import { CellMatrices } from "./cell-matrices";
import { Cell, Mesh } from "./cells";
import { ChargeSystem } from "./charge-system";
import { Neighbours, Surroundings } from "./neighbours";
import { Images } from "./pair-walk";

/** exp(π²/2 − 1): it makes Wheeler's widening meet the plate capacitance of two side walls across a narrow gap. */
const NARROW_GAP_LIMIT = 51.152031;

/** The board as charges see it, as ../capacitance.ts packs it. Lengths in mm. */
export class Slab {
  epsilonR: f64;
  maskThickness: f64;
  maskEpsilonR: f64;
  /** Of each foil below the front face: as it lies, and with the plies that the charges are solved with. */
  levels: Doubles;
  solvedLevels: Doubles;
  /** 1 for each foil on a face of the board, or else 0. */
  onSurface: Doubles;
  /** For each pair of foils, row-major. */
  images: Images[] = [];

  constructor(packed: Doubles, foils: i32) {
    this.epsilonR = packed[0];
    this.maskThickness = packed[1];
    this.maskEpsilonR = packed[2];
    this.levels = packed.slice<Doubles>(3, 3 + foils);
    this.solvedLevels = packed.slice<Doubles>(3 + foils, 3 + 2 * foils);
    this.onSurface = packed.slice<Doubles>(3 + 2 * foils, 3 + 3 * foils);
    for (let at = 3 + 3 * foils; at < packed.length; ) {
      const terms = packed[at++] as i32;
      const depths = packed.slice<Doubles>(at, at + terms);
      const weights = packed.slice<Doubles>(at + terms, at + 2 * terms);
      this.images.push(new Images(depths, weights, packed.slice<Doubles>(at + 2 * terms, at + 3 * terms)));
      at += 3 * terms;
    }
  }
}

/** A coil's charges, as far as they can be set up before its matrices are filled. */
export class Charges {
  gaps: Doubles;
  system: ChargeSystem;

  constructor(
    mesh: Mesh,
    found: Surroundings,
    matrices: CellMatrices,
    public slab: Slab,
  ) {
    const gaps = nearestGaps(mesh.cells, found.ofCopper);
    const halves = zeros(mesh.cells.length);
    for (let i = 0; i < halves.length; i++) halves[i] = flatWidth(mesh.cells[i], gaps[i], slab) / 2;
    this.gaps = gaps;
    this.system = new ChargeSystem(mesh, found.ofCopper, matrices, halves, slab.images);
  }
}

/**
 * C = 2W/V², with the potential falling evenly along the track and no net charge, in units of ε₀ × 1 mm: all of it, and
 * the part whose field lies in the dielectric.
 */
export function selfCapacitance(mesh: Mesh, found: Surroundings, prepared: Charges): Doubles {
  const cells = mesh.cells;
  const slab = prepared.slab;
  const system = prepared.system;
  const charges = system.solve();
  let tracks: f64 = 0;
  for (let i = 0; i < cells.length; i++) tracks += 2 * Math.PI * charges[i] * cells[i].piece.length * cells[i].position;
  let plates = thinPlies(mesh, found.ofCopper, prepared.gaps, slab);
  // The charge that gathers where two tracks cross is too local for the cells.
  for (let k = 0; k < found.crossings.length; k++) {
    const a = cells[found.crossings[k].a];
    const b = cells[found.crossings[k].b];
    plates += (found.crossings[k].area * square(a.position - b.position)) / plyBetween(slab.levels, a, b);
  }
  plates *= slab.epsilonR;
  return [tracks + plates, tracks * system.dielectricShare(charges) + plates];
}

function plyBetween(levels: Doubles, a: Cell, b: Cell): f64 {
  return abs(levels[a.foil] - levels[b.foil]);
}

/** What the tracks that lie over one another gain, over εr, from plies that are thinner than the solved ones. */
function thinPlies(mesh: Mesh, neighbours: Neighbours[], gaps: Doubles, slab: Slab): f64 {
  const facing = facingFoils(mesh);
  let sum: f64 = 0;
  for (let p = 0; p < neighbours.length; p++) {
    const pair = neighbours[p];
    const a = mesh.cells[pair.a];
    const b = mesh.cells[pair.b];
    const real = plyBetween(slab.levels, a, b);
    const solved = plyBetween(slab.solvedLevels, a, b);
    if (real === solved || !facing[a.foil * mesh.foils.length + b.foil]) continue;
    const gain = plate(mesh, pair, gaps, real) - plate(mesh, pair, gaps, solved);
    sum += pair.overlap * gain * square(a.position - b.position);
  }
  return sum;
}

/** For each two foils, whether no layer of turns lies between them. */
function facingFoils(mesh: Mesh): StaticArray<bool> {
  const foils = mesh.foils;
  const lengths = zeros(foils.length);
  for (let i = 0; i < mesh.cells.length; i++) lengths[mesh.cells[i].foil] += mesh.cells[i].piece.length;
  const facing = new StaticArray<bool>(foils.length * foils.length).fill(true);
  for (let at = 0; at < facing.length; at++) {
    const a = at / foils.length;
    const b = at % foils.length;
    for (let i = 0; i < foils.length; i++) {
      const between = (foils[i].z - foils[a].z) * (foils[i].z - foils[b].z) < 0;
      if (between && lengths[i] > min(lengths[a], lengths[b]) / 2) facing[at] = false;
    }
  }
  return facing;
}

/** Width over distance, of two tracks as plates that their fringes widen. */
function plate(mesh: Mesh, pair: Neighbours, gaps: Doubles, ply: f64): f64 {
  const first = mesh.cells[pair.a].width + fringe(gaps[pair.a], ply);
  const second = mesh.cells[pair.b].width + fringe(gaps[pair.b], ply);
  return max<f64>(0, min(min(first, second), (first + second) / 2 - abs(pair.offset))) / ply;
}

/** The part of a gap that the field still fills, by conformal mapping of a slit in one of two plates. */
function fringe(gap: f64, ply: f64): f64 {
  return ((4 * ply) / Math.PI) * (Math.LN2 - Math.log1p(Math.exp((-Math.PI * gap) / (2 * ply))));
}

/** In mm, from each cell to the next track on its layer. */
function nearestGaps(cells: Cell[], neighbours: Neighbours[]): Doubles {
  const gaps = zeros(cells.length).fill(Infinity);
  for (let p = 0; p < neighbours.length; p++) {
    const a = neighbours[p].a;
    const b = neighbours[p].b;
    if (cells[a].foil !== cells[b].foil) continue;
    const gap = abs(neighbours[p].offset) - (cells[a].width + cells[b].width) / 2;
    gaps[a] = min(gaps[a], gap);
    gaps[b] = min(gaps[b], gap);
  }
  return gaps;
}

/**
 * The width of a flat strip that acts like the thick track (Wheeler 1977). A gap's capacitance goes as its logarithm,
 * so the widening shrinks the gap by a factor and never closes it. On a surface the side walls face air or mask, and
 * count for that much less than the strip.
 */
function flatWidth(cell: Cell, gap: f64, slab: Slab): f64 {
  const thickness = cell.thickness;
  const reach = 1 / (1 / cell.width + 1 / gap);
  const widening = (thickness / Math.PI) * (1 + Math.log((4 * Math.PI * reach) / thickness + NARROW_GAP_LIMIT));
  const covered = min<f64>(1, (2 * slab.maskThickness) / min(gap, thickness + 2 * slab.maskThickness));
  const beside = 1 / (1 - covered + covered / slab.maskEpsilonR);
  const seen = slab.onSurface[cell.foil] > 0 ? (2 * widening * beside) / (beside + slab.epsilonR) : widening;
  return cell.width + (gap === Infinity ? seen : -gap * Math.expm1(-seen / gap));
}
