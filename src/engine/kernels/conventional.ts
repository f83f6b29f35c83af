// AssemblyScript. The hottest loop of a run: the twin of `embed` followed by `conventionalZo`.
import { start } from "./columns";
import {
  add,
  COLUMN,
  constant,
  imaginaryOf,
  mul,
  norm,
  ONE,
  PAIR,
  productIm,
  productRe,
  put,
  putRoot,
  realOf,
  rootScale,
  sub,
} from "./vector";

// Constants are copied to fixed addresses, which spares the loop the registers for them.
const CONSTANTS = memory.data(5 * (PAIR as i32), 16);
const S11 = CONSTANTS;
const CROSS = CONSTANTS + PAIR;
const ABOVE = CONSTANTS + 2 * PAIR;
const BELOW = CONSTANTS + 3 * PAIR;
const ADMITTANCE = CONSTANTS + 4 * PAIR;
const LAG = 6 * PAIR;
const QUOTIENTS = memory.data(COLUMN as i32, 16);
const SCALES = memory.data(COLUMN as i32, 16);

function timesRe(a: usize, b: usize): v128 {
  return productRe(realOf(a), imaginaryOf(a), realOf(b), imaginaryOf(b));
}

function timesIm(a: usize, b: usize): v128 {
  return productIm(realOf(a), imaginaryOf(a), realOf(b), imaginaryOf(b));
}

/**
 * √((P² − above)/(M² − below))·admittance − 1, where P = p0 + s11·p1 + cross·p2 and M likewise. `operands` lists
 * those six columns and then the five constants. engine/fused.ts derives them.
 */
export function conventionalError(out: usize, operands: usize): void {
  for (let index: usize = 0; index < 5; index++) {
    const pair = start(load<u32>(operands + 4 * index, 24));
    put(CONSTANTS + index * PAIR, realOf(pair), imaginaryOf(pair));
  }
  const p0 = load<usize>(operands);
  const p1 = load<usize>(operands, 4);
  const p2 = load<usize>(operands, 8);
  const m0 = load<usize>(operands, 12);
  const m1 = load<usize>(operands, 16);
  const m2 = load<usize>(operands, 20);
  // Three stages work on different trials in one loop, so that the slow square roots overlap the multiplications.
  for (let at: usize = 0; at < COLUMN + 2 * LAG; at += PAIR) {
    if (at - LAG < COLUMN) rootScale(SCALES + at - LAG, realOf(QUOTIENTS + at - LAG));
    if (at >= 2 * LAG) {
      const root = QUOTIENTS + at - 2 * LAG;
      putRoot(root, realOf(root), imaginaryOf(root), SCALES + at - 2 * LAG);
      put(out + at - 2 * LAG, sub(timesRe(ADMITTANCE, root), constant(ONE)), timesIm(ADMITTANCE, root));
    }
    if (at >= COLUMN) continue;
    const pRe = add(add(realOf(p0 + at), timesRe(S11, p1 + at)), timesRe(CROSS, p2 + at));
    const pIm = add(add(imaginaryOf(p0 + at), timesIm(S11, p1 + at)), timesIm(CROSS, p2 + at));
    const aboveRe = sub(productRe(pRe, pIm, pRe, pIm), realOf(ABOVE));
    const aboveIm = sub(mul(add(pRe, pRe), pIm), imaginaryOf(ABOVE));
    const mRe = add(add(realOf(m0 + at), timesRe(S11, m1 + at)), timesRe(CROSS, m2 + at));
    const mIm = add(add(imaginaryOf(m0 + at), timesIm(S11, m1 + at)), timesIm(CROSS, m2 + at));
    const belowRe = sub(productRe(mRe, mIm, mRe, mIm), realOf(BELOW));
    const minusBelowIm = sub(imaginaryOf(BELOW), mul(add(mRe, mRe), mIm));
    const re = productRe(aboveRe, aboveIm, belowRe, minusBelowIm);
    const im = productIm(aboveRe, aboveIm, belowRe, minusBelowIm);
    put(QUOTIENTS + at, re, im);
    put(SCALES + at, f64x2.sqrt(norm(re, im)), norm(belowRe, minusBelowIm));
  }
}
