/** Generalized least squares along a sweep, with errors that are correlated between neighbouring points. */

import { inverseOf, productsOf } from "../engine/matrices.js";
import type { Complex } from "../math/complex.js";
import type { Rows } from "../math/dense.js";
import { addScaled, factorize, inner, solveLower, solveUpper, times, transposed } from "../math/dense.js";

/** A complex error at each point, alike in its real and its imaginary part. */
export interface SweepError {
  /** Of each part. */
  sigmas: number[];
  /** How many neighbouring points count as one. */
  span: number;
}

/**
 * Real errors have structure on every scale: slow drifts, echoes and noise. One exponential would take neighbouring
 * points for almost equal, and a fit would then trust their small differences far too much. So the correlation is the
 * mean of exponentials of these lengths, as multiples of the span.
 */
const SCALES = [2.5, 0.45, 0.05];

/** The correlation of errors that lie this many points apart. Its integral over all distances is the span. */
export function correlationAt(distance: number, span: number): number {
  let total = 0;
  for (const scale of SCALES) total += Math.exp((-2 * distance) / (scale * span));
  return total / SCALES.length;
}

/** The columns' inner products. The first `withPrior` of them get a standard normal prior. */
export function normalMatrixOf(columns: Float64Array[], withPrior = columns.length): Rows {
  const normal = productsOf(columns, columns);
  for (let row = 0; row < withPrior; row++) normal[row][row] += 1;
  return normal;
}

/**
 * Takes errors with standard normal priors out of a least-squares problem. The function that it returns gives what the
 * most probable errors leave of whitened data, followed by those errors. The sum of all their squares is the χ².
 */
export function marginalizing(errors: Float64Array[]): (data: Float64Array) => Float64Array {
  const factor = factorize(normalMatrixOf(errors));
  return (data) => {
    const sizes = solveUpper(factor, solveLower(factor, times(errors, data)));
    const left = new Float64Array(data.length + sizes.length);
    left.set(data);
    left.set(sizes, data.length);
    for (const [at, error] of errors.entries()) addScaled(left, -sizes[at], error);
    return left;
  };
}

/** Independent unit sources that have this covariance: the columns of its Cholesky factor, less the empty ones. */
export function choleskySourcesOf(covariance: Rows): Rows {
  const columns = transposed(factorize(covariance).map((row, at) => row.fill(0, at + 1)));
  return columns.filter((column, at) => column[at] > 0);
}

export interface LinearFit {
  /** Each unknown has a standard normal prior. */
  unknowns: Float64Array;
  covariance: Rows;
  /** χ² for each real datum, which is about 1 or less if the model fits. */
  misfit: number;
  /** The logarithm of the data's probability under this model, less a constant that all models of the same data share. */
  logEvidence: number;
}

/** The data of one sweep, for fitting several models. A column is a complex value at each point. */
export class SweepFitter {
  private readonly covariances: Rows[];
  private readonly factor: Rows;

  /** `positions` are the points' places along the sweep, in the unit of the spans. */
  constructor(positions: number[], errors: SweepError[]) {
    this.covariances = errors.map(({ sigmas, span }) =>
      positions.map((from, a) =>
        Float64Array.from(positions, (to, b) => sigmas[a] * sigmas[b] * correlationAt(Math.abs(to - from), span)),
      ),
    );
    this.factor = factorize(
      positions.map((_, a) =>
        Float64Array.from(positions, (_, b) => this.covariances.reduce((total, matrix) => total + matrix[a][b], 0)),
      ),
    );
  }

  /** A column with the errors' correlation and size taken out: all real parts, and then all imaginary ones. */
  whitened(column: Complex[]): Float64Array {
    const parts = new Float64Array(2 * column.length);
    for (const [at, { re, im }] of column.entries()) [parts[at], parts[column.length + at]] = [re, im];
    for (const half of this.halves(parts)) solveLower(this.factor, half);
    return parts;
  }

  /** What `logEvidence` leaves out, for comparing fits of the same data under different errors. */
  logWeight(): number {
    return this.factor.reduce((total, row, at) => total - 2 * Math.log(row[at]), 0);
  }

  /** Fits data = Σ unknown·column + errors. The columns and the data have been whitened. */
  fit(columns: Float64Array[], data: Float64Array): LinearFit {
    const normal = normalMatrixOf(columns);
    const [covariance, factor] = [inverseOf(normal), factorize(normal)];
    const unknowns = solveUpper(factor, solveLower(factor, times(columns, data)));
    const residual = data.slice();
    for (const [at, column] of columns.entries()) addScaled(residual, -unknowns[at], column);
    const chiSquared = inner(residual, residual) + inner(unknowns, unknowns);
    return {
      unknowns,
      covariance,
      misfit: chiSquared / data.length,
      logEvidence: factor.reduce((total, row, at) => total - Math.log(row[at]), -chiSquared / 2),
    };
  }

  private halves(parts: Float64Array): Float64Array[] {
    return [parts.subarray(0, this.factor.length), parts.subarray(this.factor.length)];
  }
}
