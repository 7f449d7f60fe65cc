// The integrals along the centre lines are half of a large coil's solve, and need nothing from the other half. So a
// second thread may work them out meanwhile; the figures are the same to the last bit.

import type { Stackup } from "../../geometry/stackup.js";

/** A winding, as `packBars` and `packPads` write it. */
export interface Job {
  bars: Float64Array;
  pads: number[];
  stackup: Stackup;
  crowding: boolean;
}

/** The parts of a job, in the order in which they are worked out and needed. */
export const [FLUXES, POTENTIALS] = [0, 1];
/** The potentials take longest, so both threads take slices of them until none is left. */
export const SLICES = 24;

export interface Help {
  /** Waits for a part if the helper has begun it. Otherwise it returns nothing, and that part is the caller's to do. */
  collect(part: number): Float64Array[] | undefined;
  /** The number of a slice that neither thread has taken; SLICES or more when there is none. */
  takeSlice(): number;
}

export type Helper = (job: Job) => Help | undefined;

/** A shorter winding is solved before a thread has started. */
const FEWEST_SEGMENTS = 2000;

let helper: Helper | undefined;

export function useHelper(given: Helper | undefined): void {
  helper = given;
}

export function askForHelp(job: Job, segments: number): Help | undefined {
  return segments >= FEWEST_SEGMENTS ? helper?.(job) : undefined;
}
