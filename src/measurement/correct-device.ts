/** One device's measurement to its own S-parameters, with their 95 % intervals. */

import { indices, recordOf } from "../base/lists.js";
import type { Interval } from "../engine/summary.js";
import type { Complex } from "../math/complex.js";
import { abs, arg, complex, div, isFiniteComplex, J, mul, ONE, polar, scale, sub, ZERO } from "../math/complex.js";
import { inverse, matrixOf, product } from "../math/matrix.js";
import { deembed } from "../network/deembed.js";
import type { Deviations, Side, SParameters } from "../network/two-port.js";
import { ELEMENTS, S_KEYS, SIDES, scatteringOf } from "../network/two-port.js";
import { onFewestSources } from "../uncertainty/covariance.js";
import { COVERAGE_FACTOR, correlationOfParts, standardUncertainty } from "../uncertainty/summary.js";
import type { Uncertain } from "../uncertainty/uncertain.js";
import { dependingOn, lift, UNCERTAIN, uncertain } from "../uncertainty/uncertain.js";
import type { Bench } from "./bench/bench.js";
import { newContact, newContactErrors } from "./bench/new-contact.js";
import { boxStep } from "./bench/unknowns.js";
import type { Doubt } from "./causes.js";
import type { UncertainPoint } from "./uncertain-point.js";

/** 95 %. The phase is in radians, and spans a whole turn where the interval holds the origin. */
export type WaveInterval = Record<"re" | "im" | "magnitude" | "phase", Interval>;

/** A one-port has only `s11`. A value is null where it cannot be worked out. */
export type CorrectedPoint = {
  frequency: number;
  trusted: boolean;
  reason: Doubt | null;
  /** The line's, and the estimate that it is from. */
  zo: Complex | null;
  zoFrom: "comparison" | "broadband" | null;
  /** Of each S-parameter's real and imaginary part. Results of earlier releases lack it. */
  correlation?: SParameters<number | null>;
} & SParameters<Complex | null> &
  Record<`${keyof SParameters}Interval`, WaveInterval | null>;

/** What the correction of any device needs at one frequency. The uncertain values share one small list of sources. */
export interface CorrectionTerms {
  boxes: Record<Side, SParameters>;
  /** What remains between each box and the device: the error of the box, and the device's own contact. */
  residuals: Record<Side, Deviations<Uncertain>>;
  gamma: Uncertain;
  zo: Uncertain;
  /** The sigma of each part of a reading. */
  noise: number;
}

/** `zo` is the line's, on the measurement's sources. Without it only a correction to the line's own Zo makes sense. */
export function correctionTermsOf(
  bench: Bench,
  uncertainPoint: UncertainPoint,
  zo: Uncertain = lift(ONE),
): CorrectionTerms {
  const { point, steps, gamma } = uncertainPoint;
  const ofBoxes = SIDES.flatMap((side) =>
    ELEMENTS.map((key) => uncertainPoint.onAllSources(lift(boxStep(steps, side, key)))),
  );
  const firstNew = Math.max(...[gamma, zo, ...ofBoxes].map(({ slopes }) => slopes.length / 2));
  const ofContacts = SIDES.flatMap((side, at) => {
    const contact = newContact(bench, point, side, firstNew + at * newContactErrors(bench).length);
    return ELEMENTS.map((key) => contact[key]);
  });
  const [compactGamma, compactZo, ...residuals] = onFewestSources([
    gamma,
    zo,
    ...ofContacts.map((contact, at) => UNCERTAIN.sub(contact, ofBoxes[at])),
  ]);
  return {
    boxes: recordOf(SIDES, (side) => scatteringOf(point.model.boxes[side])),
    residuals: recordOf(SIDES, (_, side) => recordOf(ELEMENTS, (_, key) => residuals[ELEMENTS.length * side + key])),
    gamma: compactGamma,
    zo: compactZo,
    noise: Math.sqrt((point.noise + point.leftover) / 2),
  };
}

const KEYS = [
  ["s11", "s12"],
  ["s21", "s22"],
] as const;

/** The device between the boxes, referred to the line's own Zo. */
function inLine(measured: SParameters, { boxes, residuals, noise }: CorrectionTerms): SParameters<Uncertain> {
  const s = deembed(measured, boxes);
  const entry = (row: number, column: number): Complex => s[KEYS[row][column]];
  const unit = (row: number, column: number): Complex => (row === column ? ONE : ZERO);
  const firstNoise = residuals.b.e22.slopes.length / 2;
  return recordOf(S_KEYS, (key, at) => {
    const [row, column] = [at >> 1, at & 1];
    // By signal flow, a small two-port at one port adds e11, e12·S, S·e21 and S·e22·S.
    const ofResiduals = indices(2).flatMap((port) => [
      mul(unit(row, port), unit(port, column)),
      mul(unit(row, port), entry(port, column)),
      mul(entry(row, port), unit(port, column)),
      mul(entry(row, port), entry(port, column)),
    ]);
    // With the boxes' inner reflections as E, noise δ on a reading adds (1 − S·E)·δ·(1 − E·S), over the boxes' paths.
    const ofNoise = indices(S_KEYS.length).flatMap((reading) => {
      const [out, into] = [reading >> 1, reading & 1];
      const [outBox, inBox] = [boxes[SIDES[out]], boxes[SIDES[into]]];
      const left = sub(unit(row, out), mul(entry(row, out), outBox.s22));
      const right = sub(unit(into, column), mul(inBox.s22, entry(into, column)));
      const slope = scale(div(mul(left, right), mul(outBox.s12, inBox.s21)), noise);
      return [slope, mul(J, slope)];
    });
    const errors = SIDES.flatMap((side) => ELEMENTS.map((element) => residuals[side][element]));
    return dependingOn(s[key], [...ofResiduals, ONE], [...errors, uncertain(ZERO, firstNoise, ofNoise)]);
  });
}

/** Both ports from Zo to a real reference: (S − Γ)·(1 − Γ·S)⁻¹, with Γ the reference's reflection against Zo. */
function renormalized(
  { s11, s12, s21, s22 }: SParameters<Uncertain>,
  zo: Uncertain,
  reference: number,
): SParameters<Uncertain> {
  const { add, sub, mul, div } = UNCERTAIN;
  const step = div(sub(complex(reference), zo), add(complex(reference), zo));
  const s = { a: s11, b: s12, c: s21, d: s22 };
  const isDiagonal = (key: string): boolean => key === "a" || key === "d";
  const { a, b, c, d } = product(
    UNCERTAIN,
    matrixOf((key) => (isDiagonal(key) ? sub(s[key], step) : s[key])),
    inverse(
      UNCERTAIN,
      matrixOf((key) => sub(isDiagonal(key) ? ONE : ZERO, mul(step, s[key]))),
    ),
  );
  return { s11: a, s12: b, s21: c, s22: d };
}

/** Within this many half-widths of the origin, an error in any direction changes the magnitude. */
const NEAR_ORIGIN = 3;

function waveIntervalOf(wave: Uncertain): WaveInterval {
  const [{ value }, size, phase] = [wave, abs(wave.value), arg(wave.value)];
  const halves = scale(standardUncertainty(wave), COVERAGE_FACTOR);
  const { re: along, im: across } = scale(standardUncertainty(UNCERTAIN.mul(wave, polar(1, -phase))), COVERAGE_FACTOR);
  const radial = size < NEAR_ORIGIN * across ? Math.max(along, across) : along;
  const turn = size > Math.max(along, across) ? Math.asin(across / size) : Math.PI;
  const about = (centre: number, reach: number): Interval => [centre - reach, centre + reach];
  return {
    re: about(value.re, halves.re),
    im: about(value.im, halves.im),
    magnitude: [Math.max(0, size - radial), size + radial],
    phase: about(phase, turn),
  };
}

export interface CorrectionSettings {
  /** In ohms, or the line's own Zo. */
  reference: number | "line";
  /** Moves both planes this far into the line. */
  shift: number;
}

/** A device's S-parameters and their intervals. All are null without `terms`, or if the result is not finite. */
export function correctDevice(
  measured: SParameters,
  ports: 1 | 2,
  terms: CorrectionTerms | undefined,
  { reference, shift }: CorrectionSettings,
): Pick<CorrectedPoint, keyof SParameters | `${keyof SParameters}Interval` | "correlation"> {
  let s: SParameters<Uncertain> | undefined;
  if (terms) {
    const [device, advance] = [inLine(measured, terms), UNCERTAIN.exp(UNCERTAIN.mul(terms.gamma, complex(2 * shift)))];
    const shifted = recordOf(S_KEYS, (key) => UNCERTAIN.mul(device[key], advance));
    s = reference === "line" ? shifted : renormalized(shifted, terms.zo, reference);
  }
  const isSolved = s && Object.values(s).every(({ value }) => isFiniteComplex(value));
  const waves = S_KEYS.map((key) => (isSolved && (ports === 2 || key === "s11") ? s?.[key] : undefined));
  return {
    ...recordOf(S_KEYS, (_, at) => waves[at]?.value ?? null),
    ...recordOf(
      S_KEYS.map((key) => `${key}Interval` as const),
      (_, at) => (waves[at] ? waveIntervalOf(waves[at]) : null),
    ),
    correlation: recordOf(S_KEYS, (_, at) => (waves[at] ? correlationOfParts(waves[at]) : null)),
  };
}
