import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { type Complex, ONE, ZERO } from "../math/complex.js";
import { determinant, flipped, inverse, type Matrix } from "../math/matrix.js";

/** Pseudo-wave scattering parameters. */
export interface SParameters<T = Complex> {
  s11: T;
  s12: T;
  s21: T;
  s22: T;
}

export const S_KEYS = ["s11", "s12", "s21", "s22"] as const;
export const ELEMENTS = ["e11", "e12", "e21", "e22"] as const;
export const SIDES = ["a", "b"] as const;
export type Element = (typeof ELEMENTS)[number];
export type Side = (typeof SIDES)[number];

/** A transition's departure from a perfect connection. Port 1 faces the instrument on both sides. */
export type Deviations<T = Complex> = Record<Element, T>;
export type Transitions<T = Complex> = Record<Side, Deviations<T>>;

export const NO_DEVIATIONS: Deviations = { e11: ZERO, e12: ZERO, e21: ZERO, e22: ZERO };

/** Marks & Williams (12). */
export function transitionOf<T>({ add }: Arithmetic<T>, { e11, e12, e21, e22 }: Deviations<T>): SParameters<T> {
  return { s11: e11, s12: add(ONE, e12), s21: add(ONE, e21), s22: e22 };
}

/** Marks & Williams (12), solved for ε. */
export function deviationsOf<T>({ sub }: Arithmetic<T>, { s11, s12, s21, s22 }: SParameters<T>): Deviations<T> {
  return { e11: s11, e12: sub(s12, ONE), e21: sub(s21, ONE), e22: s22 };
}

/** The cascade matrix times S21: enough for an error box, which is known only up to a factor. */
export function errorBoxOf<T>({ of, sub, mul }: Arithmetic<T>, { s11, s12, s21, s22 }: SParameters<T>): Matrix<T> {
  return { a: sub(mul(s12, s21), mul(s11, s22)), b: s11, c: sub(ZERO, s22), d: of(ONE) };
}

export function cascadeOf<T>(math: Arithmetic<T>, s: SParameters<T>): Matrix<T> {
  const { a, b, c } = errorBoxOf(math, s);
  const d = math.div(ONE, s.s21);
  return { a: math.mul(a, d), b: math.mul(b, d), c: math.mul(c, d), d };
}

export function scatteringOf(t: Matrix): SParameters {
  const { div, sub } = SCALAR;
  return {
    s11: div(t.b, t.d),
    s12: div(determinant(SCALAR, t), t.d),
    s21: div(ONE, t.d),
    s22: div(sub(ZERO, t.c), t.d),
  };
}

/** The cascade matrix of the same two-port turned around. Marks & Williams (4). */
export const reversed = (t: Matrix): Matrix => flipped(inverse(SCALAR, t));

/** The largest ratio of the waves that leave to those that enter: above 1, the two-port is not passive. */
export function largestGain({ s11, s12, s21, s22 }: SParameters): number {
  const power = [s11, s12, s21, s22].reduce((sum, { re, im }) => sum + re * re + im * im, 0);
  const { re, im } = determinant(SCALAR, { a: s11, b: s12, c: s21, d: s22 });
  return Math.sqrt((power + Math.sqrt(Math.max(0, power ** 2 - 4 * (re * re + im * im)))) / 2);
}
