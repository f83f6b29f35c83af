/** Decides, at each point, whether γ and each estimate can be trusted, and why not. */

import { keysOf, recordOf } from "../../base/lists.js";
import { ROUNDING } from "../../engine/summary.js";
import type { Estimator } from "../../estimators/estimator.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import { estimatorOf } from "../../estimators/index.js";
import type { Complex } from "../../math/complex.js";
import { abs, ZERO } from "../../math/complex.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { Doubt } from "../causes.js";
import type { PointValues, ZoEstimate } from "./point-values.js";

export const firstDoubt = (...doubts: [Doubt, boolean | undefined][]): Doubt | null =>
  doubts.find(([, holds]) => holds)?.[0] ?? null;

/** Why γ and each estimate of Zo are not trusted at one frequency. Null stands for a value that is trusted. */
export interface PointDoubts {
  gamma: Doubt | null;
  estimates: ByEstimator<Doubt | null>;
}

/** A value with a wider interval than this says little, and first-order propagation no longer holds for it. */
export const MAX_HALF_WIDTH = 0.1;
/** Where the calibration alone leaves the comparison with more relative uncertainty, it is no longer linear in its errors. */
export const MAX_LINEAR_UNCERTAINTY = 0.03;

export function relativeWidth(value: Complex | null | undefined, interval: ComplexInterval | null | undefined): number {
  if (!value || !interval) return Infinity;
  return Math.max(interval.re[1] - interval.re[0], interval.im[1] - interval.im[0]) / 2 / abs(value);
}

/** Whether the readings' errors, and the bench's errors that were found from them, are small enough for first order. */
function isLinear({ comparisonBudget: budget, estimates: { comparison }, uncertain }: PointValues): boolean {
  if (!budget || !uncertain || !comparison?.zo) return true;
  const found = uncertain.bench.kinds.filter(({ logWidth }) => logWidth > 0).map(({ name }) => name);
  const sigmas = [...found, "noise" as const, "leftover" as const].map((name) => abs(budget[name] ?? ZERO));
  return Math.hypot(...sigmas) <= MAX_LINEAR_UNCERTAINTY * abs(comparison.zo);
}

/** What is wrong with the lines at a point, whatever is made of them. */
export function doubtOfLines(
  gamma: Complex | null,
  { solved, assessed, otherEreff, wrapsFrom, portsAreGuessed }: Calibration,
  at: number,
): Doubt | null {
  return firstDoubt(
    ["port-order", portsAreGuessed],
    ["in-noise", !solved[at].enough],
    ["unsolved", !gamma],
    ["misfit", assessed[at].misfit],
    ["bad-point", assessed[at].bad],
    ["wraps", otherEreff.length > 0 && wrapsFrom !== "guess"],
    ["unsolved", gamma !== null && !(gamma.im > 0)],
  );
}

export function doubtOfInterval(gamma: Complex | null, gammaInterval: ComplexInterval | null): Doubt | null {
  const width = gammaInterval ? gammaInterval.re[1] - gammaInterval.re[0] : 0;
  return firstDoubt(
    ["wide-band", relativeWidth(gamma, gammaInterval) > MAX_HALF_WIDTH],
    ["gain", gamma !== null && gamma.re + width < -ROUNDING * gamma.im],
  );
}

/** Whether the transition gives the comparison more of its variance than all else does. */
function transitionLeads({ comparisonBudget }: PointValues): boolean {
  const { transition = ZERO, ...others } = comparisonBudget ?? {};
  return abs(transition) > Math.hypot(...Object.values(others).map(abs));
}

/** The doubts about γ, and about each estimate that stands on one frequency. `at` is the point's place in the sweep. */
export function doubtsAbout(point: PointValues, calibration: Calibration, at: number): PointDoubts {
  const isRaw = calibration.rawSign !== undefined;
  const isSingle = point.conventionalZos.length === 1;
  const { weak } = calibration.assessed[at];
  const found = calibration.boxes[at];
  const ofLines = doubtOfLines(point.gamma, calibration, at);
  // One line has no calibration to remove the instrument, so its γ needs corrected data too.
  const gammaReason =
    ofLines ?? (isSingle ? firstDoubt(["raw", isRaw]) : doubtOfInterval(point.gamma, point.gammaInterval));

  const doubtOf = ({ needs }: Estimator<EstimatorId>, { zo, interval }: ZoEstimate): Doubt | null => {
    const ofData = firstDoubt(
      ["unavailable", !zo && ofLines !== "unsolved"],
      ["raw", isRaw && needs.includes("reference")],
    );
    if (needs.includes("line"))
      return (
        ofData ??
        firstDoubt(
          [ofLines ?? "unsolved", ofLines !== null && ofLines !== "wraps"],
          ["half-wave", point.flags.includes("half-wave")],
        )
      );
    const usesBoxes = needs.includes("boxes");
    const isCalibrated = usesBoxes || needs.includes("load");
    const isWide = !isSingle && (relativeWidth(zo, interval) > MAX_HALF_WIDTH || !(zo && zo.re > 0));
    const ofTransition = usesBoxes ? point.transition?.doubt : null;
    return (
      ofData ??
      ofLines ??
      firstDoubt(
        ["bad-point", isCalibrated && found?.slipped],
        ["reflect", isCalibrated && point.reference !== null && !isRaw && found?.inverted],
        ["weak-kit", isCalibrated && weak && (isWide || !isLinear(point))],
        [gammaReason ?? "wide-band", gammaReason !== null],
        [ofTransition ?? "transition", Boolean(ofTransition) || (usesBoxes && isWide && transitionLeads(point))],
        ["wide-band", isWide],
      )
    );
  };
  const estimates = recordOf(keysOf(point.estimates), (id) =>
    doubtOf(estimatorOf(id), point.estimates[id] as ZoEstimate),
  );
  return { gamma: gammaReason, estimates };
}
