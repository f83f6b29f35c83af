/** A linear formula's 95 % intervals against the Monte Carlo's, after JCGM 101, section 8. */

import { recordOf } from "../../base/lists.js";
import { type Interval, ROUNDING, stdOf } from "../../engine/summary.js";
import type { Experiment } from "../../experiment/experiment.js";
import type { Linearization } from "../../experiment/propagate.js";
import type { Complex } from "../../math/complex.js";
import { PARTS, scale } from "../../math/complex.js";
import { NORMAL_95, numericalTolerance } from "../../math/coverage.js";

export type LinearityVerdict = "valid" | "invalid" | "inconclusive";
export type Intervals = Record<"re" | "im", Interval>;

/** The end of the 95 % intervals that is furthest out of tolerance. Null values: one side has no interval. */
export interface LinearityCheck {
  verdict: LinearityVerdict;
  gap: number | null;
  tolerance: number | null;
  /** How far sampling noise could move the gap. */
  noise: number | null;
}

export const SINGULAR: LinearityCheck = { verdict: "invalid", gap: null, tolerance: null, noise: null };

/** For a normal distribution, the standard error of an end of the 95 % interval is this factor times u/√trials. */
const ENDPOINT_ERROR_FACTOR = 2.67;
/** With four ends each held to three standard errors, noise alone says `invalid` about once in a hundred. */
export const STANDARD_ERRORS = 3;

/** The standard error of the ends of each part's interval. */
export const endError = (std: Complex, trials: number): Complex =>
  scale(std, ENDPOINT_ERROR_FACTOR / Math.sqrt(trials));

/** `uncertainty` is the formula's, which sets the tolerance. `noise` is what sampling could add to each part's gap. */
export function judge(
  linear: Intervals,
  exact: Intervals,
  uncertainty: Complex,
  noise: Complex,
  digits: number,
): LinearityCheck {
  const ends = PARTS.flatMap((part) => {
    const tolerance = Math.max(ROUNDING, numericalTolerance(uncertainty[part], digits));
    return [0, 1].map((end) => ({
      gap: Math.abs(linear[part][end] - exact[part][end]),
      tolerance,
      noise: noise[part],
    }));
  });
  const worst = ends.reduce((a, b) => (b.gap / b.tolerance > a.gap / a.tolerance ? b : a));
  if (ends.some((end) => end.gap - end.noise > end.tolerance)) return { verdict: "invalid", ...worst };
  return { verdict: ends.every((end) => end.gap + end.noise <= end.tolerance) ? "valid" : "inconclusive", ...worst };
}

/**
 * Whether all sources are normal. Only then is ±1.96·u the 95 % interval of the linear formula. With other sources,
 * using it would reject even an exact formula.
 */
export const areNormal = ({ sources }: Experiment): boolean =>
  Object.values(sources).every(({ shape }) => shape === "normal" || shape === "realNormal");

/** A formula's intervals with its scatter multiplied by `spread`: from trials of that scatter, or else as a normal one. */
export function linearIntervals(linear: Linearization, spread: number, sampled?: Intervals | null): Intervals {
  const std = stdOf(linear);
  return recordOf(PARTS, (part): Interval => {
    const [low, high] = sampled?.[part] ?? [-NORMAL_95 * std[part], NORMAL_95 * std[part]];
    return [linear.error[part] + spread * low, linear.error[part] + spread * high];
  });
}
