/** One device's measurement to its own S-parameters, with their slopes along every source. */

import { recordOf } from "../../base/lists.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import {
  abs,
  add,
  complex,
  div,
  exp,
  isFiniteComplex,
  mul,
  ONE,
  scale,
  square,
  sub,
  ZERO,
} from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { diagonal, inverse, product } from "../../math/matrix.js";
import { deembed } from "../../network/deembed.js";
import type { SParameters } from "../../network/two-port.js";
import { ELEMENTS, S_KEYS, SIDES } from "../../network/two-port.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { dependingOn, UNCERTAIN } from "../../uncertainty/uncertain.js";
import type { CorrectionTerms } from "./correction-terms.js";
import { deviceSourcesAfter } from "./device-sources.js";

function withInterpolationErrors(terms: CorrectionTerms): CorrectionTerms {
  const { interpolation: sigmas, residuals, gamma, zo } = terms;
  if (!sigmas) return terms;
  const sources = deviceSourcesAfter(terms).interpolation;
  return {
    ...terms,
    gamma: UNCERTAIN.add(gamma, sources.gamma.complexError(sigmas.gamma)),
    zo: UNCERTAIN.add(zo, sources.zo.complexError(sigmas.zo)),
    residuals: recordOf(SIDES, (side) =>
      recordOf(ELEMENTS, (key) =>
        UNCERTAIN.add(residuals[side][key], sources[side][key].complexError(sigmas[side][key])),
      ),
    ),
  };
}

/** A device that reflects all at both ports couples the probes as strongly as the reflect does, in some phase. */
const LEAK_OF_A_REFLECT = Math.SQRT1_2;

/** The readings less the crosstalk that the kit has shown, with their noise and with what may be left of it. */
function readingsOf(measured: SParameters, terms: CorrectionTerms): SParameters<Uncertain> {
  const { noise, crosstalk } = terms;
  const sources = deviceSourcesAfter(terms);
  const readings = recordOf(S_KEYS, (key) => sources.noise[key].complexError(noise, measured[key]));
  if (!crosstalk) return readings;
  const { leak, shared, sigma } = crosstalk;
  const ownSigma = Math.hypot(sigma, LEAK_OF_A_REFLECT * Math.min(1, abs(mul(measured.s11, measured.s22))));
  const own = sources.crosstalk.complexError(ownSigma);
  for (const key of ["s12", "s21"] as const)
    readings[key] = dependingOn(
      sub(measured[key], mul(shared.value, leak[key])),
      [ONE, leak[key], leak[key]],
      [readings[key], shared, own],
    );
  return readings;
}

export interface CorrectionSettings {
  /** In ohms, or the line's own Zo. */
  reference: number | "line";
  /** Moves both planes this far into the line. */
  shift: number;
}

const IDENTITY = diagonal(ONE, ONE);
const times = (x: Matrix, y: Matrix): Matrix => product(SCALAR, x, y);
const scaled = ({ a, b, c, d }: Matrix, by: Complex): Matrix => ({
  a: mul(a, by),
  b: mul(b, by),
  c: mul(c, by),
  d: mul(d, by),
});
const less = (x: Matrix, y: Matrix): Matrix => ({
  a: sub(x.a, y.a),
  b: sub(x.b, y.b),
  c: sub(x.c, y.c),
  d: sub(x.d, y.d),
});
const rowsOf = ({ a, b, c, d }: Matrix): Complex[][] => [
  [a, b],
  [c, d],
];
const columnsOf = ({ a, b, c, d }: Matrix): Complex[][] => [
  [a, c],
  [b, d],
];

/**
 * Undefined if the result is not finite. For a one-port the caller uses only `s11`. The derivatives are in closed form,
 * since this runs for every point of every device. A test holds them to the same steps on `UNCERTAIN`.
 */
export function correctDevice(
  measured: SParameters,
  ports: 1 | 2,
  terms: CorrectionTerms,
  { reference, shift }: CorrectionSettings,
): SParameters<Uncertain> | undefined {
  const { boxes, residuals, gamma, zo } = withInterpolationErrors(terms);
  const readings = readingsOf(measured, ports === 2 ? terms : { ...terms, crosstalk: undefined });
  const { s11, s12, s21, s22 } = deembed(
    recordOf(S_KEYS, (key) => readings[key].value),
    boxes,
  );
  // S is the device in the line's own Zo. The shift multiplies it by `advance`, which gives P.
  const s = { a: s11, b: s12, c: s21, d: s22 };
  const advance = exp(scale(gamma.value, 2 * shift));
  const shifted = scaled(s, advance);
  // With the step ρ from Zo to the reference, the result is (P − ρ)·M, where M = (1 − ρ·P)⁻¹.
  const step = reference === "line" ? ZERO : div(sub(complex(reference), zo.value), add(complex(reference), zo.value));
  const right = inverse(SCALAR, less(IDENTITY, scaled(shifted, step)));
  const result = times(less(shifted, diagonal(step, step)), right);
  if (!Object.values(result).every(isFiniteComplex)) return undefined;

  // So a change δS changes the result by left·δS·right.
  const left = scaled(right, mul(advance, sub(ONE, square(step))));
  const leftS = times(left, s);
  const sRight = times(s, right);
  // With the boxes' inner reflections as E, a change δ of the readings adds (1 − S·E)·δ·(1 − E·S) to S, over the boxes' paths.
  const inner = diagonal(boxes.a.s22, boxes.b.s22);
  const outwards = rowsOf(
    times(less(left, times(leftS, inner)), diagonal(div(ONE, boxes.a.s12), div(ONE, boxes.b.s12))),
  );
  const inwards = columnsOf(
    times(diagonal(div(ONE, boxes.a.s21), div(ONE, boxes.b.s21)), less(right, times(inner, sRight))),
  );
  const ofGamma = rowsOf(scaled(times(leftS, right), complex(2 * shift)));
  const ofZo = rowsOf(
    scaled(less(IDENTITY, times(result, result)), reference === "line" ? ZERO : div(complex(0.5), zo.value)),
  );

  const errors = [gamma, zo];
  for (const side of SIDES) for (const element of ELEMENTS) errors.push(residuals[side][element]);
  for (const key of S_KEYS) errors.push(readings[key]);
  const values = rowsOf(result);
  const ofLeft = rowsOf(left);
  const ofLeftS = rowsOf(leftS);
  const ofRight = columnsOf(right);
  const ofSRight = columnsOf(sRight);
  const entry = (row: number, column: number): Uncertain => {
    // In the order of `errors`.
    const derivatives = [ofGamma[row][column], ofZo[row][column]];
    // By signal flow, a small two-port at one port adds e11, e12·S, S·e21 and S·e22·S to S.
    for (let port = 0; port < 2; port++)
      derivatives.push(
        mul(ofLeft[row][port], ofRight[column][port]),
        mul(ofLeft[row][port], ofSRight[column][port]),
        mul(ofLeftS[row][port], ofRight[column][port]),
        mul(ofLeftS[row][port], ofSRight[column][port]),
      );
    for (const outward of outwards[row]) for (const inward of inwards[column]) derivatives.push(mul(outward, inward));
    return dependingOn(values[row][column], derivatives, errors);
  };
  return { s11: entry(0, 0), s12: entry(0, 1), s21: entry(1, 0), s22: entry(1, 1) };
}
