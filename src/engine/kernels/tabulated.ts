// AssemblyScript. The logarithm and the phasor of a uniform draw, each from a table and a short series. Drawing is half
// of a kit's trial, and these take half the operations of the general forms in vector.ts.
import { add, constant, mul, ONE, productIm, productRe, put, SHIFTER, sub } from "./vector";

/** Of the two lanes' entries in a table of pairs: the first members, or the second. `places` has the indices in its low words. */
function entries(table: usize, places: v128, mask: i32, second: bool): v128 {
  const a = v128.load(table + ((i32x4.extract_lane(places, 0) & mask) << 4));
  const b = v128.load(table + ((i32x4.extract_lane(places, 2) & mask) << 4));
  return second ? f64x2.shuffle(a, b, 1, 3) : f64x2.shuffle(a, b, 0, 2);
}

const ANGLES = 512;
const PHASORS = memory.data(16 * ANGLES, 16);
const ANGLE_TERMS = memory.data<f64>([512, Math.PI / 256, -1.0 / 6, 1.0 / 120, -0.5, 1.0 / 24]);

for (let step = 0; step < ANGLES; step++) {
  const angle = (2 * Math.PI * (step as f64)) / (ANGLES as f64);
  store<f64>(PHASORS + 16 * step, Math.cos(angle));
  store<f64>(PHASORS + 16 * step, Math.sin(angle), 8);
}

/** Stores radius·e^(2πj·turns). What the table leaves is under 0.0062 rad, so the first term left out is under 1e-16. */
export function putDrawn(pair: usize, radius: v128, turns: v128): void {
  const steps = mul(turns, constant(ANGLE_TERMS));
  const rounded = add(steps, constant(SHIFTER));
  const x = mul(sub(steps, sub(rounded, constant(SHIFTER))), constant(ANGLE_TERMS + 8));
  const xx = mul(x, x);
  const sine = add(x, mul(mul(x, xx), add(constant(ANGLE_TERMS + 16), mul(xx, constant(ANGLE_TERMS + 24)))));
  const cosine = add(constant(ONE), mul(xx, add(constant(ANGLE_TERMS + 32), mul(xx, constant(ANGLE_TERMS + 40)))));
  const re = entries(PHASORS, rounded, ANGLES - 1, false);
  const im = entries(PHASORS, rounded, ANGLES - 1, true);
  put(pair, mul(radius, productRe(re, im, cosine, sine)), mul(radius, productIm(re, im, cosine, sine)));
}

const MANTISSAS = 512;
/** For each c = 1 + k/512: 1/c and −2·ln c. */
const LOGARITHMS = memory.data(16 * MANTISSAS, 16);
/** Half a step of the table, the bits that rounding to it keeps, and the fraction's. */
const BITS = memory.data<u64>([0x0000040000000000, 0xfffff80000000000, 0x000fffffffffffff]);
/** 1.5·2⁵² plus the exponent's bias, −2·ln 2, and the series of −2·ln(1 + r). */
const LOG_TERMS = memory.data<f64>([6755399441056767, -2 * Math.LN2, -2, 1, -2.0 / 3, 0.5, -0.4]);

for (let step = 0; step < MANTISSAS; step++) {
  const c = 1 + (step as f64) / (MANTISSAS as f64);
  store<f64>(LOGARITHMS + 16 * step, 1 / c);
  store<f64>(LOGARITHMS + 16 * step, -2 * Math.log(c), 8);
}

/** −2·ln u for 0 < u < 1. With u = 2ⁿ·c·(1 + r), |r| is under 0.001, so the first term left out is under 1e-18. */
export function squaredRadius(u: v128): v128 {
  const rounded = v128.and(i64x2.add(u, constant(BITS)), constant(BITS + 8));
  const places = i64x2.shr_u(rounded, 43);
  const twos = sub(i64x2.add(i64x2.shr_u(rounded, 52), constant(SHIFTER)), constant(LOG_TERMS));
  // Subtracting n from the exponent of u gives c·(1 + r), and from that of its rounded value c itself.
  const c = v128.or(v128.and(rounded, constant(BITS + 16)), constant(ONE));
  const r = mul(sub(i64x2.add(i64x2.sub(u, rounded), c), c), entries(LOGARITHMS, places, MANTISSAS - 1, false));
  const rr = mul(r, r);
  const high = add(add(constant(LOG_TERMS + 32), mul(r, constant(LOG_TERMS + 40))), mul(rr, constant(LOG_TERMS + 48)));
  const series = mul(r, add(add(constant(LOG_TERMS + 16), r), mul(rr, high)));
  return add(add(mul(twos, constant(LOG_TERMS + 8)), entries(LOGARITHMS, places, MANTISSAS - 1, true)), series);
}
