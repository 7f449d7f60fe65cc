// The helper thread's program.
import { parentPort } from "node:worker_threads";
import { POTENTIALS } from "../../model/field/helper.js";
import { type Offer, workOn } from "../../model/field/shared-work.js";
import { HELPERS, NEXT_SLICE, OPEN, type Order, SETTLED } from "./claims.js";

parentPort?.on("message", ({ job, claims, port }: Order) => {
  const offer: Offer = (part, work) => {
    if (Atomics.compareExchange(claims, part, OPEN, HELPERS) !== OPEN) return;
    try {
      const arrays = work();
      port.postMessage(
        arrays,
        arrays.map(({ buffer }) => buffer),
      );
    } finally {
      Atomics.store(claims, part, SETTLED);
      Atomics.notify(claims, part);
    }
  };
  try {
    if (Atomics.load(claims, POTENTIALS) === OPEN) workOn(job, offer, () => Atomics.add(claims, NEXT_SLICE, 1));
  } catch {
    // The caller does what is missing, and so meets the same fault where it can be reported.
  }
});
