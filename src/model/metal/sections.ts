// Cuts across the winding at evenly spaced stations, and finds the tracks and the foil in each. Lengths in mm.

import { sumOf } from "../../core/collections.js";
import type { Complex } from "../../core/numeric/complex.js";
import type { PlacedBody } from "../../geometry/body.js";
import { lineIndex } from "../../geometry/line-index.js";
import { add, type Bounds, boundsOf, cross, dot, lerp, type Point, scale, subtract } from "../../geometry/point.js";
import { type Segment, segmentLength, type Winding } from "../../geometry/winding.js";

/** Where a track crosses a cut. */
export interface Crossing {
  /** Along the cut, from the station. */
  offset: number;
  z: number;
  width: number;
  thickness: number;
  /** Of the angle to the station's own track; negative where the current runs against it. */
  cosine: number;
  /** How far along the winding, from 0 to 1. */
  fraction: number;
}

/** An unbroken stretch of foil, or of a body's nearer face, along a cut. */
export interface Stretch {
  from: number;
  to: number;
  z: number;
  thickness: number;
  body?: PlacedBody;
  /** Where it is meshed and lies straight under or over the station. */
  mirror?: {
    /** The mesh's cell there, along the cut. */
    step: number;
    /** Its answer, if it had no edge, to a field that varies with `k` per mm. */
    reflection(k: number): Complex;
  };
}

/** What a cut through `centre`, square to `direction`, meets within `reach`. */
export type Cutter = (centre: Point, direction: Point, reach: number) => Stretch[];

export interface Section {
  /** Of the track that the station stands for. */
  length: number;
  own: Crossing;
  /** `own` is among them. */
  tracks: Crossing[];
  foils: Stretch[];
}

/** Tracks at more than 60° to the station's merely cross it. */
const LEAST_COSINE = 0.5;

/** Makes `count` cuts that reach `reach` to either side; those that meet no foil are left out. */
export function sectionCutter(winding: Winding, cutters: Cutter[]): (count: number, reach: number) => Section[] {
  const tracks = measuredTracks(winding);
  const { near } = lineIndex(tracks, () => 0);
  const total = sumOf(tracks, ({ length }) => length);

  const sectionAt = (reached: number, length: number, reach: number): Section[] => {
    const on = tracks[lastReached(tracks, reached)];
    if (!on) return [];
    const { segment, direction } = on;
    const centre = lerp(segment.start, segment.end, (reached - on.before) / on.length);
    const foils = cutters.flatMap((cutter) => cutter(centre, direction, reach));
    if (!foils.length) return [];
    const own = crossingOf(segment, 0, 1, reached / total);
    const crossings = [own];
    for (const track of near(...cutEnds(centre, direction, reach), 0)) {
      const met = cutSide(centre, direction, track.start, track.end);
      if (!met || Math.abs(met.offset) > reach) continue;
      const cosine = dot(direction, track.direction);
      const isOwn = Math.abs(met.offset) < own.width / 2 && track.segment.start.z === own.z;
      if (isOwn || Math.abs(cosine) < LEAST_COSINE) continue;
      crossings.push(crossingOf(track.segment, met.offset, cosine, (track.before + met.along * track.length) / total));
    }
    return [{ length, own, tracks: crossings, foils }];
  };
  return (count, reach) =>
    Array.from({ length: count }, (_, station) =>
      sectionAt(((station + 0.5) * total) / count, total / count, reach),
    ).flat();
}

function lastReached(tracks: { before: number }[], reached: number): number {
  let [low, high] = [0, tracks.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (tracks[middle].before <= reached) low = middle;
    else high = middle;
  }
  return low;
}

function measuredTracks({ segments }: Winding) {
  let before = 0;
  return segments
    .filter((segment) => segment.start.z === segment.end.z && segmentLength(segment) > 0)
    .map((segment) => {
      const length = segmentLength(segment);
      before += length;
      return {
        start: segment.start,
        end: segment.end,
        segment,
        length,
        before: before - length,
        direction: scale(subtract(segment.end, segment.start), 1 / length),
      };
    });
}

function crossingOf({ start, width, thickness }: Segment, offset: number, cosine: number, fraction: number): Crossing {
  return { offset, z: start.z, width, thickness, cosine, fraction };
}

/** Where the side from `a` to `b` meets the line through `centre` that is square to `direction`. */
export function cutSide(centre: Point, direction: Point, a: Point, b: Point) {
  const first = (a.x - centre.x) * direction.x + (a.y - centre.y) * direction.y;
  const second = (b.x - centre.x) * direction.x + (b.y - centre.y) * direction.y;
  if (first > 0 === second > 0) return undefined;
  const along = first / (first - second);
  return { along, offset: cross(direction, subtract(lerp(a, b, along), centre)) };
}

export function cutBounds(centre: Point, direction: Point, reach: number): Bounds {
  return boundsOf(cutEnds(centre, direction, reach));
}

function cutEnds(centre: Point, direction: Point, reach: number): [Point, Point] {
  const aside = scale({ x: -direction.y, y: direction.x }, reach);
  return [subtract(centre, aside), add(centre, aside)];
}
