// Wires that lie together act on a far facet as one, by the moments of their current. Lengths in mm.
import { Doubles, square, zeros } from "./algebra";
import { Band } from "./bands";
import { Facet } from "./facet";
import { add, addToTwo, both, mul, mulAdd, pair, twoOf } from "./lanes";
import { Filament, quadsOf, WireQuad } from "./wire-quads";

/** With fewer wires, taking each one is quick, and keeps results smooth in the geometry. */
const FEWEST_BUNDLED = 1000;
const SMALLEST_BUNDLE = 24;

// Places in a bundle's moments, where each has its x and its y component.
const TOTAL = 0;
const X = 2;
const Y = 4;
const XX = 6;
const XY = 8;
const YY = 10;

export class Bundle {
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  /** Infinite where the moments cannot stand for the wires. */
  radius: f64 = Infinity;
  parts: Bundle[] = [];
  /** The wires that are in no part. */
  quads: WireQuad[] = [];
  private moments: Doubles = zeros(YY + 2);

  include(wire: Filament): void {
    const x = wire.x - this.x;
    const y = wire.y - this.y;
    const current = pair(wire.share * wire.dx, wire.share * wire.dy);
    this.radius = max(this.radius, sqrt(x * x + y * y) + (wire.length + wire.width) / 2);
    addToTwo(this.moments, TOTAL, current);
    addToTwo(this.moments, X, mul(current, both(x)));
    addToTwo(this.moments, Y, mul(current, both(y)));
    addToTwo(this.moments, XX, mul(current, both(x * x + square(wire.dx) / 12)));
    addToTwo(this.moments, XY, mul(current, both(x * y + (wire.dx * wire.dy) / 12)));
    addToTwo(this.moments, YY, mul(current, both(y * y + square(wire.dy) / 12)));
  }

  /** The mean of ∫ dl / r over a facet that is (x, y) and √`squared` away, by the multipoles up to the quadrupole. */
  potentialOn(facet: Facet, x: f64, y: f64, squared: f64): v128 {
    const inverse = 1 / squared;
    const xx = 1.5 * inverse * x * x - 0.5;
    const xy = 3 * inverse * x * y;
    const yy = 1.5 * inverse * y * y - 0.5;
    const moments = this.moments;
    const first = mulAdd(both(x), twoOf(moments, X), mul(both(y), twoOf(moments, Y)));
    const second = mulAdd(
      both(xx),
      twoOf(moments, XX),
      mulAdd(both(xy), twoOf(moments, XY), mul(both(yy), twoOf(moments, YY))),
    );
    const whole = both(squared + xx * facet.xx + xy * facet.xy + yy * facet.yy);
    return mul(both(inverse * sqrt(inverse)), mulAdd(whole, twoOf(moments, TOTAL), add(first, second)));
  }
}

export function bundleOf(packed: Doubles): Bundle {
  const all = new Bundle();
  const loose: Filament[] = [];
  const layers = new Map<f64, Filament[]>();
  for (let at = 0; at < packed.length; at += 8) {
    const wire = new Filament(packed, at);
    if (packed.length < 8 * FEWEST_BUNDLED || wire.dz !== 0) loose.push(wire);
    else if (layers.has(wire.z)) layers.get(wire.z).push(wire);
    else layers.set(wire.z, [wire]);
  }
  all.quads = quadsOf(loose);
  all.parts = layers.values().map<Bundle>((wires) => layerBundle(wires));
  return all;
}

/** Of level wires at one height, cut in two across the longer side of their box. */
function layerBundle(wires: Filament[]): Bundle {
  const across = new Band();
  const up = new Band();
  for (let i = 0; i < wires.length; i++) {
    across.include(wires[i].x, wires[i].x);
    up.include(wires[i].y, wires[i].y);
  }
  const bundle = new Bundle();
  bundle.x = (across.least + across.most) / 2;
  bundle.y = (up.least + up.most) / 2;
  bundle.z = wires[0].z;
  bundle.radius = 0;
  const isWide = across.most - across.least > up.most - up.least;
  const low: Filament[] = [];
  const high: Filament[] = [];
  for (let i = 0; i < wires.length; i++) {
    bundle.include(wires[i]);
    if (isWide ? wires[i].x < bundle.x : wires[i].y < bundle.y) low.push(wires[i]);
    else high.push(wires[i]);
  }
  if (wires.length <= SMALLEST_BUNDLE || low.length === 0) bundle.quads = quadsOf(wires);
  else bundle.parts = [layerBundle(low), layerBundle(high)];
  return bundle;
}
