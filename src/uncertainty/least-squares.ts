/** Generalized least squares along a sweep, with errors that are correlated between neighbouring points. */

import { indices } from "../base/lists.js";
import type { Complex } from "../math/complex.js";
import type { Rows } from "../math/dense.js";
import {
  addOuterProduct,
  addScaled,
  factorize,
  inner,
  inverseFromFactor,
  solveLower,
  solveUpper,
  times,
  zeros,
} from "../math/dense.js";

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

/** Its integral over all distances is the span. */
function correlationAt(distance: number, span: number): number {
  let total = 0;
  for (const scale of SCALES) total += Math.exp((-2 * distance) / (scale * span));
  return total / SCALES.length;
}

/** The lower triangle of the columns' inner products. The first `withPrior` of them get a standard normal prior. */
export function normalMatrixOf(columns: Float64Array[], withPrior = columns.length): Rows {
  const normal = zeros(columns.length);
  for (const [row, entries] of normal.entries()) {
    for (let column = 0; column <= row; column++) entries[column] = inner(columns[row], columns[column]);
    if (row < withPrior) entries[row] += 1;
  }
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
    const factor = factorize(normalMatrixOf(columns));
    const unknowns = solveUpper(factor, solveLower(factor, times(columns, data)));
    const residual = data.slice();
    for (const [at, column] of columns.entries()) addScaled(residual, -unknowns[at], column);
    const chiSquared = inner(residual, residual) + inner(unknowns, unknowns);
    return {
      unknowns,
      covariance: inverseFromFactor(factor),
      misfit: chiSquared / data.length,
      logEvidence: factor.reduce((total, row, at) => total - Math.log(row[at]), -chiSquared / 2),
    };
  }

  /**
   * How each of the errors moves the fitted unknowns, as independent unit sources: entry [error][source][unknown].
   * The rest of the unknowns' uncertainty is what the priors leave: if unknown k is truly one prior sigma higher, the
   * errors of the fitted unknowns move by minus row k of the covariance.
   */
  sourcesOfErrors(columns: Float64Array[], { covariance }: LinearFit): Rows[] {
    const count = this.factor.length;
    // The gain of each unknown for each real datum is P·Dᵀ·C⁻¹.
    const weights = columns.map((column) => column.slice());
    for (const weight of weights) for (const half of this.halves(weight)) solveUpper(this.factor, half);
    const gainsOfData = indices(2 * count).map((datum) =>
      times(
        covariance,
        Float64Array.from(weights, (weight) => weight[datum]),
      ),
    );
    return this.covariances.map((ofData) => {
      const root = factorize(ofData.map((row) => row.slice()));
      const ofUnknowns = zeros(columns.length);
      for (const offset of [0, count])
        for (let source = 0; source < count; source++) {
          const moved = new Float64Array(columns.length);
          for (let datum = source; datum < count; datum++)
            addScaled(moved, root[datum][source], gainsOfData[offset + datum]);
          addOuterProduct(ofUnknowns, 1, moved);
        }
      const factor = factorize(ofUnknowns);
      return factor.flatMap((row, source) =>
        row[source] > 0 ? [Float64Array.from(factor, (entries) => entries[source])] : [],
      );
    });
  }

  private halves(parts: Float64Array): Float64Array[] {
    return [parts.subarray(0, this.factor.length), parts.subarray(this.factor.length)];
  }
}
