/** Crosstalk between the probes. The reflect passes nothing, so whatever its S21 and S12 hold beyond noise has leaked. */

import { indices, largest, thinned } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { abs, absSquared, add, div, mul, scale } from "../../math/complex.js";
import { smoothed } from "../../uncertainty/sweep-statistics.js";
import { ANALYZER_FLOOR, MAX_SAMPLES } from "../judgements.js";
import type { Assessment } from "./assess.js";
import type { Leak } from "./signs.js";

/** A leak is taken as real at this many times the power of the noise, once that power is averaged over neighbours. */
const MIN_POWER_OVER_NOISE = 9;
/** The sigma of that average's window, as a share of the points. */
const WINDOW = 0.03;

/** The largest magnitude of the leak. Undefined if the reflect shows none. */
export function largestLeakOf(leaks: (Leak | undefined)[], assessed: Assessment[], noise?: number): number | undefined {
  const known = thinned(
    indices(leaks.length).flatMap((at) => {
      const leak = leaks[at];
      return leak ? [{ ...leak, sigma: noise ?? assessed[at].noises?.instrument ?? 0 }] : [];
    }),
    MAX_SAMPLES,
  );
  const powers = smoothed(
    known.map(({ s12, s21 }) => (absSquared(s12) + absSquared(s21)) / 2),
    WINDOW,
  );
  const isShown = known.some(
    ({ sigma }, at) => powers[at] > Math.max(ANALYZER_FLOOR ** 2, MIN_POWER_OVER_NOISE * 2 * sigma ** 2),
  );
  return isShown ? largest(known.map(({ s21 }) => abs(s21))) : undefined;
}

/**
 * The leak without the part of its noise that is not reciprocal, which a fit would look for in the lines in vain.
 * `ratio` is the S12/S21 that the error boxes give to anything reciprocal.
 */
export function reciprocalLeak({ s12, s21 }: Leak, ratio: Complex): Leak {
  const forward = scale(add(s21, div(s12, ratio)), 1 / 2);
  return { s12: mul(forward, ratio), s21: forward };
}
