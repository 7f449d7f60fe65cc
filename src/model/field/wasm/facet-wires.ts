// The vector potential that thin wires make on the facets of a board's foil. Lengths in mm.
import { Doubles, square, zeros } from "./algebra";
import { Facet, PACKED_FACET } from "./facet";
import { Bundle, bundleOf } from "./facet-bundles";
import { add, both, pair, setTwo, total } from "./lanes";
import { folded, four, minus, plus, squaredLength, times, timesPlus } from "./singles";
import { WireQuad } from "./wire-quads";

/** Beyond this many times their joint radius, a facet and a wire count as far apart. */
const FAR = 3.0;
/** A bundle's radius counts for this much more, as it is not symmetric. */
const BUNDLE_MARGIN = 2.0;
/** A facet is halved while its radius is above this share of its distance from the wire. */
const SMOOTH = 0.7;
const MOST_HALVINGS = 5;
const MOST_STRANDS = 6.0;

/** For each facet the mean of ∮ dl / r over it: x, then y. */
export function facetPotentials(packedFacets: Doubles, wires: Doubles): Doubles {
  const facet = new Facet();
  const bundle = bundleOf(wires);
  const potentials = zeros((2 * packedFacets.length) / PACKED_FACET);
  for (let i = 0; 2 * i < potentials.length; i++) {
    setTwo(potentials, 2 * i, potentialOn(facet.unpack(packedFacets, PACKED_FACET * i), bundle));
  }
  return potentials;
}

function potentialOn(facet: Facet, bundle: Bundle): v128 {
  const x = facet.x - bundle.x;
  const y = facet.y - bundle.y;
  const squared = x * x + y * y + square(facet.z - bundle.z);
  if (squared > square(FAR * (facet.radius + BUNDLE_MARGIN * bundle.radius)))
    return bundle.potentialOn(facet, x, y, squared);
  let sum = both(0);
  for (let i = 0; i < bundle.parts.length; i++) sum = add(sum, potentialOn(facet, bundle.parts[i]));
  for (let i = 0; i < bundle.quads.length; i++) {
    const wires = bundle.quads[i];
    const linked = times(wires.share, linkage(facet, wires));
    sum = add(sum, pair(total(folded(times(linked, wires.tangentX))), total(folded(times(linked, wires.tangentY)))));
  }
  return sum;
}

/** The mean of ∫ dl / r over a facet, for four tracks. Far ones are taken as in `farCoupling`. */
function linkage(facet: Facet, wires: WireQuad): v128 {
  const x = minus(four(facet.x - wires.origin.x), wires.x);
  const y = minus(four(facet.y - wires.origin.y), wires.y);
  const z = minus(four(facet.z - wires.origin.z), wires.z);
  const squared = timesPlus(z, z, squaredLength(x, y));
  const reach = times(four(FAR), plus(four(facet.radius), timesPlus(wires.width, four(0.5), wires.half)));
  const isFar = v128.and(f32x4.gt(squared, times(reach, reach)), f32x4.eq(wires.tangentZ, four(0)));
  const inverse = f32x4.div(four(1), squared);
  const spread = times(times(wires.half, wires.half), four(1 / 3));
  const along = timesPlus(x, wires.tangentX, times(y, wires.tangentY));
  const ofFacet = timesPlus(
    x,
    timesPlus(x, four(facet.xx), times(y, four(2 * facet.xy))),
    times(times(y, y), four(facet.yy)),
  );
  const radial = times(timesPlus(times(along, along), spread, ofFacet), times(inverse, four(3)));
  const twice = timesPlus(inverse, minus(radial, plus(spread, four(facet.xx + facet.yy))), four(2));
  const far = v128.and(times(times(f32x4.sqrt(inverse), wires.half), twice), isFar);
  return i32x4.all_true(isFar) ? far : plus(far, nearLinkage(facet, wires, v128.not(isFar), MOST_HALVINGS));
}

/** In the `wanted` lanes; the others are 0. */
function nearLinkage(facet: Facet, wires: WireQuad, wanted: v128, halvings: i32): v128 {
  const x = minus(four(facet.x - wires.origin.x), wires.x);
  const y = minus(four(facet.y - wires.origin.y), wires.y);
  const z = minus(four(facet.z - wires.origin.z), wires.z);
  const away = f32x4.sqrt(wires.squaredDistance(x, y, z));
  const isRough = halvings > 0 ? v128.and(wanted, f32x4.gt(four(facet.radius), times(four(SMOOTH), away))) : four(0);
  const isSmooth = v128.andnot(wanted, isRough);
  const whole = v128.any_true(isSmooth)
    ? v128.and(smoothLinkage(facet, wires, x, y, z, v128.bitselect(away, four(Infinity), isSmooth)), isSmooth)
    : four(0);
  if (!v128.any_true(isRough)) return whole;
  const first = nearLinkage(facet.half(0), wires, isRough, halvings - 1);
  return timesPlus(plus(first, nearLinkage(facet.half(1), wires, isRough, halvings - 1)), four(0.5), whole);
}

/** For a facet that is (x, y, z) from the tracks' middles, and `away` from their nearest points. */
function smoothLinkage(facet: Facet, wires: WireQuad, x: v128, y: v128, z: v128, away: v128): v128 {
  // A track that is wide for its distance is cut into strands, spread so as to keep its second moment.
  const needed = f32x4.ceil(f32x4.div(times(four(3), wires.width), away));
  const strands = f32x4.pmin(four(MOST_STRANDS), f32x4.pmax(four(1), needed));
  const spacing = f32x4.div(wires.width, f32x4.sqrt(f32x4.pmax(four(1), timesPlus(strands, strands, four(-1)))));
  let sum = four(0);
  for (let strand = four(0); v128.any_true(f32x4.lt(strand, strands)); strand = plus(strand, four(1))) {
    const aside = times(spacing, timesPlus(minus(four(1), strands), four(0.5), strand));
    const fromX = timesPlus(aside, wires.tangentY, x);
    const fromY = minus(y, times(aside, wires.tangentX));
    // The points midway between the centroid and the corners make a rule that is exact to degree 2.
    for (let at = 0; at < 6; at += 2) {
      const pointX = plus(fromX, four((facet.corners[at] - facet.x) / 2));
      const pointY = plus(fromY, four((facet.corners[at + 1] - facet.y) / 2));
      sum = plus(sum, v128.and(wires.potentialAt(pointX, pointY, z), f32x4.lt(strand, strands)));
    }
  }
  return f32x4.div(sum, times(four(3), strands));
}
