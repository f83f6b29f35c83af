/** From a kit's files to everything but the bands. */
import { refuse } from "../../base/errors.js";
import { keysOf, recordOf } from "../../base/lists.js";
import { listed, significant } from "../../base/text.js";
import type { ExperimentPoint } from "../../engine/experiment.js";
import type { Tick } from "../../engine/machine.js";
import type { Task } from "../../engine/task.js";
import { scaleBoxes } from "../../estimators/fit-residual.js";
import { normalizedDeviation } from "../../estimators/normalized-deviation.js";
import { SCALAR } from "../../math/arithmetic.js";
import { type Complex, isFiniteComplex, ONE, scale, sqrt } from "../../math/complex.js";
import { determinant, inverse, type Matrix, matrixOf, product } from "../../math/matrix.js";
import { renormalize } from "../../network/conversion.js";
import { nearHalfWave, transformer } from "../../network/line-section.js";
import { cascadeOf, deviationsOf, SIDES, type Side, type SParameters, scatteringOf } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { assess } from "./assess.js";
import { checkLines, excessGain, extractionWarnings, PASSIVITY_SLACK } from "./checks.js";
import { diagnose } from "./diagnose.js";
import { estimatesAt, longestLine } from "./estimates.js";
import { linesAt, type Places, readMeasurement } from "./measurement.js";
import { isDoubtful, reflectWarnings } from "./reflect.js";
import type { ExtractFlag, ExtractPoint, ExtractResult } from "./result.js";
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

function calibrate(kit: Kit, places: Places, tick: Tick): Calibrated {
  const { points: measured, warnings, onePath } = readMeasurement(kit, places);
  const lengths = kit.lines.map(({ length }) => length);
  const readings = measured.map((point) => ({ frequency: point.frequency, lines: linesAt(point, kit.corrected) }));
  const { wraps, points: solved } = solveSweep(
    { readings, lengths, corrected: kit.corrected, ereff: kit.ereff, trustEreff: kit.trustEreff },
    tick,
  );
  const multiline = lengths.length > 1;
  const hints = multiline ? diagnose(kit, measured, solved) : [];
  if (wraps.basis === "undecided") refuseUndecided(kit, wraps.options, hints, places[kit.lines[0].file]);
  if (wraps.basis === "usual")
    warnings.push(
      "Several counts of phase wraps fit the data. The only one with ε_eff between 0.8 and 25 was taken. Give ereff to choose another.",
    );

  const longest = lengths[longestLine(kit)];
  const { weak, bad, trusted, reflects, noises } = assess(kit, measured, solved);
  const models: ExperimentPoint[] = [];
  let transmission = ONE;
  const points = solved.map((point, index): ExtractPoint => {
    const { gamma, fit, lines } = point;
    const { frequency, reference } = measured[index];
    const [reflect, noise] = [reflects[index], kit.noise ?? noises[index]];
    const deviation = multiline && isFiniteComplex(gamma) ? normalizedDeviation(gamma, lengths) : undefined;
    const boxes =
      fit &&
      scaleBoxes(reflect?.boxes ?? anySplit(fit), cascadeOf(SCALAR, lines[0]), scale(gamma, lengths[0]), transmission);
    if (boxes && trusted[index]) transmission = SCALAR.div(ONE, boxes.a.d);
    const estimates = estimatesAt(kit, measured[index], point, reflect && boxes);
    const estimate = estimates.estimators.comparison?.zo;
    const zo = estimate && estimate.re > 0 ? estimate : reference;
    const transitions = boxes && transitionsOf(boxes, zo, reference);
    if (transitions && !bad[index] && gamma.im > 0 && (zo === estimate || !estimate)) {
      models.push({
        index,
        frequency,
        reference,
        zo,
        gamma,
        noise,
        measured: recordOf(SIDES, (side) => deviationsOf(SCALAR, transitions[side])),
      });
    }
    const conditions: Record<ExtractFlag, boolean> = {
      "half-wave": nearHalfWave(scale(gamma, longest)),
      "weak-kit": weak[index],
      "bad-point": bad[index],
      unsolved: !isFiniteComplex(gamma),
      gain: gamma.re * longest < -Math.max(1e-9, 3 * (noise ?? 1e-3) * (deviation ?? 1)),
      "non-passive": kit.corrected && lines.some((line) => excessGain(line) > PASSIVITY_SLACK),
      "reflect-sign": isDoubtful(reflect),
    };
    return {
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
  });

  const lines = checkLines(kit, solved, points, onePath);
  const ofReflect = kit.reflect && multiline ? reflectWarnings(kit, measured, reflects, trusted) : [];
  return {
    warnings: [...warnings, ...hints, ...ofReflect, ...extractionWarnings(kit, solved, points, lines)],
    wrapsFrom: wraps.basis,
    lines,
    points,
    models,
  };
}

export const calibrateTask: Task<{ kit: Kit; places: Places }, Calibrated> = {
  name: "calibrate",
  run: ({ kit, places }, tick) => calibrate(kit, places, tick),
};
