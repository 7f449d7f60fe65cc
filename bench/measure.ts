import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** One measured figure. With `atMost` or `atLeast` it is held against that target. */
export interface Row {
  name: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
  note?: string;
}

/** The folder of reference values and public boards, which is not part of the project. */
export const SHARED = "../shared";
export const hasShared = existsSync(SHARED);

export function readReference<Case>(family: string): Case[] {
  const lines = readFileSync(`${SHARED}/reference/${family}.jsonl`, "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function seconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Runs the built CLI as a whole process. */
export function runCli(args: string[]): { seconds: number; megabytes: number; status: number | null; stdout: string } {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--require", "./bench/report-memory.cjs", "dist/coilsmith.js", ...args], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    maxBuffer: 2 ** 28,
  });
  const elapsed = (performance.now() - start) / 1000;
  return { seconds: elapsed, megabytes: Number(run.output[3]) / 1024, status: run.status, stdout: run.stdout };
}
