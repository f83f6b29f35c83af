import { absSquared, type Complex, complex, scale } from "./complex.js";

const squaredLength = (vector: Complex[]): number => vector.reduce((sum, z) => sum + absSquared(z), 0);

function withoutPartAlong(vector: Complex[], unit: Complex[]): Complex[] {
  let [re, im] = [0, 0];
  unit.forEach((u, at) => {
    re += u.re * vector[at].re + u.im * vector[at].im;
    im += u.re * vector[at].im - u.im * vector[at].re;
  });
  return vector.map((z, at) =>
    complex(z.re - re * unit[at].re + im * unit[at].im, z.im - re * unit[at].im - im * unit[at].re),
  );
}

/** The residual of the least-squares fit of a vector by some columns, by modified Gram-Schmidt. */
export function leastSquaresResidual(vector: Complex[], columns: Complex[][]): Complex[] {
  const basis: Complex[][] = [];
  for (const column of columns) {
    const rest = basis.reduce(withoutPartAlong, column);
    const size = squaredLength(rest);
    if (size > 1e-16 * squaredLength(column)) basis.push(rest.map((z) => scale(z, 1 / Math.sqrt(size))));
  }
  return basis.reduce(withoutPartAlong, vector);
}
