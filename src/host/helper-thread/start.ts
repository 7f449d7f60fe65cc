// A second thread for the field solver. It starts with the first large coil, and never keeps the process alive.
import type { Worker } from "node:worker_threads";
import type { Helper } from "../../model/field/helper.js";
import { HELPERS, NEXT_SLICE, OPEN, type Order, SETTLED } from "./claims.js";

/** `program` is the build of worker.ts. `load` is Node's `require`: most runs need neither module, and each costs time. */
export function helperThread(program: URL, load: NodeJS.Require): Helper {
  let worker: Worker | undefined;
  return (job) => {
    const os: typeof import("node:os") = load("node:os");
    if (os.availableParallelism() < 2) return undefined;
    const threads: typeof import("node:worker_threads") = load("node:worker_threads");
    if (!worker) {
      // A thread that cannot start claims nothing.
      worker = new threads.Worker(program, { execArgv: [] }).on("error", () => {});
      worker.unref();
    }
    const { port1: results, port2: port } = new threads.MessageChannel();
    const claims = new Int32Array(new SharedArrayBuffer((NEXT_SLICE + 1) * Int32Array.BYTES_PER_ELEMENT));
    worker.postMessage({ job, claims, port } satisfies Order, [port]);
    return {
      collect(part) {
        if (Atomics.compareExchange(claims, part, OPEN, SETTLED) === OPEN) return undefined;
        Atomics.wait(claims, part, HELPERS);
        return threads.receiveMessageOnPort(results)?.message;
      },
      takeSlice: () => Atomics.add(claims, NEXT_SLICE, 1),
    };
  };
}
