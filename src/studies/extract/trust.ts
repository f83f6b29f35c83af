/** Decides, at each point, whether γ and each estimate can be trusted, and why not. */

import { keysOf, largest, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import { ROUNDING } from "../../engine/summary.js";
import type { Estimator } from "../../estimators/estimator.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimatorOf } from "../../estimators/index.js";
import type { Complex } from "../../math/complex.js";
import { abs, absSquared, div, log, PARTS } from "../../math/complex.js";
import { LONGEST_TRANSITION } from "../../measurement/calibrating/boxes.js";
import type { Calibration } from "../../measurement/calibrating/calibrate.js";
import type { Doubt } from "../../measurement/causes.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import { COVERAGE_FACTOR } from "../../uncertainty/summary.js";
import type { Estimate, ExtractPoint } from "./result.js";

const firstOf = (...doubts: [Doubt, boolean | undefined][]): Doubt | null =>
  doubts.find(([, holds]) => holds)?.[0] ?? null;

export const judged = (estimate: Pick<Estimate, "zo" | "interval">, reason: Doubt | null): Estimate => ({
  ...estimate,
  trusted: reason === null,
  reason,
});

/** A value with a wider interval than this says little, and first-order propagation no longer holds for it. */
export const MAX_HALF_WIDTH = 0.1;
/** Where the calibration alone leaves the comparison with more relative uncertainty, it is no longer linear in its errors. */
const MAX_LINEAR_UNCERTAINTY = 0.03;
/** The comparison is not trusted where the transition models part by more than this. */
const MAX_PARTING = 0.1;
/** Once they part by this much, they can meet again further up, on a wrong value. */
const MODELS_LOST = 0.3;

export function relativeWidth(value: Complex | null | undefined, interval: ComplexInterval | null | undefined): number {
  if (!value || !interval) return Infinity;
  return Math.max(interval.re[1] - interval.re[0], interval.im[1] - interval.im[0]) / 2 / abs(value);
}

const modelsPartBy = ({ transitions }: ExtractPoint): number =>
  transitions?.symmetric && transitions["shunt-series"]
    ? abs(log(div(transitions["shunt-series"], transitions.symmetric)))
    : 0;

function isLinear({ budget, estimators: { comparison } }: ExtractPoint): boolean {
  if (!budget || !comparison?.zo) return true;
  const ofCalibration = Math.sqrt(absSquared(budget.noise) + absSquared(budget.scatter)) / COVERAGE_FACTOR;
  return ofCalibration <= MAX_LINEAR_UNCERTAINTY * abs(comparison.zo);
}

/** What is wrong with the lines at a point, whatever is made of them. */
function doubtOfLines(
  { gamma }: ExtractPoint,
  { solved, assessed, otherEreff, wrapsFrom, portsAreGuessed }: Calibration,
  at: number,
): Doubt | null {
  return firstOf(
    ["port-order", portsAreGuessed],
    ["in-noise", !solved[at].enough],
    ["unsolved", !gamma],
    ["misfit", assessed[at].misfit],
    ["bad-point", assessed[at].bad],
    ["wraps", otherEreff.length > 0 && wrapsFrom !== "guess"],
    ["unsolved", gamma !== null && !(gamma.im > 0)],
  );
}

function doubtOfInterval({ gamma, gammaInterval }: ExtractPoint): Doubt | null {
  const width = gammaInterval ? gammaInterval.re[1] - gammaInterval.re[0] : 0;
  return firstOf(
    ["wide-band", relativeWidth(gamma, gammaInterval) > MAX_HALF_WIDTH],
    ["gain", gamma !== null && gamma.re + width < -ROUNDING * gamma.im],
  );
}

/** Judges γ and every estimate that stands on one frequency alone, in place. */
export function judgePoints(points: ExtractPoint[], calibration: Calibration): void {
  const isRaw = calibration.rawSign !== undefined;
  let modelsAreLost = false;
  for (const [at, point] of points.entries()) {
    const [{ weak }, found, isSingle] = [calibration.assessed[at], calibration.boxes[at], point.lines.length === 1];
    const ofLines = doubtOfLines(point, calibration, at);
    // One line has no calibration to remove the instrument, so its γ needs corrected data too.
    const gammaReason = ofLines ?? (isSingle ? firstOf(["raw", isRaw]) : doubtOfInterval(point));
    // The models also part where noise swamps the calibration, which says nothing of the transitions.
    const showsTransitions = !ofLines && !isRaw && !weak && !found?.slipped && !found?.inverted && isLinear(point);
    const parting = modelsPartBy(point);
    if (showsTransitions && (parting > MODELS_LOST || Math.abs(found?.electricalLength ?? 0) > LONGEST_TRANSITION))
      modelsAreLost = true;

    const doubtOf = ({ needs }: Estimator<EstimatorId>, { zo, interval }: Estimate): Doubt | null => {
      const ofData = firstOf(
        ["unavailable", !zo && ofLines !== "unsolved"],
        ["raw", isRaw && needs.includes("reference")],
      );
      if (needs.includes("line"))
        return (
          ofData ??
          firstOf(
            [ofLines ?? "unsolved", ofLines !== null && ofLines !== "wraps"],
            ["half-wave", point.flags.includes("half-wave")],
          )
        );
      const [usesBoxes, isCalibrated] = [needs.includes("boxes"), needs.includes("boxes") || needs.includes("load")];
      const isWide = !isSingle && (relativeWidth(zo, interval) > MAX_HALF_WIDTH || !(zo && zo.re > 0));
      const isSwamped = isCalibrated && weak && (isWide || !isLinear(point));
      return (
        ofData ??
        ofLines ??
        firstOf(
          ["bad-point", isCalibrated && found?.slipped],
          ["reflect", isCalibrated && point.reference !== null && !isRaw && found?.inverted],
          // More lines would not mend a point that the transitions spoil.
          ["transition", usesBoxes && (modelsAreLost || (parting > MAX_PARTING && !isSwamped))],
          ["weak-kit", isSwamped],
          [gammaReason ?? "wide-band", gammaReason !== null],
          ["wide-band", isWide],
        )
      );
    };
    point.gammaTrusted = gammaReason === null;
    point.gammaReason = gammaReason;
    const { estimators } = point;
    point.estimators = recordOf(keysOf(estimators), (id) => {
      const estimate = estimators[id] as Estimate;
      return judged(estimate, doubtOf(estimatorOf(id), estimate));
    });
  }
}

/** One line cannot see its transitions, so the conventional interval is the distance to the far end of the quoted one. */
export function boundConventional(point: ExtractPoint): void {
  const { estimators, zoTrusted, zoInterval } = point;
  const conventional = estimators.conventional as Estimate;
  const { zo } = conventional;
  const interval =
    zo && zoTrusted && zoInterval
      ? recordOf(PARTS, (part): Interval => {
          const reach = largest(zoInterval[part].map((end) => Math.abs(end - zo[part])));
          return [zo[part] - reach, zo[part] + reach];
        })
      : null;
  const reason =
    conventional.reason ??
    firstOf(["unchecked", !interval], ["wide-band", relativeWidth(zo, interval) > MAX_HALF_WIDTH]);
  point.estimators = { ...estimators, conventional: judged({ ...conventional, interval }, reason) };
}
