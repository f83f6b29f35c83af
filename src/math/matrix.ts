import type { Arithmetic } from "./arithmetic.js";
import { type Complex, ZERO } from "./complex.js";

/** The 2×2 matrix [[a, b], [c, d]]. */
export interface Matrix<T = Complex> {
  a: T;
  b: T;
  c: T;
  d: T;
}

export function matrixOf<T>(element: (key: keyof Matrix) => T): Matrix<T> {
  return { a: element("a"), b: element("b"), c: element("c"), d: element("d") };
}

export const diagonal = (a: Complex, d: Complex): Matrix => ({ a, b: ZERO, c: ZERO, d });

export function product<T>({ add, mul }: Arithmetic<T>, x: Matrix<T | Complex>, y: Matrix<T | Complex>): Matrix<T> {
  return {
    a: add(mul(x.a, y.a), mul(x.b, y.c)),
    b: add(mul(x.a, y.b), mul(x.b, y.d)),
    c: add(mul(x.c, y.a), mul(x.d, y.c)),
    d: add(mul(x.c, y.b), mul(x.d, y.d)),
  };
}

export function determinant<T>({ sub, mul }: Arithmetic<T>, { a, b, c, d }: Matrix<T>): T {
  return sub(mul(a, d), mul(b, c));
}

/** The inverse times the determinant: enough wherever a common factor cancels. */
export function adjugate<T>({ sub }: Arithmetic<T>, { a, b, c, d }: Matrix<T>): Matrix<T> {
  return { a: d, b: sub(ZERO, b), c: sub(ZERO, c), d: a };
}

export function inverse<T>(math: Arithmetic<T>, x: Matrix<T>): Matrix<T> {
  const [cofactors, divisor] = [adjugate(math, x), determinant(math, x)];
  return matrixOf((key) => math.div(cofactors[key], divisor));
}

/** The matrix with rows and columns both exchanged. */
export const flipped = <T>({ a, b, c, d }: Matrix<T>): Matrix<T> => ({ a: d, b: c, c: b, d: a });

/** The bilinear map (a·z + b)/(c·z + d). */
export function bilinear<T>({ add, mul, div }: Arithmetic<T>, x: Matrix<T | Complex>, z: T | Complex): T {
  return div(add(mul(x.a, z), x.b), add(mul(x.c, z), x.d));
}
