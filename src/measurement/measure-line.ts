/**
 * From a kit's measurements to its line. Every study of a kit starts here. Each step returns new values, and changes
 * nothing that it is given.
 */

import type { Tick } from "../engine/tick.js";
import { partOf } from "../engine/tick.js";
import type { EstimatorId } from "../estimators/index.js";
import { benchOf } from "./bench/bench.js";
import type { Calibration, UndecidedWraps } from "./calibrating/calibrate.js";
import { calibrate } from "./calibrating/calibrate.js";
import { pointwiseEstimator } from "./calibrating/estimates.js";
import { calibratedSweepOf } from "./line/calibrated-sweep.js";
import { doubtsAbout } from "./line/doubts.js";
import type { JoinedFit } from "./line/joined-fit.js";
import { joinedFitOf } from "./line/joined-fit.js";
import type { LineAtPoint } from "./line/line-at-point.js";
import { lineAtPoint, smoothingHelps } from "./line/line-at-point.js";
import type { SweepFit } from "./line/one-zo.js";
import { pointValuesAt } from "./line/point-values.js";
import type { JudgedPoint } from "./line/single-line.js";
import { judgedPointsOf } from "./line/single-line.js";
import type { SmoothSeries } from "./line/smooth-series.js";
import type { SourceName } from "./line/source-list.js";
import type { SweepUncertainty } from "./line/sweep-uncertainty.js";
import { sweepUncertaintyOf } from "./line/sweep-uncertainty.js";
import type { Measurement } from "./reading/read-kit.js";

/** One band of a kit, with its own standards and calibration. Most kits have just one. */
export interface MeasuredSweep {
  /** Its place in the kit's `sweeps`. */
  place: number;
  measurement: Measurement;
  calibration: Calibration;
  /** Left out for a single line, and if no point has a calibration. */
  uncertainty?: SweepUncertainty;
  /** What the fit of the smooth Zo says of this sweep. It is there whenever `uncertainty` is. */
  fit?: SweepFit;
  /** Only a single line has this, since it is judged as a whole. */
  singleLine?: JudgedPoint[];
  /** All that is known at one point, slopes included. A long sweep's would not fit in memory, so it is not kept. */
  at(index: number): LineAtPoint;
}

export interface MeasuredLine extends Pick<JoinedFit, "dcResistance" | "causes"> {
  sweeps: MeasuredSweep[];
  /** The estimate that is quoted as Zo at every point. Null if the data give none. */
  zoFrom: EstimatorId | null;
  /** The names of all the sources that the quoted Zo has slopes with. Those of the calibrations come first. */
  sourceNames: SourceName[];
  calibrationSourceCount: number;
}

type PartlyMeasured = Omit<MeasuredSweep, "at"> & { series?: SmoothSeries };

function lineAt(
  { measurement, calibration, uncertainty, fit, singleLine, series }: PartlyMeasured,
  index: number,
  zoFrom: EstimatorId | null,
): LineAtPoint {
  const values = pointValuesAt(measurement, calibration, index, uncertainty?.at(index), fit?.effects);
  const doubts = singleLine?.[index].doubts ?? doubtsAbout(values, calibration, index);
  return lineAtPoint(values, doubts, fit && { series, doubt: fit.doubt }, zoFrom);
}

/** One estimate is quoted throughout, so that Zo has no steps. It is the smooth one wherever that can be had. */
function estimatorToQuote(sweeps: PartlyMeasured[]): EstimatorId | null {
  const wantsSmooth = (sweep: PartlyMeasured): boolean => {
    const { fit, uncertainty, measurement } = sweep;
    if (fit?.doubt !== null) return false;
    if (!uncertainty?.bench.fit.isExact) return true;
    return measurement.points.some((_, at) => smoothingHelps(lineAt(sweep, at, "broadband"), fit.followsExactly));
  };
  const [{ kit, points }] = sweeps.map(({ measurement }) => measurement);
  return sweeps.some(wantsSmooth) ? "broadband" : pointwiseEstimator(kit, points[0].hasReference);
}

/** If the phase wraps of a sweep cannot be counted there is no line, and the result says what would fit there. */
export function measureLine(
  measurements: Measurement[],
  tick: Tick,
): MeasuredLine | (UndecidedWraps & { place: number }) {
  const sweeps: PartlyMeasured[] = [];
  let names: SourceName[] = [];
  for (const [place, measurement] of measurements.entries()) {
    const own = partOf(tick, place / measurements.length, (place + 1) / measurements.length);
    const calibration = calibrate(measurement, partOf(own, 0, 0.4));
    if (calibration.wrapsFrom === "undecided") return { ...calibration, place };
    const bench = benchOf(measurement, calibration, partOf(own, 0.4, 0.9));
    const uncertainty = bench && sweepUncertaintyOf(measurement, bench, names);
    names = uncertainty?.names ?? names;
    const isSingle = measurement.kit.lines.length === 1;
    const singleLine = isSingle ? judgedPointsOf(measurement, calibration, partOf(own, 0.9, 1)) : undefined;
    sweeps.push({ place, measurement, calibration, uncertainty, singleLine });
  }

  // Low frequencies show Zo best, so they go first, and the fit of the higher sweeps starts from them.
  const rising = sweeps
    .flatMap(({ place, measurement, calibration, uncertainty }) =>
      uncertainty ? [{ place, ...calibratedSweepOf(measurement, calibration, uncertainty) }] : [],
    )
    .sort((a, b) => a.measurement.points[0].frequency - b.measurement.points[0].frequency);
  const joined = joinedFitOf(
    rising,
    rising.map(({ place }) => place + 1),
    names,
  );
  const fitted = sweeps.map((sweep) => ({
    ...sweep,
    ...joined.sweeps[rising.findIndex(({ place }) => place === sweep.place)],
  }));
  const zoFrom = estimatorToQuote(fitted);
  return {
    sweeps: fitted.map((sweep) => ({ ...sweep, at: (index) => lineAt(sweep, index, zoFrom) })),
    zoFrom,
    sourceNames: joined.names,
    calibrationSourceCount: names.length,
    dcResistance: joined.dcResistance,
    causes: joined.causes,
  };
}
