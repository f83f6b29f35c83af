/**
 * An extraction's work on matrices of a hundred rows or so. It runs in kernels/matrices.ts, several
 * times as fast as its twins in math/dense.ts. The twins stand in where a host has no room for the kernels.
 */

import type { Rows } from "../math/dense.js";
import * as plain from "../math/dense.js";
import { mirrored, zeros } from "../math/dense.js";
import { kernelsIfAny, scratch } from "./wasm.js";

const roundedUp = (count: number, step: number): number => step * Math.ceil(count / step);

/** Lays rows out as the kernels take them: `width` apart, and with zeros up to a multiple of four rows. */
function layOut(rows: Rows, width: number, into: Float64Array, start = 0): void {
  into.fill(0, start, start + roundedUp(rows.length, 4) * width);
  for (let row = 0; row < rows.length; row++) into.set(rows[row], start + row * width);
}

/** The rows of a matrix that has been laid out. They share its memory. */
const rowsIn = (numbers: Float64Array, count: number, columns: number, width: number): Rows =>
  Array.from({ length: count }, (_, row) => numbers.subarray(row * width, row * width + columns));

/** A·Bᵀ: entry [i][j] is the inner product of row i of `a` with row j of `b`. */
export function productsOf(a: Rows, b: Rows): Rows {
  const kernels = kernelsIfAny();
  if (!kernels || a.length === 0) return plain.productsOf(a, b);
  const [width, height, count] = [roundedUp(a[0].length, 2), roundedUp(a.length, 4), roundedUp(b.length, 4)];
  // A product with itself is symmetric, so half of it will do.
  const isGram = a === b;
  const [startOfB, startOfProducts] = [isGram ? 0 : height * width, (height + (isGram ? 0 : count)) * width];
  const numbers = scratch(startOfProducts + height * count);
  layOut(a, width, numbers);
  if (!isGram) layOut(b, width, numbers, startOfB);
  const at = (start: number): number => numbers.byteOffset + 8 * start;
  kernels.multiply(at(0), height, at(startOfB), count, 8 * width, at(startOfProducts), 8 * count, isGram);
  const products = rowsIn(numbers.slice(startOfProducts), a.length, b.length, count);
  return isGram ? mirrored(products) : products;
}

/** Writes the products of a matrix with two vectors into `into` from the index `start` on, as a pair for each row. */
export type PairMultiplier = (u: Float64Array, v: Float64Array, into: number[], start?: number) => void;

/** For a real matrix that multiplies many complex vectors. Its rows are laid out only once. */
export function pairMultiplierOf(matrix: Rows): PairMultiplier {
  const kernels = kernelsIfAny();
  if (!kernels || matrix.length === 0)
    return (u, v, into, start = 0) => {
      for (const [row, [ofU, ofV]] of plain.productsOf(matrix, [u, v]).entries())
        into.splice(start + 2 * row, 2, ofU, ofV);
    };
  const [width, height] = [roundedUp(matrix[0].length, 2), roundedUp(matrix.length, 4)];
  // Two more rows are for the vectors.
  const laidOut = new Float64Array((height + 2) * width);
  layOut(matrix, width, laidOut);
  return (u, v, into, start = 0) => {
    const numbers = scratch(laidOut.length + 2 * height);
    numbers.set(laidOut);
    numbers.set(u, height * width);
    numbers.set(v, (height + 1) * width);
    const base = numbers.byteOffset;
    kernels.multiply(base, height, base + 8 * height * width, 2, 8 * width, base + 8 * laidOut.length, 16, false);
    for (let at = 0; at < 2 * matrix.length; at++) into[start + at] = numbers[laidOut.length + at];
  };
}

/**
 * What is left of a symmetric matrix once its first `count` unknowns are eliminated. Only lower triangles are read and
 * written, so a row may end at the diagonal.
 */
export function schurComplementOf(matrix: Rows, count: number): Rows {
  const [kernels, width] = [kernelsIfAny(), roundedUp(matrix.length, 4)];
  const numbers = kernels ? scratch(width * width) : new Float64Array(width * width);
  layOut(matrix, width, numbers);
  if (kernels)
    for (let row = 0; row < width; row += 4) kernels.factorizeRows(numbers.byteOffset, row, count, 8 * width);
  else plain.factorize(rowsIn(numbers, width, width, width), count);
  return rowsIn(numbers.slice(count * width + count), matrix.length - count, matrix.length - count, width);
}

/** Of a positive definite matrix A, from its lower triangle. The Schur complement of A in [A, 1; 1, 0] is −A⁻¹. */
export function inverseOf(matrix: Rows): Rows {
  const identity = zeros(matrix.length);
  for (const [at, row] of identity.entries()) row[at] = 1;
  const inverse = schurComplementOf([...matrix, ...identity], matrix.length);
  for (const [at, row] of inverse.entries()) for (let column = 0; column <= at; column++) row[column] = -row[column];
  return mirrored(inverse);
}

/** Makes correlated errors independent and of unit variance, with the Cholesky factor L of their covariance. */
export interface Whitener {
  /** Only its lower triangle counts. */
  factor: Rows;
  /** L⁻¹·v for each vector v. */
  whitened(vectors: Rows): Rows;
}

/** Only the lower triangle of the covariance is read. */
export function whitenerOf(covariance: Rows): Whitener {
  const kernels = kernelsIfAny();
  if (!kernels) {
    const factor = plain.factorize(covariance.map((row) => row.slice()));
    return { factor, whitened: (vectors) => vectors.map((vector) => plain.solveLower(factor, vector.slice())) };
  }
  const size = covariance.length;
  const width = roundedUp(size, 4);
  const factored = scratch(width * width);
  layOut(covariance, width, factored);
  for (let row = 0; row < width; row += 4) kernels.factorizeRows(factored.byteOffset, row, size, 8 * width);
  const laidOut = factored.slice();
  return {
    factor: rowsIn(laidOut, size, size, width),
    whitened(vectors) {
      const numbers = scratch(laidOut.length + roundedUp(vectors.length, 4) * width);
      numbers.set(laidOut);
      layOut(vectors, width, numbers, laidOut.length);
      for (let row = 0; row < vectors.length; row += 4)
        kernels.solveRows(numbers.byteOffset, size, numbers.byteOffset + 8 * (laidOut.length + row * width), 8 * width);
      return rowsIn(numbers.slice(laidOut.length), vectors.length, size, width);
    },
  };
}
