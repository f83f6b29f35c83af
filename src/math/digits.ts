import { indices } from "../base/lists.js";

/** These powers of ten are exact as doubles. */
const POWERS = indices(23).map((power) => Number(`1e${power}`));

/** Like `Number(value.toPrecision(digits))` for up to 12 digits, but ten times as fast. A near tie may go the other way. */
export function toDigits(value: number, digits: number): number {
  const factor = POWERS[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  return factor ? Math.round(value * factor) / factor : Number(value.toPrecision(digits));
}
