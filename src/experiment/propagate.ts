/** First-order propagation: the paper's formulas for the transitions, and numerical derivatives of the simulation for the rest. */

import { keysOf, largest, recordOf } from "../base/lists.js";
import type { Covariance } from "../engine/summary.js";
import type { ByEstimator, EstimatorId } from "../estimators/index.js";
import { ESTIMATORS, estimatorOf } from "../estimators/index.js";
import type { Coefficients } from "../estimators/linear.js";
import { conventionalCoefficients, linearError, PRINTED } from "../estimators/linear.js";
import { sumOf } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { abs, add, complex, isFiniteComplex, J, mul, scale, sub, ZERO } from "../math/complex.js";
import type { Transitions } from "../network/two-port.js";
import { SIDES } from "../network/two-port.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";
import {
  estimatorsOf,
  hasFixedSource,
  sizeAt,
  transitionsVaryWithFrequency,
  withoutFixedSources,
} from "./experiment.js";
import type { RandomSource } from "./random-sources.js";
import { isReal, SIGMA_PER_SIZE } from "./random-sources.js";
import type { TrialContext } from "./simulated-vna.js";
import { drawTransitions, idealSection, nominalContext } from "./simulated-vna.js";
import type { Slope } from "./slopes.js";
import { numericalSlopes, transitionSlope } from "./slopes.js";
import { nominalTrials, runTrial } from "./trial.js";

export type FormulaId = EstimatorId | "printed";
type Formulas = Partial<Record<FormulaId, Coefficients>>;

/** What one source adds to an error. */
export interface Contribution extends Covariance {
  source: RandomSource;
  /** The error for a unit of the source. A source drawn for each measurement has no single one. */
  coefficient: Complex | null;
  slopes: Slope[];
}

export interface Linearization extends Covariance {
  /** With every input at its mean. */
  error: Complex;
  contributions: Contribution[];
}

export type Linearizations = Partial<Record<FormulaId, Linearization | null>>;

/** The coefficients of the eight ε, for the estimates that have a formula. */
export function formulasAt(point: ExperimentPoint, length: number): Formulas {
  const [section, { zo, reference }] = [idealSection(point, length), point];
  const formulas: Formulas = { printed: conventionalCoefficients(section, zo, reference, PRINTED) };
  for (const { id, coefficients } of ESTIMATORS) formulas[id] = coefficients?.(section, zo, reference);
  return formulas;
}

function sumCovariances(terms: Covariance[]): Covariance {
  const sum = { reRe: 0, imIm: 0, reIm: 0 };
  for (const { reRe, imIm, reIm } of terms) {
    sum.reRe += reRe;
    sum.imIm += imIm;
    sum.reIm += reIm;
  }
  return sum;
}

function contributionOf(source: RandomSource, slopes: Slope[], size: number): Contribution {
  const variance = (size * SIGMA_PER_SIZE[source.shape]) ** 2;
  const coefficient = source.perMeasurement ? null : (slopes[0]?.along[0] ?? ZERO);
  let reRe = 0;
  let imIm = 0;
  let reIm = 0;
  // A brief run never gets past V8's interpreter, where loops over iterators cost several times as much.
  for (let part = 0; part < slopes.length; part++) {
    for (let axis = 0; axis < slopes[part].along.length; axis++) {
      const { re, im } = slopes[part].along[axis];
      reRe += variance * re * re;
      imIm += variance * im * im;
      reIm += variance * re * im;
    }
  }
  return { source, coefficient, slopes, reRe, imIm, reIm };
}

/** Null where the error or its scatter is not finite. */
function linearization(
  experiment: Experiment,
  point: ExperimentPoint,
  error: Complex,
  slopesOf: (source: RandomSource) => Slope[],
): Linearization | null {
  const contributions = Object.values(experiment.sources).map((source) =>
    contributionOf(source, slopesOf(source), sizeAt(experiment, source, point)),
  );
  const covariance = sumCovariances(contributions);
  return isFiniteComplex(error) && Number.isFinite(covariance.reRe + covariance.imIm)
    ? { error, contributions, ...covariance }
    : null;
}

/** The transitions at one point: their mean ε, and how the ε move with each of their sources. */
interface TransitionModelAt {
  means: Transitions;
  slopes: Map<RandomSource, Transitions>;
}

function transitionsAt(experiment: Experiment, point: ExperimentPoint): TransitionModelAt {
  const sources = Object.values(experiment.sources).filter(({ ofTransition }) => ofTransition);
  return {
    means: drawTransitions(nominalContext(experiment, point)),
    slopes: new Map(sources.map((source) => [source, transitionSlope(experiment, point, source)])),
  };
}

const NO_EFFECT: Slope[] = [];

/** A formula is analytic in the ε, so its slope along a source's imaginary axis is j times that along the real one. */
function formulaSlopes(formula: Coefficients, slope: Transitions, { shape }: RandomSource): Slope[] {
  const coefficient = linearError(formula, slope);
  if (coefficient.re === 0 && coefficient.im === 0) return NO_EFFECT;
  return [{ part: "", along: isReal(shape) ? [coefficient] : [coefficient, complex(-coefficient.im, coefficient.re)] }];
}

/** What the kit's fixed sources add to each error. No formula covers them. */
function fixedEffects(experiment: Experiment, point: ExperimentPoint): ByEstimator<Complex> {
  if (!hasFixedSource(experiment)) return {};
  const [all, without] = [experiment, withoutFixedSources(experiment)].map(
    (one) => runTrial(nominalContext(one, point)).errors,
  );
  return recordOf(keysOf(all), (id) => sub(all[id] as Complex, without[id] as Complex));
}

/** For each point, each formula's prediction; null where the formula is singular. */
export function linearize(experiment: Experiment): Linearizations[] {
  const ids = estimatorsOf(experiment);
  const allHaveFormulas = ids.every((id) => estimatorOf(id).coefficients);
  const differentiated = Object.values(experiment.sources).filter(
    ({ ofTransition }) => !(ofTransition && allHaveFormulas),
  );
  const numerical = numericalSlopes(experiment, differentiated);
  const [first] = experiment.points;
  const constant = first && !transitionsVaryWithFrequency(experiment) ? transitionsAt(experiment, first) : undefined;
  // The comparison's coefficients are the same at every point. If all else is too, one result serves for all.
  const shared =
    constant && differentiated.length === 0 && !hasFixedSource(experiment)
      ? new Map<Coefficients, Linearization | null>()
      : undefined;
  return experiment.points.map((point, at) => {
    const formulas = formulasAt(point, experiment.length);
    const { means, slopes } = constant ?? transitionsAt(experiment, point);
    const nominal = allHaveFormulas ? undefined : runTrial(nominalContext(experiment, point)).errors;
    const fixed = fixedEffects(experiment, point);
    return recordOf<FormulaId, Linearization | null>([...ids, "printed"], (id) => {
      const [formula, estimator] = [formulas[id], id === "printed" ? "conventional" : id];
      if (formula && shared?.has(formula)) return shared.get(formula) ?? null;
      const error = formula
        ? add(linearError(formula, means), fixed[estimator] ?? ZERO)
        : (nominal?.[estimator] as Complex);
      const found = linearization(experiment, point, error, (source) => {
        const slope = slopes.get(source);
        return formula && slope ? formulaSlopes(formula, slope, source) : numerical(at, estimator, source);
      });
      if (formula && at === 0) shared?.set(formula, found);
      return found;
    });
  });
}

/** Whether the means are the point about which the paper's formulas are taken: no transition, and the symmetric model. */
function isAtOrigin(experiment: Experiment): boolean {
  const means = SIDES.flatMap((side) => Object.values(experiment.sides[side].deviations).map(({ mean }) => abs(mean)));
  return (
    experiment.transition === "symmetric" &&
    !transitionsVaryWithFrequency(experiment) &&
    !hasFixedSource(experiment) &&
    largest(means) === 0
  );
}

/** For each point, each estimator to first order about the means of its inputs, however large those are. */
export function linearizeAtMeans(experiment: Experiment): ByEstimator<Linearization | null>[] {
  if (isAtOrigin(experiment)) return linearize(experiment);
  const slopes = numericalSlopes(experiment, Object.values(experiment.sources));
  return nominalTrials(experiment).map(({ errors }, at) => {
    const point = experiment.points[at];
    return recordOf(estimatorsOf(experiment), (id) =>
      linearization(experiment, point, errors[id] as Complex, (source) => slopes(at, id, source)),
    );
  });
}

/**
 * A slope with respect to the conjugate of a draw is rounding error if it is below this fraction of the slope with
 * respect to the draw itself.
 */
const NEGLIGIBLE_CONJUGATE_SLOPE = 1e-7;

/** One source's first-order effect in each of the context's trials. Its mean is 0, and its covariance the contribution's. */
export function linearEffect<T>({ math, draw }: TrialContext<T>, { source, slopes }: Contribution): T {
  let effect = math.of(ZERO);
  for (const { part, along } of slopes) {
    // With slopes a and b along its two axes, a complex x has the effect x·(a − jb)/2 + conj(x)·(a + jb)/2.
    const conjugate = along.length > 1 ? scale(add(along[0], mul(J, along[1])), 0.5) : ZERO;
    const [direct, x] = [sub(along[0], conjugate), draw(source.name, part)];
    effect = math.add(effect, math.mul(direct, x));
    if (abs(conjugate) > NEGLIGIBLE_CONJUGATE_SLOPE * abs(direct))
      effect = math.add(effect, math.mul(conjugate, math.conj(x)));
  }
  return effect;
}

/** All sources' effects together. */
export const linearScatter = <T>(context: TrialContext<T>, { contributions }: Linearization): T =>
  sumOf(context.math, [context.math.of(ZERO), ...contributions.map((one) => linearEffect(context, one))]);
