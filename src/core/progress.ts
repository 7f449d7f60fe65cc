/** Told how much of a long call is done, from 0 to 1, and what it is doing. */
export type Progress = (fraction: number, label: string) => void;

/** For a step that has the part of the whole between `from` and `to`. */
export function partOf(whole: Progress | undefined, from: number, to: number): Progress {
  return (fraction, label) => whole?.(from + (to - from) * fraction, label);
}

/** For work that may start over, as a search does: what is shown never goes back. */
export function neverBack(shown: Progress | undefined): Progress {
  let reached = 0;
  return (fraction, label) => {
    reached = Math.max(reached, fraction);
    shown?.(reached, label);
  };
}
