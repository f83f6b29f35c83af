/** First-order propagation: the paper's formulas for the transitions, and the simulation's own slopes for the rest. */
import { recordOf } from "../base/lists.js";
import type { EstimatorId } from "../estimators/ids.js";
import {
  CORRECTED,
  type Coefficients,
  comparisonCoefficients,
  conventionalCoefficients,
  linearError,
  PRINTED,
} from "../estimators/linear.js";
import { type Complex, complex, isFiniteComplex, J, mul, scale, sub, ZERO } from "../math/complex.js";
import { ELEMENTS, SIDES, type Transitions } from "../network/two-port.js";
import { columnBench } from "./benches.js";
import {
  type Experiment,
  type ExperimentPoint,
  estimatorsOf,
  inputName,
  isReal,
  SIGMA_PER_SIZE,
  type Source,
  sizeAt,
  variesWithFrequency,
} from "./experiment.js";
import { evaluate } from "./machine.js";
import { drawTransitions, idealSection, nominalBench } from "./measure.js";
import { type Column, Program } from "./program.js";
import type { Covariance } from "./summary.js";
import { runTrial, type Trial } from "./trial.js";

export type FormulaId = EstimatorId | "printed";

/** What one source adds to an error. */
export interface Contribution extends Covariance {
  source: Source;
  /** The error for a unit of the source. A manifold source has no single one. */
  coefficient: Complex | null;
}

export interface Linearization extends Covariance {
  /** With every input at its mean. */
  error: Complex;
  contributions: Contribution[];
}

type Linearizations = Partial<Record<FormulaId, Linearization | null>>;

/** The coefficients of the eight ε, for the estimates that the paper has a formula for. */
export function formulasAt(point: ExperimentPoint, length: number): Partial<Record<FormulaId, Coefficients>> {
  const section = idealSection(point, length);
  return {
    conventional: conventionalCoefficients(section, point.zo, point.reference, CORRECTED),
    printed: conventionalCoefficients(section, point.zo, point.reference, PRINTED),
    comparisonA: comparisonCoefficients(1, 0),
    comparisonB: comparisonCoefficients(0, 1),
    comparison: comparisonCoefficients(0.5, 0.5),
  };
}

/** How the eight ε move with one of the transitions' sources. */
export function transitionSlope(experiment: Experiment, point: ExperimentPoint, source: Source): Transitions {
  if (!isReal(source.shape)) {
    return recordOf(SIDES, (side) =>
      recordOf(ELEMENTS, (key) =>
        source.members.includes(inputName(side, key)) ? complex(experiment.transitionScale) : ZERO,
      ),
    );
  }
  const [above, below] = [source.step, -source.step].map((step) =>
    drawTransitions({
      ...nominalBench(experiment, point),
      draw: (name) => (name === source.name ? complex(step) : ZERO),
    }),
  );
  return recordOf(SIDES, (side) =>
    recordOf(ELEMENTS, (key) => scale(sub(above[side][key], below[side][key]), 0.5 / source.step)),
  );
}

export function sumCovariances(terms: Covariance[]): Covariance {
  const sum = { reRe: 0, imIm: 0, reIm: 0 };
  for (const { reRe, imIm, reIm } of terms) {
    sum.reRe += reRe;
    sum.imIm += imIm;
    sum.reIm += reIm;
  }
  return sum;
}

/** `slopes` are along each of the source's independent real axes. */
function contributionOf(source: Source, slopes: Complex[], size: number): Contribution {
  const variance = (size * SIGMA_PER_SIZE[source.shape]) ** 2;
  const contribution = { source, coefficient: source.manifold ? null : (slopes[0] ?? ZERO), reRe: 0, imIm: 0, reIm: 0 };
  for (const { re, im } of slopes) {
    contribution.reRe += variance * re * re;
    contribution.imIm += variance * im * im;
    contribution.reIm += variance * re * im;
  }
  return contribution;
}

/** Central differences along every axis of every source outside the transitions, each a pair of trials. */
function probe(experiment: Experiment, ids: EstimatorId[]): (point: number, id: number, source: Source) => Complex[] {
  if (Object.values(experiment.sources).every(({ ofTransition }) => ofTransition)) return () => [];
  const program = new Program();
  const axes: Source[] = [];
  const columns = new Map<string, Column>();
  const inputs = new Map<Column, (trial: number) => Complex>();
  const deviate = (source: Source, part: string): Column | Complex => {
    const known = source.ofTransition ? ZERO : columns.get(`${source.name}/${part}`);
    if (known) return known;
    const [column, first, { step }] = [program.input(), 2 * axes.length, source];
    const steps = [
      complex(step),
      complex(-step),
      ...(isReal(source.shape) ? [] : [complex(0, step), complex(0, -step)]),
    ];
    while (2 * axes.length < first + steps.length) axes.push(source);
    columns.set(`${source.name}/${part}`, column);
    inputs.set(column, (trial) => (trial >= first && trial < first + steps.length ? steps[trial - first] : ZERO));
    return column;
  };
  const outputs = experiment.points.flatMap((point) => {
    const { errors } = runTrial(columnBench(program, experiment, point, deviate));
    return ids.map((id) => errors[id] ?? ZERO);
  });
  const values = evaluate(program, outputs, 2 * axes.length, inputs);
  return (point, id, source) => {
    const trials = values[point * ids.length + id];
    return axes.flatMap((owner, axis) =>
      owner === source ? [scale(sub(trials[2 * axis], trials[2 * axis + 1]), 0.5 / source.step)] : [],
    );
  };
}

/** For each point, each formula's prediction; null where the formula is singular. */
export function linearize(experiment: Experiment): Linearizations[] {
  const ids = estimatorsOf(experiment);
  const sources = Object.values(experiment.sources);
  const probed = probe(experiment, ids);
  // The comparison's error does not depend on the line. With abstract ε alone, one point serves for all.
  const abstract = sources.every(({ ofTransition }) => ofTransition) && !variesWithFrequency(experiment);
  let shared: { slopes: (Transitions | undefined)[]; means: Transitions; models: Linearizations } | undefined;
  return experiment.points.map((point, at) => {
    const bench = nominalBench(experiment, point);
    const [formulas, means] = [formulasAt(point, experiment.length), shared?.means ?? drawTransitions(bench)];
    const slopes =
      shared?.slopes ??
      sources.map((source) => (source.ofTransition ? transitionSlope(experiment, point, source) : undefined));
    let nominal: Trial<Complex> | undefined;
    const models = recordOf<FormulaId, Linearization | null>([...ids, "printed"], (id) => {
      if (shared && id.startsWith("comparison")) return shared.models[id] ?? null;
      const [formula, estimator] = [formulas[id], id === "printed" ? "conventional" : id];
      const contributions = sources.map((source, index) => {
        const slope = slopes[index];
        const coefficient = slope && formula ? linearError(formula, slope) : ZERO;
        const axes = !slope
          ? probed(at, ids.indexOf(estimator), source)
          : isReal(source.shape)
            ? [coefficient]
            : [coefficient, mul(J, coefficient)];
        return contributionOf(source, axes, sizeAt(experiment, source, point));
      });
      // The resistor and capacitance estimates do not depend on ε. Their own bias is the constant term.
      if (!formula) nominal ??= runTrial(bench);
      const error = formula ? linearError(formula, means) : (nominal?.errors[estimator] as Complex);
      const covariance = sumCovariances(contributions);
      return isFiniteComplex(error) && Number.isFinite(covariance.reRe + covariance.imIm)
        ? { error, contributions, ...covariance }
        : null;
    });
    if (abstract) shared ??= { slopes, means, models };
    return models;
  });
}
