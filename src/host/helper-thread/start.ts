// A second thread for the field solver. It starts when it is first needed, and never keeps the process alive.
import type { Worker } from "node:worker_threads";
import { once } from "../../core/recent.js";
import type { Helper } from "../../model/field/helper.js";
import { HELPERS, NEXT_SLICE, OPEN, type Order, SETTLED } from "./claims.js";

type Threads = typeof import("node:worker_threads");

/** `program` is the build of worker.ts. `load` is Node's `require`: most runs need neither module, and each costs time. */
export function helperThread(program: URL, load: NodeJS.Require): Helper {
  const started = once(() => {
    const os: typeof import("node:os") = load("node:os");
    const threads: Threads = load("node:worker_threads");
    return { threads, worker: os.availableParallelism() > 1 ? startWorker(threads, program) : undefined };
  });
  return (job) => {
    const { threads, worker } = started();
    if (!worker) return undefined;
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

/** A thread that fails to start, or that Node's permissions forbid, is no fault: the caller does all the work. */
function startWorker(threads: Threads, program: URL): Worker | undefined {
  try {
    const worker = new threads.Worker(program, { execArgv: [] }).on("error", () => {});
    worker.unref();
    return worker;
  } catch {
    return undefined;
  }
}
