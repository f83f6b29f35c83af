/**
 * A linear fit of errors that come in groups, where each group has one sigma that is itself unknown. Given the sigmas
 * the errors are Gaussian. Several sets of sigmas may explain the data equally well, and the best one alone would be
 * overconfident, so the result is averaged over them by Gibbs sampling.
 */

import { shuffle, sum } from "simple-statistics";
import { indices } from "../base/lists.js";
import { inverseOf, schurComplementOf } from "../engine/matrices.js";
import type { Interval } from "../engine/summary.js";
import type { Rows } from "../math/dense.js";
import { addOuterProduct, addScaled, eigenOf, inner, mirrored, times, zeros } from "../math/dense.js";
import { randomStream } from "../math/random.js";

/** Errors with one sigma. They are in units of its prior median, so that ln(sigma) has a normal prior about 0. */
export interface ErrorGroup {
  /** The indices of its errors. */
  members: number[];
  /** The prior's standard deviation of ln(sigma). With 0 the sigma is known to be 1. */
  logWidth: number;
  /** The prior is cut off above this sigma. */
  maxSigma: number;
}

/** What the data say: the log-likelihood of the errors u is bᵀu − uᵀAu/2. Only the lower triangle of A is read. */
export interface NormalEquations {
  matrix: Rows;
  vector: Float64Array;
}

export interface SigmaEstimate {
  median: number;
  /** 95 %. */
  interval: Interval;
  /** The root mean square of the sigmas drawn, which is the standard deviation of one further error of the group. */
  rms: number;
}

export interface Posterior {
  mean: Float64Array;
  covariance: Rows;
  sigmas: SigmaEstimate[];
  /** Where the chain ended, from which a later one can start. */
  lastSigmas: number[];
}

/** ln(sigma) is drawn from cells of this width, from this value up. The least sigma is nil for all purposes. */
const GRID = { step: 0.1, start: -9 };

const logSigmaAt = (cell: number): number => GRID.start + GRID.step * cell;

/** The sigma under which a given share of the probability lies. `shares` are those of the grid's cells. */
function quantileOf(shares: Float64Array, share: number): number {
  let below = 0;
  for (const [cell, cellShare] of shares.entries()) {
    if (below + cellShare >= share) return Math.exp(logSigmaAt(cell - 0.5 + (share - below) / cellShare));
    below += cellShare;
  }
  return Math.exp(logSigmaAt(shares.length - 0.5));
}

/** Adds 1/σ² to the diagonal, with the rows and columns in the given order. The vector becomes one more row. */
function withPriors({ matrix, vector }: NormalEquations, precisions: Float64Array, order: number[], into: Rows): Rows {
  for (const [row, error] of order.entries()) {
    const [source, target] = [matrix[error], into[row]];
    for (let column = 0; column <= row; column++) target[column] = source[order[column]];
    target[row] += precisions[error];
    into[order.length][row] = vector[error];
  }
  return into;
}

/**
 * The probability of each cell of a group's ln(sigma), given the sigmas of the others. Eliminating the other errors
 * leaves normal equations for this group alone, and along their eigenvectors the likelihood is a product.
 */
function conditionalShares(
  equations: NormalEquations,
  precisions: Float64Array,
  { members, logWidth, maxSigma }: ErrorGroup,
  scratch: Rows,
): Float64Array {
  const isMember = new Set(members);
  const others = indices(precisions.length).filter((error) => !isMember.has(error));
  const ofOthers = precisions.map((precision, error) => (isMember.has(error) ? 0 : precision));
  const reduced = schurComplementOf(
    withPriors(equations, ofOthers, [...others, ...members], scratch),
    others.length,
  ).map((row) => row.subarray(0, members.length));
  const { values, vectors } = eigenOf(mirrored(reduced.slice(0, -1)));
  const projections = vectors.map((vector) => inner(vector, reduced[members.length]));

  const cells = Math.floor((Math.log(maxSigma) - GRID.start) / GRID.step) + 1;
  const shares = new Float64Array(cells);
  let peak = -Infinity;
  for (let cell = 0; cell < cells; cell++) {
    const variance = Math.exp(2 * logSigmaAt(cell));
    let twice = -((logSigmaAt(cell) / logWidth) ** 2);
    // Logarithms are slow, so one is taken of as many factors as a double can hold.
    let product = 1;
    for (let at = 0; at < values.length; at++) {
      const growth = 1 + Math.max(0, values[at]) * variance;
      twice += (projections[at] * projections[at] * variance) / growth;
      product *= growth;
      if (product > 1e200) [twice, product] = [twice - Math.log(product), 1];
    }
    shares[cell] = (twice - Math.log(product)) / 2;
    peak = Math.max(peak, shares[cell]);
  }
  let total = 0;
  for (let cell = 0; cell < cells; cell++) {
    shares[cell] = Math.exp(shares[cell] - peak);
    total += shares[cell];
  }
  return shares.map((density) => density / total);
}

/** Steps towards the most probable sigmas, from which the chain starts. Each may move ln(sigma) this far. */
const WARM_UP = { steps: 3, maxMove: 1.5 };

/**
 * One step of a group's sigma towards its most probable value. There the errors' sum of squares over σ² equals the
 * number of them that the data determine, plus the prior's pull. Unlike a Gibbs draw, all groups take this step at once,
 * so groups that can stand in for each other shrink together.
 */
function towardsMode(
  { members, logWidth, maxSigma }: ErrorGroup,
  sigma: number,
  mean: Float64Array,
  covariance: Rows,
): number {
  const determined = sum(members.map((error) => Math.max(0, 1 - covariance[error][error] / sigma ** 2)));
  const squares = sum(members.map((error) => mean[error] ** 2));
  let [low, high] = [GRID.start, Math.log(maxSigma)];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (determined + middle / logWidth ** 2 < squares * Math.exp(-2 * middle)) low = middle;
    else high = middle;
  }
  // Half of the way, since the count of determined errors moves with sigma.
  const move = (low - Math.log(sigma)) / 2;
  return sigma * Math.exp(Math.max(-WARM_UP.maxMove, Math.min(WARM_UP.maxMove, move)));
}

/**
 * The mean and the covariance of the errors, averaged over `sweeps` draws of every sigma. The random numbers are always
 * the same and each draw is an inverse distribution function, so the result is a smooth function of the data.
 */
export function averageOverSigmas(
  equations: NormalEquations,
  groups: ErrorGroup[],
  sweeps: number,
  startSigmas: number[] = groups.map(() => 1),
): Posterior {
  const count = equations.vector.length;
  const symmetric = { ...equations, matrix: mirrored(equations.matrix) };
  const [sigmas, precisions, scratch] = [[...startSigmas], new Float64Array(count), zeros(count + 1)];
  const setSigma = (group: number, sigma: number): void => {
    sigmas[group] = sigma;
    for (const error of groups[group].members) precisions[error] = sigma ** -2;
  };
  for (const [group, sigma] of startSigmas.entries()) setSigma(group, sigma);

  const covarianceNow = (): Rows => inverseOf(withPriors(symmetric, precisions, indices(count), scratch).slice(0, -1));
  for (let step = 0; step < WARM_UP.steps; step++) {
    const covariance = covarianceNow();
    const mean = times(covariance, equations.vector);
    for (const [at, group] of groups.entries())
      if (group.logWidth > 0) setSigma(at, towardsMode(group, sigmas[at], mean, covariance));
  }

  // One draw from each equal share of the probability, in random order, scatters less than independent draws.
  const random = randomStream(0, "unknown sigmas");
  const draws = groups.map(() => shuffle(indices(sweeps), random).map((stratum) => (stratum + 0.5) / sweeps));
  const marginals: Float64Array[] = [];
  const [mean, secondMoment, meanVariances] = [new Float64Array(count), zeros(count), groups.map(() => 0)];
  const means: Float64Array[] = [];
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (const [at, group] of groups.entries()) {
      if (group.logWidth === 0) continue;
      const shares = conditionalShares(symmetric, precisions, group, scratch);
      setSigma(at, quantileOf(shares, draws[at][sweep]));
      marginals[at] ??= new Float64Array(shares.length);
      addScaled(marginals[at], 1 / sweeps, shares);
    }
    const covariance = covarianceNow();
    for (const [row, entries] of covariance.entries()) addScaled(secondMoment[row], 1 / sweeps, entries, row + 1);
    means.push(times(covariance, equations.vector));
    addScaled(mean, 1 / sweeps, means[sweep]);
    for (const [at, sigma] of sigmas.entries()) meanVariances[at] += sigma ** 2 / sweeps;
  }
  // The law of total variance: the mean of the covariances, and the covariance of the means.
  for (const drawn of means) {
    addScaled(drawn, -1, mean);
    addOuterProduct(secondMoment, 1 / sweeps, drawn);
  }
  const quantile = (group: number, share: number): number =>
    marginals[group] ? quantileOf(marginals[group], share) : 1;
  return {
    mean,
    covariance: mirrored(secondMoment),
    sigmas: groups.map((_, at) => ({
      median: quantile(at, 0.5),
      interval: [quantile(at, 0.025), quantile(at, 0.975)],
      rms: Math.sqrt(meanVariances[at]),
    })),
    lastSigmas: sigmas,
  };
}
