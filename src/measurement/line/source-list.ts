/** The independent unit sources that every uncertain value of one measurement is written in, and their names. */

import { indices, keysOf, recordOf } from "../../base/lists.js";
import type { ByEstimator } from "../../estimators/index.js";
import { priorsIn } from "../../estimators/index.js";
import { absSquared, ZERO } from "../../math/complex.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";
import type { SweepError } from "../../uncertainty/least-squares.js";
import { type SourceHandle, SourceList } from "../../uncertainty/sources.js";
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
  firstCalibration: { label: "First calibration", perPoint: true },
  transition: { label: "Transition: the order and the size of its parts", perPoint: false },
  // Only results of earlier releases have this one.
  unbracketedPad: { label: "Pad with a negative C or L", perPoint: false },
  reference: { label: "Reference impedance", perPoint: false },
  referenceInductance: { label: "Inductance of the first calibration's load", perPoint: false },
  split: { label: "Unlike sides, without a reflect", perPoint: true },
  asymmetry: { label: "Declared asymmetry", perPoint: false },
  givenValue: { label: "The value that the kit file gives", perPoint: false },
  assumedConductance: { label: "G, which was assumed to be 0", perPoint: false },
  loadContact: { label: "The resistor's contact", perPoint: false },
  loadNoise: { label: "Noise on the resistor", perPoint: true },
  passivity: { label: "Keeping R and G from below 0", perPoint: true },
  dispersion: { label: "Unknown whether L or C rises with frequency", perPoint: false },
  dcResistance: { label: "The given DC resistance", perPoint: false },
  smoothModel: { label: "Shape of the smooth R and L", perPoint: false },
};

export type OtherSourceName = keyof typeof OTHER_SOURCES;
export type SourceName = ErrorKindName | OtherSourceName;

const SOURCES = { ...ERROR_KINDS, ...OTHER_SOURCES };

export const sourceLabel = (name: SourceName): string => SOURCES[name].label;

export const isPerPoint = (name: SourceName): boolean =>
  name in OTHER_SOURCES && OTHER_SOURCES[name as OtherSourceName].perPoint;

/**
 * The sources that act on an estimate directly, and not through the unknowns of the calibration. A point's formulas run
 * on these few local sources, which start with the unknowns themselves.
 */
interface LocalSources {
  /** Each carries a complex derivative with one unknown. */
  unknowns: SourceHandle[];
  firstCalibration: Record<"shared" | Side, SourceHandle>;
  reference: SourceHandle;
  referenceInductance: SourceHandle;
  /** Only a kit without a reflect has this. */
  split?: SourceHandle;
  asymmetry: Record<Side, SourceHandle>;
  /** The resistance and the inductance of the resistor. */
  loadImpedance: SourceHandle;
  givenValues: ByEstimator<SourceHandle>;
  assumedConductance: SourceHandle;
  /** Only a kit with a resistor has these. */
  load?: Record<"noise" | "contact", SourceHandle>;
}

/** Every source of one measurement. The smooth Zo continues this list with sources of its own. */
export interface MeasurementSources {
  names: SourceName[];
  benchErrors: SourceHandle;
  /** The readings reach a result only through the unknowns, so each of these has a complex source for each unknown. */
  noise: SourceHandle;
  leftover: SourceHandle;
  /** All of `local` but its unknowns, in the same order. */
  direct: SourceHandle;
  /** The errors of the comparison that the fitted transition shows, and an undeclared inductance of the load. */
  ofComparison: Record<"transition" | "load", SourceHandle>;
  passivity: SourceHandle;
  local: LocalSources;
}

/** `earlier` are the sources of other sweeps of the same line, which these follow in one list. */
export function sourcesOfMeasurement(kit: KitSettings, bench: Bench, earlier: SourceName[]): MeasurementSources {
  const unknowns = new SourceList<"unknown">();
  const direct = new SourceList<SourceName>(MAX_UNKNOWNS);
  const local: LocalSources = {
    unknowns: indices(MAX_UNKNOWNS).map(() => unknowns.real("unknown")),
    firstCalibration: recordOf(["shared", ...SIDES], () => direct.complex("firstCalibration")),
    reference: direct.real("reference"),
    referenceInductance: direct.real("referenceInductance"),
    split: kit.reflect ? undefined : direct.complex("split"),
    asymmetry: recordOf(SIDES, () => direct.complex("asymmetry")),
    loadImpedance: direct.several("givenValue", 2),
    givenValues: recordOf(keysOf(priorsIn(kit)), () => direct.real("givenValue")),
    assumedConductance: direct.real("assumedConductance"),
    load: kit.resistor && {
      noise: direct.complex("loadNoise"),
      contact: direct.several("loadContact", newContactErrors(bench).length),
    },
  };
  const all = new SourceList<SourceName>();
  all.each(earlier);
  return {
    names: all.names,
    benchErrors: all.each(bench.errors.map(({ kind }) => kind)),
    noise: all.several("noise", 2 * MAX_UNKNOWNS),
    leftover: all.several("leftover", 2 * MAX_UNKNOWNS),
    direct: all.each(direct.names),
    ofComparison: { transition: all.complex("transition"), load: all.real("referenceInductance") },
    passivity: all.real("passivity"),
    local,
  };
}

/** The sources that hold across the sweep and move any of the values. */
export const sharedSourcesOf = (values: Uncertain[], names: SourceName[]): number[] =>
  indices(names.length).filter(
    (source) => !isPerPoint(names[source]) && values.some(({ slopes }) => slopes[2 * source] || slopes[2 * source + 1]),
  );

/** How many neighbouring points of the sweep count as one, for the readings' errors and the first calibration's. */
export type Spans = Record<"leftover" | "firstCalibration", number>;

/** At each point, the variance of one part of a value from the sources that are drawn anew there. */
export type PointVariances = Record<"noise" | "leftover" | "firstCalibration", number[]>;

export function variancesOf(values: Uncertain[], names: SourceName[]): PointVariances {
  const budgets = values.map((value) => budgetOf(value, names));
  const from = (name: SourceName): number[] => budgets.map((budget) => absSquared(budget[name] ?? ZERO) / 2);
  const ofLoad = from("loadNoise");
  return {
    noise: from("noise").map((variance, at) => variance + ofLoad[at]),
    leftover: from("leftover"),
    firstCalibration: from("firstCalibration"),
  };
}

/** The same as errors along a sweep: those of the readings, and then those of the first calibration. */
export const sweepErrorsOf = (
  { noise, leftover, firstCalibration }: PointVariances,
  spans: Spans,
  widening = 1,
): SweepError[] => [
  { sigmas: noise.map((variance, at) => Math.sqrt(widening * (variance + leftover[at]))), span: spans.leftover },
  { sigmas: firstCalibration.map((variance) => Math.sqrt(widening * variance)), span: spans.firstCalibration },
];
