/**
 * A complex value that carries its slopes with a list of independent real sources, each of unit variance. A formula
 * that is written against `Arithmetic<T>` propagates them to first order, as the GUM does (JCGM 100, 5.1.2), and two
 * values that share a source stay correlated.
 */

import type { Arithmetic } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { add, complex, conj, div, exp, log, mul, ONE, scale, sqrt, sub, ZERO } from "../math/complex.js";

export interface Uncertain {
  readonly value: Complex;
  /** For each source in turn, the slope's real and then its imaginary part. Sources past the end have no effect. */
  readonly slopes: readonly number[];
}

const MINUS_ONE = complex(-1);

/** V8 stores a list as doubles only once it has held a fraction. Copies of this one are such lists from the start. */
const ZEROS = [0.5];
ZEROS[0] = 0;

export function zeroSlopes(length: number): number[] {
  while (ZEROS.length < length) ZEROS.push(0);
  return ZEROS.slice(0, length);
}

const NO_SLOPES: readonly number[] = zeroSlopes(0);

/** A plain number is a value with no uncertainty. */
export const lift = (z: Uncertain | Complex): Uncertain => ("slopes" in z ? z : { value: z, slopes: NO_SLOPES });

/** A value that moves with a run of sources, the first of which has the index `first`. */
export function uncertain(value: Complex, first: number, slopes: Complex[]): Uncertain {
  const parts = zeroSlopes(2 * (first + slopes.length));
  for (let at = 0; at < slopes.length; at++) {
    parts[2 * (first + at)] = slopes[at].re;
    parts[2 * (first + at) + 1] = slopes[at].im;
  }
  return { value, slopes: parts };
}

/** The slopes of a complex error that has this sigma in each part. It takes two sources. */
export const bothParts = (sigma: number): Complex[] => [complex(sigma), complex(0, sigma)];

export const slopeOf = ({ slopes }: Uncertain, source: number): Complex =>
  2 * source < slopes.length ? complex(slopes[2 * source], slopes[2 * source + 1]) : ZERO;

function addSlopes(total: number[], { re, im }: Complex, slopes: readonly number[]): void {
  for (let at = 0; at < slopes.length; at += 2) {
    total[at] += re * slopes[at] - im * slopes[at + 1];
    total[at + 1] += re * slopes[at + 1] + im * slopes[at];
  }
}

/** The chain rule: a value whose derivatives with some arguments are known. */
export function dependingOn(value: Complex, derivatives: Complex[], args: Uncertain[]): Uncertain {
  let length = 0;
  for (const { slopes } of args) length = Math.max(length, slopes.length);
  const slopes = zeroSlopes(length);
  for (let at = 0; at < args.length; at++) addSlopes(slopes, derivatives[at], args[at].slopes);
  return { value, slopes };
}

const unary =
  (apply: (z: Complex) => Complex, derivative: (z: Complex, result: Complex) => Complex) =>
  (argument: Uncertain | Complex): Uncertain => {
    const z = lift(argument);
    const result = apply(z.value);
    return dependingOn(result, [derivative(z.value, result)], [z]);
  };

const binary =
  (apply: (a: Complex, b: Complex) => Complex, derivatives: (a: Complex, b: Complex, result: Complex) => Complex[]) =>
  (first: Uncertain | Complex, second: Uncertain | Complex): Uncertain => {
    const [a, b] = [lift(first), lift(second)];
    const result = apply(a.value, b.value);
    return dependingOn(result, derivatives(a.value, b.value, result), [a, b]);
  };

export const UNCERTAIN: Arithmetic<Uncertain> = {
  of: lift,
  add: binary(add, () => [ONE, ONE]),
  sub: binary(sub, () => [ONE, MINUS_ONE]),
  mul: binary(mul, (a, b) => [b, a]),
  div: binary(div, (_, b, quotient) => [div(ONE, b), div(scale(quotient, -1), b)]),
  sqrt: unary(sqrt, (_, root) => div(complex(0.5), root)),
  exp: unary(exp, (_, result) => result),
  log: unary(log, (z) => div(ONE, z)),
  conj(argument) {
    const { value, slopes } = lift(argument);
    return { value: conj(value), slopes: slopes.map((part, at) => (at % 2 === 0 ? part : -part)) };
  },
};
