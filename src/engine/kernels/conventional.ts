// AssemblyScript. The hottest loop of a run: the SIMD equivalent of `embed` followed by `conventionalZo`.
// experiment/fused.ts derives the three forms and lists their operands.
import { Operation, start } from "./columns";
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
const NUMERATOR_CONSTANT = CONSTANTS + 2 * PAIR;
const DENOMINATOR_CONSTANT = CONSTANTS + 3 * PAIR;
const ADMITTANCE = CONSTANTS + 4 * PAIR;
const QUOTIENTS = memory.data(COLUMN as i32, 16);
const SCALES = memory.data(COLUMN as i32, 16);
const LAG = 6 * PAIR;

function timesRe(pair: usize, re: v128, im: v128): v128 {
  return productRe(realOf(pair), imaginaryOf(pair), re, im);
}

function timesIm(pair: usize, re: v128, im: v128): v128 {
  return productIm(realOf(pair), imaginaryOf(pair), re, im);
}

/**
 * Stores z² − subtrahend. V8 delays arithmetic until a store needs it, so storing partial results early keeps the loop
 * from running out of registers.
 */
function putSquareMinus(pair: usize, re: v128, im: v128, subtrahendRe: v128, subtrahendIm: v128): void {
  put(pair, sub(productRe(re, im, re, im), subtrahendRe), sub(mul(add(re, re), im), subtrahendIm));
}

function putExpanded(pair: usize, c0: usize, c1: usize, c2: usize, subtrahend: usize): void {
  const re = add(
    add(realOf(c0), timesRe(S11, realOf(c1), imaginaryOf(c1))),
    timesRe(CROSS, realOf(c2), imaginaryOf(c2)),
  );
  const im = add(
    add(imaginaryOf(c0), timesIm(S11, realOf(c1), imaginaryOf(c1))),
    timesIm(CROSS, realOf(c2), imaginaryOf(c2)),
  );
  putSquareMinus(pair, re, im, realOf(subtrahend), imaginaryOf(subtrahend));
}

/** Here S11 is u, and the numerator is already divided by Zo². */
function putUniform(pair: usize, c0: usize, c1: usize, subtrahend: usize): void {
  const re = add(realOf(c0), timesRe(S11, realOf(c1), imaginaryOf(c1)));
  const im = add(imaginaryOf(c0), timesIm(S11, realOf(c1), imaginaryOf(c1)));
  putSquareMinus(pair, re, im, realOf(subtrahend), imaginaryOf(subtrahend));
}

/**
 * The numerator and the denominator of (5). Here NUMERATOR_CONSTANT is Zr² and DENOMINATOR_CONSTANT is the line's S21.
 */
function putDirect(
  numerator: usize,
  denominator: usize,
  a11: usize,
  a22: usize,
  b22: usize,
  back: usize,
  across: usize,
): void {
  const bRe = realOf(b22);
  const bIm = imaginaryOf(b22);
  const innerRe = add(realOf(S11), timesRe(CROSS, bRe, bIm));
  const innerIm = add(imaginaryOf(S11), timesIm(CROSS, bRe, bIm));
  const dRe = sub(sub(constant(ONE), timesRe(S11, bRe, bIm)), timesRe(a22, innerRe, innerIm));
  const dIm = f64x2.neg(add(timesIm(S11, bRe, bIm), timesIm(a22, innerRe, innerIm)));
  put(denominator, dRe, dIm);
  const nRe = add(timesRe(a11, dRe, dIm), timesRe(back, innerRe, innerIm));
  const nIm = add(timesIm(a11, dRe, dIm), timesIm(back, innerRe, innerIm));
  put(numerator, nRe, nIm);
  const wRe = timesRe(DENOMINATOR_CONSTANT, realOf(across), imaginaryOf(across));
  const wIm = timesIm(DENOMINATOR_CONSTANT, realOf(across), imaginaryOf(across));
  const subtrahendRe = productRe(wRe, wIm, wRe, wIm);
  const subtrahendIm = mul(add(wRe, wRe), wIm);
  putSquareMinus(denominator, sub(dRe, nRe), sub(dIm, nIm), subtrahendRe, subtrahendIm);
  putSquareMinus(numerator, add(dRe, nRe), add(dIm, nIm), subtrahendRe, subtrahendIm);
  put(
    numerator,
    timesRe(NUMERATOR_CONSTANT, realOf(numerator), imaginaryOf(numerator)),
    timesIm(NUMERATOR_CONSTANT, realOf(numerator), imaginaryOf(numerator)),
  );
}

/** `operands` lists five constants, then the columns. Callers pass `form` as a literal. */
export function conventionalError(form: Operation, out: usize, operands: usize): void {
  for (let index: usize = 0; index < 5; index++) {
    const pair = start(load<u32>(operands + 4 * index));
    put(CONSTANTS + index * PAIR, realOf(pair), imaginaryOf(pair));
  }
  const c0 = load<usize>(operands, 20);
  const c1 = load<usize>(operands, 24);
  const c2 = load<usize>(operands, 28);
  const c3 = load<usize>(operands, 32);
  const c4 = load<usize>(operands, 36);
  const c5 = load<usize>(operands, 40);
  // Four stages work on different trials in one loop, so that the slow square roots overlap the multiplications.
  for (let at: usize = 0; at < COLUMN + 3 * LAG; at += PAIR) {
    if (at < COLUMN) {
      if (form === Operation.ConventionalDirect)
        putDirect(QUOTIENTS + at, SCALES + at, c0 + at, c1 + at, c2 + at, c3 + at, c4 + at);
      else if (form === Operation.ConventionalUniform) {
        putUniform(QUOTIENTS + at, c0 + at, c1 + at, NUMERATOR_CONSTANT);
        putUniform(SCALES + at, c2 + at, c3 + at, DENOMINATOR_CONSTANT);
      } else {
        putExpanded(QUOTIENTS + at, c0 + at, c1 + at, c2 + at, NUMERATOR_CONSTANT);
        putExpanded(SCALES + at, c3 + at, c4 + at, c5 + at, DENOMINATOR_CONSTANT);
      }
    }
    if (at - LAG < COLUMN) divide(QUOTIENTS + at - LAG, SCALES + at - LAG);
    if (at - 2 * LAG < COLUMN) rootScale(SCALES + at - 2 * LAG, realOf(QUOTIENTS + at - 2 * LAG));
    if (at >= 3 * LAG) finish(form, out + at - 3 * LAG, QUOTIENTS + at - 3 * LAG, SCALES + at - 3 * LAG);
  }
}

/**
 * Leaves numerator·conj(denominator) in the first pair. The second gets the magnitude of that and |denominator|², as
 * `rootScale` takes them.
 */
function divide(numerator: usize, denominator: usize): void {
  const aRe = realOf(numerator);
  const aIm = imaginaryOf(numerator);
  const bRe = realOf(denominator);
  const bIm = imaginaryOf(denominator);
  const re = add(mul(aRe, bRe), mul(aIm, bIm));
  const im = sub(mul(aIm, bRe), mul(aRe, bIm));
  put(numerator, re, im);
  put(denominator, f64x2.sqrt(norm(re, im)), norm(bRe, bIm));
}

function finish(form: Operation, out: usize, quotient: usize, scale: usize): void {
  const re = realOf(quotient);
  const im = imaginaryOf(quotient);
  let rootRe = realOf(scale);
  let rootIm = mul(im, imaginaryOf(scale));
  if (i64x2.bitmask(re) !== 0) {
    putRoot(out, re, im, scale);
    rootRe = realOf(out);
    rootIm = imaginaryOf(out);
  }
  if (form === Operation.ConventionalUniform) put(out, sub(rootRe, constant(ONE)), rootIm);
  else put(out, sub(timesRe(ADMITTANCE, rootRe, rootIm), constant(ONE)), timesIm(ADMITTANCE, rootRe, rootIm));
}
