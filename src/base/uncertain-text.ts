/** A value and its interval, rounded together: the half-width to two digits, and the value to the same place. */

/** Exact data have intervals of rounding, and more digits than this would say nothing. */
const MAX_DIGITS = 6;
/** Past this ratio, the two sides of an interval are given apart. */
const LOPSIDED = 1.5;

const signed = (text: string): string => text.replace(/^-(?=[0.]*$)/, "").replace("-", "−");

/** `size` is that of the whole quantity, of which the value may be one small part. */
export function withInterval(
  value: number,
  interval: readonly number[] | null | undefined,
  size = Math.abs(value),
): string {
  const finest = Math.floor(Math.log10(size || 1)) - MAX_DIGITS + 1;
  const fixed = (number: number, place: number): string =>
    signed(place < 0 ? number.toFixed(Math.min(20, -place)) : String(Math.round(number / 10 ** place) * 10 ** place));
  if (!interval) return fixed(value, finest + 2);
  const [below, above] = [value - interval[0], interval[1] - value];
  const wider = Math.max(below, above);
  const place = Math.max(finest, Math.floor(Math.log10(Number(wider.toPrecision(2)))) - 1);
  const side = (reach: number): string => fixed(Math.max(reach, 10 ** place), place);
  return wider > LOPSIDED * Math.max(10 ** place, Math.min(below, above))
    ? `${fixed(value, place)} +${side(above)}/−${side(below)}`
    : `${fixed(value, place)} ± ${side(wider)}`;
}
