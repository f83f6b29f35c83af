/** Decides, at each point, whether γ and each estimate can be trusted, and why not. */

import { isPresent, keysOf, largest, minBy, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import { ROUNDING } from "../../engine/summary.js";
import type { Estimator } from "../../estimators/estimator.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimatorOf } from "../../estimators/index.js";
import type { Complex } from "../../math/complex.js";
import { abs, PARTS } from "../../math/complex.js";
import type { Assessment } from "../../measurement/assess.js";
import type { ErrorBoxes } from "../../measurement/boxes.js";
import type { Doubt } from "../../measurement/causes.js";
import type { SolvedPoint } from "../../measurement/solve.js";
import type { Evidence } from "./evidence.js";
import { FEWEST_FOR_JACKKNIFE } from "./jackknife.js";
import type { ComplexInterval, Estimate, ExtractPoint } from "./result.js";

const firstOf = (...doubts: [Doubt, boolean | undefined][]): Doubt | null =>
  doubts.find(([, holds]) => holds)?.[0] ?? null;

export const judged = (estimate: Pick<Estimate, "zo" | "interval">, reason: Doubt | null): Estimate => ({
  ...estimate,
  trusted: reason === null,
  reason,
});

function mapEstimates(
  point: ExtractPoint,
  doubtOf: (estimator: Estimator<EstimatorId>, estimate: Estimate) => Doubt | null,
): ExtractPoint["estimators"] {
  return recordOf(keysOf(point.estimators), (id) => {
    const estimate = point.estimators[id] as Estimate;
    const doubt = doubtOf(estimatorOf(id), estimate);
    // More lines would not mend a point that the transitions spoil.
    return judged(
      estimate,
      estimate.reason === "weak-kit" && doubt === "transition" ? doubt : (estimate.reason ?? doubt),
    );
  });
}

interface DataSigns {
  solved: SolvedPoint[];
  assessed: Assessment[];
  boxes: (ErrorBoxes | undefined)[];
  raw: boolean;
  wrapsInDoubt: boolean;
}

/** The doubts that need no band. */
export function withDataTrust(
  points: ExtractPoint[],
  { solved, assessed, boxes, raw, wrapsInDoubt }: DataSigns,
): ExtractPoint[] {
  return points.map((point, at) => {
    const [{ bad, misfit, weak }, found, single] = [assessed[at], boxes[at], point.lines.length === 1];
    const ofLines = firstOf(
      ["in-noise", !solved[at].enough],
      ["unsolved", !point.gamma],
      ["misfit", misfit],
      ["bad-point", bad],
      ["wraps", wrapsInDoubt],
      ["unsolved", point.gamma !== null && !(point.gamma.im > 0)],
    );
    // One line has no calibration to remove the instrument, so its γ needs corrected data too.
    const gammaReason = ofLines ?? firstOf(["raw", single && raw]);
    const estimators = mapEstimates(point, ({ needs }, { zo }) => {
      const calibrated = needs.includes("boxes") || needs.includes("load");
      if (needs.includes("series")) return null;
      return (
        firstOf(["unavailable", !zo && ofLines !== "unsolved"], ["raw", raw && needs.includes("reference")]) ??
        (needs.includes("line")
          ? firstOf([ofLines ?? "unsolved", ofLines !== null && ofLines !== "wraps"])
          : gammaReason) ??
        firstOf(
          ["half-wave", needs.includes("line") && point.flags.includes("half-wave")],
          ["bad-point", calibrated && found?.slipped],
          ["weak-kit", calibrated && weak && solved[at].used.length < FEWEST_FOR_JACKKNIFE],
          ["reflect", calibrated && point.reference !== null && !raw && found?.inverted],
        )
      );
    });
    return { ...point, gammaTrusted: gammaReason === null, gammaReason, estimators };
  });
}

/** A value with a wider band than this says little, and the first-order reasoning behind the band no longer holds. */
export const WIDEST_BAND = 0.1;
/** Once the transition models part by this much, they can meet again further up, on a wrong value. */
const MODELS_LOST = 0.3;
/** A matched line of this electrical length has parted them by far more, at some frequency below the band if not in it. */
export const LONGEST_TRANSITION = Math.PI / 3;

export function relativeWidth(value: Complex | null | undefined, interval: ComplexInterval | null | undefined): number {
  if (!value || !interval) return Infinity;
  return Math.max(interval.re[1] - interval.re[0], interval.im[1] - interval.im[0]) / 2 / abs(value);
}

/** The doubts that the bands raise. */
export function withBandTrust(points: ExtractPoint[], evidence: (Evidence | undefined)[]): ExtractPoint[] {
  const transitionPart = ({ budget, estimators: { comparison } }: ExtractPoint): number =>
    budget && comparison?.zo ? abs(budget.transition) / abs(comparison.zo) : 0;
  // The models also part where noise swamps the calibration, which says nothing of the transitions.
  const lostAt = points.findIndex(
    (point, at) =>
      point.estimators.comparison?.trusted &&
      !point.flags.includes("weak-kit") &&
      (transitionPart(point) > MODELS_LOST || Math.abs(evidence[at]?.electricalLength ?? 0) > LONGEST_TRANSITION),
  );
  return points.map((point, at) => {
    const { gamma, gammaInterval } = point;
    const gammaReason =
      point.gammaReason ??
      firstOf(
        ["wide-band", relativeWidth(gamma, gammaInterval) > WIDEST_BAND],
        [
          "gain",
          gamma !== null &&
            gammaInterval !== null &&
            gamma.re + (gammaInterval.re[1] - gammaInterval.re[0]) < -ROUNDING * gamma.im,
        ],
      );
    const lost =
      (lostAt >= 0 && at >= lostAt) ||
      (transitionPart(point) > WIDEST_BAND && point.estimators.comparison?.reason !== "weak-kit");
    const estimators = mapEstimates(point, ({ needs }, { zo, interval }) =>
      needs.includes("series") || needs.includes("line")
        ? null
        : firstOf(
            ["transition", needs.includes("boxes") && lost],
            [gammaReason ?? "wide-band", gammaReason !== null],
            [
              "wide-band",
              relativeWidth(zo, interval) >
                Math.hypot(WIDEST_BAND, needs.includes("boxes") ? transitionPart(point) : 0) || !(zo && zo.re > 0),
            ],
          ),
    );
    return { ...point, gammaTrusted: gammaReason === null, gammaReason, estimators };
  });
}

/**
 * Names the trusted estimate that leads, and bounds the conventional one by it. One line cannot see its transitions,
 * so its band is its distance from the leading estimate, added to that one's band.
 */
export function withLeadingEstimate(point: ExtractPoint, rlgcFrom: EstimatorId | null): ExtractPoint {
  const { estimators } = point;
  const rivals = [rlgcFrom, "broadband" as const].filter(isPresent).filter((id) => estimators[id]?.trusted);
  const leading =
    minBy(rivals, (id) => Math.min(1e9, relativeWidth(estimators[id]?.zo, estimators[id]?.interval))) ?? null;
  if (point.lines.length === 1) return { ...point, leading };
  const { zo: best, interval: bestBand } = (leading && estimators[leading]) || {};
  const own = estimators.conventional as Estimate;
  const { zo } = own;
  const interval =
    zo && best && bestBand
      ? recordOf(PARTS, (part): Interval => {
          const reach = largest(bestBand[part].map((end) => Math.abs(end - zo[part])));
          return [zo[part] - reach, zo[part] + reach];
        })
      : null;
  const reason =
    own.reason ?? firstOf(["unchecked", !interval], ["wide-band", relativeWidth(zo, interval) > WIDEST_BAND]);
  return { ...point, leading, estimators: { ...estimators, conventional: judged({ ...own, interval }, reason) } };
}
