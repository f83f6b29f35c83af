/** A point's values as they are quoted, each with its band. */

import { withBand } from "../../../base/uncertain-text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import type { Complex } from "../../../math/complex.js";
import { abs } from "../../../math/complex.js";
import { DB_PER_CM } from "../../../math/decibels.js";
import type { BudgetPart, ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { BUDGET_PARTS } from "../../../studies/extract/result.js";

export const BUDGET_NAMES: Record<BudgetPart, string> = {
  noise: "Noise",
  scatter: "Line-to-line scatter",
  sides: "Gap between the sides",
  transition: "Transition model",
  declared: "Declared in the kit file",
  reference: "Reference impedance",
};

export const isSingleLine = ({ lines }: ExtractResult): boolean => lines.length === 1;
export const givesZo = ({ points }: ExtractResult, id: EstimatorId): boolean =>
  points.some(({ estimators }) => estimators[id]?.zo);
export const trustedFor = ({ points }: ExtractResult, id: EstimatorId): ExtractPoint[] =>
  points.filter(({ estimators }) => estimators[id]?.trusted);

export function zoText({ leading, estimators }: ExtractPoint, part: "re" | "im"): string | undefined {
  const { zo, interval } = (leading && estimators[leading]) || {};
  return zo ? withBand(zo[part], interval?.[part], abs(zo)) : undefined;
}

export const ereffText = ({ gammaTrusted, ereff, ereffInterval }: ExtractPoint): string | undefined =>
  gammaTrusted && ereff ? withBand(ereff.re, ereffInterval?.re) : undefined;

/** In dB/cm. */
export function lossText({ gammaTrusted, gamma, gammaInterval }: ExtractPoint): string | undefined {
  const inUnit = (alpha: number): number => alpha / DB_PER_CM;
  return gammaTrusted && gamma
    ? withBand(inUnit(gamma.re), gammaInterval?.re.map(inUnit), Math.max(inUnit(gamma.re), 0.1))
    : undefined;
}

/** In pF/m. */
export function capacitanceText(
  { rlgcFrom }: ExtractResult,
  { estimators, gammaTrusted, rlgc, rlgcInterval }: ExtractPoint,
): string | undefined {
  const trusted = gammaTrusted && rlgcFrom && estimators[rlgcFrom]?.trusted;
  return trusted && rlgc.c !== null
    ? withBand(
        rlgc.c * 1e12,
        rlgcInterval?.c.map((end) => end * 1e12),
      )
    : undefined;
}

/** The half-band of the comparison's real or imaginary part, in ohms. */
export const wholeBudget = (budget: Record<BudgetPart, Complex>, part: "re" | "im"): number =>
  Math.hypot(...BUDGET_PARTS.map((name) => budget[name][part]));
