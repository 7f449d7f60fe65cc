// The inductances among the loops of current in a board's foil; see `Loops` in ../../metal/loops.ts.
import { clear, Doubles, zeros } from "./algebra";
import { Facet, farCoupling, nearCoupling, PACKED_FACET } from "./facet";
import { addToTwo, both, mul, total, twoOf } from "./lanes";

/** Beyond this many times their joint radius, two facets count as far apart. */
const FAR = 1.2;

/** The lower triangle, row after row, for µ₀/4π of `unit`. `own` is each facet's mean of 1/r with itself. */
export function loopInductances(
  packed: Doubles,
  own: Doubles,
  owners: Doubles,
  moments: Doubles,
  count: i32,
  unit: f64,
): Doubles {
  const facets: Facet[] = [];
  for (let at = 0; at < packed.length; at += PACKED_FACET) facets.push(new Facet().unpack(packed, at));
  const loopAt = new StaticArray<i32>(owners.length);
  for (let corner = 0; corner < owners.length; corner++) loopAt[corner] = owners[corner] as i32;
  const lower = zeros((count * (count + 1)) / 2);
  const potential = zeros(2 * count + 2);
  for (let facet = 0, last = 0; facet < facets.length; facet++) {
    clear(potential);
    spreadOverLoops(potential, facets, facet, own[facet], loopAt, moments);
    for (let corner = 3 * facet; corner < 3 * facet + 3; corner++) {
      if (loopAt[corner] < count) last = max(last, loopAt[corner]);
    }
    for (let corner = 3 * facet; corner < 3 * facet + 3; corner++) {
      const moment = mul(both(unit), twoOf(moments, 2 * corner));
      if (loopAt[corner] < count) addRowAndColumn(lower, loopAt[corner], last, potential, moment);
    }
  }
  return lower;
}

/** Adds the vector potential that each loop makes on a facet, through the facets before it and half of itself. */
export function spreadOverLoops(
  sums: Doubles,
  facets: Facet[],
  facet: i32,
  own: f64,
  loopAt: StaticArray<i32>,
  moments: Doubles,
): void {
  for (let other = 0; other <= facet; other++) {
    const mean = both(other < facet ? coupling(facets[facet], facets[other]) : own / 2);
    for (let corner = 3 * other; corner < 3 * other + 3; corner++) {
      addToTwo(sums, 2 * loopAt[corner], mul(mean, twoOf(moments, 2 * corner)));
    }
  }
}

function coupling(a: Facet, b: Facet): f64 {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const dz = b.z - a.z;
  const squared = dx * dx + dy * dy + dz * dz;
  const near = FAR * (a.radius + b.radius);
  return squared > near * near
    ? farCoupling(dx, dy, squared, a.xx + b.xx, a.xy + b.xy, a.yy + b.yy)
    : nearCoupling(a, b);
}

/** Each pair of facets is met once, and so counts for both the loop's row and its column, up to the `last` loop. */
export function addRowAndColumn(lower: Doubles, loop: i32, last: i32, potential: Doubles, moment: v128): void {
  const row = (loop * (loop + 1)) >> 1;
  for (let other = 0; other <= loop; other++) lower[row + other] += total(mul(moment, twoOf(potential, 2 * other)));
  for (let other = loop, at = row + loop; other <= last; at += ++other) {
    lower[at] += total(mul(moment, twoOf(potential, 2 * other)));
  }
}
