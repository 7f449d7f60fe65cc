// Finds strokes near a line. The box of a slanting stroke holds many of its neighbours in a close winding, and those are
// sorted out here, on plain numbers.
import Flatbush from "flatbush";
import type { BoxIndex } from "./box-index.js";
import type { Line } from "./line.js";
import type { Point } from "./point.js";

export interface LineIndex<T> {
  inBox: BoxIndex<T>;
  /** All whose edge comes within `reach` of the segment, and few others. */
  near(start: Point, end: Point, reach: number): T[];
}

/** In mm: keeps rounding from losing a stroke that just touches. */
const SLACK = 1e-9;
/** For each stroke its two ends, its radius, and its direction. */
const STRIDE = 7;

export function lineIndex<T extends Line>(items: readonly T[], radiusOf: (item: T) => number): LineIndex<T> {
  if (!items.length) return { inBox: () => [], near: () => [] };
  const tree = new Flatbush(items.length);
  const strokes = new Float64Array(STRIDE * items.length);
  for (let i = 0; i < items.length; i++) {
    const { start, end } = items[i];
    addStroke(tree, strokes, STRIDE * i, start.x, start.y, end.x, end.y, radiusOf(items[i]));
  }
  tree.finish();
  return {
    inBox: ({ minX, minY, maxX, maxY }, margin = 0) =>
      tree.search(minX - margin, minY - margin, maxX + margin, maxY + margin).map((i) => items[i]),
    near: (start, end, reach) => near(items, tree, strokes, start, end, reach),
  };
}

function addStroke(
  tree: Flatbush,
  strokes: Float64Array,
  at: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  radius: number,
): void {
  const length = Math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0)) || 1;
  tree.add(Math.min(x0, x1) - radius, Math.min(y0, y1) - radius, Math.max(x0, x1) + radius, Math.max(y0, y1) + radius);
  strokes[at] = x0;
  strokes[at + 1] = y0;
  strokes[at + 2] = x1;
  strokes[at + 3] = y1;
  strokes[at + 4] = radius;
  strokes[at + 5] = (x1 - x0) / length;
  strokes[at + 6] = (y1 - y0) / length;
}

/** A stroke is too far if it lies wholly to one side of the segment's line, or the segment wholly to one side of its own. */
function near<T>(
  items: readonly T[],
  tree: Flatbush,
  strokes: Float64Array,
  start: Point,
  end: Point,
  reach: number,
): T[] {
  const { x: x0, y: y0 } = start;
  const { x: x1, y: y1 } = end;
  const length = Math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0)) || 1;
  const wayX = (x1 - x0) / length;
  const wayY = (y1 - y0) / length;
  const boxed = tree.search(
    Math.min(x0, x1) - reach,
    Math.min(y0, y1) - reach,
    Math.max(x0, x1) + reach,
    Math.max(y0, y1) + reach,
  );
  const found: T[] = [];
  for (let k = 0; k < boxed.length; k++) {
    const at = STRIDE * boxed[k];
    const margin = reach + strokes[at + 4] + SLACK;
    const toStart = (y0 - strokes[at + 1]) * strokes[at + 5] - (x0 - strokes[at]) * strokes[at + 6];
    const toEnd = (y1 - strokes[at + 1]) * strokes[at + 5] - (x1 - strokes[at]) * strokes[at + 6];
    if ((toStart > margin && toEnd > margin) || (toStart < -margin && toEnd < -margin)) continue;
    const first = (strokes[at + 1] - y0) * wayX - (strokes[at] - x0) * wayY;
    const second = (strokes[at + 3] - y0) * wayX - (strokes[at + 2] - x0) * wayY;
    if ((first > margin && second > margin) || (first < -margin && second < -margin)) continue;
    found.push(items[boxed[k]]);
  }
  return found;
}
