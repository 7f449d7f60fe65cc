import { afterEach, expect, it } from "vitest";
import { makeStackup } from "../../../src/geometry/stackup.js";
import { FLUXES, POTENTIALS, SLICES, useHelper } from "../../../src/model/field/helper.js";
import { workOn } from "../../../src/model/field/shared-work.js";
import { solveCoil } from "../../../src/model/field/solve.js";
import { onAllLayers, roundSpiral, stackableSpiral, trackThrough } from "./windings.js";

const HERTZ = 125e3;
const stacked = (spiral, layerCount) => {
  const stackup = makeStackup({ layerCount });
  return trackThrough(onAllLayers(spiral, stackup), 0.2, stackup);
};
const WINDINGS = {
  round: stacked(roundSpiral({ size: [40, 40], turns: 20, width: 0.2, gap: 0.2 }, 53), 2),
  // Most of its pairs are interpolated, and those are sliced in another way.
  square: stacked(stackableSpiral({ size: [130, 130], turns: 127, width: 0.2, gap: 0.2 }), 4),
};

/** On this thread: it takes the first `slices`, and sends only the `parts` named. */
function helperThat(parts, slices) {
  const helper = (job) => {
    const sent = new Map();
    let next = 0;
    workOn(
      job,
      (part, work) => sent.set(part, work()),
      () => (next < slices ? next++ : SLICES),
    );
    helper.jobs++;
    return { collect: (part) => (parts.includes(part) ? sent.get(part) : undefined), takeSlice: () => next++ };
  };
  helper.jobs = 0;
  return helper;
}

afterEach(() => useHelper(undefined));

it.each([
  ["does it all", "round", [FLUXES, POTENTIALS], SLICES],
  ["does some slices", "round", [FLUXES, POTENTIALS], 7],
  ["does some slices", "square", [FLUXES, POTENTIALS], 7],
  ["comes too late for any slice", "round", [FLUXES, POTENTIALS], 0],
  ["fails after it took slices", "round", [FLUXES], 7],
  ["never starts", "round", [], 0],
])("gives the same figures to the last bit with a helper that %s (%s)", (_, shape, parts, slices) => {
  const alone = solveCoil(WINDINGS[shape], HERTZ);
  const helper = helperThat(parts, slices);
  useHelper(helper);
  expect(solveCoil(WINDINGS[shape], HERTZ)).toEqual(alone);
  expect(helper.jobs).toBe(1);
});
