// Loads the built command line with the bytecode that the build saved: compiling it would take longer than most audits.
// V8 ignores bytecode from another version of Node, and then compiles as usual.
import { createRequire } from "node:module";
import type { run } from "./run.js";

/** To import one of Node's modules reads all its exports, and so loads what is behind each: that takes 10 ms for `fs`. */
export const load = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync }: typeof import("node:fs") = load("node:fs");
const { fileURLToPath }: typeof import("node:url") = load("node:url");
const { Script }: typeof import("node:vm") = load("node:vm");

export interface Bundle {
  run: typeof run;
  /** Saves the bytecode of all that has run so far. */
  saveBytecode(): void;
}

/** Reading bytecode takes time too, so each kind of work has its own. */
export function kindOf([command, ...rest]: string[]): string {
  if (rest.includes("--help")) return "help";
  if (command === "audit" || command === "fit") return command;
  if (!["design", "generate", "tolerance"].includes(command)) return "help";
  return rest.some((word) => /^(-o|--out)/.test(word)) ? "files" : "design";
}

export function loadBundle(folder: URL, kind: string): Bundle {
  const [source, bytecode] = [new URL("cli.js", folder), new URL(`${kind}.bytecode`, folder)];
  // The build writes it as one function, in ASCII.
  const script = new Script(readFileSync(source, "latin1"), {
    filename: fileURLToPath(source),
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  const loaded = { exports: {} as Pick<Bundle, "run"> };
  script.runInThisContext()(createRequire(source), loaded, source.href);
  return { run: loaded.exports.run, saveBytecode: () => writeFileSync(bytecode, script.createCachedData()) };
}
