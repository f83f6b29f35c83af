export interface Range {
  start: number;
  stop: number;
  points: number;
  spacing: "linear" | "log";
}

/** Fifteen digits undo the rounding of a sum or product, so that 0.1 + 0.2 reads 0.3 in a result. */
export const tidy = (value: number): number =>
  Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(15));

export function expand({ start, stop, points, spacing }: Range): number[] {
  return Array.from({ length: points }, (_, index) => {
    if (index === 0) return start;
    if (index === points - 1) return stop;
    const part = index / (points - 1);
    return tidy(spacing === "log" ? start * (stop / start) ** part : start * (1 - part) + stop * part);
  });
}

/** A table's ends may miss the band's by this fraction, as they do when printed to seven digits. */
const END_ROUNDING = 1e-6;

export function covers(knots: number[], x: number): boolean {
  return x >= knots[0] * (1 - END_ROUNDING) && x <= knots[knots.length - 1] * (1 + END_ROUNDING);
}

/** The knots on either side of x and how far x lies between them. An x outside the knots is clamped to the nearer end. */
export function bracket(knots: number[], x: number): { low: number; high: number; part: number } {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= x) low = middle;
    else high = middle;
  }
  const part = high === low ? 0 : (x - knots[low]) / (knots[high] - knots[low]);
  return { low, high, part: Math.max(0, Math.min(1, part)) };
}

export function interpolate(knots: number[], values: number[], x: number): number {
  const { low, high, part } = bracket(knots, x);
  return values[low] * (1 - part) + values[high] * part;
}
