/** Levenberg-Marquardt on one network and the series, for one covariance of the observations. Method (T7). */

import { sum } from "simple-statistics";
import type { Whitener } from "../../../engine/matrices.js";
import type { Rows } from "../../../math/dense.js";
import { addScaled, factorize, inner, solveLower, solveUpper, times } from "../../../math/dense.js";
import { normalMatrixOf } from "../../../uncertainty/least-squares.js";
import { BEYOND_DOUBT } from "../../judgements.js";
import type { Prior, TransitionNetwork } from "./networks.js";
import type { Evaluation, TransitionProblem, Unknowns } from "./problem.js";
import { evaluate } from "./problem.js";

/** A network at its most probable values. */
export interface Descent {
  network: TransitionNetwork;
  prior: Prior;
  unknowns: Unknowns;
  /** Whether the data show an inductance in the first calibration's load. If not, `unknowns.load` is 0. */
  hasLoad: boolean;
  /** For each real observation. It is about 1 or less if the model fits. */
  chiSquared: number;
  /** The logarithm of the probability of the observations, less a constant. */
  logEvidence: number;
}

export type Start = Omit<Descent, "chiSquared" | "logEvidence">;

/** The prior sigma of the error of ln Zo that a load's inductance gives at the top frequency. */
export const LOAD_SIGMA = 0.05;

const MAX_STEPS = 25;
const MAX_TRIES = 8;
/** A smaller gain in χ² than this moves no unknown by more than a third of its standard uncertainty. */
const SETTLED = 0.1;

/** The unknowns in units of their priors, in the order of the columns: the network's, the series', and the load. */
export const standardized = ({ prior, unknowns: { network, series, load } }: Start): Float64Array =>
  Float64Array.of(
    ...network.map((value, at) => (value - prior.mean[at]) / prior.sigma[at]),
    ...series,
    load / LOAD_SIGMA,
  );

/** The columns that go with `standardized`. It scales those of the network in place. */
export function standardColumns(
  { loadColumn }: TransitionProblem,
  { sigma }: Prior,
  { network, series }: ReturnType<Evaluation["slopes"]>,
): Rows {
  for (const [at, column] of network.entries()) for (let row = 0; row < column.length; row++) column[row] *= sigma[at];
  return [...network, ...series, loadColumn.map((slope) => LOAD_SIGMA * slope)];
}

function afterStep(start: Start, step: Float64Array): Start {
  const { network, series, load } = start.unknowns;
  const unknowns = {
    network: network.map((value, at) => value + start.prior.sigma[at] * step[at]),
    series: series.map((value, at) => value + step[network.length + at]),
    load: load + LOAD_SIGMA * (step[network.length + series.length] ?? 0),
  };
  return { ...start, unknowns };
}

interface SearchPosition {
  start: Start;
  evaluation: Evaluation;
  /** Whitened. */
  residual: Float64Array;
  /** The sum of the squares of that and of the standardized unknowns. */
  cost: number;
}

function positionAt(problem: TransitionProblem, { factor }: Whitener, start: Start): SearchPosition {
  const evaluation = evaluate(problem, start.network, start.unknowns);
  const residual = solveLower(factor, evaluation.residual.slice());
  const standard = standardized(start);
  return { start, evaluation, residual, cost: inner(residual, residual) + inner(standard, standard) };
}

/** The Cholesky factor of the first `count` rows of the normal matrix, with Marquardt's damping on its diagonal. */
const dampedFactor = (normal: Rows, count: number, damping: number): Rows =>
  factorize(normal.slice(0, count).map((row, at) => row.with(at, row[at] + damping * (1 + row[at] / 1000))));

const logDeterminantOf = (factor: Rows): number => 2 * sum(factor.map((row, at) => Math.log(row[at])));

export function descend(problem: TransitionProblem, whitener: Whitener, start: Start): Descent {
  let here = positionAt(problem, whitener, start);
  let damping = 1e-3;
  for (let steps = 1; ; steps++) {
    const columns = whitener.whitened(standardColumns(problem, start.prior, here.evaluation.slopes()));
    const normal = normalMatrixOf(columns);
    const pull = times(columns, here.residual);
    addScaled(pull, -1, standardized(here.start));
    // The load is the last unknown, so the leading rows of the same equations hold it at 0.
    const free = columns.length - (here.start.hasLoad ? 0 : 1);
    const factor = dampedFactor(normal, columns.length, 0);
    const reduced = solveLower(factor, pull.slice());

    const before = here.cost;
    const promised = inner(reduced, reduced, free);
    for (let tries = 0; promised > SETTLED && tries < MAX_TRIES && here.cost === before; tries++) {
      const damped = dampedFactor(normal, free, damping);
      const step = solveUpper(damped, solveLower(damped, pull.slice(0, free)));
      const there = positionAt(problem, whitener, afterStep(here.start, step));
      damping *= there.cost < before ? 0.1 : 10;
      if (there.cost < before) here = there;
    }
    if (before - here.cost > SETTLED && steps < MAX_STEPS) continue;

    const chiSquared = here.cost / here.residual.length;
    const showsLoad = !start.hasLoad && reduced[free] ** 2 > BEYOND_DOUBT ** 2 * Math.max(1, chiSquared);
    if (showsLoad) return descend(problem, whitener, { ...here.start, hasLoad: true });
    const logEvidence = -(here.cost + logDeterminantOf(factor.slice(0, free)) + logDeterminantOf(whitener.factor)) / 2;
    return { ...here.start, chiSquared, logEvidence: Number.isNaN(logEvidence) ? -Infinity : logEvidence };
  }
}
