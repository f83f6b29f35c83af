/** Told how much of the work is done. It throws to stop the work. */
export type Tick = (fraction: number) => void;

/** The part of a task's progress between `from` and `to`. */
export const partOf =
  (tick: Tick, from: number, to: number): Tick =>
  (fraction) =>
    tick(from + (to - from) * fraction);
