import { hertz, listed } from "./text.js";

/** A run of neighbouring frequencies, both ends included. */
export interface Band {
  from: number;
  to: number;
}

/** The runs of neighbouring items for which a condition holds, each as the values of its first and last. */
export function runsWhere<T>(
  items: T[],
  holds: (item: T, index: number) => boolean,
  valueIn: (item: T, index: number) => number,
  startsAnew: (item: T) => boolean | undefined = () => false,
): Band[] {
  const runs: Band[] = [];
  let open: Band | undefined;
  items.forEach((item, index) => {
    if (!holds(item, index)) open = undefined;
    else if (open && !startsAnew(item)) open.to = valueIn(item, index);
    else {
      open = { from: valueIn(item, index), to: valueIn(item, index) };
      runs.push(open);
    }
  });
  return runs;
}

/** No band reaches across a gap between two sweeps. */
export const bandsWhere = <P extends { frequency: number; afterGap?: boolean }>(
  points: P[],
  holds: (point: P, index: number) => boolean,
): Band[] =>
  runsWhere(
    points,
    holds,
    ({ frequency }) => frequency,
    ({ afterGap }) => afterGap,
  );

export function bandText({ from, to }: Band): string {
  const [low, high] = [hertz(from), hertz(to)];
  if (low === high) return low;
  const [number, unit] = low.split(" ");
  return `${high.endsWith(` ${unit}`) ? number : low} to ${high}`;
}

export const bandsText = (bands: Band[]): string => listed(bands.map(bandText), "and", 6);

/** Where the points carry a flag, or "" if none does. */
export const flaggedText = <F extends string>(points: { frequency: number; flags: F[] }[], flag: NoInfer<F>): string =>
  bandsText(bandsWhere(points, ({ flags }) => flags.includes(flag)));
