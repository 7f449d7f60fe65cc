// The helper thread's program.
import { parentPort } from "node:worker_threads";
import { workOn } from "../../model/field/helper-work.js";
import { HELPERS, OPEN, type Order, SETTLED } from "./claims.js";

parentPort?.on("message", ({ job, claims, port }: Order) => {
  if (!claims.includes(OPEN)) return;
  try {
    workOn(job, (part, work) => {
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
    });
  } catch {
    // The caller does what is missing, and so meets the same fault where it can be reported.
  }
});
