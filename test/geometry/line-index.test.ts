import fc from "fast-check";
import { expect, it } from "vitest";
import { nearestApproach } from "../../src/geometry/line.js";
import { lineIndex } from "../../src/geometry/line-index.js";

// On a coarse grid, so that strokes often just touch, run along each other, or have no length.
const point = fc.record({ x: fc.integer({ min: 0, max: 12 }), y: fc.integer({ min: 0, max: 12 }) });
const radius = fc.constantFrom(0, 0.5, 1);
const stroke = fc.record({ start: point, end: point, radius });

it("misses no stroke that comes within reach of a line", () => {
  fc.assert(
    fc.property(fc.array(stroke, { maxLength: 40 }), stroke, (strokes, line) => {
      const found = lineIndex(strokes, (one) => one.radius).near(line.start, line.end, line.radius);
      const within = strokes.filter((one) => nearestApproach(one, line).distance <= one.radius + line.radius);
      expect(within.filter((one) => !found.includes(one))).toEqual([]);
    }),
    { seed: 17, numRuns: 500 },
  );
});

it("leaves out the slanting neighbours whose boxes overlap", () => {
  const strokes = [0, 1, 2, 3, 4].map((x) => ({ start: { x, y: 0 }, end: { x: x + 10, y: 10 } }));
  const found = lineIndex(strokes, () => 0.2).near(strokes[2].start, strokes[2].end, 0.6);
  expect(found).toEqual(strokes.slice(1, 4));
});
