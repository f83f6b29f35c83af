/** From a kit's measurements to everything but the intervals, and the trust that depends on them. */

import { refuse } from "../../base/errors.js";
import { isPresent, keysOf, largest, recordOf } from "../../base/lists.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import type { Tick } from "../../engine/tick.js";
import type { Observation } from "../../estimators/estimator.js";
import { priorsIn } from "../../estimators/index.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import type { Task } from "../../execution/task.js";
import { effectivePermittivity, rlgcOf } from "../../lines/line.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, add, div, finiteOrNull, isFiniteComplex, scale, sub } from "../../math/complex.js";
import { DB_PER_NEPER } from "../../math/decibels.js";
import type { Matrix } from "../../math/matrix.js";
import type { Assessment } from "../../measurement/assess.js";
import type { ErrorBoxes } from "../../measurement/boxes.js";
import { transitionsOf } from "../../measurement/boxes.js";
import type { UndecidedWraps } from "../../measurement/calibrate.js";
import { calibrate } from "../../measurement/calibrate.js";
import { estimatorsOfKit, observationAt, rlgcEstimator, zoBy } from "../../measurement/estimates.js";
import type { MeasuredPoint, Measurement } from "../../measurement/read-kit.js";
import { isDoubtful } from "../../measurement/reflect.js";
import type { SolvedPoint } from "../../measurement/solve.js";
import { spanOf } from "../../measurement/solve.js";
import { renormalize } from "../../network/conversion.js";
import { nearHalfWave } from "../../network/line-section.js";
import type { Side } from "../../network/two-port.js";
import { deviationsOf, S_KEYS, SIDES } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { longestLine } from "../../scenario/kit-schema.js";
import { causeText } from "../cause-text.js";
import { checkLines, excessGain, extractionWarnings, guessRequest, PASSIVITY_SLACK, wrapWarnings } from "./checks.js";
import type { Calibrated, Evidence } from "./evidence.js";
import { declaresScatter } from "./evidence.js";
import { jackknifeAt } from "./jackknife.js";
import type { Estimate, ExtractFlag, ExtractPoint } from "./result.js";
import { innerReference } from "./result.js";
import { withDataTrust } from "./trust.js";

export interface PointsRequest {
  kit: Kit;
  measurement: Measurement;
  /** Where the kit names its first line. */
  place: string;
}

function refuseUndecided(kit: Kit, { ereffOptions: options, causes }: UndecidedWraps, place: string): never {
  if (causes.length > 0) return refuse(place, `The lines give no consistent γ. ${causeText(causes[0])}`);
  if (options.length === 0)
    return refuse(place, "The lines give no γ at any frequency. Check that the files are lines, and that they differ.");
  return refuse(place, guessRequest(kit, options));
}

/** A line has gain if α is this many standard deviations below 0. */
const GAIN_SIGMAS = 3;
/** Stands in for the noise of a single line, which has no residual to show it. */
const USUAL_NOISE = 1e-3;

function flagsAt(
  kit: Kit,
  { gamma, lines }: SolvedPoint,
  assessed: Assessment,
  found: ErrorBoxes | undefined,
  deviation = 1,
): ExtractFlag[] {
  const lengths = kit.lines.map(({ length }) => length);
  const noise = kit.noise ?? assessed.noises?.residual ?? USUAL_NOISE;
  const conditions: Record<ExtractFlag, boolean> = {
    "half-wave": nearHalfWave(scale(gamma, largest(lengths))),
    "weak-kit": assessed.weak,
    "bad-point": assessed.bad || Boolean(found?.slipped),
    unsolved: !isFiniteComplex(gamma),
    gain: gamma.re * largest(lengths) < -Math.max(1e-9, GAIN_SIGMAS * noise * deviation),
    "non-passive": kit.corrected && lines.some((line) => excessGain(line) > PASSIVITY_SLACK),
    "reflect-sign": isDoubtful(found?.reflect),
  };
  return keysOf(conditions).filter((flag) => conditions[flag]);
}

function pointAt(
  kit: Kit,
  measured: MeasuredPoint,
  solved: SolvedPoint,
  assessed: Assessment,
  found: ErrorBoxes | undefined,
): ExtractPoint {
  const [{ frequency, reference, hasReference }, { used, residuals }, priors] = [measured, solved, priorsIn(kit)];
  const gamma = finiteOrNull(solved.gamma);
  const boxes = found?.split ? found.boxes : undefined;
  const observation = observationAt(kit, measured, solved.gamma, boxes);
  const ofLine = (line: number): Observation<Complex> => ({
    ...observation,
    line: kit.lines[line].length > 0 ? solved.lines[line] : undefined,
  });
  const estimators = recordOf(
    estimatorsOfKit(kit),
    (id): Estimate => ({ zo: zoBy(id, ofLine(longestLine(kit)), priors), trusted: false, reason: null }),
  );
  const leading = rlgcEstimator(kit, hasReference);
  const zo = leading && estimators[leading].zo;
  const rlgc = zo && gamma ? rlgcOf({ zo, gamma }, frequency) : undefined;
  const deviation =
    gamma && used.length > 1
      ? normalizedDeviation(
          gamma,
          used.map((line) => kit.lines[line].length),
        )
      : undefined;
  const inner = innerReference(estimators.comparison.zo, reference);
  const transitions = boxes && transitionsOf(boxes, inner, reference);
  return {
    frequency,
    reference: hasReference ? reference : null,
    gamma,
    ereff: gamma && effectivePermittivity(gamma, frequency),
    loss: gamma && gamma.re * DB_PER_NEPER,
    gammaTrusted: false,
    gammaReason: null,
    estimators,
    leading: null,
    rlgc: rlgc && Object.values(rlgc).every(Number.isFinite) ? rlgc : { r: null, l: null, g: null, c: null },
    lines: solved.lines.map((_, line) => ({
      zo: zoBy("conventional", ofLine(line), priors),
      residual: residuals && used.includes(line) ? Math.sqrt(residuals[used.indexOf(line)] / S_KEYS.length) : null,
      used: used.includes(line),
    })),
    transitions:
      boxes && hasReference
        ? recordOf(TRANSITION_MODELS, (transition) => zoBy("comparison", { ...observation, transition }, priors))
        : null,
    flags: flagsAt(kit, solved, assessed, found, deviation),
    normalizedDeviation: deviation !== undefined && Number.isFinite(deviation) ? deviation : null,
    noise: assessed.noises ? (kit.noise ?? assessed.noises[declaresScatter(kit) ? "instrument" : "residual"]) : null,
    reflection: found?.reflect?.reflection ?? null,
    errorBoxes: transitions
      ? recordOf(SIDES, (side) => renormalize(transitions[side], [reference, reference], [reference, inner]))
      : null,
    gammaInterval: null,
    ereffInterval: null,
    rlgcInterval: null,
    budget: null,
  };
}

/** A slip of sigma σ at each contact gives each box's S11 − S22 a sigma of σ times the normalized standard deviation. */
const slipOf = (boxes: Record<Side, Matrix>, deviation: number): number => {
  const [a, b] = SIDES.map((side) => div(add(boxes[side].b, boxes[side].c), boxes[side].d));
  // Two sides, and two parts of a complex number.
  return abs(sub(a, b)) / (2 * deviation);
};

function evidenceAt(
  point: ExtractPoint,
  index: number,
  { reference }: MeasuredPoint,
  { used }: SolvedPoint,
  { noises }: Assessment,
  found?: ErrorBoxes,
): Evidence | undefined {
  const { frequency, gamma, estimators, normalizedDeviation: deviation } = point;
  if (!found || !noises || !gamma || !(gamma.im > 0) || !deviation) return undefined;
  const zo = innerReference(estimators.comparison?.zo, reference);
  const transitions = transitionsOf(found.boxes, zo, reference);
  return {
    model: {
      index,
      frequency,
      reference,
      zo,
      gamma,
      measured: recordOf(SIDES, (side) => deviationsOf(SCALAR, transitions[side])),
    },
    used,
    noises,
    electricalLength: found.electricalLength,
    sideSlip: point.transitions ? slipOf(found.boxes, deviation) : 0,
  };
}

/** The jackknife changes with the phase across the kit, so on a dense sweep it is worked out anew only after this much. */
const JACKKNIFE_STEP = { radians: Math.PI / 16, frequency: 1.03 };

function addJackknives(
  kit: Kit,
  measured: MeasuredPoint[],
  solved: SolvedPoint[],
  assessed: Assessment[],
  boxes: (ErrorBoxes | undefined)[],
  evidence: (Evidence | undefined)[],
): void {
  const span = spanOf(kit.lines.map(({ length }) => length));
  let last: Evidence | undefined;
  for (const [at, own] of evidence.entries()) {
    const found = boxes[at];
    if (!own || !found) continue;
    const near =
      last?.used.join() === own.used.join() &&
      Math.abs(own.model.gamma.im - last.model.gamma.im) * span < JACKKNIFE_STEP.radians &&
      own.model.frequency < JACKKNIFE_STEP.frequency * last.model.frequency;
    own.jackknife = near ? last?.jackknife : jackknifeAt(kit, measured[at], solved[at], found);
    if (!near) last = assessed[at].bad || assessed[at].misfit ? undefined : own;
  }
}

function extractPoints({ kit, measurement, place }: PointsRequest, tick: Tick): Calibrated {
  const calibration = calibrate(kit, measurement, tick);
  if (calibration.wrapsFrom === "undecided") refuseUndecided(kit, calibration, place);
  const [{ points: measured }, { solved, assessed, boxes, wrapsFrom, otherEreff, rawSign }] = [
    measurement,
    calibration,
  ];
  const bare = solved.map((point, at) => pointAt(kit, measured[at], point, assessed[at], boxes[at]));
  const evidence = bare.map((point, at) => evidenceAt(point, at, measured[at], solved[at], assessed[at], boxes[at]));
  // An analyzer's two ports are unlike by nature, which says nothing of the contacts.
  for (const atPoint of rawSign ? evidence.filter(isPresent) : []) atPoint.sideSlip = 0;
  addJackknives(kit, measured, solved, assessed, boxes, evidence);
  const wrapsInDoubt = otherEreff.length > 0 && wrapsFrom !== "guess";
  const points = withDataTrust(bare, { solved, assessed, boxes, raw: rawSign !== undefined, wrapsInDoubt });
  const lines = checkLines(kit, measurement, solved, points);
  return {
    warnings: [
      ...measurement.causes.map(causeText),
      ...(rawSign ? [causeText({ kind: "raw-data", ...rawSign })] : []),
      ...wrapWarnings(kit, points, wrapsFrom, otherEreff),
      ...calibration.causes.map(causeText),
      ...extractionWarnings(kit, points, lines),
    ],
    wrapsFrom,
    otherEreff,
    rlgcFrom: rlgcEstimator(kit, measured[0].hasReference),
    lines,
    points,
    evidence,
  };
}

/** Frequencies times lines, with four more for what a point holds besides. A copy of this many takes about 400 MB. */
const MOST_TO_COPY = 300_000;

export const calibrateTask: Task<PointsRequest, Calibrated> = {
  name: "calibrate",
  isBulky: ({ kit, measurement }) => measurement.points.length * (kit.lines.length + 4) > MOST_TO_COPY,
  run: extractPoints,
};
