/**
 * Multiline TRL in closed form, at one frequency. Each line is M_i = X·diag(z_i, 1/z_i)·Y with z_i = e^(−γ·l_i).
 * The steps are numbered as in docs/method.md.
 */
import { type Arithmetic, sumOf } from "../math/arithmetic.js";
import { type Complex, complex, ONE, ZERO } from "../math/complex.js";
import { adjugate, bilinear, flipped, inverse, type Matrix, matrixOf, product } from "../math/matrix.js";
import type { Side } from "../network/two-port.js";

/** Measured cascade matrices and their lengths, the thru first. */
export interface LineSet<T = Complex> {
  measured: Matrix<T>[];
  lengths: number[];
}

/**
 * The part of a calibration that the lines determine without the reflect. The first column of each error box still has
 * an unknown factor.
 */
export interface LineFit<T = Complex> {
  gamma: T;
  boxes: Record<Side, Matrix<T>>;
  /** The product of the two missing factors, with the reference planes at the ends of the thru. */
  factorProduct: T;
}

const HALF = complex(0.5);

/** The columns are the eigenvectors of `h`: first that of the eigenvalue with the larger real part. */
export function eigenvectors<T>({ add, sub, mul, sqrt }: Arithmetic<T>, h: Matrix<T>): Matrix<T> {
  const half = mul(HALF, sub(h.a, h.d));
  const pivot = add(half, sqrt(add(mul(half, half), mul(h.b, h.c))));
  return { a: pivot, b: sub(ZERO, h.b), c: h.c, d: pivot };
}

/** Step 1: M_i ≈ z_i·P + R/z_i by least squares with weight |z_i|. P and R share a factor, which cancels later. */
function fitWaves<T>(math: Arithmetic<T>, measured: Matrix<T>[], z: T[], power: T[]): { p: Matrix<T>; r: Matrix<T> } {
  const { sub, mul, conj } = math;
  const dot = (x: T[], y: T[]): T =>
    sumOf(
      math,
      x.map((value, i) => mul(value, y[i])),
    );
  const project = (weights: T[]): Matrix<T> =>
    matrixOf((key) =>
      dot(
        weights,
        measured.map((line) => line[key]),
      ),
    );
  const [forward, backward] = [project(z.map((value, i) => mul(power[i], conj(value)))), project(z)];
  const [overlap, energy] = [dot(z, z), dot(power, power)];
  return {
    p: matrixOf((key) => sub(mul(complex(z.length), forward[key]), mul(conj(overlap), backward[key]))),
    r: matrixOf((key) => sub(mul(energy, backward[key]), mul(overlap, forward[key]))),
  };
}

function weightedSlope<T>(math: Arithmetic<T>, x: number[], y: T[], weights: T[]): T {
  const { sub, mul, div } = math;
  const total = (term: (i: number) => T): T =>
    sumOf(
      math,
      x.map((_, i) => term(i)),
    );
  const centre = div(
    total((i) => mul(weights[i], complex(x[i]))),
    sumOf(math, weights),
  );
  const leverage = x.map((value, i) => mul(weights[i], sub(complex(value), centre)));
  return div(
    total((i) => mul(leverage[i], y[i])),
    total((i) => mul(leverage[i], complex(x[i]))),
  );
}

/** Steps 1 to 3, once. The estimate of γ sets the weights, the order of the eigenvectors and the phase wraps. */
export function fitLines<T>(math: Arithmetic<T>, { measured, lengths }: LineSet<T>, estimate: T): LineFit<T> {
  const { add, sub, mul, div, exp, log, conj } = math;
  const offsets = lengths.map((length) => length - lengths[0]);
  const z = offsets.map((offset) => exp(mul(estimate, complex(-offset))));
  const power = z.map((value) => mul(value, conj(value)));
  const { p, r } = fitWaves(math, measured, z, power);

  // Step 2. P(P + R)⁻¹ has the eigenvectors of (P − R)(P + R)⁻¹, in the same order.
  const both = matrixOf((key) => add(p[key], r[key]));
  const x = eigenvectors(math, product(math, p, inverse(math, both)));
  const undoX = adjugate(math, x);
  const undoY = adjugate(math, product(math, undoX, both));

  // Step 3. Dividing by the expected z_i² leaves a small phase, so the principal logarithm unwraps it.
  const ratios = measured.map((line) => {
    const { a, d } = product(math, product(math, undoX, line), undoY);
    return div(a, d);
  });
  const residuals = ratios.map((ratio, i) =>
    i === 0 ? math.of(ZERO) : log(div(ratio, mul(ratios[0], mul(z[i], z[i])))),
  );
  // Contacts disturb every line alike, and noise a line by 1/|z|. The weights take the two as equal on the thru.
  const weights = power.map((value) => div(value, add(ONE, value)));
  const gamma = sub(estimate, mul(HALF, weightedSlope(math, offsets, residuals, weights)));
  const factorProduct = mul(ratios[0], exp(mul(gamma, complex(2 * lengths[0]))));
  return { gamma, boxes: { a: x, b: flipped(undoY) }, factorProduct };
}

/** A one-port's reflection at the reference plane, from its measurement through an error box. */
export function correctReflection<T>(math: Arithmetic<T>, box: Matrix<T>, measured: T | Complex): T {
  return bilinear(math, adjugate(math, box), measured);
}

export interface ReflectSolution<T = Complex> {
  /** The error boxes AQ and BQ, each known up to a factor. */
  boxes: Record<Side, Matrix<T>>;
  /** The reflect standard at the reference plane. */
  reflection: T;
}

export function withFirstColumnScaled<T>({ mul }: Arithmetic<T>, box: Matrix<T>, factor: T): Matrix<T> {
  return { ...box, a: mul(box.a, factor), c: mul(box.c, factor) };
}

/** Step 4: the reflect splits the remaining factor. Its sign is the one within 90° of `expected`. */
export function resolveReflect<T>(
  math: Arithmetic<T>,
  { boxes, factorProduct }: LineFit<T>,
  measured: Record<Side, T>,
  expected: T | Complex,
): ReflectSolution<T> {
  const { mul, div, sqrt } = math;
  const [correctedA, correctedB] = [
    correctReflection(math, boxes.a, measured.a),
    correctReflection(math, boxes.b, measured.b),
  ];
  const reflection = mul(expected, sqrt(div(mul(correctedA, correctedB), mul(factorProduct, mul(expected, expected)))));
  const reciprocal = div(ONE, reflection);
  return {
    reflection,
    boxes: {
      a: withFirstColumnScaled(math, boxes.a, mul(correctedA, reciprocal)),
      b: withFirstColumnScaled(math, boxes.b, mul(correctedB, reciprocal)),
    },
  };
}

export const REFLECTS = { short: complex(-1), open: ONE } as const;
export type ReflectType = keyof typeof REFLECTS;
