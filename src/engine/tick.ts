/** A progress callback, called with the fraction of the work that is done. It throws to cancel the work. */
export type Tick = (fraction: number) => void;

/** The part of a task's progress between `from` and `to`. */
export const partOf =
  (tick: Tick, from: number, to: number): Tick =>
  (fraction) =>
    tick(from + (to - from) * fraction);
