// A triangle of a level sheet that carries an even current, and the integrals of 1/r over it. Lengths in mm.
import { Doubles, square, zeros } from "./algebra";
import { pair, setTwo } from "./lanes";

export const PACKED_FACET = 7;

/** For each three points, their barycentric weight of one corner and their share. Exact to degree 2. */
const THREE_POINTS: Doubles = [2.0 / 3, 1.0 / 3];
/** Dunavant 1985, exact to degree 4. */
const SIX_POINTS: Doubles = [0.10810301816807, 0.223381589678011, 0.816847572980459, 0.109951743655322];
const TINY = 1e-10;

export class Facet {
  /** x and y of each, anticlockwise. */
  corners: Doubles = zeros(6);
  /** The centroid. */
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  /** Second moments about it, per area. */
  xx: f64 = 0;
  xy: f64 = 0;
  yy: f64 = 0;
  /** From the centroid to the farthest corner. */
  radius: f64 = 0;
  /** Kept once a track has come near enough to need them, since the next turn will too. */
  private halves: StaticArray<Facet> | null = null;
  private isCut: bool = false;

  /** As ../../metal/foil-integrals.ts packs one: the corners, then the height. */
  unpack(packed: Doubles, at: i32): Facet {
    return this.place(
      packed[at],
      packed[at + 1],
      packed[at + 2],
      packed[at + 3],
      packed[at + 4],
      packed[at + 5],
      packed[at + 6],
    );
  }

  /** One object may serve for one triangle after another, and so may its halves. */
  private place(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64, z: f64): Facet {
    const corners = this.corners;
    setTwo(corners, 0, pair(ax, ay));
    setTwo(corners, 2, pair(bx, by));
    setTwo(corners, 4, pair(cx, cy));
    this.x = (ax + bx + cx) / 3;
    this.y = (ay + by + cy) / 3;
    this.z = z;
    this.xx = this.xy = this.yy = this.radius = 0;
    this.isCut = false;
    for (let at = 0; at < 6; at += 2) {
      const x = corners[at] - this.x;
      const y = corners[at + 1] - this.y;
      this.xx += (x * x) / 12;
      this.xy += (x * y) / 12;
      this.yy += (y * y) / 12;
      this.radius = max(this.radius, sqrt(x * x + y * y));
    }
    return this;
  }

  get area(): f64 {
    const c = this.corners;
    return max(((c[2] - c[0]) * (c[5] - c[1]) - (c[3] - c[1]) * (c[4] - c[0])) / 2, TINY);
  }

  half(which: i32): Facet {
    if (!this.halves) this.halves = [new Facet(), new Facet()];
    if (!this.isCut) this.cut(this.halves as StaticArray<Facet>);
    return (this.halves as StaticArray<Facet>)[which];
  }

  /** Through the middle of its longest side. */
  private cut(halves: StaticArray<Facet>): void {
    const c = this.corners;
    let a = 0;
    for (let at = 2; at < 6; at += 2) if (this.squaredSide(at) > this.squaredSide(a)) a = at;
    const b = (a + 2) % 6;
    const apex = (a + 4) % 6;
    const x = (c[a] + c[b]) / 2;
    const y = (c[a + 1] + c[b + 1]) / 2;
    halves[0].place(c[a], c[a + 1], x, y, c[apex], c[apex + 1], this.z);
    halves[1].place(x, y, c[b], c[b + 1], c[apex], c[apex + 1], this.z);
    this.isCut = true;
  }

  private squaredSide(from: i32): f64 {
    const to = (from + 2) % 6;
    return square(this.corners[to] - this.corners[from]) + square(this.corners[to + 1] - this.corners[from + 1]);
  }
}

/** The mean of 1/r between two facets that are near each other. */
export function nearCoupling(a: Facet, b: Facet): f64 {
  const small = a.radius < b.radius ? a : b;
  const large = small === a ? b : a;
  const touches = square(a.x - b.x) + square(a.y - b.y) + square(a.z - b.z) < square(0.75 * (a.radius + b.radius));
  const rule = touches ? SIX_POINTS : THREE_POINTS;
  let sum: f64 = 0;
  for (let row = 0; row < rule.length; row += 2) {
    const outwards = (3 * rule[row] - 1) / 2;
    for (let at = 0; at < 6; at += 2) {
      const x = small.x + outwards * (small.corners[at] - small.x);
      const y = small.y + outwards * (small.corners[at + 1] - small.y);
      sum += rule[row + 1] * potential(large, x, y, abs(a.z - b.z));
    }
  }
  return sum / large.area;
}

/** ∫ dA / r from a point `height` above the facet's plane (Wilton et al. 1984). */
function potential(facet: Facet, x: f64, y: f64, height: f64): f64 {
  const ax = facet.corners[0] - x;
  const ay = facet.corners[1] - y;
  const bx = facet.corners[2] - x;
  const by = facet.corners[3] - y;
  const cx = facet.corners[4] - x;
  const cy = facet.corners[5] - y;
  const hh = height * height;
  const ra = sqrt(ax * ax + ay * ay + hh);
  const rb = sqrt(bx * bx + by * by + hh);
  const rc = sqrt(cx * cx + cy * cy + hh);
  const sides =
    sideTerm(ax, ay, bx, by, ra + rb) + sideTerm(bx, by, cx, cy, rb + rc) + sideTerm(cx, cy, ax, ay, rc + ra);
  if (height === 0) return sides;
  // The solid angle by Van Oosterom and Strackee 1983.
  const under =
    ra * rb * rc + (ax * bx + ay * by + hh) * rc + (bx * cx + by * cy + hh) * ra + (cx * ax + cy * ay + hh) * rb;
  return sides - 2 * height * Math.atan2(2 * facet.area * height, under);
}

function sideTerm(ax: f64, ay: f64, bx: f64, by: f64, reach: f64): f64 {
  const length = sqrt(square(bx - ax) + square(by - ay)) + TINY * TINY;
  return ((ax * by - ay * bx) / length) * Math.log((reach + length) / max(reach - length, TINY * TINY));
}

/** The mean of 1/r between two shapes far apart, to second order. xx, xy and yy are the sums of their moments. */
export function farCoupling(dx: f64, dy: f64, squared: f64, xx: f64, xy: f64, yy: f64): f64 {
  const inverse = 1 / squared;
  const along = (dx * dx * xx + 2 * dx * dy * xy + dy * dy * yy) * inverse;
  return sqrt(inverse) * (1 + inverse * (1.5 * along - 0.5 * (xx + yy)));
}
