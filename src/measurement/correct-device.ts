/** One device's measurement to its own S-parameters, with their slopes along every source. */

import { indices, recordOf } from "../base/lists.js";
import type { Complex } from "../math/complex.js";
import { abs, complex, div, isFiniteComplex, mul, ONE, sub, ZERO } from "../math/complex.js";
import { renormalizeBoth } from "../network/conversion.js";
import { deembed } from "../network/deembed.js";
import type { SParameters } from "../network/two-port.js";
import { ELEMENTS, S_KEYS, SIDES } from "../network/two-port.js";
import type { Uncertain } from "../uncertainty/uncertain.js";
import { bothParts, dependingOn, UNCERTAIN, uncertain } from "../uncertainty/uncertain.js";
import type { CorrectionTerms, Mechanism } from "./correction-terms.js";
import { numbered } from "./correction-terms.js";

/** The sources that `correctDevice` adds after those of its terms. */
export const READING_MECHANISMS: Mechanism[] = [
  ...numbered("noise", 2 * S_KEYS.length, true),
  ...numbered("crosstalk", 2, true),
];

/** Those that follow them, for the residuals of both sides, γ and Zo. */
export const INTERPOLATION_MECHANISMS = numbered("interpolation", 2 * (SIDES.length * ELEMENTS.length + 2), false);

function withInterpolationErrors(terms: CorrectionTerms): CorrectionTerms {
  const { interpolation: sigmas, residuals, gamma, zo } = terms;
  if (!sigmas) return terms;
  const first = gamma.slopes.length / 2 + READING_MECHANISMS.length;
  const widened = (value: Uncertain, sigma: number, at: number): Uncertain =>
    UNCERTAIN.add(value, uncertain(ZERO, first + 2 * at, bothParts(sigma)));
  return {
    ...terms,
    gamma: widened(gamma, sigmas.gamma, 0),
    zo: widened(zo, sigmas.zo, 1),
    residuals: recordOf(SIDES, (side, which) =>
      recordOf(ELEMENTS, (key, at) =>
        widened(residuals[side][key], sigmas[side][key], 2 + which * ELEMENTS.length + at),
      ),
    ),
  };
}

/** A device that reflects all at both ports couples the probes as strongly as the reflect does, in some phase. */
const LEAK_OF_A_REFLECT = Math.SQRT1_2;

/** The readings less the crosstalk that the kit has shown, with their noise and with what may be left of it. */
function readingsOf(measured: SParameters, { noise, crosstalk, gamma }: CorrectionTerms): SParameters<Uncertain> {
  const first = gamma.slopes.length / 2;
  const readings = recordOf(S_KEYS, (key, at) => uncertain(measured[key], first + 2 * at, bothParts(noise)));
  if (!crosstalk) return readings;
  const { leak, shared, sigma } = crosstalk;
  const ownSigma = Math.hypot(sigma, LEAK_OF_A_REFLECT * Math.min(1, abs(mul(measured.s11, measured.s22))));
  const own = uncertain(ZERO, first + 2 * S_KEYS.length, bothParts(ownSigma));
  for (const key of ["s12", "s21"] as const)
    readings[key] = dependingOn(
      sub(measured[key], mul(shared.value, leak[key])),
      [ONE, leak[key], leak[key]],
      [readings[key], shared, own],
    );
  return readings;
}

const KEYS = [
  ["s11", "s12"],
  ["s21", "s22"],
] as const;

/** The device between the boxes, referred to the line's own Zo. */
function inLine(readings: SParameters<Uncertain>, { boxes, residuals }: CorrectionTerms): SParameters<Uncertain> {
  const s = deembed(
    recordOf(S_KEYS, (key) => readings[key].value),
    boxes,
  );
  const entry = (row: number, column: number): Complex => s[KEYS[row][column]];
  const unit = (row: number, column: number): Complex => (row === column ? ONE : ZERO);
  const errors = [
    ...SIDES.flatMap((side) => ELEMENTS.map((element) => residuals[side][element])),
    ...S_KEYS.map((key) => readings[key]),
  ];
  return recordOf(S_KEYS, (key, at) => {
    const [row, column] = [at >> 1, at & 1];
    // By signal flow, a small two-port at one port adds e11, e12·S, S·e21 and S·e22·S.
    const ofResiduals = indices(2).flatMap((port) => [
      mul(unit(row, port), unit(port, column)),
      mul(unit(row, port), entry(port, column)),
      mul(entry(row, port), unit(port, column)),
      mul(entry(row, port), entry(port, column)),
    ]);
    // With the boxes' inner reflections as E, a change δ of the readings adds (1 − S·E)·δ·(1 − E·S), over the boxes' paths.
    const ofReadings = indices(S_KEYS.length).map((reading) => {
      const [out, into] = [reading >> 1, reading & 1];
      const [outBox, inBox] = [boxes[SIDES[out]], boxes[SIDES[into]]];
      const left = sub(unit(row, out), mul(entry(row, out), outBox.s22));
      const right = sub(unit(into, column), mul(inBox.s22, entry(into, column)));
      return div(mul(left, right), mul(outBox.s12, inBox.s21));
    });
    return dependingOn(s[key], [...ofResiduals, ...ofReadings], errors);
  });
}

export interface CorrectionSettings {
  /** In ohms, or the line's own Zo. */
  reference: number | "line";
  /** Moves both planes this far into the line. */
  shift: number;
}

/** Undefined if the result is not finite. Of a one-port only `s11` means anything. */
export function correctDevice(
  measured: SParameters,
  ports: 1 | 2,
  terms: CorrectionTerms,
  { reference, shift }: CorrectionSettings,
): SParameters<Uncertain> | undefined {
  const whole = withInterpolationErrors(terms);
  const device = inLine(readingsOf(measured, ports === 2 ? terms : { ...terms, crosstalk: undefined }), whole);
  const advance = UNCERTAIN.exp(UNCERTAIN.mul(whole.gamma, complex(2 * shift)));
  const shifted = recordOf(S_KEYS, (key) => UNCERTAIN.mul(device[key], advance));
  const s = reference === "line" ? shifted : renormalizeBoth(UNCERTAIN, shifted, whole.zo, complex(reference));
  return Object.values(s).every(({ value }) => isFiniteComplex(value)) ? s : undefined;
}
