/** Complex least squares by modified Gram-Schmidt. A vector holds real and imaginary parts in turn. */

import type { Complex } from "./complex.js";
import { complex } from "./complex.js";
import type { Rows } from "./dense.js";
import { inner, zeros } from "./dense.js";

/** A column left with less than this fraction of its squared length depends on the earlier ones. */
const DEPENDENT_COLUMN = 1e-24;

/** Subtracts (re + j·im) times `source` from `target`. */
function subtractMultiple(target: Float64Array, re: number, im: number, source: Float64Array): void {
  for (let part = 0; part < source.length; part += 2) {
    target[part] -= re * source[part] - im * source[part + 1];
    target[part + 1] -= re * source[part + 1] + im * source[part];
  }
}

/** The columns of a matrix as Q·R. */
export class ComplexQr {
  /** Whether the columns are independent. If not, each dependent one is 0 in Q, and there are no coefficients. */
  readonly isRegular: boolean = true;
  /** The columns of R. */
  private readonly upper: Rows;

  /** The columns are overwritten with those of Q. */
  constructor(readonly basis: Rows) {
    this.upper = zeros(basis.length, 2 * basis.length);
    for (const [at, column] of basis.entries()) {
      const before = inner(column, column);
      this.removeParts(column, at, this.upper[at]);
      const after = inner(column, column);
      if (!(after > DEPENDENT_COLUMN * before)) {
        this.isRegular = false;
        column.fill(0);
        continue;
      }
      this.upper[at][2 * at] = Math.sqrt(after);
      for (let part = 0; part < column.length; part++) column[part] /= this.upper[at][2 * at];
    }
  }

  /** Leaves in `vector` the residual of its fit by the columns, and returns Qᴴ times what it was. */
  reduceToResidual(vector: Float64Array): Float64Array {
    const projections = new Float64Array(2 * this.basis.length);
    this.removeParts(vector, this.basis.length, projections);
    return projections;
  }

  /** R⁻¹ times such projections: the coefficient of each column. */
  coefficientsOf(projections: Float64Array): Complex[] {
    const rest = projections.slice();
    const coefficients = new Array<Complex>(this.basis.length);
    for (let at = this.basis.length - 1; at >= 0; at--) {
      const [re, im] = [rest[2 * at] / this.upper[at][2 * at], rest[2 * at + 1] / this.upper[at][2 * at]];
      subtractMultiple(rest, re, im, this.upper[at]);
      coefficients[at] = complex(re, im);
    }
    return coefficients;
  }

  /** A row of slopes with the coefficients, times R⁻¹: the slopes with the projections. */
  slopesWithProjections(slopes: Complex[]): Float64Array {
    const row = new Float64Array(2 * this.basis.length);
    for (const [at, column] of this.upper.entries()) {
      let { re, im } = slopes[at];
      for (let part = 0; part < 2 * at; part += 2) {
        re -= row[part] * column[part] - row[part + 1] * column[part + 1];
        im -= row[part] * column[part + 1] + row[part + 1] * column[part];
      }
      row[2 * at] = re / column[2 * at];
      row[2 * at + 1] = im / column[2 * at];
    }
    return row;
  }

  private removeParts(vector: Float64Array, count: number, projections: Float64Array): void {
    for (let at = 0; at < count; at++) {
      const column = this.basis[at];
      let re = 0;
      let im = 0;
      for (let part = 0; part < vector.length; part += 2) {
        re += column[part] * vector[part] + column[part + 1] * vector[part + 1];
        im += column[part] * vector[part + 1] - column[part + 1] * vector[part];
      }
      subtractMultiple(vector, re, im, column);
      projections[2 * at] = re;
      projections[2 * at + 1] = im;
    }
  }
}
