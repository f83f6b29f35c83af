/** Decides, at each point, whether γ and each estimate can be trusted, and why not. */

import { keysOf, recordOf } from "../../base/lists.js";
import { ROUNDING } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import type { Estimator } from "../../estimators/estimator.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import { estimatorOf } from "../../estimators/index.js";
import type { Complex } from "../../math/complex.js";
import { abs, div, log, ZERO } from "../../math/complex.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import { LONGEST_TRANSITION } from "../calibrating/boxes.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { Doubt } from "../causes.js";
import type { Measurement } from "../reading/read-kit.js";
import type { PointValues, ZoEstimate } from "./point-values.js";
import { pointValuesAt } from "./point-values.js";
import type { SweepUncertainty } from "./sweep-uncertainty.js";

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
const MAX_LINEAR_UNCERTAINTY = 0.03;
/** The comparison is not trusted where the transition models part by more than this. */
const MAX_PARTING = 0.1;
/** Once they part by this much, they can meet again further up, on a wrong value. */
const MODELS_LOST = 0.3;

export function relativeWidth(value: Complex | null | undefined, interval: ComplexInterval | null | undefined): number {
  if (!value || !interval) return Infinity;
  return Math.max(interval.re[1] - interval.re[0], interval.im[1] - interval.im[0]) / 2 / abs(value);
}

const modelsPartBy = ({ transitions }: PointValues): number =>
  transitions?.symmetric && transitions["shunt-series"]
    ? abs(log(div(transitions["shunt-series"], transitions.symmetric)))
    : 0;

/** Whether the readings' errors, and the bench's errors that were found from them, are small enough for first order. */
function isLinear({ comparisonBudget: budget, estimates: { comparison }, uncertain }: PointValues): boolean {
  if (!budget || !uncertain || !comparison?.zo) return true;
  const found = uncertain.bench.kinds.filter(({ logWidth }) => logWidth > 0).map(({ name }) => name);
  const sigmas = [...found, "noise" as const, "leftover" as const].map((name) => abs(budget[name] ?? ZERO));
  return Math.hypot(...sigmas) <= MAX_LINEAR_UNCERTAINTY * abs(comparison.zo);
}

/** What is wrong with the lines at a point, whatever is made of them. */
function doubtOfLines(
  { gamma }: PointValues,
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

function doubtOfInterval({ gamma, gammaInterval }: PointValues): Doubt | null {
  const width = gammaInterval ? gammaInterval.re[1] - gammaInterval.re[0] : 0;
  return firstDoubt(
    ["wide-band", relativeWidth(gamma, gammaInterval) > MAX_HALF_WIDTH],
    ["gain", gamma !== null && gamma.re + width < -ROUNDING * gamma.im],
  );
}

/**
 * Works out and judges one point after another, from the lowest frequency up. The order matters, because transitions
 * that are too large at one frequency are too large at every higher one.
 */
export function* judgedSweep(
  measurement: Measurement,
  calibration: Calibration,
  uncertainty: SweepUncertainty | undefined,
  tick: Tick,
): Generator<{ values: PointValues; doubts: PointDoubts }> {
  const isRaw = calibration.rawSign !== undefined;
  const isSingle = measurement.kit.lines.length === 1;
  let modelsAreLost = false;
  for (const at of measurement.points.keys()) {
    tick(at / measurement.points.length);
    const point = pointValuesAt(measurement, calibration, at, uncertainty?.at(at));
    const { weak } = calibration.assessed[at];
    const found = calibration.boxes[at];
    const ofLines = doubtOfLines(point, calibration, at);
    // One line has no calibration to remove the instrument, so its γ needs corrected data too.
    const gammaReason = ofLines ?? (isSingle ? firstDoubt(["raw", isRaw]) : doubtOfInterval(point));
    // The models also part where noise swamps the calibration, which says nothing of the transitions.
    const showsTransitions = !ofLines && !isRaw && !weak && !found?.slipped && !found?.inverted && isLinear(point);
    const parting = modelsPartBy(point);
    if (showsTransitions && (parting > MODELS_LOST || Math.abs(found?.electricalLength ?? 0) > LONGEST_TRANSITION))
      modelsAreLost = true;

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
      const isSwamped = isCalibrated && weak && (isWide || !isLinear(point));
      return (
        ofData ??
        ofLines ??
        firstDoubt(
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
    const estimates = recordOf(keysOf(point.estimates), (id) =>
      doubtOf(estimatorOf(id), point.estimates[id] as ZoEstimate),
    );
    yield { values: point, doubts: { gamma: gammaReason, estimates } };
  }
}

/** What the fits across a sweep need to know of each point. It holds no slopes, so a long sweep's points fit in memory. */
export interface JudgedPoint {
  frequency: number;
  gamma: Complex | null;
  conventionalZo: Complex | null;
  doubts: PointDoubts;
}

export const judgedPointsOf = (...sweep: Parameters<typeof judgedSweep>): JudgedPoint[] =>
  Array.from(judgedSweep(...sweep), ({ values: { frequency, gamma, estimates }, doubts }) => ({
    frequency,
    gamma,
    conventionalZo: estimates.conventional?.zo ?? null,
    doubts,
  }));
