import { ImpossibleError } from "../../core/errors.js";
import type { Address, Solver } from "./solver.js";

/** The solver's matrices are dense in the cells. */
const MOST_CELLS = 3000;

/** Of bars and pads as bars.ts packs them. */
export function meshOf({ exports, put }: Solver, bars: Float64Array, pads: number[]): Address {
  const mesh = exports.mesh(put(bars), put(pads));
  const cells = exports.trackCells(mesh);
  if (cells <= MOST_CELLS) return mesh;
  throw new ImpossibleError(
    "too-many-layer-changes",
    `the winding has ${cells} stretches between changes of layer: the field model takes at most ${MOST_CELLS}`,
  );
}
