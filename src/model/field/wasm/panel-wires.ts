// The flux that 1 A in thin wires puts through each unknown of a sheet of panels, in units of µ₀/4π. Lengths in mm.
import { Doubles, square, zeros } from "./algebra";
import { Patch, Vector } from "./panel";
import { PanelSheet, stripAngle } from "./panel-sheets";

/** Keeps the potential finite on a wire. */
const NEAREST = 1e-9;
/** Beyond this many times its radius from a wire, a patch counts as a point. */
const FAR = 4.0;
/** A patch is halved while its radius is above this share of its distance from the wire. */
const SMOOTH = 0.8;
const MOST_HALVINGS = 5;
/** Within this many times its width, a track is no thin wire. */
const WIDE = 2.5;

class Wire {
  span: Vector;
  length: f64;
  /** The wire itself, and two strands that stand for it where it is wide, spread so as to keep its second moment. */
  starts: StaticArray<Vector> = new StaticArray<Vector>(3);
  ends: StaticArray<Vector> = new StaticArray<Vector>(3);

  constructor(
    start: Vector,
    end: Vector,
    public width: f64,
    public share: f64,
    /** Where its solid angle opens to, +1 or −1 in z; or 0 for the mean of 1/r along it. */
    public side: f64,
  ) {
    const span = end.minus(start);
    const length = sqrt(span.dot(span));
    this.span = span;
    this.length = length;
    for (let strand = 0; strand < 3; strand++) {
      const aside = strand ? (strand === 1 ? width : -width) / sqrt(12.0) / length : 0;
      this.starts[strand] = new Vector(start.x + aside * span.y, start.y - aside * span.x, start.z);
      this.ends[strand] = new Vector(end.x + aside * span.y, end.y - aside * span.x, end.z);
    }
  }

  meanOver(patch: Patch, halvings: i32): f64 {
    const start = this.starts[0];
    const along = patch.centre.along(start, this.span) / this.length;
    const past = along - max(0, min(this.length, along));
    const squared = patch.centre.squaredTo(start) - along * along + past * past;
    if (squared > square(FAR * max(patch.radius, this.width / 2))) return this.seenFrom(patch.centre, 0);
    if (halvings > 0 && square(patch.radius) > square(SMOOTH) * squared) {
      return (this.meanOver(patch.half(0), halvings - 1) + this.meanOver(patch.half(1), halvings - 1)) / 2;
    }
    const isWide = square(WIDE * this.width) > squared;
    let sum = 0.0;
    for (let i = 0; i < 3; i++) {
      const point = patch.samples[i];
      sum += isWide ? (this.seenFrom(point, 1) + this.seenFrom(point, 2)) / 2 : this.seenFrom(point, 0);
    }
    return sum / 3;
  }

  private seenFrom(point: Vector, strand: i32): f64 {
    if (this.side) return stripAngle(this.starts[strand], this.ends[strand], point, this.side);
    return meanAlong(
      this.length,
      sqrt(point.squaredTo(this.starts[strand])) + sqrt(point.squaredTo(this.ends[strand])),
    );
  }
}

/** Each wire is its start, its end, its width and its share of the current. `side` is theirs of the sheet, in z. */
export function wireFluxes(packed: Doubles, sheet: PanelSheet, side: f64): Doubles {
  const wires = new StaticArray<Wire>(packed.length / 8);
  for (let k = 0, at = 0; k < wires.length; k++, at += 8) {
    const start = new Vector(packed[at], packed[at + 1], packed[at + 2]);
    const end = new Vector(packed[at + 3], packed[at + 4], packed[at + 5]);
    // A charge's flux through a winding is the solid angle that the winding fills.
    wires[k] = new Wire(start, end, packed[at + 6], packed[at + 7], sheet.conducts ? 0 : side);
  }
  const fluxes = zeros(sheet.count);
  const potential = new Vector();
  for (let i = 0; i < sheet.panels.length; i++) {
    const panel = sheet.panels[i];
    let angle = 0.0;
    potential.x = potential.y = potential.z = 0;
    for (let k = 0; k < wires.length; k++) {
      const wire = wires[k];
      const mean = wire.share * wire.meanOver(panel, MOST_HALVINGS);
      angle += mean;
      potential.x += mean * wire.span.x;
      potential.y += mean * wire.span.y;
      potential.z += mean * wire.span.z;
    }
    if (!sheet.conducts) fluxes[sheet.owners[i]] += sheet.shares[i] * angle;
    for (let k = 0; sheet.conducts && k < 3; k++) {
      const loop = sheet.owners[3 * i + k];
      if (loop < sheet.count) fluxes[loop] += potential.dot(panel.sides[(k + 1) % 3]) / 2;
    }
  }
  return fluxes;
}

/** The mean of 1/r along a line, from the sum of the distances to its two ends. */
function meanAlong(length: f64, reach: f64): f64 {
  const inverse = 1 / reach;
  const ratio = square(length * inverse);
  // The series of 2 artanh, good to 2e-6 here, spares most of the logarithms.
  if (ratio < 0.06) return 2 * inverse * (1 + ratio * (1.0 / 3 + ratio * (1.0 / 5 + ratio * (1.0 / 7))));
  return Math.log((reach + length) / max(reach - length, NEAREST)) / length;
}
