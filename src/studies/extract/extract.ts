import { isPresent, keysOf, recordOf } from "../../base/lists.js";
import { pacer } from "../../base/pacer.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { halfWaveFrequencies } from "../../lines/line.js";
import { interpolate } from "../../math/grid.js";
import type { CorrectionTerms } from "../../measurement/correct-device.js";
import type { Measurement } from "../../measurement/read-kit.js";
import { readMeasurement } from "../../measurement/read-kit.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { longestLine } from "../../scenario/kit-schema.js";
import { placeOf, revised } from "../../scenario/settings.js";
import { envelope } from "../result.js";
import { adviseOnTransition } from "./advice.js";
import { addBroadband } from "./broadband.js";
import { correctionTermsAt } from "./correction-terms.js";
import type { Calibrated } from "./evidence.js";
import { addBands } from "./intervals.js";
import { calibrateTask } from "./points.js";
import type { Estimate, ExtractPoint, ExtractResult } from "./result.js";
import { simulateScatter } from "./scatter.js";
import { withBandTrust, withLeadingEstimate } from "./trust.js";

function halfWavesOf(points: ExtractPoint[], length: number): number[] {
  const good = points.filter(({ gammaTrusted, gammaReason }) => gammaTrusted || gammaReason === "wraps");
  const [knots, betas] = [good.map(({ frequency }) => frequency), good.map(({ gamma }) => gamma?.im as number)];
  return good.length > 0 ? halfWaveFrequencies((frequency) => interpolate(knots, betas, frequency), length, knots) : [];
}

/** Trust rests on the bands, so they are worked out roughly even when none are wanted. */
const TRIALS_FOR_TRUST = 200;

const withoutBands = (point: ExtractPoint): ExtractPoint => ({
  ...point,
  estimators: recordOf(keysOf(point.estimators), (id) => ({ ...(point.estimators[id] as Estimate), interval: null })),
  gammaInterval: null,
  ereffInterval: null,
  rlgcInterval: null,
  budget: null,
});

function referencePlaneOf({ lines }: Kit): string {
  if (lines.length === 1) return "the ends of the line, as the file was calibrated";
  return lines.some(({ length }) => length < 0)
    ? "the ends of a line of length 0, since the lengths are relative"
    : "the ends of the thru, at the probe tips";
}

/** Studies that rest on the bands take this many trials where a kit asks for none. */
const TRIALS_FOR_BANDS = 1000;

export const withIntervals = (kit: Kit): Kit =>
  kit.trials > 0 ? kit : revised(kit, [{ path: ["trials"], value: TRIALS_FOR_BANDS, place: "" }]);

/** It omits the raw S-parameters, to save memory. */
type CalibratedKit = Calibrated & Pick<Measurement, "pair">;

function calibrated(kit: Kit, measurement: Measurement, options: StudyOptions): Promise<CalibratedKit> {
  const { pair } = measurement;
  const request = { kit, measurement, place: placeOf(kit, ["lines", 0, "file"]) };
  return runTask(calibrateTask, request, during(options, "Calibrating", 0, 0.5)).then((found) => ({ ...found, pair }));
}

export const extract = async (kit: Kit, options: StudyOptions): Promise<ExtractResult> =>
  resultOf(kit, await calibrated(kit, readMeasurement(kit), options), options);

/** An extraction, with what the correction of a device needs at each of its points. */
export async function extractForCorrection(
  kit: Kit,
  measurement: Measurement,
  options: StudyOptions,
): Promise<{ result: ExtractResult; terms: CorrectionTerms[] }> {
  const settings = withIntervals(kit);
  const calibration = await calibrated(settings, measurement, options);
  const result = await resultOf(settings, calibration, options);
  return { result, terms: result.points.map((point, at) => correctionTermsAt(kit, point, calibration.evidence[at])) };
}

/** Each step puts its points in the place of the calibration's, since a long sweep has no room for two sets. */
async function resultOf(kit: Kit, calibration: CalibratedKit, options: StudyOptions): Promise<ExtractResult> {
  const { warnings, evidence, points, pair, ...rest } = calibration;
  const pause = pacer(options.signal);
  const replaceWith = (next: ExtractPoint[]): Promise<void> => {
    for (const [at, point] of next.entries()) points[at] = point;
    return pause();
  };
  if (kit.lines.length > 1) {
    const stage = during(options, "Finding the 95 % bands", 0.5, 1);
    await addBands(
      kit,
      calibration,
      await simulateScatter(kit, calibration, kit.trials || TRIALS_FOR_TRUST, stage),
      pause,
    );
    await replaceWith(withBandTrust(points, evidence));
    await replaceWith(addBroadband(kit, points));
  }
  await replaceWith(points.map((point) => withLeadingEstimate(point, rest.rlgcFrom)));
  const banded = kit.trials > 0 && evidence.some(isPresent);
  return {
    ...envelope("extract", kit, warnings, halfWavesOf(points, kit.lines[longestLine(kit)].length)),
    referencePlane: referencePlaneOf(kit),
    bands: banded
      ? { trials: kit.trials, noiseFrom: kit.noise === undefined ? "residuals" : "kit file", whole: true }
      : null,
    transitionAdvice: adviseOnTransition(points, evidence),
    ...(pair ? { pair } : {}),
    ...rest,
    points: kit.trials > 0 ? points : points.map(withoutBands),
  };
}
