/** From a kit's measurements to everything but the bands. */

import { refuse } from "../../base/errors.js";
import { isPresent, keysOf, largest, recordOf } from "../../base/lists.js";
import { listed, sentences, significant } from "../../base/text.js";
import { scaleBoxes } from "../../calibration/fit-residual.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import type { Tick } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { ExperimentPoint } from "../../experiment/experiment.js";
import { SCALAR } from "../../math/arithmetic.js";
import { type Complex, isFiniteComplex, ONE, scale, sqrt } from "../../math/complex.js";
import { determinant, inverse, type Matrix, matrixOf, product } from "../../math/matrix.js";
import { renormalize } from "../../network/conversion.js";
import { nearHalfWave, transformer } from "../../network/line-section.js";
import { cascadeOf, deviationsOf, SIDES, type Side, type SParameters, scatteringOf } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Assessment } from "./assess.js";
import { assess } from "./assess.js";
import { checkLines, excessGain, extractionWarnings, PASSIVITY_SLACK } from "./checks.js";
import { diagnose } from "./diagnose.js";
import { estimatesAt } from "./estimates.js";
import type { MeasuredPoint, Measurement } from "./measurement.js";
import { linesAt } from "./measurement.js";
import { isDoubtful, reflectWarnings } from "./reflect.js";
import type { ExtractFlag, ExtractPoint, ExtractResult } from "./result.js";
import type { SolvedPoint } from "./solve.js";
import { anySplit, solveSweep } from "./solve.js";

export interface Calibrated extends Pick<ExtractResult, "warnings" | "wrapsFrom" | "lines" | "points"> {
  /** The extracted line and transitions, as a simulation takes them, at each point that can have bands. */
  models: ExperimentPoint[];
}

/** A and B themselves: the boxes less the impedance step. */
function transitionsOf(boxes: Record<Side, Matrix>, zo: Complex, reference: Complex): Record<Side, SParameters> {
  const step = transformer(zo, reference);
  const [undo, root] = [inverse(SCALAR, step), sqrt(determinant(SCALAR, step))];
  return recordOf(SIDES, (side) =>
    scatteringOf(
      product(
        SCALAR,
        boxes[side],
        matrixOf((key) => SCALAR.mul(undo[key], root)),
      ),
    ),
  );
}

function refuseUndecided(kit: Kit, options: number[], hints: string[], place: string): never {
  if (hints.length > 0) return refuse(place, `The lines give no consistent γ. ${hints[0]}`);
  if (options.length === 0)
    return refuse(place, "The lines give no γ at any frequency. Check that the files are lines, and that they differ.");
  const values = listed(
    options.map((ereff) => significant(ereff)),
    "or",
    6,
  );
  const fix = kit.lines.length === 1 ? "--ereff 5" : "ereff: 5 in the kit file";
  return refuse(
    place,
    `The data cannot decide how often the phase has wrapped: ε_eff could be ${values}. Give a rough guess, such as ${fix}, and check the lengths.`,
  );
}

/** γ at each point, and what the data suggest if the lines do not fit. */
function solveKit(
  { kit, measurement, place }: CalibrationRequest,
  tick: Tick,
): { solved: SolvedPoint[]; basis: ExtractResult["wrapsFrom"]; notes: string[] } {
  const lengths = kit.lines.map(({ length }) => length);
  const readings = measurement.points.map((point) => ({
    frequency: point.frequency,
    lines: linesAt(point, kit.corrected),
  }));
  const { wraps, points: solved } = solveSweep(
    { readings, lengths, corrected: kit.corrected, ereff: kit.ereff, trustEreff: kit.trustEreff },
    tick,
  );
  const hints = lengths.length > 1 ? diagnose(kit, measurement.points, solved) : [];
  if (wraps.basis === "undecided") refuseUndecided(kit, wraps.options, hints, place);
  const usual =
    wraps.basis === "usual" &&
    "Several counts of phase wraps fit the data. The only one with ε_eff between 0.8 and 25 was taken. Give ereff to choose another.";
  return { solved, basis: wraps.basis, notes: sentences(usual, ...hints) };
}

/** The error boxes with their factors, the sign of whose transmission is kept continuous across the sweep. */
function wholeBoxes(
  solved: SolvedPoint[],
  { reflects, trusted }: Assessment,
  thru: number,
): (Record<Side, Matrix> | undefined)[] {
  let transmission = ONE;
  return solved.map(({ gamma, fit, lines }, at) => {
    const boxes =
      fit &&
      scaleBoxes(reflects[at]?.boxes ?? anySplit(fit), cascadeOf(SCALAR, lines[0]), scale(gamma, thru), transmission);
    if (boxes && trusted[at]) transmission = SCALAR.div(ONE, boxes.a.d);
    return boxes;
  });
}

/** A line has gain if α is this many standard deviations below 0. */
const GAIN_SIGMAS = 3;
/** Stands in for the noise of a single line, which has no residual to show it. */
const USUAL_NOISE = 1e-3;

function pointAt(
  kit: Kit,
  measured: MeasuredPoint,
  solved: SolvedPoint,
  boxes: Record<Side, Matrix> | undefined,
  { weak, bad, reflects, noises }: Assessment,
  index: number,
): { point: ExtractPoint; model?: ExperimentPoint } {
  const [{ gamma, lines }, { frequency, reference }] = [solved, measured];
  const lengths = kit.lines.map(({ length }) => length);
  const [longest, multiline] = [largest(lengths), lengths.length > 1];
  const [reflect, noise] = [reflects[index], kit.noise ?? noises[index]];
  const deviation = multiline && isFiniteComplex(gamma) ? normalizedDeviation(gamma, lengths) : undefined;
  const estimates = estimatesAt(kit, measured, solved, reflect && boxes);
  const estimate = estimates.estimators.comparison?.zo;
  const zo = estimate && estimate.re > 0 ? estimate : reference;
  const transitions = boxes && transitionsOf(boxes, zo, reference);
  const conditions: Record<ExtractFlag, boolean> = {
    "half-wave": nearHalfWave(scale(gamma, longest)),
    "weak-kit": weak[index],
    "bad-point": bad[index],
    unsolved: !isFiniteComplex(gamma),
    gain: gamma.re * longest < -Math.max(1e-9, GAIN_SIGMAS * (noise ?? USUAL_NOISE) * (deviation ?? 1)),
    "non-passive": kit.corrected && lines.some((line) => excessGain(line) > PASSIVITY_SLACK),
    "reflect-sign": isDoubtful(reflect),
  };
  const point = {
    ...estimates,
    flags: keysOf(conditions).filter((flag) => conditions[flag]),
    normalizedDeviation: deviation !== undefined && Number.isFinite(deviation) ? deviation : null,
    noise: multiline ? (noise ?? null) : null,
    reflection: reflect?.reflection ?? null,
    errorBoxes:
      reflect && transitions
        ? recordOf(SIDES, (side) => renormalize(transitions[side], [reference, reference], [reference, zo]))
        : null,
    gammaInterval: null,
    ereffInterval: null,
    rlgcInterval: null,
  };
  if (!transitions || bad[index] || !(gamma.im > 0) || (estimate && zo !== estimate)) return { point };
  const deviations = recordOf(SIDES, (side) => deviationsOf(SCALAR, transitions[side]));
  return { point, model: { index, frequency, reference, zo, gamma, noise, measured: deviations } };
}

export interface CalibrationRequest {
  kit: Kit;
  measurement: Measurement;
  /** Where the kit names its first line. */
  place: string;
}

function calibrate(request: CalibrationRequest, tick: Tick): Calibrated {
  const { kit } = request;
  const { points: measured, warnings, onePath } = request.measurement;
  const { solved, basis, notes } = solveKit(request, tick);
  const assessment = assess(kit, measured, solved);
  const boxes = wholeBoxes(solved, assessment, kit.lines[0].length);
  const found = solved.map((point, at) => pointAt(kit, measured[at], point, boxes[at], assessment, at));
  const points = found.map(({ point }) => point);
  const lines = checkLines(kit, solved, points, onePath);
  const ofReflect =
    kit.reflect && lines.length > 1 ? reflectWarnings(kit, measured, assessment.reflects, assessment.trusted) : [];
  return {
    warnings: [...warnings, ...notes, ...ofReflect, ...extractionWarnings(kit, solved, points, lines)],
    wrapsFrom: basis,
    lines,
    points,
    models: found.map(({ model }) => model).filter(isPresent),
  };
}

export const calibrateTask: Task<CalibrationRequest, Calibrated> = { name: "calibrate", run: calibrate };
