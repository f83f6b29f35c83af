import { add, type Complex, conj, div, exp, log, mul, sqrt, sub } from "./complex.js";

type Unary<T> = (z: T | Complex) => T;
type Binary<T> = (a: T | Complex, b: T | Complex) => T;

/**
 * Complex arithmetic on values of type T. A formula written against this runs on single numbers through `SCALAR`
 * and on whole columns of trials through the engine, so measurement and simulation share one copy of it.
 */
export interface Arithmetic<T> {
  /** A constant as a value. */
  of: Unary<T>;
  add: Binary<T>;
  sub: Binary<T>;
  mul: Binary<T>;
  div: Binary<T>;
  conj: Unary<T>;
  /** The root with Re ≥ 0. */
  sqrt: Unary<T>;
  exp: Unary<T>;
  /** The principal value. */
  log: Unary<T>;
}

export const SCALAR: Arithmetic<Complex> = { of: (z) => z, add, sub, mul, div, conj, sqrt, exp, log };

export function sumOf<T>(math: Arithmetic<T>, terms: T[]): T {
  return terms.reduce((a, b) => math.add(a, b));
}
