import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { abs, add, type Complex, complex, div, exp, ONE, scale, square, sub } from "../math/complex.js";
import { diagonal, type Matrix, product } from "../math/matrix.js";
import { reversed, type SParameters } from "./two-port.js";

/** A uniform line is symmetric and reciprocal, so two S-parameters describe it. */
export interface LineSection<T = Complex> {
  s11: T;
  s21: T;
}

export const mismatch = (impedance: Complex, reference: Complex): Complex =>
  div(sub(impedance, reference), add(impedance, reference));

/** Q of Marks & Williams (2), without the factor in front, which cancels in every result. */
export function transformer(zo: Complex, reference: Complex): Matrix {
  const step = mismatch(zo, reference);
  return { a: ONE, b: step, c: step, d: ONE };
}

/** The measured cascade matrix, from the error boxes AQ and BQ. Marks & Williams (1) and (3). */
export function cascadeThrough(boxA: Matrix, gammaLength: Complex, boxB: Matrix): Matrix {
  const line = diagonal(exp(scale(gammaLength, -1)), exp(gammaLength));
  return product(SCALAR, product(SCALAR, boxA, line), reversed(boxB));
}

/** What rounding can leave of 1 − e^(−2γl) on a line of a million half wavelengths. */
const HALF_WAVE_ROUNDING = 1e-9;

/**
 * e^(−γl). Within rounding of a lossless half-wave point it is exactly ±1, so that what is 0/0 there comes out as
 * NaN instead of as a ratio of rounding errors.
 */
export function propagationFactor(gammaLength: Complex): Complex {
  const factor = exp(scale(gammaLength, -1));
  return abs(sub(ONE, square(factor))) < HALF_WAVE_ROUNDING ? complex(Math.sign(factor.re)) : factor;
}

/** Marks & Williams (10) and (11), in terms of Γ and e^(−γl) so that a long lossy line cannot overflow. */
export function lineSection<T>(
  { sub, mul, div }: Arithmetic<T>,
  step: T | Complex,
  factor: T | Complex,
): LineSection<T> {
  const [roundTrip, squared] = [mul(factor, factor), mul(step, step)];
  const multipleReflections = sub(ONE, mul(squared, roundTrip));
  return {
    s11: div(mul(step, sub(ONE, roundTrip)), multipleReflections),
    s21: div(mul(factor, sub(ONE, squared)), multipleReflections),
  };
}

/** Zo from one line's S-parameters, neglecting its transitions. Marks & Williams (5), the root with Re Zo ≥ 0. */
export function conventionalZo<T>(math: Arithmetic<T>, { s11, s21 }: LineSection<T>, reference: Complex): T {
  const { add, sub, mul, div, sqrt } = math;
  const [plus, minus, transmitted] = [add(ONE, s11), sub(ONE, s11), mul(s21, s21)];
  const ratio = div(sub(mul(plus, plus), transmitted), sub(mul(minus, minus), transmitted));
  return sqrt(mul(square(reference), ratio));
}

/** The line between its two transitions. This is (1) by signal flow, which keeps its digits at any loss. */
export function embed<T>(
  { add, sub, mul, div }: Arithmetic<T>,
  a: SParameters<T>,
  { s11, s21 }: LineSection<T>,
  b: SParameters<T>,
): SParameters<T> {
  const cross = sub(mul(s21, s21), mul(s11, s11));
  const [towardsB, towardsA] = [add(s11, mul(cross, b.s22)), add(s11, mul(cross, a.s22))];
  const loop = div(ONE, sub(sub(ONE, mul(s11, b.s22)), mul(a.s22, towardsB)));
  const through = mul(s21, loop);
  return {
    s11: add(a.s11, mul(mul(a.s12, a.s21), mul(towardsB, loop))),
    s12: mul(mul(b.s21, a.s12), through),
    s21: mul(mul(a.s21, b.s12), through),
    s22: add(b.s11, mul(mul(b.s12, b.s21), mul(towardsA, loop))),
  };
}

/** The customary least distance, in degrees, between a line's phase and a multiple of 180°. */
export const PHASE_MARGIN = 20;
export const sineOfDegrees = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);

/** Whether a line is within the phase margin of a half-wave point, the zeroth included. With a neper of loss or more, the line is not singular there. */
export const nearHalfWave = ({ re, im }: Complex): boolean =>
  re < 1 && Math.abs(Math.sin(im)) < sineOfDegrees(PHASE_MARGIN);
