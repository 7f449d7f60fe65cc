// What the two threads share. Each part of a job is done by whichever claims it first, so the caller never waits for
// a helper that is slow to start, or that failed to.
import type { MessagePort } from "node:worker_threads";
import type { Job } from "../../model/field/helper.js";

export const [OPEN, HELPERS, SETTLED] = [0, 1, 2];
export const NEXT_SLICE = 2;

export interface Order {
  job: Job;
  /** The state of each part, and then the number of the next slice. */
  claims: Int32Array;
  /** For the results. */
  port: MessagePort;
}
