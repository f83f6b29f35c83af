/**
 * What a model misses of a sweep beyond the errors of the data. A smooth misfit is the model's fault: it gets shapes of
 * its own, with a sigma that makes the data most probable. A rough one shows that the errors of the points are too small.
 */

import { indices, maxBy } from "../base/lists.js";
import { schurComplementOf } from "../engine/matrices.js";
import type { Rows } from "../math/dense.js";
import { factorize, inner, solveLower, zeros } from "../math/dense.js";
import { expand } from "../math/grid.js";
import { marginalizing, normalMatrixOf } from "./least-squares.js";
import { correlationSpan } from "./sweep-statistics.js";

const SHAPE_COUNT = 5;

/** Shapes for a smooth misfit, at a fraction of the way along the sweep: a constant, and ever weaker cosines. */
export const MISFIT_SHAPES = indices(SHAPE_COUNT).map(
  (order) =>
    (fraction: number): number =>
      Math.cos(Math.PI * order * fraction) / Math.max(1, order),
);

/** Everything has been whitened. */
export interface MisfitProblem {
  data: Float64Array;
  /** The model's unknowns and the data's shared errors, each with a standard normal prior. */
  columns: Float64Array[];
  /** For each quantity, its `MISFIT_SHAPES` of size 1. */
  shapes: Float64Array[][];
  /** The number of points of each sweep in the data. A sweep has its real parts first, and then its imaginary ones. */
  sweeps: number[];
}

export interface Misfit {
  /** Of each quantity's shapes. */
  sigmas: number[];
  /** The logarithm of how much more probable the data are with them: with each, and with all. */
  logEvidences: number[];
  logEvidence: number;
  /** For each sweep, the factor on the variance of its points. It is at least 1. */
  widenings: number[];
}

/** A column with each sweep's errors widened. */
export function widened(column: Float64Array, sweeps: number[], widenings: number[]): Float64Array {
  const result = column.slice();
  let start = 0;
  for (const [sweep, count] of sweeps.entries()) {
    for (let at = start; at < start + 2 * count; at++) result[at] /= Math.sqrt(widenings[sweep]);
    start += 2 * count;
  }
  return result;
}

const SIGMAS = [0, ...expand({ start: 1e-7, stop: 1, points: 57, spacing: "log" })];
/** The sigmas depend on each other and on the widenings, so each is found this many times. */
const ROUNDS = 3;

/** `reduced` is the normal matrix of the shapes, with the data as its last row, once all else has been eliminated. */
function logEvidenceOf(reduced: Rows, sigmas: number[]): number {
  const count = reduced.length - 1;
  const sigmaOf = (column: number): number => sigmas[Math.floor(column / SHAPE_COUNT)];
  const factor = zeros(count);
  for (const [row, entries] of factor.entries())
    for (let column = 0; column <= row; column++)
      entries[column] = sigmaOf(row) * sigmaOf(column) * reduced[row][column] + Number(row === column);
  factorize(factor);
  const projected = solveLower(
    factor,
    reduced[count].slice(0, count).map((entry, column) => sigmaOf(column) * entry),
  );
  const logEvidence = factor.reduce((total, row, at) => total - Math.log(row[at]), inner(projected, projected) / 2);
  return Number.isFinite(logEvidence) ? logEvidence : -Infinity;
}

/** How much larger than 1 the variance of one sweep's residuals is, counting neighbours that are alike as one. */
function excessOf(residuals: Float64Array): number {
  const count = residuals.length / 2;
  const variance = inner(residuals, residuals) / residuals.length;
  if (!(variance > 1)) return variance || 1;
  const span = correlationSpan(indices(count).map((at) => Float64Array.of(residuals[at], residuals[count + at])));
  return 1 + (variance - 1) * span;
}

export function misfitOf(problem: MisfitProblem): Misfit {
  const { sweeps } = problem;
  let [widenings, sigmas] = [sweeps.map(() => 1), problem.shapes.map(() => 0)];
  for (let round = 1; ; round++) {
    const weighted = (column: Float64Array): Float64Array => widened(column, sweeps, widenings);
    const [data, columns, shapes] = [
      weighted(problem.data),
      problem.columns.map(weighted),
      problem.shapes.flat().map(weighted),
    ];
    const reduced = schurComplementOf(normalMatrixOf([...columns, ...shapes, data], columns.length), columns.length);
    for (let pass = 0; pass < ROUNDS; pass++)
      for (const quantity of sigmas.keys())
        sigmas = sigmas.with(
          quantity,
          maxBy(SIGMAS, (sigma) => logEvidenceOf(reduced, sigmas.with(quantity, sigma))),
        );
    if (round === ROUNDS) {
      const logEvidence = logEvidenceOf(reduced, sigmas);
      const logEvidences = sigmas.map((_, quantity) => logEvidence - logEvidenceOf(reduced, sigmas.with(quantity, 0)));
      return { sigmas, logEvidences, logEvidence, widenings };
    }
    const sized = shapes.map((shape, at) => shape.map((entry) => entry * sigmas[Math.floor(at / SHAPE_COUNT)]));
    const left = marginalizing([...columns, ...sized])(data);
    let start = 0;
    widenings = sweeps.map((count, sweep) => {
      const residuals = left.slice(start, start + 2 * count).map((residual) => residual * Math.sqrt(widenings[sweep]));
      start += 2 * count;
      return Math.max(1, excessOf(residuals));
    });
  }
}
