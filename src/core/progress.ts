/** Told how much of a long call is done, from 0 to 1, and what it is doing. */
export type Progress = (fraction: number, label: string) => void;

/** For a step that has the part of the whole between `from` and `to`. */
export function partOf(whole: Progress | undefined, from: number, to: number): Progress {
  return (fraction, label) => whole?.(from + (to - from) * fraction, label);
}
