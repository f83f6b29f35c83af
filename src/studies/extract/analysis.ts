/** From a kit's measurements to the points of its result. */

import { refuse } from "../../base/errors.js";
import { recordOf, remembered } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import { modelOf } from "../../lines/index.js";
import { ONE } from "../../math/complex.js";
import { packerFor } from "../../math/packed.js";
import type { Bench } from "../../measurement/bench/bench.js";
import { benchOf } from "../../measurement/bench/bench.js";
import { transitionsOf } from "../../measurement/calibrating/boxes.js";
import type { Calibration, UndecidedWraps } from "../../measurement/calibrating/calibrate.js";
import { calibrate } from "../../measurement/calibrating/calibrate.js";
import { pointwiseEstimator } from "../../measurement/calibrating/estimates.js";
import type { CorrectionTerms } from "../../measurement/devices/correction-terms.js";
import { correctionTermsOf } from "../../measurement/devices/correction-terms.js";
import type { DispersionShare } from "../../measurement/line/dispersion.js";
import { MODEL_SHARE_SIGMA, UNKNOWN_SHARE } from "../../measurement/line/dispersion.js";
import type { UncertainLine } from "../../measurement/line/line-evidence.js";
import { sourcesOfMeasurement } from "../../measurement/line/source-list.js";
import type { Suspects } from "../../measurement/line/suspects.js";
import type { QuotedSamples } from "../../measurement/line/tdr/causal-line.js";
import { UncertainPoint } from "../../measurement/line/uncertain-point.js";
import type { KitSettings, Measurement } from "../../measurement/reading/read-kit.js";
import { renormalize } from "../../network/conversion.js";
import { SIDES } from "../../network/two-port.js";
import { lift } from "../../uncertainty/uncertain.js";
import { causeText } from "../cause-text.js";
import { adviseOnTransition } from "./advice.js";
import { benchSummaryOf } from "./bench-summary.js";
import { beyondContacts } from "./beyond-contacts.js";
import { checkLines, extractionWarnings, guessRequest, NOT_PASSIVE, standoutWarnings, wrapWarnings } from "./checks.js";
import type { SmoothFit } from "./one-zo.js";
import { quoteOneZo, smoothFitOf } from "./one-zo.js";
import { budgetPartsOf, pointAt } from "./points.js";
import type { ExtractPoint, ExtractResult } from "./result.js";
import { innerReference } from "./result.js";
import type { SweepUncertainty } from "./samples.js";
import { quotedSamplesOf, uncertainLineOf } from "./samples.js";
import { distrustSwings, swingWarnings, USUAL_NOISE, withNoiseAlone } from "./single-line.js";
import { boundConventional, judgePoints } from "./trust.js";

export type Findings = Pick<
  ExtractResult,
  "warnings" | "transitionAdvice" | "bench" | "wrapsFrom" | "otherEreff" | "rlgcFrom" | "lines" | "points"
>;

export interface Analysis {
  findings: Findings;
  /** γ and the comparison as the paper finds them, from a plain multiline TRL. No Zo is chosen for these points. */
  plainPoints(): ExtractPoint[];
  /** What a model of the line is fitted to, and the points to show beside it. Undefined if nothing is trusted. */
  toFit(): { line: UncertainLine; points: ExtractPoint[]; assumedNoise?: number } | undefined;
  /** The quoted Zo at trusted points that are spread evenly over the decades of the sweep. */
  quotedSamples(): QuotedSamples;
  /** Undefined where a point has no calibration. */
  correctionTermsAt(index: number, keepsMechanisms: boolean): CorrectionTerms | undefined;
}

function refuseUndecided(kit: KitSettings, { ereffOptions: options, causes }: UndecidedWraps, place: string): never {
  if (causes.length > 0) return refuse(place, `The lines give no consistent γ. ${causeText(causes[0])}`);
  if (options.length === 0)
    return refuse(place, "The lines give no γ at any frequency. Check that the files are lines, and that they differ.");
  return refuse(place, guessRequest(kit, options));
}

/** That of the kit file's line model, if it has one that disperses. */
function dispersionShareOf({ kit, points }: Measurement): DispersionShare {
  const line = kit.fit?.line;
  const mean = line && modelOf(line).inductiveShare?.(line, points[points.length - 1].frequency);
  return mean === undefined ? UNKNOWN_SHARE : { mean, sigma: MODEL_SHARE_SIGMA };
}

/** The slopes at a point take some 50 kB. On a longer sweep than this they are worked out again when they are needed. */
const MAX_KEPT_POINTS = 2000;

function uncertaintyOf(
  measurement: Measurement,
  bench: Bench,
  suspects: Suspects,
  isDetailed: boolean,
): SweepUncertainty {
  const { kit, points } = measurement;
  const sources = sourcesOfMeasurement(kit, bench);
  const workOut = (index: number): UncertainPoint | undefined => {
    const point = bench.pointAt(index);
    return point && new UncertainPoint(kit, points[index], bench, sources, suspects, point);
  };
  const kept = new Map<number, UncertainPoint | undefined>();
  return {
    names: sources.names,
    bench,
    share: dispersionShareOf(measurement),
    isDetailed,
    at: points.length > MAX_KEPT_POINTS ? workOut : (index) => remembered(kept, index, () => workOut(index)),
  };
}

function errorBoxesAt(
  point: ExtractPoint,
  { points }: Measurement,
  calibration: Calibration,
  index: number,
  values?: UncertainPoint,
): ExtractPoint["errorBoxes"] {
  const [found, { reference }] = [calibration.boxes[index], points[index]];
  if (!found?.split) return null;
  const inner = innerReference(point, reference);
  const transitions = transitionsOf(values?.point.model.boxes ?? found.boxes, inner, reference);
  return recordOf(SIDES, (side) => renormalize(transitions[side], [reference, reference], [reference, inner]));
}

/** The points before their one Zo is chosen. */
function judgedPoints(
  measurement: Measurement,
  calibration: Calibration,
  uncertainty: SweepUncertainty | undefined,
  tick: Tick,
): ExtractPoint[] {
  const parts = uncertainty ? budgetPartsOf(uncertainty.names, uncertainty.bench) : [];
  const pack = packerFor(measurement.points.length);
  const points = measurement.points.map((_, index, { length }) => {
    tick(index / length);
    const values = uncertainty?.at(index);
    return pack(pointAt(measurement, calibration, index, uncertainty && values && { ...uncertainty, parts, values }));
  });
  judgePoints(points, calibration);
  if (measurement.kit.lines.length === 1) distrustSwings(points, measurement.kit.lines[0].length);
  return points;
}

/**
 * `place` is where the kit names its first line, for a refusal. Only if it `isDetailed` does a point get what `extract`
 * alone shows, which doubles its memory: the error boxes, the budgets of Zo and ε_eff, the correlations, the intervals of
 * R, L, G and C, and the check of the conventional Zo against the quoted one.
 */
export function analyse(measurement: Measurement, place: string, tick: Tick, isDetailed = false): Analysis {
  const { kit, points: measured } = measurement;
  const calibration = calibrate(measurement, partOf(tick, 0, 0.2));
  if (calibration.wrapsFrom === "undecided") refuseUndecided(kit, calibration, place);
  const bench = benchOf(measurement, calibration, partOf(tick, 0.2, 0.4));
  const smoothedWith = (
    found: Suspects,
    progress: Tick,
  ): { points: ExtractPoint[]; uncertainty?: SweepUncertainty; smooth?: SmoothFit } => {
    const uncertainty = bench && uncertaintyOf(measurement, bench, found, isDetailed);
    const points = judgedPoints(measurement, calibration, uncertainty, progress);
    return { points, uncertainty, smooth: uncertainty && smoothFitOf(points, uncertainty) };
  };
  const first = smoothedWith({}, partOf(tick, 0.4, 0.7));
  const suspects = first.smooth?.series.suspects ?? {};
  // An error that the smooth fit finds becomes one more source, which every interval must then hold.
  const { points, uncertainty, smooth } = Object.values(suspects).some(Boolean)
    ? smoothedWith(suspects, partOf(tick, 0.7, 0.7))
    : first;

  const pointwise = pointwiseEstimator(kit, measured[0].hasReference);
  const quoted = quoteOneZo(points, pointwise, uncertainty, smooth, (index, values) => {
    tick(0.7 + (0.3 * index) / points.length);
    if (isDetailed) points[index].errorBoxes = errorBoxesAt(points[index], measurement, calibration, index, values);
  });
  if (isDetailed && kit.lines.length > 1) points.forEach(boundConventional);

  const { wrapsFrom, otherEreff, rawSign, causes } = calibration;
  const lines = checkLines(measurement, calibration.solved, points);
  const summary = bench ? benchSummaryOf(kit, bench, points) : null;
  const warnings = [
    ...measurement.causes.map(causeText),
    ...(rawSign ? [causeText({ kind: "raw-data", ...rawSign })] : []),
    ...wrapWarnings(kit, points, wrapsFrom, otherEreff),
    ...causes.map(causeText),
    ...beyondContacts(measurement, calibration, suspects, points).map(causeText),
    ...standoutWarnings(summary, causes),
    ...(kit.lines.length === 1 ? swingWarnings(points) : []),
    ...extractionWarnings(kit, points, lines),
    ...(quoted.isKeptPassive ? [] : [NOT_PASSIVE]),
  ];
  const transitionAdvice = adviseOnTransition(points, calibration.boxes);
  return {
    findings: { warnings, transitionAdvice, bench: summary, wrapsFrom, otherEreff, rlgcFrom: quoted.id, lines, points },
    plainPoints: () =>
      judgedPoints(
        measurement,
        calibration,
        bench && uncertaintyOf(measurement, bench.plain(), {}, false),
        partOf(tick, 1, 1),
      ),
    toFit() {
      if (kit.lines.length > 1) return uncertainty && { line: uncertainLineOf(points, pointwise, uncertainty), points };
      const assumedNoise = kit.noise ?? USUAL_NOISE;
      return { ...withNoiseAlone(points, kit.lines[0].length, assumedNoise), assumedNoise };
    },
    quotedSamples() {
      if (!uncertainty) return withNoiseAlone(points, kit.lines[0].length, kit.noise ?? USUAL_NOISE).line;
      return quotedSamplesOf(points, uncertainty, smooth?.series.names, quoted.lineAt);
    },
    correctionTermsAt(index, keepsMechanisms) {
      const values = uncertainty?.at(index);
      if (!uncertainty || !values) return undefined;
      const line = {
        zo: quoted.lineAt(index, values)?.zo ?? lift(ONE),
        names: smooth?.series.names ?? uncertainty.names,
      };
      return correctionTermsOf(values, line, keepsMechanisms);
    },
  };
}
