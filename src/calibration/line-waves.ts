/** The propagation factors of the measured lines at one frequency, found without an initial estimate of γ. */
import { largest, maxBy } from "../base/lists.js";
import { SCALAR } from "../math/arithmetic.js";
import {
  abs,
  absSquared,
  add,
  type Complex,
  div,
  isFiniteComplex,
  log,
  mul,
  ONE,
  scale,
  sqrt,
  square,
  sub,
} from "../math/complex.js";
import { inverse, type Matrix, matrixOf, product } from "../math/matrix.js";
import { conventionalZo, type LineSection, mismatch } from "../network/line-section.js";
import { eigenvectors } from "./multiline.js";

export interface LineWaves {
  frequency: number;
  /** For each line, −γ times its length beyond the thru's, up to multiples of 2πj and one sign for them all. */
  exponents: Complex[];
  /** The indices of the lines whose transmission is above the noise floor. */
  used: number[];
  /** The largest |sinh γΔl| of a line against the thru. Near 0, noise decides the exponents. */
  separation: number;
  /** The penalty for reversing the sign of the exponents, as a squared phase error. Infinity forbids it. */
  signWeight: number;
}

/**
 * The exponents of a multiline kit. Their sign is chosen so that the error box transmits more than it reflects, and
 * `signWeight` says how far to trust that choice.
 */
export function multilineWaves(frequency: number, measured: Matrix[], signWeight: number, used: number[]): LineWaves {
  // M_i·M_thru⁻¹ = X·diag(z_i/z_thru, z_thru/z_i)·X⁻¹.
  const undoThru = inverse(SCALAR, measured[0]);
  const relative = measured.map((line) => product(SCALAR, line, undoThru));
  const separations = relative.map(({ a, b, c, d }) => abs(sqrt(add(square(scale(sub(a, d), 0.5)), mul(b, c)))));
  const best = maxBy(used, (line) => separations[line] / abs(measured[line].d));
  const half = scale(sub(relative[best].a, relative[best].d), 0.5);
  const x = eigenvectors(
    SCALAR,
    matrixOf((key) => div(relative[best][key], half)),
  );
  const undoX = inverse(SCALAR, x);
  const exponents = relative.map((line) => {
    const { a, d } = product(SCALAR, product(SCALAR, undoX, line), x);
    // Noise in X leaks the larger eigenvalue into the smaller, so the larger is the one to trust.
    return absSquared(a) > absSquared(d) ? log(a) : scale(log(d), -1);
  });
  return { frequency, exponents, used, separation: largest(used.map((line) => separations[line])), signWeight };
}

/** One line with no transitions, as the conventional method takes it: e^(−γl) = S21/(1 − S11·Γ). */
export function singleLineWaves(frequency: number, section: LineSection): LineWaves {
  const step = mismatch(conventionalZo(SCALAR, section, ONE), ONE);
  const factor = isFiniteComplex(step) ? div(section.s21, sub(ONE, mul(section.s11, step))) : section.s21;
  return {
    frequency,
    exponents: [log(ONE), log(factor)],
    used: [0, 1],
    separation: abs(sub(factor, div(ONE, factor))) / 2,
    signWeight: Infinity,
  };
}
