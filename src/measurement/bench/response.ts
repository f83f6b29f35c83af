/** How the calibration's unknowns, and whatever depends on them, follow the bench's errors and the readings' noise. */

import { indices, recordOf } from "../../base/lists.js";
import { fitLines, resolveReflect } from "../../calibration/multiline.js";
import { roundTripOf, splitLike } from "../../calibration/reflectless.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { complex, ONE, ZERO } from "../../math/complex.js";
import { ComplexQr } from "../../math/complex-qr.js";
import { zeros } from "../../math/dense.js";
import { adjugate, product } from "../../math/matrix.js";
import type { SParameters } from "../../network/two-port.js";
import { cascadeOf, S_KEYS, SIDES } from "../../network/two-port.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { dependingOn, lift, UNCERTAIN, uncertain } from "../../uncertainty/uncertain.js";
import { overBoxUnknowns } from "../calibrating/unknowns.js";
import type { BenchErrors } from "./errors.js";
import type { Linearized, PointData } from "./solve-point.js";
import { absorbedBy } from "./solve-point.js";

/** A solver, to first order. The unknowns see the readings through a few orthonormal combinations of them, Qᴴ. */
export interface Solver {
  /** From a quantity's slopes with the unknowns to its slopes with those combinations. */
  slopesWithProjections(slopes: Complex[]): Float64Array;
  /** Qᴴ·H: each error's effect on those combinations. */
  absorbed: Float64Array;
}

/** Least squares, for which J⁺ = R⁻¹·Qᴴ. */
export const leastSquaresSolver = ({ qr, absorbed }: Linearized): Solver => ({
  slopesWithProjections: (slopes) => qr.slopesWithProjections(slopes),
  absorbed,
});

/**
 * Runs the plain multiline TRL on uncertain readings, and returns each unknown of the calibration with its complex
 * derivative along every reading. The solution is already known, so the caller uses only these derivatives.
 */
function closedFormUnknowns({ measured, lengths, start }: PointData): Uncertain[] {
  const { add, sub, mul, div, log } = UNCERTAIN;
  const readingsOf = (standard: number): SParameters<Uncertain> =>
    recordOf(S_KEYS, (key, at) =>
      uncertain((measured[standard] as SParameters)[key], S_KEYS.length * standard + at, [ONE]),
    );
  const used = indices(lengths.length).filter((line) => measured[line]);
  const lines = {
    measured: used.map((line) => cascadeOf(UNCERTAIN, readingsOf(line))),
    lengths: used.map((line) => lengths[line]),
  };
  const fit = fitLines(UNCERTAIN, lines, lift(start.gamma));
  const reflect = start.reflection && readingsOf(lengths.length);
  const solved =
    reflect && resolveReflect(UNCERTAIN, fit, { a: reflect.s11, b: reflect.s22 }, start.reflection as Complex);
  const boxes =
    solved?.boxes ??
    splitLike(
      UNCERTAIN,
      fit,
      recordOf(SIDES, (side) => roundTripOf(start.boxes[side])),
    );

  // What each box has become, beyond what it was: a two-port that is a plain connection but for its slopes.
  const changes = recordOf(SIDES, (side) => product(UNCERTAIN, adjugate(SCALAR, start.boxes[side]), boxes[side]));
  const bothWays = recordOf(SIDES, (side) => log(div(changes[side].a, changes[side].d)));
  // The thru's S21 fixes the forward transmission, all of which is B's.
  const forward = add(log(readingsOf(used[0]).s21), mul(fit.gamma, complex(lengths[used[0]])));
  return [
    ...overBoxUnknowns((side, element) => {
      const { a, b, c, d } = changes[side];
      if (element === "e11") return div(b, d);
      if (element === "e22") return sub(ZERO, div(c, a));
      if (side === "a") return bothWays.a;
      return element === "e12" ? forward : sub(bothWays.b, forward);
    }),
    log(fit.gamma),
    ...(solved ? [solved.reflection] : []),
  ];
}

/**
 * The plain multiline TRL. It weights the readings otherwise than least squares does: an error of a length, for one,
 * hardly reaches its boxes.
 */
export function closedFormSolver(bench: BenchErrors, data: PointData, { slopes, qr: { basis } }: Linearized): Solver {
  const unknowns = closedFormUnknowns(data);
  const rows = basis[0].length;
  const conjugates = zeros(unknowns.length, rows);
  for (const [at, unknown] of unknowns.entries()) conjugates[at].set(UNCERTAIN.conj(unknown).slopes);
  const qr = new ComplexQr(conjugates);
  return {
    absorbed: absorbedBy(qr, bench, slopes),
    slopesWithProjections(ofUnknowns) {
      const conjugate = new Float64Array(rows);
      conjugate.set(UNCERTAIN.conj(dependingOn(ZERO, ofUnknowns, unknowns)).slopes);
      return qr.reduceToResidual(conjugate).map((part, at) => (at % 2 === 0 ? part : -part));
    },
  };
}

export interface Response {
  /** A quantity's slope with each error. */
  re: Float64Array;
  im: Float64Array;
  /** Its complex slopes with independent noises that each have the variance of one reading's. */
  ofNoise: Float64Array;
}

/** `slopes` are a quantity's with the unknowns. */
export function responseOf({ slopesWithProjections, absorbed }: Solver, slopes: Complex[]): Response {
  const ofNoise = slopesWithProjections(slopes);
  const count = absorbed.length / ofNoise.length;
  const [re, im] = zeros(2, count);
  for (let error = 0, at = 0; error < count; error++) {
    for (let part = 0; part < ofNoise.length; part += 2, at += 2) {
      re[error] += ofNoise[part] * absorbed[at] - ofNoise[part + 1] * absorbed[at + 1];
      im[error] += ofNoise[part] * absorbed[at + 1] + ofNoise[part + 1] * absorbed[at];
    }
  }
  return { re, im, ofNoise };
}
