/**
 * From a kit's measurements to its line. Every study of a kit starts here. Each step returns new values, and changes
 * nothing that it is given.
 */

import type { Tick } from "../engine/tick.js";
import { partOf } from "../engine/tick.js";
import type { EstimatorId } from "../estimators/index.js";
import type { Bench } from "./bench/bench.js";
import { benchOf } from "./bench/bench.js";
import type { Calibration, UndecidedWraps } from "./calibrating/calibrate.js";
import { calibrate } from "./calibrating/calibrate.js";
import { pointwiseEstimator } from "./calibrating/estimates.js";
import type { JudgedPoint } from "./line/doubts.js";
import { judgedPointsOf } from "./line/doubts.js";
import type { LineAtPoint } from "./line/line-at-point.js";
import { lineAtPoint, smoothingHelps } from "./line/line-at-point.js";
import type { SmoothFit } from "./line/one-zo.js";
import { smoothFitOf } from "./line/one-zo.js";
import { pointValuesAt } from "./line/point-values.js";
import { withSwingsInDoubt } from "./line/single-line.js";
import type { SourceName } from "./line/source-list.js";
import type { Suspects } from "./line/suspects.js";
import type { SweepUncertainty } from "./line/sweep-uncertainty.js";
import { sweepUncertaintyOf } from "./line/sweep-uncertainty.js";
import type { Measurement } from "./reading/read-kit.js";

export interface MeasuredLine {
  measurement: Measurement;
  calibration: Calibration;
  /** Left out for a single line, and if no point has a calibration. */
  uncertainty?: SweepUncertainty;
  /** γ, and the doubts about each estimate that stands on one frequency alone. */
  judged: JudgedPoint[];
  suspects: Suspects;
  /** The estimate that is quoted as Zo at every point. Null if the data give none. */
  zoFrom: EstimatorId | null;
  /** The names of all the sources that the quoted Zo has slopes with. */
  sourceNames: SourceName[];
  /** All that is known at one point, slopes included. A long sweep's would not fit in memory, so it is not kept. */
  at(index: number): LineAtPoint;
}

function fitLine(
  measurement: Measurement,
  calibration: Calibration,
  bench: Bench | undefined,
  suspects: Suspects,
  tick: Tick,
): Pick<MeasuredLine, "uncertainty" | "judged"> & { smooth?: SmoothFit } {
  const { lines } = measurement.kit;
  const uncertainty = bench && sweepUncertaintyOf(measurement, bench, suspects);
  const judged = judgedPointsOf(measurement, calibration, uncertainty, tick);
  if (lines.length === 1) return { judged: withSwingsInDoubt(judged, lines[0].length) };
  return { uncertainty, judged, smooth: uncertainty && smoothFitOf(measurement, judged, uncertainty) };
}

/** If the phase wraps cannot be counted there is no line, and the result says what would fit. */
export function measureLine(measurement: Measurement, tick: Tick): MeasuredLine | UndecidedWraps {
  const calibration = calibrate(measurement, partOf(tick, 0, 0.3));
  if (calibration.wrapsFrom === "undecided") return calibration;
  const bench = benchOf(measurement, calibration, partOf(tick, 0.3, 0.6));
  const first = fitLine(measurement, calibration, bench, {}, partOf(tick, 0.6, 1));
  const suspects = first.smooth?.series.suspects ?? {};
  // An error that the smooth fit finds becomes one more source, which every interval must then hold.
  const { uncertainty, judged, smooth } = Object.values(suspects).some(Boolean)
    ? fitLine(measurement, calibration, bench, suspects, partOf(tick, 1, 1))
    : first;

  const lineAt = (index: number, id: EstimatorId | null): LineAtPoint =>
    lineAtPoint(
      pointValuesAt(measurement, calibration, index, uncertainty?.at(index)),
      judged[index].doubts,
      smooth,
      id,
    );
  // One estimate is quoted for the whole sweep, so that Zo has no steps. It is the smooth one wherever that can be had.
  const quotesSmoothZo =
    smooth?.isQuasiTem &&
    (!bench?.fit.isExact || judged.some((_, index) => smoothingHelps(lineAt(index, "broadband"), smooth.series)));
  const zoFrom = quotesSmoothZo ? "broadband" : pointwiseEstimator(measurement.kit, measurement.points[0].hasReference);

  return {
    measurement,
    calibration,
    uncertainty,
    judged,
    suspects,
    zoFrom,
    sourceNames: smooth?.series.names ?? uncertainty?.names ?? [],
    at: (index) => lineAt(index, zoFrom),
  };
}
