/** Chooses the one estimate of Zo that a result quotes, for the whole sweep, and gives each point its value. */

import { MIN_PHASE_INDEX } from "../../calibration/phase-wraps.js";
import type { Interval } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import { estimateZo, estimatorOf } from "../../estimators/index.js";
import { angular } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, isFiniteComplex, PARTS, relativeGap } from "../../math/complex.js";
import type { Doubt } from "../../measurement/causes.js";
import { keptPassive } from "../../measurement/line/passive.js";
import type { SmoothSeries } from "../../measurement/line/smooth-series.js";
import { fitSmoothSeries } from "../../measurement/line/smooth-series.js";
import type { SourceName } from "../../measurement/line/source-list.js";
import type { UncertainPoint } from "../../measurement/line/uncertain-point.js";
import { correlationsOf } from "../../uncertainty/covariance.js";
import { SourceList } from "../../uncertainty/sources.js";
import { budgetOf, intervalOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { lift, UNCERTAIN } from "../../uncertainty/uncertain.js";
import { rlgcOrNone } from "./points.js";
import type { Estimate, ExtractPoint } from "./result.js";
import type { SweepUncertainty } from "./samples.js";
import { uncertainLineOf } from "./samples.js";
import { judged, MAX_HALF_WIDTH, relativeWidth } from "./trust.js";

/** Fewer trusted points than this cannot show whether a smooth model fits. */
const MIN_SAMPLES = 5;
/** With a larger χ² for each datum, the smooth model cannot follow the comparison. */
const MAX_MISFIT = 4;
/** The most that ln ε_eff rises on a quasi-TEM line. */
const MAX_RISE = 0.2;

export interface SmoothFit {
  series: SmoothSeries;
  isQuasiTem: boolean;
}

/** Undefined if the comparison is trusted at too few points. */
export function smoothFitOf(points: ExtractPoint[], uncertainty: SweepUncertainty): SmoothFit | undefined {
  const [line, { share, bench }] = [uncertainLineOf(points, "comparison", uncertainty), uncertainty];
  if (line.zo.length < MIN_SAMPLES) return undefined;
  const series = fitSmoothSeries(line, share, bench.fit.isExact);
  const fast = line.gamma.filter(({ index }) => abs(points[index].ereff as Complex) < MIN_PHASE_INDEX ** 2);
  return {
    series,
    isQuasiTem: series.misfit <= MAX_MISFIT && series.rise <= MAX_RISE && fast.length < line.gamma.length / 2,
  };
}

function smoothZoAt({ series }: SmoothFit, frequency: number, gamma: Uncertain): Uncertain | null {
  const observation = { frequency, transition: "symmetric" as const, gamma, series: series.at(frequency, gamma) };
  const zo = estimateZo(UNCERTAIN, estimatorOf("broadband"), observation);
  return zo && isFiniteComplex(zo.value) && gamma.value.im > 0 ? zo : null;
}

function broadbandEstimate(point: ExtractPoint, fit: SmoothFit | undefined, zo: Uncertain | null): Estimate {
  const { reference, gammaReason, estimators } = point;
  const withoutFit: Doubt =
    estimators.comparison?.reason === "raw" ? "raw" : reference ? (gammaReason ?? "no-basis") : "unavailable";
  if (!fit || !zo) return judged({ zo: null, interval: null }, fit ? (gammaReason ?? "unsolved") : withoutFit);
  const estimate = { zo: zo.value, interval: intervalOf(zo) };
  const isWide = !(relativeWidth(estimate.zo, estimate.interval) <= MAX_HALF_WIDTH && zo.value.re > 0);
  return judged(estimate, gammaReason ?? (fit.isQuasiTem ? (isWide ? "wide-band" : null) : "not-quasi-tem"));
}

/**
 * Exact data have no scatter to smooth, so there the comparison is quoted, unless the smooth Zo is trusted at more
 * points, or follows the data exactly and so finds the comparison to be off.
 */
function smoothingAddsNothing(points: ExtractPoint[], { followsExactly }: SmoothSeries): boolean {
  return points.every(({ estimators: { comparison, broadband } }) => {
    if (!broadband?.trusted || !broadband.interval) return true;
    const [zo, interval] = [comparison?.trusted && comparison.zo, broadband.interval];
    if (!zo) return false;
    return !followsExactly || PARTS.every((part) => interval[part][0] <= zo[part] && zo[part] <= interval[part][1]);
  });
}

/** The line at one point, as it is quoted. */
export interface QuotedLine {
  zo: Uncertain;
  gamma: Uncertain;
  /** Of the sources. Left out where there is no uncertainty. */
  names?: SourceName[];
  /** Whether R and G are held at 0 or above. They are, except for exact data of a line that is not passive. */
  isKeptPassive: boolean;
}

/** What a point quotes: Zo, and R, L, G and C by (15) and (16). */
function quotedValues(
  { frequency, estimators }: ExtractPoint,
  id: EstimatorId,
  line: QuotedLine,
  isDetailed = false,
): Partial<ExtractPoint> {
  const [{ trusted, reason }, { zo, gamma, names }] = [estimators[id] as Estimate, line];
  // Noise can put α itself below 0, and no Zo then keeps both R and G from it.
  const ofLoss = (value: number): number => (line.isKeptPassive ? Math.max(0, value) : value);
  const { r, l, g, c } = rlgcOrNone(zo.value, gamma.value, frequency);
  const [series, shunt] = [UNCERTAIN.mul, UNCERTAIN.div].map(
    (combine) => names && isDetailed && intervalOf(combine(gamma, zo)),
  );
  const perOmega = (value: number): number => value / angular(frequency);
  const ends = ([low, high]: Interval, convert: (value: number) => number): Interval => [convert(low), convert(high)];
  return {
    zo: zo.value,
    zoInterval: names ? intervalOf(zo) : null,
    zoTrusted: trusted,
    zoReason: reason,
    leading: trusted ? id : null,
    rlgc: { r: r && ofLoss(r), l, g: g && ofLoss(g), c },
    rlgcInterval:
      series && shunt
        ? {
            r: ends(series.re, ofLoss),
            l: ends(series.im, perOmega),
            g: ends(shunt.re, ofLoss),
            c: ends(shunt.im, perOmega),
          }
        : null,
    correlations: names && isDetailed ? correlationsOf([gamma, zo]) : null,
    zoBudget: names && isDetailed ? budgetOf(zo, names) : null,
  };
}

/** A file of six or seven digits gives Zo to about this fraction. */
const ROUNDING_OF_ZO = 1e-5;

/**
 * Gives the points their broadband estimates and their one Zo, in place. `pointwise` is the estimate to quote where no
 * smooth one will do. Returns the estimator that is quoted, and the line at any point.
 */
export function quoteOneZo(
  points: ExtractPoint[],
  pointwise: EstimatorId | null,
  uncertainty: SweepUncertainty | undefined,
  smooth: SmoothFit | undefined,
  onPoint: (index: number, values?: UncertainPoint) => void,
): {
  id: EstimatorId | null;
  isKeptPassive: boolean;
  lineAt(index: number, values?: UncertainPoint): QuotedLine | undefined;
} {
  const names = smooth?.series.names ?? uncertainty?.names;
  const isExact = uncertainty?.bench.fit.isExact ?? false;

  const lineAt = (id: EstimatorId | null, index: number, values?: UncertainPoint): QuotedLine | undefined => {
    const { frequency, gamma, estimators } = points[index];
    if (!id || !gamma) return undefined;
    const uncertain =
      values && (id === "broadband" ? smooth && smoothZoAt(smooth, frequency, values.gamma) : values.estimate(id));
    const value = uncertain?.value ?? estimators[id]?.zo;
    if (!value) return undefined;
    const found = uncertain ?? lift(value);
    const passive = keptPassive(found, gamma, values?.sources.passivity ?? new SourceList().real("passivity"));
    // A scenario's line may be given a Zo that is not passive, and exact data of it still give exact values.
    const isKeptPassive = !isExact || (relativeGap(passive.value, value) ?? 0) < ROUNDING_OF_ZO;
    return {
      zo: isKeptPassive ? passive : found,
      gamma: values?.gamma ?? lift(gamma),
      names: uncertain ? names : undefined,
      isKeptPassive,
    };
  };

  const quote = (id: EstimatorId | null): boolean => {
    let isKeptPassive = true;
    for (const [index, point] of points.entries()) {
      const values = uncertainty?.at(index);
      const broadband = smooth && values && lineAt("broadband", index, values);
      if (point.estimators.broadband)
        point.estimators = { ...point.estimators, broadband: broadbandEstimate(point, smooth, broadband?.zo ?? null) };
      const line = id === "broadband" ? broadband : lineAt(id, index, values);
      if (id)
        Object.assign(
          point,
          line ? quotedValues(point, id, line, uncertainty?.isDetailed) : { zoReason: point.estimators[id]?.reason },
        );
      if (line?.isKeptPassive === false && point.zoTrusted) isKeptPassive = false;
      onPoint(index, values);
    }
    return isKeptPassive;
  };

  let id = smooth?.isQuasiTem ? "broadband" : pointwise;
  let isKeptPassive = quote(id);
  if (smooth?.isQuasiTem && isExact && smoothingAddsNothing(points, smooth.series)) {
    id = pointwise;
    isKeptPassive = quote(id);
  }
  return { id, isKeptPassive, lineAt: (index, values) => lineAt(id, index, values) };
}
