/**
 * From a kit's measurements to its line. Every study of a kit starts here. Each step returns new values, and changes
 * nothing that it is given.
 */

import { indices } from "../base/lists.js";
import type { Tick } from "../engine/tick.js";
import { partOf } from "../engine/tick.js";
import type { EstimatorId } from "../estimators/index.js";
import { benchOf } from "./bench/bench.js";
import type { Calibration, UndecidedWraps } from "./calibrating/calibrate.js";
import { calibrate } from "./calibrating/calibrate.js";
import { pointwiseEstimator } from "./calibrating/estimates.js";
import { calibratedSweepOf } from "./line/calibrated-sweep.js";
import { doubtsAbout } from "./line/doubts.js";
import type { LineAtPoint } from "./line/line-at-point.js";
import { lineAtPoint, smoothingHelps } from "./line/line-at-point.js";
import type { SweepFit } from "./line/one-zo.js";
import { fitSmoothLine } from "./line/one-zo.js";
import { pointValuesAt } from "./line/point-values.js";
import type { JudgedPoint } from "./line/single-line.js";
import { judgedPointsOf } from "./line/single-line.js";
import { smoothSeriesOf } from "./line/smooth-series.js";
import type { SourceName } from "./line/source-list.js";
import type { SweepUncertainty } from "./line/sweep-uncertainty.js";
import { sweepUncertaintyOf } from "./line/sweep-uncertainty.js";
import type { Measurement } from "./reading/read-kit.js";

export interface MeasuredLine {
  measurement: Measurement;
  calibration: Calibration;
  /** Left out for a single line, and if no point has a calibration. */
  uncertainty?: SweepUncertainty;
  /** What the fit of the smooth Zo says of this sweep. It is there whenever `uncertainty` is. */
  fit?: SweepFit;
  /** Only a single line has this, since it is judged as a whole. */
  singleLine?: JudgedPoint[];
  /** The estimate that is quoted as Zo at every point. Null if the data give none. */
  zoFrom: EstimatorId | null;
  /** The names of all the sources that the quoted Zo has slopes with. */
  sourceNames: SourceName[];
  /** All that is known at one point, slopes included. A long sweep's would not fit in memory, so it is not kept. */
  at(index: number): LineAtPoint;
}

/** If the phase wraps cannot be counted there is no line, and the result says what would fit. */
export function measureLine(measurement: Measurement, tick: Tick): MeasuredLine | UndecidedWraps {
  const { kit, points } = measurement;
  const calibration = calibrate(measurement, partOf(tick, 0, 0.4));
  if (calibration.wrapsFrom === "undecided") return calibration;
  const bench = benchOf(measurement, calibration, partOf(tick, 0.4, 0.8));
  const uncertainty = bench && sweepUncertaintyOf(measurement, bench);
  const smooth = uncertainty && fitSmoothLine([calibratedSweepOf(measurement, calibration, uncertainty)], kit);
  const fit = smooth?.sweeps[0];
  const series = smooth?.known && uncertainty && smoothSeriesOf(smooth.known, uncertainty.names);
  const singleLine =
    kit.lines.length === 1 ? judgedPointsOf(measurement, calibration, partOf(tick, 0.8, 1)) : undefined;

  const lineAt = (index: number, id: EstimatorId | null): LineAtPoint => {
    const values = pointValuesAt(measurement, calibration, index, uncertainty?.at(index), fit?.effects);
    const doubts = singleLine?.[index].doubts ?? doubtsAbout(values, calibration, index);
    return lineAtPoint(values, doubts, fit && { series, doubt: fit.doubt }, id);
  };
  // One estimate is quoted for the whole sweep, so that Zo has no steps. It is the smooth one wherever that can be had.
  const quotesSmoothZo =
    fit?.doubt === null &&
    (!bench?.fit.isExact ||
      indices(points.length).some((at) => smoothingHelps(lineAt(at, "broadband"), fit.followsExactly)));
  const zoFrom = quotesSmoothZo ? "broadband" : pointwiseEstimator(kit, points[0].hasReference);
  return {
    measurement,
    calibration,
    uncertainty,
    fit,
    singleLine,
    zoFrom,
    sourceNames: series?.names ?? uncertainty?.names ?? [],
    at: (index) => lineAt(index, zoFrom),
  };
}
