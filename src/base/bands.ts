import { hertz, listed } from "./text.js";

/** A run of neighbouring frequencies, both ends included. */
export interface Band {
  from: number;
  to: number;
}

/** The runs of points for which a condition holds. */
export function bandsWhere<P extends { frequency: number }>(
  points: P[],
  holds: (point: P, index: number) => boolean,
): Band[] {
  const bands: Band[] = [];
  let open: Band | undefined;
  points.forEach((point, index) => {
    if (!holds(point, index)) open = undefined;
    else if (open) open.to = point.frequency;
    else {
      open = { from: point.frequency, to: point.frequency };
      bands.push(open);
    }
  });
  return bands;
}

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
