/** Cholesky's factorization of a stencil, stored from each row's first entry to its diagonal. It is the solver's hot loop. */
import type { Elements, MeshStencil } from "./elements.js";
import { NEIGHBOURS } from "./elements.js";

/** Σ a[from + k]·b[start + k], in four sums that the processor can work on at once. */
export function dotProduct(a: Float64Array, from: number, b: Float64Array, start: number, count: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    s0 += a[from + k] * b[start + k];
    s1 += a[from + k + 1] * b[start + k + 1];
    s2 += a[from + k + 2] * b[start + k + 2];
    s3 += a[from + k + 3] * b[start + k + 3];
  }
  for (; k < count; k++) s0 += a[from + k] * b[start + k];
  return s0 + s1 + s2 + s3;
}

export class Cholesky {
  /** The column of each row's first entry, and where column 0 of that row would be stored. */
  private readonly first: Int32Array;
  private readonly origin: Int32Array;
  private readonly lower: Float64Array;

  /** The nodes at which `held` is not 0 are left out: a solution is 0 there. */
  constructor({ size, offsets }: Elements, stencil: MeshStencil, held: Float64Array) {
    const [first, origin] = [new Int32Array(size), new Int32Array(size)];
    const couples = (row: number, at: number): boolean =>
      stencil[row * NEIGHBOURS + at] !== 0 && !held[row] && !held[row + offsets[at]];
    let stored = 0;
    for (let row = 0; row < size; row++) {
      let at = 0;
      while (offsets[at] < 0 && !couples(row, at)) at++;
      first[row] = row + offsets[at];
      origin[row] = stored - first[row];
      stored += 1 - offsets[at];
    }
    const lower = new Float64Array(stored);
    for (let row = 0; row < size; row++) {
      const rowOrigin = origin[row];
      for (let at = 0; offsets[at] <= 0; at++)
        if (couples(row, at)) lower[rowOrigin + row + offsets[at]] = stencil[row * NEIGHBOURS + at];
      for (let column = first[row]; column <= row; column++) {
        const from = Math.max(first[row], first[column]);
        const rest =
          lower[rowOrigin + column] - dotProduct(lower, rowOrigin + from, lower, origin[column] + from, column - from);
        // The diagonal is stored as its reciprocal, so that solving needs no division.
        lower[rowOrigin + column] =
          column < row ? rest * lower[origin[column] + column] : held[row] ? 0 : 1 / Math.sqrt(rest);
      }
    }
    [this.first, this.origin, this.lower] = [first, origin, lower];
  }

  solve(right: Float64Array): Float64Array {
    const { first, origin, lower } = this;
    const values = new Float64Array(right);
    for (let row = 0; row < values.length; row++) {
      const from = first[row];
      values[row] =
        (values[row] - dotProduct(lower, origin[row] + from, values, from, row - from)) * lower[origin[row] + row];
    }
    for (let row = values.length - 1; row >= 0; row--) {
      const rowOrigin = origin[row];
      const value = values[row] * lower[rowOrigin + row];
      values[row] = value;
      for (let column = first[row]; column < row; column++) values[column] -= value * lower[rowOrigin + column];
    }
    return values;
  }
}
