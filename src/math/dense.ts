/** Real matrices, most of them symmetric. engine/matrices.ts has quicker forms for large ones. */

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

/** A·Bᵀ: entry [i][j] is the inner product of row i of `a` with row j of `b`. */
export const productsOf = (a: Rows, b: Rows): Rows => a.map((row) => times(b, row));

export function transposed(matrix: Rows): Rows {
  const columns = zeros(matrix[0]?.length ?? 0, matrix.length);
  for (let row = 0; row < matrix.length; row++)
    for (let column = 0; column < columns.length; column++) columns[column][row] = matrix[row][column];
  return columns;
}

export const difference = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, at) => value - b[at]);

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

/** The eigenvalues of a symmetric matrix, with a unit eigenvector for each. */
export function eigenOf(matrix: Rows): { values: number[]; vectors: Rows } {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(matrix), {
    assumeSymmetric: true,
  });
  const vectors = zeros(matrix.length);
  for (const [at, vector] of vectors.entries()) vector.set(eigenvectorMatrix.getColumn(at));
  return { values: realEigenvalues, vectors };
}
