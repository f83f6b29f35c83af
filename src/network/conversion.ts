/** Other network parameters, other reference impedances and raw ratios, to pseudo-wave S-parameters. */

import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { abs, add, type Complex, conj, div, mul, ONE, scale, sqrt, sub, ZERO } from "../math/complex.js";
import { inverse, type Matrix, matrixOf, product } from "../math/matrix.js";
import type { SParameters } from "./two-port.js";

export type References = [Complex, Complex];
export type ParameterKind = "y" | "z" | "h" | "g";

const asMatrix = ({ s11, s12, s21, s22 }: SParameters): Matrix => ({ a: s11, b: s12, c: s21, d: s22 });
const IDENTITY: Matrix = { a: ONE, b: ZERO, c: ZERO, d: ONE };
const portOf = (key: keyof Matrix): number => (key === "a" || key === "b" ? 0 : 1);

/** The pseudo-waves are this factor times (V ± Z·I)/2. */
const waveFactor = (reference: Complex): number => Math.sqrt(reference.re) / abs(reference);

function fromWaves(incident: Matrix, reflected: Matrix): SParameters {
  const { a, b, c, d } = product(SCALAR, reflected, inverse(SCALAR, incident));
  return { s11: a, s12: b, s21: c, s22: d };
}

/** Rows are ports, and columns are two independent excitations. */
function fromCircuit(voltage: Matrix, current: Matrix, references: References): SParameters {
  const waves = (combine: typeof add): Matrix =>
    matrixOf((key) => {
      const reference = references[portOf(key)];
      return scale(combine(voltage[key], mul(reference, current[key])), waveFactor(reference));
    });
  return fromWaves(waves(add), waves(sub));
}

const CURRENT_DRIVEN: Record<ParameterKind, boolean[]> = {
  z: [true, true],
  y: [false, false],
  h: [true, false],
  g: [false, true],
};

/** From Y, Z, H or G parameters in ohms and siemens. */
export function fromParameters(kind: ParameterKind, values: SParameters, references: References): SParameters {
  const response = asMatrix(values);
  const driven = (key: keyof Matrix): boolean => CURRENT_DRIVEN[kind][portOf(key)];
  return fromCircuit(
    matrixOf((key) => (driven(key) ? response : IDENTITY)[key]),
    matrixOf((key) => (driven(key) ? IDENTITY : response)[key]),
    references,
  );
}

export function renormalize(s: SParameters, from: References, to: References): SParameters {
  if (from.every(({ re, im }, port) => re === to[port].re && im === to[port].im)) return s;
  const reflected = asMatrix(s);
  const unscale = (key: keyof Matrix, wave: Complex): Complex => scale(wave, 1 / waveFactor(from[portOf(key)]));
  return fromCircuit(
    matrixOf((key) => unscale(key, add(IDENTITY[key], reflected[key]))),
    matrixOf((key) => unscale(key, div(sub(IDENTITY[key], reflected[key]), from[portOf(key)]))),
    to,
  );
}

/** Both ports from one impedance to another, in any arithmetic: (S − Γ)·(1 − Γ·S)⁻¹, with Γ the reflection of `to`. */
export function renormalizeBoth<T>(
  math: Arithmetic<T>,
  { s11, s12, s21, s22 }: SParameters<T>,
  from: T | Complex,
  to: T | Complex,
): SParameters<T> {
  const { add, sub, mul, div } = math;
  const [s, step] = [{ a: s11, b: s12, c: s21, d: s22 }, div(sub(to, from), add(to, from))];
  const reflected = matrixOf((key) => sub(s[key], mul(step, IDENTITY[key])));
  const incident = matrixOf((key) => sub(IDENTITY[key], mul(step, s[key])));
  const { a, b, c, d } = product(math, reflected, inverse(math, incident));
  return { s11: a, s12: b, s21: c, s22: d };
}

/** Power waves differ from pseudo-waves when a reference is complex. */
export function fromPowerWaves(s: SParameters, references: References): SParameters {
  const reflected = asMatrix(s);
  const circuit = (value: (incident: Complex, leaving: Complex, reference: Complex) => Complex): Matrix =>
    matrixOf((key) => {
      const reference = references[portOf(key)];
      return scale(value(IDENTITY[key], reflected[key], reference), 1 / Math.sqrt(reference.re));
    });
  const voltage = circuit((a, b, reference) => add(mul(conj(reference), a), mul(reference, b)));
  return fromCircuit(voltage, circuit(sub), references);
}

/** Traveling waves are (V ± Z·I)/(2√Z). They differ from pseudo-waves by a factor at each port, if its reference is complex. */
export function fromTravelingWaves(s: SParameters, references: References): SParameters {
  const [first, second] = references.map((reference) => scale(sqrt(reference), waveFactor(reference)));
  return { ...s, s21: mul(s.s21, div(second, first)), s12: mul(s.s12, div(first, second)) };
}

/** Removes the idle port's reflection from raw ratios. `forward` is a2/b2 with port 1 driven; `reverse` is a1/b1. */
export function removeSwitchTerms(raw: SParameters, forward: Complex, reverse: Complex): SParameters {
  return fromWaves({ a: ONE, b: mul(raw.s12, reverse), c: mul(raw.s21, forward), d: ONE }, asMatrix(raw));
}

/** In ohms. */
export const USUAL_REFERENCE = 50;
