// AssemblyScript. Two doubles at a time, and the elementary functions that WebAssembly lacks.

/** Trials in a column. A column holds them in pairs: two real parts, then two imaginary parts. */
export const TILE: i32 = 200;
export const PAIR: usize = 32;
export const COLUMN: usize = (TILE as usize) * 16;

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
export function realOf(pair: usize): v128 {
  return v128.load(pair);
}
export function imaginaryOf(pair: usize): v128 {
  return v128.load(pair, 16);
}
export function put(pair: usize, re: v128, im: v128): void {
  v128.store(pair, re);
  v128.store(pair, im, 16);
}
export function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return sub(mul(aRe, bRe), mul(aIm, bIm));
}
export function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return add(mul(aRe, bIm), mul(aIm, bRe));
}
export function norm(re: v128, im: v128): v128 {
  return add(mul(re, re), mul(im, im));
}

/** V8 builds a vector literal anew at each use, which is slower than loading it. */
export function constant(address: usize): v128 {
  return v128.load_splat<f64>(address);
}
export const ONE = memory.data<f64>([1]);
export const HALF = memory.data<f64>([0.5]);
const SIGN = memory.data<u64>([0x8000000000000000]);
const LN_2 = memory.data<f64>([Math.LN2]);
const PI = memory.data<f64>([Math.PI]);
const ROOT_HALF = memory.data<f64>([Math.SQRT1_2]);
const FRACTION = memory.data<u64>([0x000fffffffffffff]);
/** 1.5·2⁵²: a whole number added to this stands in the low bits of the sum. */
export const SHIFTER = memory.data<f64>([6755399441055744]);
const EXPONENT_LIMIT = memory.data<f64>([700]);
const TINY = memory.data<f64>([1e-300]);

export function magnitude(x: v128): v128 {
  return v128.andnot(x, constant(SIGN));
}

// Taylor coefficients. On the reduced arguments below, the first term left out is near 1e-16 or less.
const EXP = memory.data(96, 8);
const SINE = memory.data(96, 8);
const COSINE = memory.data(96, 8);
const ODD_RECIPROCALS = memory.data(96, 8);

function factorial(n: i32): f64 {
  let product: f64 = 1;
  for (let factor = 2; factor <= n; factor++) product *= factor as f64;
  return product;
}

for (let n = 0; n < 12; n++) {
  const sign: f64 = n % 2 ? -1 : 1;
  store<f64>(EXP + 8 * n, 1 / factorial(n));
  store<f64>(SINE + 8 * n, sign / factorial(2 * n + 1));
  store<f64>(COSINE + 8 * n, sign / factorial(2 * n));
  store<f64>(ODD_RECIPROCALS + 8 * n, 1 / ((2 * n + 1) as f64));
}

function fourTerms(table: usize, x: v128, xx: v128): v128 {
  const low = add(constant(table), mul(constant(table + 8), x));
  return add(low, mul(add(constant(table + 16), mul(constant(table + 24), x)), xx));
}

function eightTerms(table: usize, x: v128): v128 {
  const xx = mul(x, x);
  return add(fourTerms(table, x, xx), mul(mul(xx, xx), fourTerms(table + 32, x, xx)));
}

function twelveTerms(table: usize, x: v128): v128 {
  const xx = mul(x, x);
  return add(fourTerms(table, x, xx), mul(mul(xx, xx), eightTerms(table + 32, x)));
}

export function exponential(x: v128): v128 {
  const limit = constant(EXPONENT_LIMIT);
  const bounded = f64x2.pmin(f64x2.pmax(x, f64x2.neg(limit)), limit);
  const twos = f64x2.nearest(f64x2.div(bounded, constant(LN_2)));
  const root = twelveTerms(EXP, mul(sub(bounded, mul(twos, constant(LN_2))), constant(HALF)));
  return mul(mul(root, root), i64x2.add(constant(ONE), i64x2.shl(add(twos, constant(SHIFTER)), 52)));
}

/** For finite x > 0: with x = m·2ⁿ and m within √2 of 1, n·ln 2 + 2·atanh((m − 1)/(m + 1)). */
export function logarithm(x: v128): v128 {
  const shifted = i64x2.sub(x, constant(ROOT_HALF));
  const m = i64x2.add(v128.and(shifted, constant(FRACTION)), constant(ROOT_HALF));
  const biased = i64x2.shr_u(i64x2.add(shifted, constant(ONE)), 52);
  const twos = sub(i64x2.add(biased, constant(SHIFTER)), constant(memory.data<f64>([6755399441056767])));
  const s = f64x2.div(sub(m, constant(ONE)), add(m, constant(ONE)));
  return add(mul(twos, constant(LN_2)), mul(add(s, s), twelveTerms(ODD_RECIPROCALS, mul(s, s))));
}

/** atan2, by halving the angle from the nearer real half-axis three times. */
export function angle(re: v128, im: v128): v128 {
  // A calibration's residual phases are nearly always so small that they need no halving.
  if (i64x2.all_true(f64x2.lt(magnitude(im), mul(re, constant(memory.data<f64>([0.1])))))) {
    const slope = f64x2.div(im, re);
    return mul(slope, eightTerms(ODD_RECIPROCALS, v128.xor(mul(slope, slope), constant(SIGN))));
  }
  let side = magnitude(re);
  side = add(side, f64x2.sqrt(norm(side, im)));
  side = add(side, f64x2.sqrt(norm(side, im)));
  side = add(side, f64x2.sqrt(norm(side, im)));
  const t = f64x2.div(im, side);
  const series = twelveTerms(ODD_RECIPROCALS, v128.xor(mul(t, t), constant(SIGN)));
  const acute = mul(mul(t, constant(memory.data<f64>([8]))), series);
  const halfTurn = v128.or(constant(PI), v128.and(im, constant(SIGN)));
  return v128.bitselect(sub(halfTurn, acute), acute, f64x2.lt(re, f64x2.splat(0)));
}

/** Stores radius·e^(2πj·turns), by doubling a quarter of the angle twice. */
export function putPolar(pair: usize, radius: v128, turns: v128): void {
  const x = mul(sub(turns, f64x2.nearest(turns)), constant(memory.data<f64>([Math.PI / 2])));
  const sine = mul(x, eightTerms(SINE, mul(x, x)));
  const cosine = eightTerms(COSINE, mul(x, x));
  const re = productRe(cosine, sine, cosine, sine);
  const im = mul(add(sine, sine), cosine);
  put(pair, mul(radius, productRe(re, im, re, im)), mul(radius, mul(add(im, im), re)));
}

/**
 * The first half of √((re + j·im)/weight). `scale` holds |re + j·im| and the weight, and is left with the root's
 * larger part and the factor that turns im into its smaller part.
 */
export function rootScale(scale: usize, re: v128): void {
  const weight = imaginaryOf(scale);
  const twice = add(realOf(scale), magnitude(re));
  // The floor gives 0 its root, 0, while a weight of 0 still gives 0/0.
  const divisor = f64x2.sqrt(f64x2.pmax(mul(twice, add(weight, weight)), constant(TINY)));
  const factor = f64x2.div(weight, mul(divisor, weight));
  put(scale, mul(twice, factor), factor);
}

/** The second half: stores the root with Re ≥ 0. */
export function putRoot(pair: usize, re: v128, im: v128, scale: usize): void {
  const larger = realOf(scale);
  const smaller = mul(im, imaginaryOf(scale));
  const left = f64x2.lt(re, f64x2.splat(0));
  const signed = v128.or(larger, v128.and(f64x2.lt(im, f64x2.splat(0)), constant(SIGN)));
  put(pair, v128.bitselect(magnitude(smaller), larger, left), v128.bitselect(signed, smaller, left));
}
