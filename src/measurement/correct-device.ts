/** One device's measurement to its own S-parameters, with their bands. */

import { keysOf, recordOf } from "../base/lists.js";
import type { Interval } from "../engine/summary.js";
import type { Complex } from "../math/complex.js";
import {
  abs,
  add,
  arg,
  complex,
  exp,
  isFiniteComplex,
  mul,
  ONE,
  PARTS,
  scale,
  square,
  sub,
  ZERO,
} from "../math/complex.js";
import type { References } from "../network/conversion.js";
import { renormalize } from "../network/conversion.js";
import { deembed } from "../network/deembed.js";
import type { Side, SParameters } from "../network/two-port.js";
import { S_KEYS } from "../network/two-port.js";
import type { Doubt } from "./causes.js";

/** 95 %. The phase is in radians, and spans a whole turn where the band holds the origin. */
export type WaveInterval = Record<"re" | "im" | "magnitude" | "phase", Interval>;

/** A one-port has only `s11`. A value is null where it cannot be worked out. */
export type CorrectedPoint = {
  frequency: number;
  trusted: boolean;
  reason: Doubt | null;
  /** The line's, and the estimate that it is from. */
  zo: Complex | null;
  zoFrom: "comparison" | "broadband" | null;
} & SParameters<Complex | null> &
  Record<`${keyof SParameters}Interval`, WaveInterval | null>;

/** What the calibration at one frequency gives a correction. */
export interface CorrectionTerms {
  boxes: Record<Side, SParameters> | null;
  gamma: Complex | null;
  /** The comparison estimate where it is trusted, and else the broadband one if that is. */
  zo: Complex | null;
  zoFrom: CorrectedPoint["zoFrom"];
  /** Why a result in the line's own Zo is not trusted, and why that Zo is not. */
  reason: Doubt | null;
  zoReason: Doubt | null;
  errors?: CalibrationErrors;
}

/** Half-widths of the real and the imaginary part. */
export interface CalibrationErrors {
  /** Of a wave ratio of one measurement, at the line: the instrument's noise, and that with the contacts. */
  noise: number;
  measurement: number;
  /** What the kit leaves of each side's directivity and match. */
  residual: number;
  /** Of the γl of any one line or device. */
  propagation: Complex;
  /** Between the reflect's two ports. */
  asymmetry: number;
  gamma: Complex;
  zo: Complex;
}

export interface CorrectionRequest {
  points: { frequency: number; measured: SParameters; calibration: CorrectionTerms }[];
  ports: 1 | 2;
  reference: number | "line";
  shift: number;
  /** The length of the thru, whose ends are the planes before the shift. */
  thru: number;
}

/** What a unit of each error that is left in the boxes does to a device, to first order. */
function boxErrors({
  s11,
  s12,
  s21,
  s22,
}: SParameters): Record<"additive" | "match" | "tracking", Partial<SParameters>[]> {
  const across = mul(s12, s21);
  return {
    additive: S_KEYS.map((key) => ({ [key]: ONE })),
    match: [
      { s11: square(s11), s12: mul(s12, s11), s21: mul(s21, s11), s22: across },
      { s11: across, s12: mul(s12, s22), s21: mul(s21, s22), s22: square(s22) },
    ],
    // Both planes moved the same way, and both moved apart.
    tracking: [
      { s11, s22: scale(s22, -1) },
      { s11, s12, s21, s22 },
    ],
  };
}

/** The changes of a device in the line's own Zo, one for each independent error at its 95 % size. */
function changesOf(s: SParameters, errors: CalibrationErrors, moved: number): Partial<SParameters>[] {
  const { noise, measurement, residual, propagation, asymmetry, gamma } = errors;
  const { additive, match, tracking } = boxErrors(s);
  const sized = (pattern: Partial<SParameters>, re: number, im = re): Partial<SParameters>[] =>
    [complex(re), complex(0, im)].map((size) => recordOf(keysOf(pattern), (key) => mul(size, pattern[key] as Complex)));
  const both = Math.hypot(measurement, residual);
  // The device and the thru each have an error of γl. The device and the reflect each have one between their sides.
  const apart = PARTS.map((part) => Math.hypot(Math.SQRT2 * propagation[part], gamma[part] * moved));
  const along = PARTS.map((part) => Math.hypot(Math.SQRT2 * propagation[part], residual, asymmetry / 2));
  return [
    ...additive.flatMap((pattern) => sized(pattern, pattern.s11 || pattern.s22 ? both : noise)),
    ...match.flatMap((pattern) => sized(pattern, both)),
    ...sized(tracking[0], along[0], along[1]),
    ...sized(tracking[1], Math.hypot(apart[0], noise), Math.hypot(apart[1], noise)),
  ];
}

/** Within this many bands of the origin, an error in any direction changes the magnitude. */
const NEAR_ORIGIN = 3;

function intervalOf(value: Complex, changes: Complex[]): WaveInterval {
  const [size, phase] = [abs(value), arg(value)];
  const half = (direction: number): number =>
    Math.hypot(...changes.map(({ re, im }) => re * Math.cos(direction) + im * Math.sin(direction)));
  const [along, across] = [half(phase), half(phase + Math.PI / 2)];
  const radial = size < NEAR_ORIGIN * across ? Math.max(along, across) : along;
  const turn = size > Math.max(along, across) ? Math.asin(across / size) : Math.PI;
  const about = (centre: number, reach: number): Interval => [centre - reach, centre + reach];
  return {
    re: about(value.re, half(0)),
    im: about(value.im, half(Math.PI / 2)),
    magnitude: [Math.max(0, size - radial), size + radial],
    phase: about(phase, turn),
  };
}

/** Errors are followed at this fraction of their size, where the renormalization is linear. */
const SMALL = 1e-3;

export function correctPoint(
  { frequency, measured, calibration }: CorrectionRequest["points"][number],
  request: CorrectionRequest,
): CorrectedPoint {
  const [{ boxes, gamma, zo, zoFrom, errors }, { reference, shift, thru, ports }] = [calibration, request];
  const finished = (inLine: SParameters, impedance: Complex | null): SParameters => {
    const shifted = recordOf(S_KEYS, (key) => mul(inLine[key], exp(scale(gamma as Complex, 2 * shift))));
    if (reference === "line") return shifted;
    return renormalize(shifted, [impedance, impedance] as References, [complex(reference), complex(reference)]);
  };
  const inLine = boxes && gamma && (reference === "line" || (zo && zo.re > 0)) ? deembed(measured, boxes) : undefined;
  const found = inLine && finished(inLine, zo);
  const s = found && Object.values(found).every(isFiniteComplex) ? found : undefined;
  const disturbed =
    inLine && errors
      ? [
          ...changesOf(inLine, errors, Math.abs(thru + 2 * shift)).map((change) =>
            finished(
              recordOf(S_KEYS, (key) => add(inLine[key], scale(change[key] ?? ZERO, SMALL))),
              zo,
            ),
          ),
          ...(zo ? [complex(errors.zo.re), complex(0, errors.zo.im)] : []).map((change) =>
            finished(inLine, add(zo as Complex, scale(change, SMALL))),
          ),
        ]
      : undefined;
  const valueAt = (key: keyof SParameters): Complex | null => (s && (ports === 2 || key === "s11") ? s[key] : null);
  const intervalAt = (key: keyof SParameters): WaveInterval | null => {
    const value = valueAt(key);
    return value && disturbed
      ? intervalOf(
          value,
          disturbed.map((other) => scale(sub(other[key], value), 1 / SMALL)),
        )
      : null;
  };
  const reason = calibration.reason ?? (reference === "line" ? null : calibration.zoReason) ?? (s ? null : "unsolved");
  return {
    frequency,
    trusted: reason === null,
    reason,
    zo,
    zoFrom,
    ...recordOf(S_KEYS, valueAt),
    ...recordOf(
      S_KEYS.map((key) => `${key}Interval` as const),
      (_, at) => intervalAt(S_KEYS[at]),
    ),
  };
}
