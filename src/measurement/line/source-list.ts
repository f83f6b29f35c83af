/** The independent unit sources that every uncertain value of one measurement is written in, and their names. */

import { indices, keysOf } from "../../base/lists.js";
import { priorsIn } from "../../estimators/index.js";
import { absSquared, ZERO } from "../../math/complex.js";
import type { SweepError } from "../../uncertainty/least-squares.js";
import { budgetOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import type { Bench } from "../bench/bench.js";
import type { ErrorKindName } from "../bench/error-kinds.js";
import { ERROR_KINDS } from "../bench/error-kinds.js";
import { newContactErrors } from "../bench/new-contact.js";
import { MAX_UNKNOWNS } from "../calibrating/unknowns.js";
import type { KitSettings } from "../reading/read-kit.js";

/** The sources besides the bench's errors. One that is `perPoint` is drawn anew at each frequency. */
const OTHER_SOURCES = {
  noise: { label: "Instrument noise", perPoint: true },
  leftover: { label: "Residual that no contact explains", perPoint: true },
  firstCalibration: { label: "First calibration, or unlike sides", perPoint: true },
  transition: { label: "Transition model", perPoint: false },
  unbracketedPad: { label: "Pad with a negative C or L", perPoint: false },
  reference: { label: "Reference impedance", perPoint: false },
  referenceInductance: { label: "Inductance of the first calibration's load", perPoint: false },
  split: { label: "Unlike sides, without a reflect", perPoint: true },
  asymmetry: { label: "Declared asymmetry", perPoint: false },
  givenValue: { label: "The value that the kit file gives", perPoint: false },
  loadContact: { label: "The resistor's contact", perPoint: false },
  loadNoise: { label: "Noise on the resistor", perPoint: true },
  passivity: { label: "Keeping R and G from below 0", perPoint: true },
  dispersion: { label: "Dispersion's share in L", perPoint: false },
  smoothModel: { label: "Shape of the smooth R and L", perPoint: false },
};

export type OtherSourceName = keyof typeof OTHER_SOURCES;
export type SourceName = ErrorKindName | OtherSourceName;

const SOURCES = { ...ERROR_KINDS, ...OTHER_SOURCES };

export const sourceLabel = (name: SourceName): string => SOURCES[name].label;

export const isPerPoint = (name: SourceName): boolean =>
  name in OTHER_SOURCES && OTHER_SOURCES[name as OtherSourceName].perPoint;

/**
 * The sources come in three runs: the bench's errors, the noise and the leftover of the readings, and those that act on
 * an estimate directly. The smooth Zo adds its own after them.
 */
export interface SourceList {
  names: SourceName[];
  /** Where the third run starts. */
  firstDirect: number;
  /** Where the sources of a name start within the third run. */
  offsetOf(name: OtherSourceName): number;
}

export function sourceListOf(kit: KitSettings, bench: Bench): SourceList {
  const repeated = (name: SourceName, count: number): SourceName[] => indices(count).map(() => name);
  const throughUnknowns = [
    ...bench.errors.map(({ kind }) => kind),
    ...repeated("noise", 2 * MAX_UNKNOWNS),
    ...repeated("leftover", 2 * MAX_UNKNOWNS),
  ];
  // A complex error takes two sources.
  const direct = [
    ...repeated("firstCalibration", 6),
    ...repeated("transition", 2),
    ...repeated("unbracketedPad", 1),
    ...repeated("reference", 1),
    ...repeated("referenceInductance", 1),
    ...repeated("split", kit.reflect ? 0 : 2),
    ...repeated("asymmetry", 4),
    ...repeated("passivity", 1),
    ...repeated("givenValue", 2 + keysOf(priorsIn(kit)).length),
    ...repeated("loadNoise", kit.resistor ? 2 : 0),
    ...repeated("loadContact", kit.resistor ? newContactErrors(bench).length : 0),
  ];
  return {
    names: [...throughUnknowns, ...direct],
    firstDirect: throughUnknowns.length,
    offsetOf: (name) => direct.indexOf(name),
  };
}

/** The sources that hold across the sweep and move any of the values. */
export const sharedSourcesOf = (values: Uncertain[], names: SourceName[]): number[] =>
  indices(names.length).filter(
    (source) => !isPerPoint(names[source]) && values.some(({ slopes }) => slopes[2 * source] || slopes[2 * source + 1]),
  );

/** How many neighbouring points of the sweep count as one, for the readings' errors and the first calibration's. */
export type Spans = Record<"leftover" | "ripple", number>;

/** At each point, the variance of one part of a value from the sources that are drawn anew there. */
export type PointVariances = Record<"noise" | "leftover" | "ripple", number[]>;

export function variancesOf(values: Uncertain[], names: SourceName[]): PointVariances {
  const budgets = values.map((value) => budgetOf(value, names));
  const from = (name: SourceName): number[] => budgets.map((budget) => absSquared(budget[name] ?? ZERO) / 2);
  const ofLoad = from("loadNoise");
  return {
    noise: from("noise").map((variance, at) => variance + ofLoad[at]),
    leftover: from("leftover"),
    ripple: from("firstCalibration"),
  };
}

/** The same as errors along a sweep: those of the readings, and then those of the first calibration. */
export const sweepErrorsOf = (
  { noise, leftover, ripple }: PointVariances,
  spans: Spans,
  widening = 1,
): SweepError[] => [
  { sigmas: noise.map((variance, at) => Math.sqrt(widening * (variance + leftover[at]))), span: spans.leftover },
  { sigmas: ripple.map((variance) => Math.sqrt(widening * variance)), span: spans.ripple },
];
