/**
 * Lines and their contacts are reciprocal, so the measured S12/S21 depends only on the error boxes and is the same for
 * every line. Any difference between lines comes from instrument noise, or from switch terms that were not removed
 * correctly.
 */

import { sum } from "simple-statistics";
import type { Complex } from "../math/complex.js";
import { absSquared, conj, mul, ONE, scale, sub, total } from "../math/complex.js";
import { ComplexQr } from "../math/complex-qr.js";
import { inner } from "../math/dense.js";
import type { SParameters } from "../network/two-port.js";

export interface Reciprocity {
  /** The sigma of noise on each S-parameter that would explain the departures of all lines. */
  noise: number;
  /** The same sigma, estimated from each line separately. */
  byLine: number[];
}

/**
 * Estimates the noise from S12/S21. A single line has no other to be compared with, so its ratio is taken to be 1, as
 * in corrected data.
 */
export function reciprocityOf(lines: SParameters[]): Reciprocity {
  const isSingleLine = lines.length === 1;
  const energy = sum(lines.map(({ s21 }) => absSquared(s21)));
  const ratio = isSingleLine ? ONE : scale(total(lines.map(({ s12, s21 }) => mul(s12, conj(s21)))), 1 / energy);
  const squares = lines.map(({ s12, s21 }) => absSquared(sub(s12, mul(ratio, s21))) / (2 * (1 + absSquared(ratio))));
  const freedoms = lines.map(({ s21 }) => (isSingleLine ? 1 : Math.max(1e-12, 1 - absSquared(s21) / energy)));
  return {
    noise: Math.sqrt(sum(squares) / sum(freedoms)),
    byLine: squares.map((square, line) => Math.sqrt(square / freedoms[line])),
  };
}

/**
 * The unknowns are the ratio S12/S21 and the two switch terms. Testing their fit takes at least one more line than
 * this.
 */
const SWITCH_UNKNOWNS = 3;

/**
 * The noise that would be left with the best switch terms, or undefined for too few lines. With the terms Γf and Γr
 * removed, the ratio is k = S12·(1 − S11·Γr)/(S21·(1 − S22·Γf)), which is linear in k, k·Γf and Γr.
 */
export function noiseWithBestSwitchTerms(lines: SParameters[]): number | undefined {
  if (lines.length <= SWITCH_UNKNOWNS) return undefined;
  const column = (value: (line: SParameters) => Complex): Float64Array =>
    Float64Array.from(lines.map(value).flatMap(({ re, im }) => [re, im]));
  const left = column(({ s12 }) => s12);
  const forward = column(({ s21 }) => s21);
  const ratioSquared = inner(left, left) / inner(forward, forward);
  const columns = [forward, column(({ s21, s22 }) => mul(s21, s22)), column(({ s12, s11 }) => mul(s12, s11))];
  new ComplexQr(columns).reduceToResidual(left);
  return Math.sqrt(inner(left, left) / (2 * (1 + ratioSquared) * (lines.length - SWITCH_UNKNOWNS)));
}
