/** The line at one frequency once the whole sweep has been fitted: every estimate, its doubt, and the Zo to quote. */

import { largest, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimateZo, estimatorOf } from "../../estimators/index.js";
import type { LineConstants } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { isFiniteComplex, PARTS, relativeGap } from "../../math/complex.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import { intervalOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { lift, UNCERTAIN } from "../../uncertainty/uncertain.js";
import type { Doubt } from "../causes.js";
import type { PointDoubts } from "./doubts.js";
import { firstDoubt, MAX_HALF_WIDTH, relativeWidth } from "./doubts.js";
import { keptPassive } from "./passive.js";
import type { PointValues, ZoEstimate } from "./point-values.js";
import type { SmoothSeries } from "./smooth-series.js";
import { standsOut } from "./transition-effect.js";

/** The γ and the Zo to quote, with their slopes. */
export interface QuotedLine extends LineConstants<Uncertain> {
  /** False for a single line, and for any other value that has no slopes. */
  hasUncertainty: boolean;
  /** Whether R and G are held at 0 or above. They are, except for exact data of a line that is not passive. */
  isKeptPassive: boolean;
}

export interface LineAtPoint extends PointValues {
  doubts: PointDoubts;
  /** Left out where the data give no Zo. */
  quoted?: QuotedLine;
  zoInterval: ComplexInterval | null;
  zoReason: Doubt | null;
}

/** The smooth R + jωL as it applies to one sweep. */
export interface SmoothZo {
  series?: SmoothSeries;
  doubt: Doubt | null;
}

function smoothZoAt(series: SmoothSeries, frequency: number, gamma: Uncertain): Uncertain | null {
  const observation = { frequency, transition: "symmetric" as const, gamma, series: series.at(frequency, gamma) };
  const zo = estimateZo(UNCERTAIN, estimatorOf("broadband"), observation);
  return zo && isFiniteComplex(zo.value) && gamma.value.im > 0 ? zo : null;
}

/** A file of six or seven digits gives Zo to about this fraction. */
const ROUNDING_OF_ZO = 1e-5;

function quotedLineOf(id: EstimatorId, values: PointValues, smooth: SmoothZo | undefined): QuotedLine | undefined {
  const { frequency, gamma, estimates, uncertain } = values;
  const withSlopes =
    uncertain &&
    (id === "broadband"
      ? smooth?.series && smoothZoAt(smooth.series, frequency, uncertain.gamma)
      : values.withSlopes[id]);
  const value = withSlopes?.value ?? estimates[id]?.zo;
  if (!gamma || !value) return undefined;
  const found = withSlopes ?? lift(value);
  const passive = keptPassive(found, gamma, uncertain?.sources.passivity);
  // A scenario's line may be given a Zo that is not passive, and exact data of it still give exact values.
  const isKeptPassive = !uncertain?.bench.fit.isExact || (relativeGap(passive.value, value) ?? 0) < ROUNDING_OF_ZO;
  return {
    zo: isKeptPassive ? passive : found,
    gamma: uncertain?.gamma ?? lift(gamma),
    hasUncertainty: Boolean(withSlopes),
    isKeptPassive,
  };
}

function doubtOfBroadband(
  { zo, interval }: ZoEstimate,
  { reference }: PointValues,
  doubts: PointDoubts,
  smooth: SmoothZo | undefined,
): Doubt | null {
  if (doubts.estimates.comparison === "raw") return "raw";
  if (!reference) return "unavailable";
  return (
    doubts.gamma ??
    (smooth ? smooth.doubt : "no-basis") ??
    firstDoubt(["unsolved", !zo], ["wide-band", !(relativeWidth(zo, interval) <= MAX_HALF_WIDTH && zo && zo.re > 0)])
  );
}

/** One line cannot see its transitions, so the conventional interval is the distance to the far end of the quoted one. */
function conventionalInterval(zo: Complex, quoted: ComplexInterval): ComplexInterval {
  return recordOf(PARTS, (part): Interval => {
    const reach = largest(quoted[part].map((end) => Math.abs(end - zo[part])));
    return [zo[part] - reach, zo[part] + reach];
  });
}

/** `zoFrom` is the estimator to quote. `doubts` are those of the values that stand on this frequency alone. */
export function lineAtPoint(
  values: PointValues,
  doubts: PointDoubts,
  smooth: SmoothZo | undefined,
  zoFrom: EstimatorId | null,
): LineAtPoint {
  const estimates = { ...values.estimates };
  const reasons = { ...doubts.estimates };
  const isCalibrated = values.conventionalZos.length > 1;
  const smoothLine = quotedLineOf("broadband", values, smooth);
  if (isCalibrated) {
    estimates.broadband = { zo: smoothLine?.zo.value ?? null, interval: smoothLine ? intervalOf(smoothLine.zo) : null };
    reasons.broadband = doubtOfBroadband(estimates.broadband, values, doubts, smooth);
  }

  const quoted = zoFrom === "broadband" ? smoothLine : zoFrom ? quotedLineOf(zoFrom, values, smooth) : undefined;
  const zoInterval = quoted?.hasUncertainty ? intervalOf(quoted.zo) : null;
  const zoReason = zoFrom ? (reasons[zoFrom] ?? null) : "unavailable";
  if (isCalibrated) {
    const zo = estimates.conventional?.zo ?? null;
    const interval = zo && zoInterval && !zoReason ? conventionalInterval(zo, zoInterval) : null;
    estimates.conventional = { zo, interval };
    reasons.conventional ??= firstDoubt(
      ["unchecked", !interval],
      ["wide-band", relativeWidth(zo, interval) > MAX_HALF_WIDTH],
    );
  }
  return { ...values, estimates, doubts: { gamma: doubts.gamma, estimates: reasons }, quoted, zoInterval, zoReason };
}

/**
 * Exact data have no scatter to smooth, so there the comparison is quoted. The exceptions are a smooth Zo that is trusted
 * at more points, and one that finds the comparison to be off: by following the data exactly, or by a network that
 * clearly biases it.
 */
export function smoothingHelps(
  { estimates: { comparison, broadband }, doubts, transition }: LineAtPoint,
  followsExactly: boolean,
): boolean {
  const interval = doubts.estimates.broadband ? null : broadband?.interval;
  if (!interval) return false;
  const zo = doubts.estimates.comparison ? null : comparison?.zo;
  if (!zo) return true;
  const isSure = followsExactly || (transition !== undefined && standsOut(transition, 0));
  return isSure && !PARTS.every((part) => interval[part][0] <= zo[part] && zo[part] <= interval[part][1]);
}
