/** Each kind of error that a bench makes: a few real numbers that hold across the whole sweep. */

import { rootMeanSquare } from "simple-statistics";
import type { Complex } from "../../math/complex.js";
import { complex, div, J, mul, ONE, scale, square, ZERO } from "../../math/complex.js";
import type { Deviations } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Dimension } from "../../schema/units.js";
import type { Position } from "../calibrating/junctions.js";
import type { BenchSigns, Leak } from "../calibrating/signs.js";

type Transition = Record<"s11" | "s21", Complex>;

/** What the effect of an error depends on at one frequency. */
export interface Conditions {
  omega: number;
  gamma: Complex;
  /** Zr, or 50 Ω for raw data. */
  reference: Complex;
  /** What the waves on the line's side of a transition are referred to: the line's Zo, as far as it is known. */
  lineImpedance: Complex;
  /** Side A's, without the step to the line's Zo. Default: a plain connection. */
  transition?: Transition;
  leak?: Leak;
}

/** What one SI unit of an error inserts on one side. `length` is that of the standard. */
export type Effect = (conditions: Conditions, length: number) => { position: Position; deviations: Deviations }[];

/**
 * The log-normal prior of a sigma that is not declared. One that `scales` holds for a bench that ends at 100 GHz, and is
 * larger in proportion on a bench for lower frequencies.
 */
interface SigmaPrior {
  median: number;
  logWidth: number;
  scales: boolean;
}

export interface ErrorKind {
  label: string;
  dimension: Dimension | "time";
  /**
   * contact: drawn anew each time that a probe lands. line: a line's own, on both sides and however often it is
   * probed. reflect: between the two ports of the reflect. probes: between the probes, on each measurement of a
   * line. kit: the same on all of those. sides: what transition B has beyond transition A. That is a true part of the
   * error boxes, so it is never removed. It is fitted only so that it does not count as the first calibration's error.
   */
  belongsTo: "contact" | "line" | "reflect" | "probes" | "kit" | "sides";
  /** Independent real errors of one sigma. A complex error has two. */
  effects: Effect[];
  /** The sigma, if the kit file gives it. With 0 the kind is left out. */
  declared(kit: Omit<Kit, "lines">): number | undefined;
  prior?: SigmaPrior;
  /** For a kind that most benches do not have. It is left out unless the readings show it. */
  priorIfShown?(signs: BenchSigns): SigmaPrior | undefined;
}

const twoPort = (e11: Complex, transmission: Complex, e22: Complex): Deviations => ({
  e11,
  e12: transmission,
  e21: transmission,
  e22,
});

// The two-ports of method (B3). To first order, a shunt admittance y has S11 = S21 − 1 = −y/2, and a series impedance z has S11 = 1 − S21 = z/2.
const shunt = (y: Complex): Deviations => twoPort(scale(y, -0.5), scale(y, -0.5), scale(y, -0.5));
const series = (z: Complex): Deviations => twoPort(scale(z, 0.5), scale(z, -0.5), scale(z, 0.5));
const delay = (gamma: Complex, length: number): Deviations => twoPort(ZERO, scale(gamma, -length), ZERO);
/** Into a line whose Zo is higher by this fraction. */
const step = (fraction: number): Deviations => twoPort(complex(fraction / 2), ZERO, complex(-fraction / 2));

/** Method (B3). `impedance` is what the waves at the element's junction are referred to. */
const capacitance = (omega: number, impedance: Complex): Deviations => shunt(mul(complex(0, omega), impedance));
const inductance = (omega: number, impedance: Complex): Deviations => series(div(complex(0, omega), impedance));

/** The sizes that scenarios share with kit files are 0 where they are not given. */
const unlessZero = (size: number): number | undefined => size || undefined;
/** A declared C or L is all that a contact has, on whichever side of the transition it lies. */
const noneBeside = (size: number | undefined): number | undefined => (size === undefined ? undefined : 0);

const at = (position: Position, deviations: Deviations): ReturnType<Effect>[number] => ({ position, deviations });

const complexError = (effect: (unit: Complex, transition: Transition) => ReturnType<Effect>[number]): Effect[] =>
  [ONE, J].map((unit) => ({ transition = { s11: ZERO, s21: ONE } }) => [effect(unit, transition)]);

const leaking =
  (unit: Complex): Effect =>
  ({ leak = { s12: ZERO, s21: ZERO } }) => [
    at("across", { e11: ZERO, e12: mul(unit, leak.s12), e21: mul(unit, leak.s21), e22: ZERO }),
  ];

/** The priors are those of method (B8), and of its table. */
export const ERROR_KINDS = {
  capacitance: {
    label: "Contact capacitance",
    dimension: "capacitance",
    belongsTo: "contact",
    effects: [({ omega, reference }) => [at("outer", capacitance(omega, reference))]],
    declared: ({ contact }) => contact?.capacitance,
    prior: { median: 0.2e-15, logWidth: 1, scales: true },
  },
  inductance: {
    label: "Contact inductance",
    dimension: "inductance",
    belongsTo: "contact",
    effects: [({ omega, reference }) => [at("outer", inductance(omega, reference))]],
    declared: ({ contact }) => contact?.inductance,
    prior: { median: 0.5e-12, logWidth: 1, scales: true },
  },
  resistance: {
    label: "Contact resistance",
    dimension: "resistance",
    belongsTo: "contact",
    effects: [({ reference }) => [at("outer", series(div(ONE, reference)))]],
    declared: ({ contact }) => contact?.resistance,
    prior: { median: 0.02, logWidth: 1, scales: false },
  },
  innerCapacitance: {
    label: "Capacitance on the line's side",
    dimension: "capacitance",
    belongsTo: "contact",
    effects: [({ omega, lineImpedance }) => [at("inner", capacitance(omega, lineImpedance))]],
    declared: ({ contact }) => noneBeside(contact?.capacitance),
    prior: { median: 0.1e-15, logWidth: 1.3, scales: true },
  },
  innerInductance: {
    label: "Inductance on the line's side",
    dimension: "inductance",
    belongsTo: "contact",
    effects: [({ omega, lineImpedance }) => [at("inner", inductance(omega, lineImpedance))]],
    declared: ({ contact }) => noneBeside(contact?.inductance),
    prior: { median: 0.3e-12, logWidth: 1.3, scales: true },
  },
  placement: {
    label: "Probe placement",
    dimension: "length",
    belongsTo: "contact",
    effects: [({ gamma }) => [at("line", delay(gamma, 1))]],
    declared: ({ placement }) => unlessZero(placement),
    prior: { median: 1.5e-6, logWidth: 1, scales: true },
  },
  // Each is the two-port outside a transition that changes only its S11, its S12 and S21, or its S22.
  repeatability: {
    label: "Declared repeatability",
    dimension: "fraction",
    belongsTo: "contact",
    effects: [
      ...complexError((unit) => at("outer", twoPort(unit, ZERO, ZERO))),
      ...complexError((unit, { s11, s21 }) =>
        at("outer", twoPort(mul(scale(s11, -2), div(unit, s21)), div(unit, s21), ZERO)),
      ),
      ...complexError((unit, { s11, s21 }) => {
        const e22 = div(unit, square(s21));
        return at("outer", twoPort(mul(square(s11), e22), mul(scale(s11, -1), e22), e22));
      }),
    ],
    declared: ({ repeatability }) => repeatability,
  },
  length: {
    label: "Line length",
    dimension: "length",
    belongsTo: "line",
    effects: [({ gamma }) => [at("line", delay(gamma, 1 / 2))]],
    declared: ({ lengthSigma }) => unlessZero(lengthSigma),
    prior: { median: 2e-6, logWidth: 1, scales: true },
  },
  // A line with more C than the others is slower, and lower in Zo, each by half of that fraction.
  permittivity: {
    label: "Permittivity from line to line",
    dimension: "fraction",
    belongsTo: "line",
    effects: [({ gamma }, length) => [at("inner", step(-1 / 2)), at("line", delay(gamma, length / 4))]],
    declared: () => undefined,
    prior: { median: 2e-3, logWidth: 1, scales: false },
  },
  // A line of another width has another Zo, and nearly the same γ.
  width: {
    label: "Zo from line to line",
    dimension: "fraction",
    belongsTo: "line",
    effects: [() => [at("inner", step(1))]],
    declared: () => undefined,
    prior: { median: 3.5e-4, logWidth: 1.3, scales: false },
  },
  // A capacitance C counts as the time C·Z, and an inductance L as L/Z, so that one sigma serves for both and for a delay.
  unlikeSides: {
    label: "C·Z, L/Z or delay by which the sides differ",
    dimension: "time",
    belongsTo: "sides",
    effects: [
      ...(["outer", "inner"] as const).flatMap((position) =>
        [shunt, series].map(
          (element): Effect =>
            ({ omega }) => [at(position, element(complex(0, omega)))],
        ),
      ),
      ({ omega }) => [at("outer", delay(complex(0, omega), 1))],
    ],
    declared: () => undefined,
    prior: { median: 10e-15, logWidth: 1.5, scales: true },
  },
  sideResistance: {
    label: "Resistance by which the sides differ",
    dimension: "resistance",
    belongsTo: "sides",
    effects: [({ reference }) => [at("outer", series(div(ONE, reference)))]],
    declared: () => undefined,
    prior: { median: 0.02, logWidth: 1.5, scales: false },
  },
  // A reflection near ±1 changes by twice the delay that is put in front of it, and each port takes half of the error.
  reflectAsymmetry: {
    label: "Reflect asymmetry",
    dimension: "fraction",
    belongsTo: "reflect",
    effects: complexError((unit) => at("line", twoPort(ZERO, scale(unit, 1 / 4), ZERO))),
    declared: ({ reflectAsymmetry }) => reflectAsymmetry,
  },
  // Both are fractions of the reflect's leak. The first is the classical isolation term, which would be 1. But a short
  // can couple the probes twenty times as strongly as a line does, so the priors are wide.
  sharedCrosstalk: {
    label: "Crosstalk that all lines share",
    dimension: "fraction",
    belongsTo: "kit",
    effects: [leaking(ONE)],
    declared: () => undefined,
    priorIfShown: ({ largestLeak }) => (largestLeak ? { median: 0.3, logWidth: 1.3, scales: false } : undefined),
  },
  // Each line couples the probes in its own way, so the phase of this one is open too.
  crosstalk: {
    label: "Crosstalk from line to line",
    dimension: "fraction",
    belongsTo: "probes",
    effects: [ONE, J].map(leaking),
    declared: () => undefined,
    priorIfShown: ({ largestLeak }) => (largestLeak ? { median: 0.2, logWidth: 1.3, scales: false } : undefined),
  },
  // The lines show only the difference of two ports' delays, which has √2 times the sigma of each.
  drift: {
    label: "Drift of a cable's delay",
    dimension: "time",
    belongsTo: "contact",
    effects: [({ omega }) => [at("outer", delay(complex(0, omega), 1))]],
    declared: () => undefined,
    priorIfShown: ({ drifts }) =>
      drifts.some(Boolean) ? { median: rootMeanSquare(drifts) / Math.SQRT2, logWidth: 0.7, scales: false } : undefined,
  },
} satisfies Record<string, ErrorKind>;

export type ErrorKindName = keyof typeof ERROR_KINDS;
