/** One sweep with its calibration and the uncertainty of that, before anything is known of Zo. */

import { indices, thinned } from "../../base/lists.js";
import { finiteOrNull } from "../../math/complex.js";
import { intervalOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { Calibration } from "../calibrating/calibrate.js";
import { MAX_SAMPLES } from "../judgements.js";
import type { Measurement } from "../reading/read-kit.js";
import { doubtOfInterval, doubtOfLines } from "./doubts.js";
import type { SweepUncertainty } from "./sweep-uncertainty.js";
import type { UncertainPoint } from "./uncertain-point.js";

export interface CalibratedSweep {
  measurement: Measurement;
  calibration: Calibration;
  uncertainty: SweepUncertainty;
  /** The points at which nothing is wrong with the lines. */
  soundPoints: number[];
}

export function calibratedSweepOf(
  measurement: Measurement,
  calibration: Calibration,
  uncertainty: SweepUncertainty,
): CalibratedSweep {
  const soundPoints = indices(measurement.points.length).filter(
    (at) => !doubtOfLines(finiteOrNull(calibration.solved[at].gamma), calibration, at),
  );
  return { measurement, calibration, uncertainty, soundPoints };
}

/** The slopes at one of the sound points. Undefined unless γ is trusted there. */
export function withTrustedGamma({ uncertainty }: CalibratedSweep, index: number): UncertainPoint | undefined {
  const point = uncertainty.at(index);
  return point && point.gamma.value.im > 0 && !doubtOfInterval(point.gamma.value, intervalOf(point.gamma))
    ? point
    : undefined;
}

export interface GammaSample {
  frequency: number;
  gamma: Uncertain;
}

/** γ across the sweep, where it is trusted. */
export const gammaSamplesOf = (sweep: CalibratedSweep): GammaSample[] =>
  thinned(sweep.soundPoints, MAX_SAMPLES).flatMap((at) => {
    const point = withTrustedGamma(sweep, at);
    return point ? [{ frequency: sweep.measurement.points[at].frequency, gamma: point.gamma }] : [];
  });
