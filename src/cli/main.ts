#!/usr/bin/env node
import { kindOf, load, loadBundle } from "./bundle-loader.js";

// `coilsmith chips | head` closes the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const words = process.argv.slice(2);
const kind = kindOf(words);
const { run } = loadBundle(new URL(".", import.meta.url), kind);
// Node 20 has only a slow optimiser, and a run of a second or two spends much of that waiting for it. It keeps up better
// with fewer functions, and less inlined in each. Saved bytecode holds for the default flags, so these come after it.
if (process.versions.v8.startsWith("11.3.") && kind !== "help") {
  const { setFlagsFromString }: typeof import("node:v8") = load("node:v8");
  setFlagsFromString(
    "--interrupt-budget=400000 --max-inlined-bytecode-size=120 --max-inlined-bytecode-size-cumulative=200",
  );
}
await run(words);
// Taking down the heap and the helper thread in good order takes up to 40 ms.
if (kind !== "help") process.stdout.write("", () => process.stderr.write("", () => process.exit()));
