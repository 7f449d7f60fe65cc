// Measures the gaps between copper. Within one coil there are no nets to go by: two spots may be close only if the
// way from one to the other along the track is short too.

import { type FabRules, HOLE_CLEARANCE } from "../../catalogue/fab-rules.js";
import type { Pad, Stroke, Via } from "../../geometry/copper.js";
import { padPolygons } from "../../geometry/copper-area.js";
import { crossing, type Line, pointAlong, sidesOf } from "../../geometry/line.js";
import { lineIndex } from "../../geometry/line-index.js";
import { flattenPath } from "../../geometry/path.js";
import { distance, lerp, nearestFraction, type Point } from "../../geometry/point.js";
import type { LayerName } from "../../geometry/stackup.js";
import { advanced, type Station, type Walk } from "./walk.js";

/** All points within `radius` of a line: a piece of track, a via, or a side of a pad. */
export interface Bar extends Line {
  kind: "track" | "via" | "pad";
  radius: number;
  /** A plated hole is on every layer, whatever lands it was given. */
  layer: LayerName | "all";
  /** The gap that it needs to other copper. */
  gap: number;
  /** From the station to the furthest copper that stands for it. */
  reach: number;
  /** At its two ends. */
  stations: [Station, Station];
  /** Of a board's own copper, which may touch whatever else of the board is on its net. */
  boardNet?: string;
}

export interface Breach {
  kinds: [Bar["kind"], Bar["kind"]];
  at: Point;
  layer?: LayerName;
  /** In mm; zero or less where the two touch. */
  gap: number;
  needed: number;
}

/** In mm: arcs are measured by chords this close, and a gap may seem short by as much. */
const ARC_TOLERANCE = 0.001;
const GAP_TOLERANCE = 1.1 * ARC_TOLERANCE;
/** The way round a bend may be this many times the way across it: 2.6 where a lead meets a chamfer at 45°. */
const LONGEST_DETOUR = 3;

/** The place where each pair of bars falls furthest short of its gap, worst first. */
export function breaches(bars: Bar[]): Breach[] {
  const layers = new Set(bars.map(({ layer }) => layer));
  return [...layers]
    .flatMap((name) => breachesAmong(bars.filter(({ layer }) => layer === name || layer === "all")))
    .sort((a, b) => a.gap - a.needed - (b.gap - b.needed));
}

export function coilBars({ strokes, lands }: Walk, rules: FabRules): Bar[] {
  return [
    ...strokes.flatMap(({ stroke, start, onTap }) => trackBars(stroke, rules, (by) => advanced(start, by, onTap))),
    ...[...lands].flatMap(([land, station]) => landBars(land, rules, station)),
  ];
}

export function trackBars(
  { path, width, layer }: Stroke,
  rules: FabRules,
  stationAt: (length: number) => Station,
): Bar[] {
  const points = flattenPath(path, ARC_TOLERANCE);
  const radius = width / 2;
  let length = 0;
  return points.slice(1).map((end, i) => {
    const from = stationAt(length);
    length += distance(points[i], end);
    const stations: Bar["stations"] = [from, stationAt(length)];
    return { kind: "track", start: points[i], end, radius, layer, gap: rules.minGap, reach: radius, stations };
  });
}

export function landBars(land: Pad | Via, { minGap }: FabRules, station: Station): Bar[] {
  const stations: Bar["stations"] = [station, station];
  if ("diameter" in land) {
    const radius = land.diameter / 2;
    const gap = Math.max(minGap, HOLE_CLEARANCE + land.drill / 2 - radius);
    return [{ kind: "via", start: land.at, end: land.at, radius, layer: "all", gap, reach: radius, stations }];
  }
  const sides = padPolygons(land, ARC_TOLERANCE).flatMap(({ outline }) => sidesOf(outline));
  const reach = Math.max(...sides.map(({ start }) => distance(start, land.at)));
  const layers = land.drill ? ["all"] : land.layers;
  return layers.flatMap((layer) =>
    sides.map((side): Bar => ({ ...side, kind: "pad", radius: 0, layer, gap: minGap, reach, stations })),
  );
}

function breachesAmong(bars: Bar[]): Breach[] {
  const { near } = lineIndex(bars, ({ radius }) => radius);
  const order = new Map(bars.map((bar, i) => [bar, i]));
  const found: Breach[] = [];
  bars.forEach((bar, i) => {
    for (const other of near(bar.start, bar.end, bar.radius + bar.gap - GAP_TOLERANCE)) {
      // Each pair is judged once, from the bar that needs the wider gap.
      const comesFirst = i < (order.get(other) ?? 0);
      if (other.gap === bar.gap ? !comesFirst : other.gap > bar.gap) continue;
      const breach = comesFirst ? breachBetween(bar, other) : breachBetween(other, bar);
      if (breach) found.push(breach);
    }
  });
  return found;
}

function breachBetween(a: Bar, b: Bar): Breach | undefined {
  if (a.boardNet !== undefined && a.boardNet === b.boardNet) return undefined;
  const needed = Math.max(a.gap, b.gap);
  const allowedWay = LONGEST_DETOUR * (a.reach + b.reach + needed);
  if (Math.max(wayBetween(a, 0, b, 1), wayBetween(a, 1, b, 0)) <= allowedWay) return undefined;
  let worst: Breach | undefined;
  // Tracks that run side by side are equally near all along, so each end is tried, not only the nearest point.
  for (const [first, second] of approaches(a, b)) {
    const [p, q] = [pointAlong(a, first), pointAlong(b, second)];
    const gap = distance(p, q) - a.radius - b.radius;
    if (gap >= (worst?.gap ?? needed - GAP_TOLERANCE) || wayBetween(a, first, b, second) <= allowedWay) continue;
    const layer = [a.layer, b.layer].find((name) => name !== "all");
    worst = { kinds: [a.kind, b.kind], at: lerp(p, q, 0.5), layer, gap, needed };
  }
  return worst;
}

function approaches(a: Line, b: Line): [number, number][] {
  const pairs: [number, number][] = [
    [0, nearestFraction(a.start, b.start, b.end)],
    [1, nearestFraction(a.end, b.start, b.end)],
    [nearestFraction(b.start, a.start, a.end), 0],
    [nearestFraction(b.end, a.start, a.end), 1],
  ];
  const crossed = crossing(a, b);
  if (crossed) pairs.push([crossed.first, crossed.second]);
  return pairs;
}

/** Along the copper, between a point of each bar. Two nets of a board have no way between them. */
function wayBetween(a: Bar, first: number, b: Bar, second: number): number {
  if (a.boardNet !== undefined && b.boardNet !== undefined) return Infinity;
  const { 0: a0, 1: a1 } = a.stations;
  const { 0: b0, 1: b1 } = b.stations;
  const along = a0.along + first * (a1.along - a0.along) - b0.along - second * (b1.along - b0.along);
  const aside = a0.aside + first * (a1.aside - a0.aside) - b0.aside - second * (b1.aside - b0.aside);
  return Math.abs(along) + Math.abs(aside);
}
