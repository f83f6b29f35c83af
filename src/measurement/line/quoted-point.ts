/** What is kept of every point of a sweep. It holds no slopes, so a long sweep's points fit in memory. */

import { sum } from "simple-statistics";
import { largest } from "../../base/lists.js";
import { effectivePermittivity, halfWaveFrequencies } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { ONE, ZERO } from "../../math/complex.js";
import { interpolate } from "../../math/grid.js";
import { S_KEYS } from "../../network/two-port.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import { budgetOf, intervalOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { UNCERTAIN } from "../../uncertainty/uncertain.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { SolvedPoint } from "../calibrating/solve.js";
import type { Doubt } from "../causes.js";
import type { KitSettings } from "../reading/read-kit.js";
import type { PlaceAmongSweeps } from "./joined-points.js";
import type { LineAtPoint } from "./line-at-point.js";
import type { UncertainPoint } from "./uncertain-point.js";

/** The values to quote at one frequency, each with its 95 % interval and with the reason if it is not trusted. */
export interface QuotedValues extends PlaceAmongSweeps {
  frequency: number;
  gamma: Complex | null;
  gammaInterval: ComplexInterval | null;
  gammaReason: Doubt | null;
  ereff: Complex | null;
  ereffInterval: ComplexInterval | null;
  zo: Complex | null;
  zoInterval: ComplexInterval | null;
  zoReason: Doubt | null;
}

/** The RMS residual of all the lines' S-parameters, before and after the bench's errors are removed. */
export type Residual = Record<"before" | "after", number>;

/** The values, and what the warnings about the whole sweep rest on. */
export interface QuotedPoint extends QuotedValues {
  /** The place of its sweep in the kit, and its own place in that sweep. */
  sweep: number;
  index: number;
  hasGain: boolean;
  isKeptPassive: boolean;
  /** Whether crosstalk gives over half of the variance of α. */
  crosstalkLeads: boolean;
  residual?: Residual;
}

export const uncertainEreffOf = (gamma: Uncertain, frequency: number): Uncertain =>
  UNCERTAIN.mul(UNCERTAIN.mul(gamma, gamma), effectivePermittivity(ONE, frequency));

function residualOf({ residuals, used }: SolvedPoint, { point }: UncertainPoint): Residual | undefined {
  const rmsOf = (squares: number): number => Math.sqrt(squares / (S_KEYS.length * used.length));
  return residuals && { before: rmsOf(sum(residuals)), after: rmsOf(point.squaresAfter) };
}

function crosstalkLeads({ gamma, sources }: UncertainPoint): boolean {
  const { crosstalk = ZERO, sharedCrosstalk = ZERO, ...others } = budgetOf(gamma, sources.names);
  return Math.hypot(crosstalk.re, sharedCrosstalk.re) > Math.hypot(...Object.values(others).map(({ re }) => re));
}

export function quotedPointOf(
  line: LineAtPoint,
  { place, calibration: { solved } }: { place: number; calibration: Calibration },
  index: number,
): QuotedPoint {
  const { frequency, gamma, gammaInterval, doubts, quoted, zoInterval, zoReason, uncertain } = line;
  return {
    sweep: place,
    index,
    frequency,
    gamma,
    gammaInterval,
    gammaReason: doubts.gamma,
    ereff: gamma && effectivePermittivity(gamma, frequency),
    ereffInterval: uncertain ? intervalOf(uncertainEreffOf(uncertain.gamma, frequency)) : null,
    zo: quoted?.zo.value ?? null,
    zoInterval,
    zoReason,
    hasGain: line.flags.includes("gain"),
    isKeptPassive: quoted?.isKeptPassive ?? true,
    crosstalkLeads: uncertain !== undefined && crosstalkLeads(uncertain),
    residual: uncertain && residualOf(solved[index], uncertain),
  };
}

/** Whether γ is trusted, or would be but for the count of phase wraps. */
export const followsPhase = ({ gammaReason }: QuotedValues): boolean => gammaReason === null || gammaReason === "wraps";

/** The frequencies at which the longest line is a multiple of half a wavelength. */
export function measuredHalfWaves(points: QuotedValues[], { lines }: KitSettings): number[] {
  const length = largest(lines.map((line) => line.length));
  const known = points.filter(followsPhase);
  const knots = known.map(({ frequency }) => frequency);
  const betas = known.map(({ gamma }) => gamma?.im as number);
  return known.length > 0
    ? halfWaveFrequencies((frequency) => interpolate(knots, betas, frequency), length, knots)
    : [];
}
