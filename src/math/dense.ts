/** Real symmetric matrices of up to some hundred rows. These are the hot loops of an extraction. */

import { EigenvalueDecomposition, Matrix } from "ml-matrix";

export type Rows = Float64Array[];

/** The rows share one buffer, which is far quicker to allocate than one for each. */
export function zeros(rows: number, columns = rows): Rows {
  const buffer = new ArrayBuffer(8 * rows * columns);
  const matrix: Rows = [];
  for (let row = 0; row < rows; row++) matrix.push(new Float64Array(buffer, 8 * row * columns, columns));
  return matrix;
}

/** The inner product of the first `count` entries. */
export function inner(a: Float64Array, b: Float64Array, count = a.length): number {
  let even = 0;
  let odd = 0;
  let at = 0;
  for (; at + 1 < count; at += 2) {
    even += a[at] * b[at];
    odd += a[at + 1] * b[at + 1];
  }
  return even + odd + (at < count ? a[at] * b[at] : 0);
}

/**
 * The products of the first `count` rows with two vectors, such as the parts of a complex one. They are written to
 * `into` from `start` on, a pair for each row. Taking four rows at a time is twice as fast as `inner`, since each entry of
 * the vectors is read once for all four.
 */
export function timesPair(
  matrix: Rows,
  u: Float64Array,
  v: Float64Array,
  into: number[],
  start = 0,
  count = matrix.length,
): void {
  let row = 0;
  for (; row + 3 < count; row += 4) {
    const [a, b, c, d] = [matrix[row], matrix[row + 1], matrix[row + 2], matrix[row + 3]];
    let [au, av, bu, bv, cu, cv, du, dv] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let at = 0; at < u.length; at++) {
      const x = u[at];
      const y = v[at];
      au += a[at] * x;
      av += a[at] * y;
      bu += b[at] * x;
      bv += b[at] * y;
      cu += c[at] * x;
      cv += c[at] * y;
      du += d[at] * x;
      dv += d[at] * y;
    }
    const sums = [au, av, bu, bv, cu, cv, du, dv];
    for (let at = 0; at < sums.length; at++) into[start + 2 * row + at] = sums[at];
  }
  for (; row < count; row++) {
    into[start + 2 * row] = inner(matrix[row], u);
    into[start + 2 * row + 1] = inner(matrix[row], v);
  }
}

/** Adds `factor` times the first `count` entries of `source` to `target`. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array, count = source.length): void {
  for (let at = 0; at < count; at++) target[at] += factor * source[at];
}

export function times(matrix: Rows, vector: Float64Array): Float64Array {
  const result = new Float64Array(matrix.length);
  for (let row = 0; row < matrix.length; row++) result[row] = inner(matrix[row], vector);
  return result;
}

/** vᵀ·A·v. */
export function quadraticForm(matrix: Rows, vector: Float64Array): number {
  let total = 0;
  for (let row = 0; row < matrix.length; row++)
    total += vector[row] * (2 * inner(matrix[row], vector, row) + matrix[row][row] * vector[row]);
  return total;
}

/** Adds weight·v·vᵀ to the lower triangle. */
export function addOuterProduct(matrix: Rows, weight: number, vector: Float64Array): void {
  for (let row = 0; row < vector.length; row++)
    if (vector[row] !== 0) addScaled(matrix[row], weight * vector[row], vector, row + 1);
}

/** Adds weight·A·Aᵀ to the lower triangle. */
export function addGram(matrix: Rows, weight: number, rows: Rows): void {
  const products: number[] = [];
  for (let row = 0; row < rows.length; row += 2) {
    const next = Math.min(row + 1, rows.length - 1);
    timesPair(rows, rows[row], rows[next], products, 0, next + 1);
    for (let column = 0; column <= row; column++) matrix[row][column] += weight * products[2 * column];
    if (next > row)
      for (let column = 0; column <= next; column++) matrix[next][column] += weight * products[2 * column + 1];
  }
}

/** Copies the lower triangle onto the upper one, in place. */
export function mirrored(matrix: Rows): Rows {
  for (let row = 0; row < matrix.length; row++)
    for (let column = 0; column < row; column++) matrix[column][row] = matrix[row][column];
  return matrix;
}

/** A pivot under this fraction of its diagonal element is rounding, and its row depends on the earlier ones. */
const DEPENDENT_ROW = 1e-14;

/**
 * Turns the lower triangle into Cholesky's factor L, in place. A dependent row gets a pivot of 0. With fewer `columns`
 * it stops there, and leaves the Schur complement of the rows so far in the lower triangle of the rest.
 */
export function factorize(matrix: Rows, columns = matrix.length): Rows {
  for (let row = 0; row < matrix.length; row++) {
    const entries = matrix[row];
    for (let column = 0; column <= row; column++) {
      const rest = entries[column] - inner(entries, matrix[column], Math.min(column, columns));
      if (column >= columns) entries[column] = rest;
      else if (column < row) entries[column] = matrix[column][column] > 0 ? rest / matrix[column][column] : 0;
      else entries[column] = rest > DEPENDENT_ROW * entries[column] ? Math.sqrt(rest) : 0;
    }
  }
  return matrix;
}

/** L⁻¹·v, in place. */
export function solveLower(factor: Rows, vector: Float64Array): Float64Array {
  for (let row = 0; row < factor.length; row++)
    vector[row] = factor[row][row] > 0 ? (vector[row] - inner(factor[row], vector, row)) / factor[row][row] : 0;
  return vector;
}

/** L⁻ᵀ·v, in place. */
export function solveUpper(factor: Rows, vector: Float64Array): Float64Array {
  for (let row = factor.length - 1; row >= 0; row--) {
    vector[row] = factor[row][row] > 0 ? vector[row] / factor[row][row] : 0;
    addScaled(vector, -vector[row], factor[row], row);
  }
  return vector;
}

/**
 * Adds factors[k]·lower[k] to the first `count` entries of `target`, for k from `first` up to `end`. The rows of `lower`
 * end at its diagonal. Taking four at a time halves the time, since `target` is read and written less often.
 */
function addRows(
  target: Float64Array,
  factors: Float64Array,
  lower: Rows,
  first: number,
  end: number,
  count: number,
): void {
  let k = first;
  for (; k + 3 < end; k += 4) {
    const [a, b, c, d] = [lower[k], lower[k + 1], lower[k + 2], lower[k + 3]];
    const [p, q, r, s] = [factors[k], factors[k + 1], factors[k + 2], factors[k + 3]];
    const length = Math.min(count, k + 4);
    for (let at = 0; at < length; at++) target[at] += p * a[at] + q * b[at] + r * c[at] + s * d[at];
  }
  for (; k < end; k++) addScaled(target, factors[k], lower[k], Math.min(count, k + 1));
}

/** (L·Lᵀ)⁻¹, as L⁻ᵀ·L⁻¹. */
export function inverseFromFactor(factor: Rows): Rows {
  const size = factor.length;
  const [lowerInverse, inverse, factors] = [zeros(size), zeros(size), new Float64Array(size)];
  for (const [row, entries] of lowerInverse.entries()) {
    const pivot = factor[row][row];
    if (!(pivot > 0)) continue;
    entries[row] = 1 / pivot;
    for (let above = 0; above < row; above++) factors[above] = -factor[row][above] / pivot;
    addRows(entries, factors, lowerInverse, 0, row, row);
  }
  for (let row = 0; row < size; row++) {
    for (let below = row; below < size; below++) factors[below] = lowerInverse[below][row];
    addRows(inverse[row], factors, lowerInverse, row, size, row + 1);
  }
  return mirrored(inverse);
}

/** The eigenvalues of a symmetric matrix, with a unit eigenvector for each. */
export function eigenOf(matrix: Rows): { values: number[]; vectors: Rows } {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(matrix), {
    assumeSymmetric: true,
  });
  const vectors = zeros(matrix.length);
  for (const [at, vector] of vectors.entries()) vector.set(eigenvectorMatrix.getColumn(at));
  return { values: realEigenvalues, vectors };
}
