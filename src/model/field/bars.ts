import { ImpossibleError, InputError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import type { Point3 } from "../../geometry/point.js";
import { changedSegment, type Segment, segmentLength, type TerminalPad, type Winding } from "../../geometry/winding.js";

/** In mm: shorter steps are rounding. */
const NEGLIGIBLE_LENGTH = 1e-7;
/** In mm: a joint this near the line through its neighbours is no corner. */
const STRAIGHT_TOLERANCE = 1e-8;
/** In mm²: two steps that span this much are a corner on a board of any size, and most joints do. */
const PLAIN_CORNER = 1e-3;

/**
 * The winding's segments, checked, without empty ones, and with those that continue each other in a straight line
 * joined, so that no result depends on where a line happens to be split.
 */
export function barsOf({ segments }: Winding): Segment[] {
  if (segments.length > LIMITS.segments) {
    throw new ImpossibleError(
      "too-many-segments",
      `the winding has ${segments.length} segments: the field model takes at most ${LIMITS.segments}`,
    );
  }
  const bars: Segment[] = [];
  for (let i = 0; i < segments.length; i++) {
    const segment = segments[i];
    const length = segmentLength(segment);
    if (!(Number.isFinite(length + segment.width + segment.thickness) && segment.width > 0 && segment.thickness > 0)) {
      throw new InputError(`segment ${i + 1} of the winding needs finite ends and a positive width and thickness`);
    }
    if (length < NEGLIGIBLE_LENGTH) continue;
    const last = bars.length > 0 ? bars[bars.length - 1] : undefined;
    if (last && continues(last, segment)) bars[bars.length - 1] = changedSegment(last, { end: segment.end });
    else bars.push(segment);
  }
  if (bars.length === 0) throw new InputError("the winding has no length");
  return bars;
}

const packings = new WeakMap<Segment[], Float64Array>();

/** For `unpackBars` in wasm/bars.ts. */
export function packBars(winding: Winding): Float64Array {
  const packed = pack(barsOf(winding));
  packings.set(winding.segments, packed);
  return packed;
}

/** A sweep of distances meets the same windings again and again, and packing them costs as much as the integral. */
export function packedOnce(winding: Winding): Float64Array {
  return packings.get(winding.segments) ?? packBars(winding);
}

function pack(bars: Segment[]): Float64Array {
  const packed = new Float64Array(bars.reduce((size, { twins }) => size + 10 + 2 * (twins?.length ?? 0), 0));
  let at = 0;
  for (let i = 0; i < bars.length; i++) {
    const { start, end, width, thickness, via, twins } = bars[i];
    packed[at++] = start.x;
    packed[at++] = start.y;
    packed[at++] = start.z;
    packed[at++] = end.x;
    packed[at++] = end.y;
    packed[at++] = end.z;
    packed[at++] = width;
    packed[at++] = thickness;
    packed[at++] = via ? 1 : 0;
    packed[at++] = twins?.length ?? 0;
    for (let k = 0; twins && k < twins.length; k++) {
      packed[at++] = twins[k].z;
      packed[at++] = twins[k].thickness;
    }
  }
  return packed;
}

/** For `addPads` in wasm/cells.ts. */
export function packPads(pads: TerminalPad[] = []): number[] {
  return pads.flatMap((pad) => [
    pad.centre.x,
    pad.centre.y,
    pad.z,
    pad.length,
    pad.angle,
    pad.width,
    pad.thickness,
    pad.terminal,
  ]);
}

/** One layer's copy of a bar, and the share of a direct current that it carries. */
export interface Strand {
  z: number;
  thickness: number;
  share: number;
}

/** The bar itself first, then its twins. */
export function strandsOf({ start, thickness, twins }: Segment): Strand[] {
  if (!twins?.length) return [{ z: start.z, thickness, share: 1 }];
  const copies = [{ z: start.z, thickness }, ...twins];
  const total = copies.reduce((sum, copy) => sum + copy.thickness, 0);
  return copies.map((copy) => ({ z: copy.z, thickness: copy.thickness, share: copy.thickness / total }));
}

/** Whether two bars are of the same foil and have the same twins. */
function sameFoils(a: Segment, b: Segment): boolean {
  if (a.thickness !== b.thickness || (a.twins?.length ?? 0) !== (b.twins?.length ?? 0)) return false;
  return !a.twins || a.twins.every(({ z, thickness }, i) => z === b.twins?.[i].z && thickness === b.twins[i].thickness);
}

function samePoint(a: Point3, b: Point3): boolean {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y) + Math.abs(a.z - b.z) < 4 * NEGLIGIBLE_LENGTH;
}

function continues(a: Segment, b: Segment): boolean {
  const ax = a.end.x - a.start.x;
  const ay = a.end.y - a.start.y;
  const bx = b.end.x - b.start.x;
  const by = b.end.y - b.start.y;
  const normalZ = ax * by - ay * bx;
  if (Math.abs(normalZ) > PLAIN_CORNER) return false;
  const az = a.end.z - a.start.z;
  const bz = b.end.z - b.start.z;
  const normalX = ay * bz - az * by;
  const normalY = az * bx - ax * bz;
  const twiceArea = normalX * normalX + normalY * normalY + normalZ * normalZ;
  const chord = (ax + bx) * (ax + bx) + (ay + by) * (ay + by) + (az + bz) * (az + bz);
  if (twiceArea > STRAIGHT_TOLERANCE * STRAIGHT_TOLERANCE * chord) return false;
  const onward = ax * bx + ay * by + az * bz > 0;
  return onward && a.width === b.width && !a.via === !b.via && sameFoils(a, b) && samePoint(a.end, b.start);
}
