/** The error box of a cascade of uniform pieces that ends in a line, and its slopes with each piece. */

import type { Arithmetic } from "../../../math/arithmetic.js";
import type { Complex } from "../../../math/complex.js";
import { absSquared, add, complex, div, exp, mul, ONE, scale, sqrt, square, sub, ZERO } from "../../../math/complex.js";
import type { Matrix } from "../../../math/matrix.js";

/** S11, S22 and S12·S21 of an error box, which is all that a calibration knows of it. Or the slopes of those three. */
export type BoxValues<T = Complex> = [s11: T, s22: T, through: T];

/** A lumped element or a length of line. Its series impedance z and shunt admittance y are relative to the reference. */
export interface Piece {
  z: Complex;
  y: Complex;
}

/** A piece's ABCD matrix is exp([[0, z], [y, 0]]) = [[even, z·odd], [y·odd, even]], by method (T2). */
interface PieceMatrix {
  even: Complex;
  odd: Complex;
  b: Complex;
  c: Complex;
  /** The derivative of `odd` with z·y. That of `even` is odd/2. */
  oddSlope: Complex;
}

/** Below this |z·y|², the hyperbolic functions would lose their digits, and two terms of their series are exact. */
const SERIES_LIMIT = 1e-12;

function matrixOfPiece({ z, y }: Piece): PieceMatrix {
  const product = mul(z, y);
  let even = add(ONE, scale(product, 1 / 2));
  let odd = add(ONE, scale(product, 1 / 6));
  let oddSlope = complex(1 / 6);
  if (absSquared(product) > SERIES_LIMIT) {
    const angle = sqrt(product);
    const growth = exp(angle);
    const decay = div(ONE, growth);
    even = scale(add(growth, decay), 1 / 2);
    odd = div(scale(sub(growth, decay), 1 / 2), angle);
    oddSlope = div(scale(sub(even, odd), 1 / 2), product);
  }
  return { even, odd, b: mul(z, odd), c: mul(y, odd), oddSlope };
}

/** A voltage and a current, or the weights that are given to those two. */
type VoltageAndCurrent = [Complex, Complex];

const sumOfProducts = (a: Complex, b: Complex, c: Complex, d: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im + c.re * d.re - c.im * d.im, a.re * b.im + a.im * b.re + c.re * d.im + c.im * d.re);

/** [[even, upper], [lower, even]] times a pair. */
const applied = (even: Complex, upper: Complex, lower: Complex, pair: VoltageAndCurrent): VoltageAndCurrent => [
  sumOfProducts(even, pair[0], upper, pair[1]),
  sumOfProducts(lower, pair[0], even, pair[1]),
];

const crossed = (a: VoltageAndCurrent, b: VoltageAndCurrent): Complex => sub(mul(a[0], b[1]), mul(a[1], b[0]));

export interface Cascade {
  box: BoxValues;
  /** For each piece, the slopes of the box with its z and with its y. */
  slopes(): Record<keyof Piece, BoxValues>[];
}

/** Method (T1). `zo` is that of the line behind the pieces, relative to the reference. */
export function cascadeOfPieces(pieces: Piece[], zo: Complex): Cascade {
  const matrices = pieces.map(matrixOfPiece);
  // The voltage and the current in front of each piece, when a unit current flows into the matched line.
  const states: VoltageAndCurrent[] = [[zo, ONE]];
  for (const { even, b, c } of matrices.toReversed()) states.push(applied(even, b, c, states[states.length - 1]));
  states.reverse();
  // The weights by which a voltage and a current in front of each piece make up the incident wave V + I.
  const weights: VoltageAndCurrent[] = [[ONE, ONE]];
  for (const { even, b, c } of matrices) weights.push(applied(even, c, b, weights[weights.length - 1]));

  const [voltage, current] = states[0];
  const [ofVoltage, ofCurrent] = weights[pieces.length];
  const perIncident = div(ONE, add(voltage, current));
  const ofS11 = scale(square(perIncident), 2);
  const ofS22 = mul(ofS11, zo);
  const through = scale(ofS22, 2);
  const ofThrough = mul(scale(through, -2), perIncident);

  /** The slopes of the box with a change of one piece's matrix. Every matrix has a determinant of 1, so they are local. */
  const slopesWith = (at: number, even: Complex, b: Complex, c: Complex): BoxValues => {
    const state = applied(even, b, c, states[at + 1]);
    const weight = applied(even, c, b, weights[at]);
    return [
      mul(ofS11, crossed(state, states[at])),
      mul(ofS22, crossed(weights[at + 1], weight)),
      mul(ofThrough, sumOfProducts(weights[at][0], state[0], weights[at][1], state[1])),
    ];
  };
  return {
    box: [mul(sub(voltage, current), perIncident), mul(sub(ofCurrent, mul(zo, ofVoltage)), perIncident), through],
    slopes: () =>
      pieces.map(({ z, y }, at) => {
        const { odd, oddSlope } = matrices[at];
        const own = add(odd, mul(mul(z, y), oddSlope));
        return {
          z: slopesWith(at, scale(mul(y, odd), 1 / 2), own, mul(square(y), oddSlope)),
          y: slopesWith(at, scale(mul(z, odd), 1 / 2), mul(square(z), oddSlope), own),
        };
      }),
  };
}

/** The slopes of a box with ln Zo of the line behind it. */
export const slopesWithZo = ([, s22, through]: BoxValues): BoxValues => [
  scale(through, 1 / 2),
  scale(sub(square(s22), ONE), 1 / 2),
  mul(through, s22),
];

/** The slopes of a box with a step of impedance in front of it, which makes ln Zo look higher by as much. */
export const slopesWithOuterStep = ([s11, , through]: BoxValues): BoxValues => [
  scale(sub(ONE, square(s11)), 1 / 2),
  scale(through, -1 / 2),
  scale(mul(s11, through), -1),
];

/** A box's cascade matrix, up to a factor. */
export const cascadeOfBox = <T>({ of, sub, mul }: Arithmetic<T>, [s11, s22, through]: BoxValues<T>): Matrix<T> => ({
  a: sub(through, mul(s11, s22)),
  b: s11,
  c: sub(ZERO, s22),
  d: of(ONE),
});
