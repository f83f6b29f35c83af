/** A point's values as they are quoted, each with its interval. */

import { isPresent } from "../../../base/lists.js";
import { withInterval } from "../../../base/uncertain-text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import { abs } from "../../../math/complex.js";
import { lossUnitOf } from "../../../schema/display.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";

export const isSingleLine = ({ lines }: ExtractResult): boolean => lines.length === 1;
export const givesZo = ({ points }: ExtractResult, id: EstimatorId): boolean =>
  points.some(({ estimators }) => estimators[id]?.zo);
export const trustedFor = ({ points }: ExtractResult, id: EstimatorId): ExtractPoint[] =>
  points.filter(({ estimators }) => estimators[id]?.trusted);

export const zoText = ({ zoTrusted, zo, zoInterval }: ExtractPoint, part: "re" | "im"): string | undefined =>
  zoTrusted && zo ? withInterval(zo[part], zoInterval?.[part], abs(zo)) : undefined;

/** The points that the report quotes: those with a trusted Zo or, failing that, a trusted γ. */
export function quotablePoints({ points }: ExtractResult): ExtractPoint[] {
  const withZo = points.filter(({ zoTrusted }) => zoTrusted);
  return withZo.length > 0 ? withZo : points.filter(({ gammaTrusted }) => gammaTrusted);
}

export const middleOf = (points: ExtractPoint[]): ExtractPoint | undefined => points[(points.length - 1) >> 1];

/** The first, the middle and the last, each once. */
export const endsAndMiddle = (points: ExtractPoint[]): ExtractPoint[] =>
  [...new Set([points[0], middleOf(points), points.at(-1)])].filter(isPresent);

export const ereffText = ({ gammaTrusted, ereff, ereffInterval }: ExtractPoint): string | undefined =>
  gammaTrusted && ereff ? withInterval(ereff.re, ereffInterval?.re) : undefined;

/** From α in Np/m to the kit's unit of loss, which is not written. */
export function alphaText({ scenario }: ExtractResult, alpha: number, interval?: number[] | null): string {
  const inUnit = (value: number): number => value / lossUnitOf(scenario).factor;
  return withInterval(inUnit(alpha), interval?.map(inUnit), Math.max(inUnit(alpha), 0.1));
}

export const lossText = (
  result: ExtractResult,
  { gammaTrusted, gamma, gammaInterval }: ExtractPoint,
): string | undefined => (gammaTrusted && gamma ? alphaText(result, gamma.re, gammaInterval?.re) : undefined);

/** In pF/m. */
export function capacitanceText(
  { rlgcFrom }: ExtractResult,
  { estimators, gammaTrusted, rlgc, rlgcInterval }: ExtractPoint,
): string | undefined {
  const trusted = gammaTrusted && rlgcFrom && estimators[rlgcFrom]?.trusted;
  return trusted && rlgc.c !== null
    ? withInterval(
        rlgc.c * 1e12,
        rlgcInterval?.c.map((end) => end * 1e12),
      )
    : undefined;
}
