// AssemblyScript. The SIMD equivalents of `productsOf`, `factorize` and `solveLower` in math/dense.ts.
//
// A matrix lies row after row, `stride` bytes apart. Rows are taken four at a time, so that each number that is loaded
// serves several sums. engine/matrices.ts pads every matrix with zeros to fit that.
import { add, mul } from "./vector";

/** As in math/dense.ts. */
const DEPENDENT_ROW = 1e-14;

/** The sums of both lanes of `a` and of `b`, as one pair. */
function pairOfSums(a: v128, b: v128): v128 {
  return add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** The products of four rows of `a` with two rows of `b`, into a block of four rows and two columns. */
function multiplyBlock(a: usize, b: usize, stride: usize, out: usize, outStride: usize): void {
  let sum0u = f64x2.splat(0);
  let sum0v = sum0u;
  let sum1u = sum0u;
  let sum1v = sum0u;
  let sum2u = sum0u;
  let sum2v = sum0u;
  let sum3u = sum0u;
  let sum3v = sum0u;
  for (let at: usize = 0; at < stride; at += 16) {
    const u = v128.load(b + at);
    const v = v128.load(b + stride + at);
    let x = v128.load(a + at);
    sum0u = add(sum0u, mul(x, u));
    sum0v = add(sum0v, mul(x, v));
    x = v128.load(a + stride + at);
    sum1u = add(sum1u, mul(x, u));
    sum1v = add(sum1v, mul(x, v));
    x = v128.load(a + 2 * stride + at);
    sum2u = add(sum2u, mul(x, u));
    sum2v = add(sum2v, mul(x, v));
    x = v128.load(a + 3 * stride + at);
    sum3u = add(sum3u, mul(x, u));
    sum3v = add(sum3v, mul(x, v));
  }
  v128.store(out, pairOfSums(sum0u, sum0v));
  v128.store(out + outStride, pairOfSums(sum1u, sum1v));
  v128.store(out + 2 * outStride, pairOfSums(sum2u, sum2v));
  v128.store(out + 3 * outStride, pairOfSums(sum3u, sum3v));
}

/** The products of every row of `a` with the first `count` rows of `b`, which is an even number. */
export function multiply(
  a: usize,
  rows: usize,
  b: usize,
  count: usize,
  stride: usize,
  out: usize,
  outStride: usize,
  isLower: bool,
): void {
  for (let row: usize = 0; row < rows; row += 4)
    for (let column: usize = 0, end = isLower ? min(count, row + 4) : count; column < end; column += 2)
      multiplyBlock(a + row * stride, b + column * stride, stride, out + row * outStride + 8 * column, outStride);
}

const PRODUCTS = memory.data(32, 16);

/** Leaves in `PRODUCTS` the inner products of four rows with one other, over the bytes from `from` to `to`. */
function findProducts(rows: usize, other: usize, stride: usize, from: usize, to: usize): void {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let at = from; at < to; at += 16) {
    // An odd last entry has no partner.
    const u = at + 8 < to ? v128.load(other + at) : v128.load_zero<f64>(other + at);
    sum0 = add(sum0, mul(v128.load(rows + at), u));
    sum1 = add(sum1, mul(v128.load(rows + stride + at), u));
    sum2 = add(sum2, mul(v128.load(rows + 2 * stride + at), u));
    sum3 = add(sum3, mul(v128.load(rows + 3 * stride + at), u));
  }
  v128.store(PRODUCTS, pairOfSums(sum0, sum1));
  v128.store(PRODUCTS, pairOfSums(sum2, sum3), 16);
}

/** How many bytes at the start of four rows are all zero, in whole pairs and up to `most`. The factor is zero there too. */
function leadingZeros(rows: usize, stride: usize, most: usize): usize {
  let at: usize = 0;
  for (; at + 16 <= most; at += 16)
    for (let row = rows; row < rows + 4 * stride; row += stride) if (v128.any_true(v128.load(row + at))) return at;
  return at;
}

/** One step of `factorize`: the four rows from `first` on. Those above them must be done. */
export function factorizeRows(matrix: usize, first: usize, columns: usize, stride: usize): void {
  const rows = matrix + first * stride;
  const from = leadingZeros(rows, stride, 8 * min(first, columns));
  for (let column = from / 8; column < first + 4; column++) {
    const other = matrix + column * stride;
    findProducts(rows, other, stride, from, 8 * min(column, columns));
    for (let row = max(first, column); row < first + 4; row++) {
      const entry = matrix + row * stride + 8 * column;
      const rest = load<f64>(entry) - load<f64>(PRODUCTS + 8 * (row - first));
      const pivot = load<f64>(other + 8 * column);
      if (column >= columns) store<f64>(entry, rest);
      else if (column < row) store<f64>(entry, pivot > 0 ? rest / pivot : 0);
      else store<f64>(entry, rest > DEPENDENT_ROW * pivot ? Math.sqrt(rest) : 0);
    }
  }
}

/** Turns each of four rows v into L⁻¹·v, where the factor L has `size` rows. */
export function solveRows(factor: usize, size: usize, rows: usize, stride: usize): void {
  for (let column: usize = 0; column < size; column++) {
    const other = factor + column * stride;
    findProducts(rows, other, stride, 0, 8 * column);
    const pivot = load<f64>(other + 8 * column);
    for (let row: usize = 0; row < 4; row++) {
      const entry = rows + row * stride + 8 * column;
      store<f64>(entry, pivot > 0 ? (load<f64>(entry) - load<f64>(PRODUCTS + 8 * row)) / pivot : 0);
    }
  }
}
