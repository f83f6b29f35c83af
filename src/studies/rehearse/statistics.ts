/** From the outcomes of many kits to what a user can expect of one. */

import { median, quantile, rootMeanSquare, sum } from "simple-statistics";
import { isPresent, maxBy } from "../../base/lists.js";
import { PARTS } from "../../math/complex.js";
import type { ValueOutcome } from "./one-kit.js";
import type { Coverage, Rehearsed } from "./result.js";

/** `outcomes` are those at one frequency, of every kit that was not refused. */
export function rehearsedOf(outcomes: ValueOutcome[], kits: number): Rehearsed {
  const errors = outcomes.map(({ error }) => error).filter(isPresent);
  const intervals = outcomes.map(({ interval }) => interval).filter(isPresent);
  const reasons = outcomes.map(({ reason }) => reason).filter(isPresent);
  const widths = intervals.map(({ halfWidth }) => halfWidth);
  const heldParts = sum(intervals.map(({ holds }) => Number(holds.re) + Number(holds.im)));
  return {
    rms: errors.length > 0 ? rootMeanSquare(errors) : null,
    p95: errors.length > 0 ? quantile(errors, 0.95) : null,
    halfWidth: widths.length > 0 ? median(widths) : null,
    halfWidthP90: widths.length > 0 ? quantile(widths, 0.9) : null,
    trusted: intervals.length / kits,
    held: intervals.length > 0 ? heldParts / (2 * intervals.length) : null,
    reason: maxBy([...new Set(reasons)], (one) => reasons.filter((reason) => reason === one).length) ?? null,
  };
}

export const PROMISED = 0.95;
/**
 * The share that held may be this many standard errors under the promise. Four shares are tested, for the real and the
 * imaginary parts of Zo and γ, so intervals that are right still fail in about one rehearsal of 200.
 */
export const STANDARD_ERRORS = 3;

/** The standard error of the share held among `count` independent intervals that are right. */
export const binomialError = (count: number): number => Math.sqrt((PROMISED * (1 - PROMISED)) / count);

/** `kits` has each kit's outcomes across the band. Null if none is trusted. */
export function coverageOf(kits: ValueOutcome[][]): Coverage | null {
  const trusted = kits
    .map((outcomes) => outcomes.map(({ interval }) => interval).filter(isPresent))
    .filter(({ length }) => length > 0);
  if (trusted.length === 0) return null;
  const count = sum(trusted.map(({ length }) => length));
  const parts = PARTS.map((part) => {
    const heldIn = trusted.map((intervals) => intervals.filter(({ holds }) => holds[part]).length);
    return sum(heldIn) / count;
  });
  const [held, standardError] = [Math.min(...parts), binomialError(trusted.length)];
  return { held, standardError, holds: held >= PROMISED - STANDARD_ERRORS * standardError };
}
