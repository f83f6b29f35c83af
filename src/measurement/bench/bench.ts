/** A calibration with the bench's errors fitted and removed, and with what stays unknown of them as unit sources. */

import { median } from "simple-statistics";
import { indices, recordOf, thinned } from "../../base/lists.js";
import type { PairMultiplier } from "../../engine/matrices.js";
import { pairMultiplierOf } from "../../engine/matrices.js";
import type { Tick } from "../../engine/tick.js";
import { impedanceRatio } from "../../estimators/transition-models.js";
import { angular } from "../../lines/line.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, div, mul, ZERO } from "../../math/complex.js";
import type { Rows } from "../../math/dense.js";
import { inner, zeros } from "../../math/dense.js";
import { interpolate } from "../../math/grid.js";
import { determinant } from "../../math/matrix.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { SParameters } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import { independentSources } from "../../uncertainty/covariance.js";
import type { ErrorBoxes } from "../calibrating/boxes.js";
import { transitionsOf } from "../calibrating/boxes.js";
import type { Calibration } from "../calibrating/calibrate.js";
import { reciprocalLeak } from "../calibrating/crosstalk.js";
import type { PointModel } from "../calibrating/junctions.js";
import type { BenchSigns } from "../calibrating/signs.js";
import { LOW_END, MAX_SAMPLES, SHORT } from "../judgements.js";
import type { Measurement } from "../reading/read-kit.js";
import { linesAt } from "../reading/read-kit.js";
import { boxDifferences } from "./box-evidence.js";
import type { BenchErrors } from "./errors.js";
import { benchErrorsOf } from "./errors.js";
import type { BenchFit } from "./fit.js";
import { fitBench } from "./fit.js";
import type { Solver } from "./response.js";
import { closedFormSolver, leastSquaresSolver } from "./response.js";
import type { PointData } from "./solve-point.js";
import { solvePoint } from "./solve-point.js";

/** The bench at one frequency. Variances are those of a complex number: of both its parts together. */
export interface BenchPoint {
  /** The calibration to quote. */
  model: PointModel;
  data: PointData;
  /** The solver that gives `model`, to first order. */
  solver: Solver;
  /** The variances of a reading: from the instrument's noise, and from what else the errors leave unexplained. */
  noise: number;
  leftover: number;
  /** The variance of the first calibration's errors. */
  firstCalibration: number;
  /** Without a reflect, the sigma of each part of the logarithm of a box's round trip. With one it is 0. */
  splitSigma: number;
  /** The sum of the squared residuals once the fitted errors are removed, whether or not the values have that done. */
  squaresAfter: number;
}

export interface Bench extends BenchErrors {
  fit: BenchFit;
  /** Whether the fitted errors are taken out of the calibration. If not, they count in full as uncertainty. */
  removesErrors: boolean;
  /** Entry [source][error] is a unit source's part in what is not known of that error. */
  sources: Rows;
  /** From a quantity's slopes with the errors to its slopes with those sources. */
  toSources: PairMultiplier;
  /** How many neighbouring points of the sweep count as one. */
  spans: { leftover: number; firstCalibration: number };
  /** Undefined where the lines do not determine a calibration. */
  pointAt(index: number): BenchPoint | undefined;
  /** The same bench as `fitContacts: false` gives it. */
  plain(): Bench;
}

/** Undefined if it is too long for the comparison to give the step that lies behind it. */
function transitionOfSideA({ boxes, electricalLength }: ErrorBoxes, reference: Complex): SParameters | undefined {
  const zo = mul(reference, impedanceRatio(SCALAR, boxes.a, "symmetric"));
  return Math.abs(electricalLength) < SHORT && zo.re > 0 ? transitionsOf(boxes, zo, reference).a : undefined;
}

/** S12/S21 of anything reciprocal between the boxes. A box's determinant is its own S12/S21. */
const nonReciprocityOf = ({ boxes: { a, b } }: ErrorBoxes): Complex =>
  div(determinant(SCALAR, a), determinant(SCALAR, b));

/**
 * The size of the line's Zo, which turns a C or an L on the line's side into a reflection. It is the median of the
 * comparison where the transitions are short. Undefined for raw data, and if the transitions are never short.
 */
function lineImpedanceOf(
  { kit, points }: Measurement,
  { boxes, rawSign }: Calibration,
  sound: number[],
): number | undefined {
  const short = sound.filter((at) => Math.abs((boxes[at] as ErrorBoxes).electricalLength) < SHORT);
  if (!kit.corrected || rawSign || short.length === 0) return undefined;
  const lowest = LOW_END * points[short[short.length - 1]].frequency;
  const sizes = short
    .filter((at) => points[at].frequency >= lowest)
    .flatMap((at) =>
      SIDES.map((side) =>
        abs(mul(points[at].reference, impedanceRatio(SCALAR, (boxes[at] as ErrorBoxes).boxes[side], "symmetric"))),
      ),
    );
  return median(sizes) || undefined;
}

function dataAt(
  { kit, points }: Measurement,
  { solved, boxes, signs }: Calibration,
  lineImpedance: number | undefined,
  index: number,
): PointData | undefined {
  const { frequency, reference, reflect, leak } = points[index];
  const { used, gamma } = solved[index];
  const found = boxes[index];
  if (!found) return undefined;
  const reflection = found.reflect?.reflection;
  const outerImpedance = kit.corrected ? reference : complex(USUAL_REFERENCE);
  return {
    omega: angular(frequency),
    reference: outerImpedance,
    lineImpedance: lineImpedance === undefined ? outerImpedance : complex(lineImpedance),
    measured: [
      ...linesAt(points[index], kit.corrected).map((s, line) => (used.includes(line) ? s : undefined)),
      ...(reflect ? [reflection && { s11: reflect.a, s12: ZERO, s21: ZERO, s22: reflect.b }] : []),
    ],
    transition: kit.repeatability > 0 && kit.corrected ? transitionOfSideA(found, reference) : undefined,
    leak: leak && signs.largestLeak ? reciprocalLeak(leak, nonReciprocityOf(found)) : undefined,
    skew: angular(frequency) * signs.skew,
    lengths: kit.lines.map(({ length }) => length),
    start: { boxes: found.boxes, gamma, reflection },
  };
}

/** A small L or C that one side has and the other lacks turns that side's phase by about as much as it reflects. */
function splitSigmaOf(model: PointModel, { omega, skew }: PointData, { skewSigma }: BenchSigns): number {
  const differences = boxDifferences(model, skew);
  return Math.sqrt(inner(differences, differences) / 2 + (omega * skewSigma) ** 2);
}

/** Errors that are left in are independent, each with the sigma of its group. */
function sourcesOfWholeErrors({ groups, posterior }: BenchFit): Rows {
  const sources = zeros(posterior.mean.length);
  for (const [group, { members }] of groups.entries())
    for (const error of members) sources[error][error] = posterior.sigmas[group].rms;
  return sources;
}

function sourcesOf(
  { errors }: BenchErrors,
  fit: BenchFit,
  removesErrors: boolean,
): Pick<Bench, "sources" | "toSources"> {
  // A difference of the sides moves no result, so it must not lend its name to a part of an error that does.
  const acts = errors.map(({ standards }) => standards.length > 0);
  const covariance = fit.posterior.covariance.map((row, a) => row.map((entry, b) => (acts[a] === acts[b] ? entry : 0)));
  const sources = removesErrors
    ? independentSources(covariance).map((source, at) => (acts[at] ? source : source.fill(0)))
    : sourcesOfWholeErrors(fit);
  return { sources, toSources: pairMultiplierOf(sources) };
}

/** Undefined for a single line, or if no point has a calibration. */
export function benchOf(measurement: Measurement, calibration: Calibration, tick: Tick): Bench | undefined {
  const { kit, topFrequency } = measurement;
  const { assessed, boxes, rawSign, signs } = calibration;
  const errors = benchErrorsOf(kit, topFrequency, !kit.corrected || rawSign !== undefined, signs);
  const solvable = indices(boxes.length).filter((at) => boxes[at]);
  const isSound = (at: number): boolean => assessed[at].fits && !boxes[at]?.slipped;
  const candidates = solvable.some(isSound) ? solvable.filter(isSound) : solvable;
  const chosen = thinned(candidates, MAX_SAMPLES);
  const lineImpedance = lineImpedanceOf(measurement, calibration, chosen);
  const data = chosen.map((at) => dataAt(measurement, calibration, lineImpedance, at) as PointData);
  const fit = fitBench(errors, data, kit.noise ?? 0, tick);
  if (!fit) return undefined;

  const stride = candidates.length / chosen.length;
  const benchThat = (removesErrors: boolean): Bench => ({
    ...errors,
    fit,
    removesErrors,
    plain: () => benchThat(false),
    ...sourcesOf(errors, fit, removesErrors),
    spans: recordOf(["leftover", "firstCalibration"], (key) => stride * (fit[key]?.span ?? 1)),
    pointAt(index) {
      const point = dataAt(measurement, calibration, lineImpedance, index);
      const solved = point && solvePoint(errors, point, removesErrors ? fit.posterior.mean : undefined);
      if (!point || !solved) return undefined;
      const { residual } =
        removesErrors || fit.isExact ? solved : (solvePoint(errors, point, fit.posterior.mean) ?? solved);
      const squaresAfter = inner(residual, residual);
      // A point that is out of step has a leftover of its own.
      const variance = Math.max(
        interpolate(fit.omegas, fit.leftover.variances, point.omega),
        isSound(index) ? 0 : squaresAfter / solved.freedom,
      );
      const noise = Math.min(variance, 2 * (kit.noise ?? assessed[index].noises?.instrument ?? 0) ** 2);
      return {
        model: removesErrors ? solved.model : point.start,
        data: point,
        solver: removesErrors ? leastSquaresSolver(solved) : closedFormSolver(errors, point, solved),
        squaresAfter,
        splitSigma: kit.reflect || errors.isRaw ? 0 : splitSigmaOf(solved.model, point, signs),
        noise,
        leftover: variance - noise,
        firstCalibration: fit.firstCalibration
          ? interpolate(fit.omegas, fit.firstCalibration.variances, point.omega)
          : 0,
      };
    },
  });
  // In exact data nothing differs from one standard to the next, and a difference of the boxes is the transitions' own.
  return benchThat(kit.fitContacts && !fit.isExact);
}
