/** What the user should know before trusting an extraction. */

import { median } from "simple-statistics";
import { bandsWhere } from "../../base/bands.js";
import { isPresent, keysOf, maxBy } from "../../base/lists.js";
import { periodOf } from "../../calibration/wrap-rivals.js";
import { abs, sub } from "../../math/complex.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { SolvedPoint } from "../calibrating/solve.js";
import { offsetsOf, residualOfLine } from "../calibrating/solve.js";
import type { Cause, KitGap } from "../causes.js";
import { OFTEN } from "../judgements.js";
import type { KitSettings, Measurement } from "../reading/read-kit.js";
import { linesAt } from "../reading/read-kit.js";
import { excessGain, PASSIVITY_SLACK } from "./flags.js";
import type { QuotedPoint, QuotedValues } from "./quoted-point.js";
import { followsPhase } from "./quoted-point.js";

export interface LineCheck {
  file: string;
  length: number;
  /** The median over frequency. */
  residual: number | null;
  /** The largest wave gain less 1: above 0, the line is not passive. Null for raw data. */
  excessGain: number | null;
  /** The largest |S12 − S21|. Null for raw or one-path data. */
  nonReciprocity: number | null;
}

export function checkLines({ kit, listed, onePath, points }: Measurement, solved: SolvedPoint[]): LineCheck[] {
  const gains = kit.lines.map(() => -Infinity);
  const gaps = kit.lines.map(() => -Infinity);
  const raised = (most: number, value: number): number => (Number.isFinite(value) ? Math.max(most, value) : most);
  for (const point of kit.corrected ? points : [])
    for (const [line, s] of linesAt(point, true).entries()) {
      gains[line] = raised(gains[line], excessGain(s));
      gaps[line] = raised(gaps[line], abs(sub(s.s12, s.s21)));
    }
  return listed.map(({ file, index: line }) => {
    const residuals = solved.map((point) => residualOfLine(point, line)).filter(isPresent);
    return {
      file,
      length: kit.lines[line].length,
      residual: residuals.length > 0 ? median(residuals) : null,
      excessGain: kit.corrected ? gains[line] : null,
      nonReciprocity: kit.corrected && !onePath ? gaps[line] : null,
    };
  });
}

/** What the kit file lacks, or holds to no purpose. */
export function kitCauses({ lines, reflect, corrected, switchTerms, resistor }: KitSettings): Cause[] {
  const isSingle = lines.length === 1;
  const gaps: Record<KitGap, boolean> = {
    raw: !corrected,
    "resistor-without-reflect": !isSingle && !reflect && resistor !== undefined,
    "relative-lengths": corrected && lines.some(({ length }) => length < 0),
    "standards-of-one-line": isSingle && (reflect !== undefined || resistor !== undefined),
    "one-raw-line": isSingle && !corrected,
    "corrected-with-switch-terms": corrected && switchTerms !== undefined,
  };
  return keysOf(gaps)
    .filter((gap) => gaps[gap])
    .map((gap) => ({ kind: "kit-gap", gap }));
}

/** From this many wraps above DC, a dispersion of a tenth that the band does not show could fake one. */
const MANY_WRAPS = 5;

/** What the count of phase wraps rests on, where that is more than the data. */
export function wrapCauses(kit: KitSettings, points: QuotedValues[], { wrapsFrom, otherEreff }: Calibration): Cause[] {
  const known = points.filter(followsPhase);
  if (known.length === 0) return [];
  const ereff = known[known.length >> 1].ereff?.re ?? 0;
  if (otherEreff.length > 0)
    return wrapsFrom === "guess"
      ? [{ kind: "wraps-guessed", guess: kit.ereff, ereff, others: otherEreff }]
      : [{ kind: "wraps-open", options: [ereff, ...otherEreff], isSingleLine: kit.lines.length === 1 }];
  const beta = known[0].gamma?.im ?? 0;
  const wraps = beta / (periodOf(offsetsOf(kit.lines.map(({ length }) => length)), beta) ?? Infinity);
  const causes: Cause[] = [];
  if (wrapsFrom === "usual") causes.push({ kind: "wraps-usual" });
  if (!kit.trustEreff && wraps >= MANY_WRAPS) causes.push({ kind: "many-wraps", wraps });
  return causes;
}

/** An ε_eff outside this range is more often a slip of units than a line. The least leaves an air line room for error. */
const LIKELY_EREFF = { least: 0.99, most: 100 };

function ereffCauses({ ereff: guess }: KitSettings, points: QuotedValues[]): Cause[] {
  const found = points.map(({ ereff, gammaReason }) => (gammaReason ? null : ereff?.re)).filter(isPresent);
  if (found.length === 0) return [];
  const ereff = median(found);
  if (guess !== undefined)
    return Math.abs(Math.log(Math.abs(ereff) / guess)) > Math.LN2 ? [{ kind: "far-from-guess", ereff, guess }] : [];
  return ereff < LIKELY_EREFF.least || ereff > LIKELY_EREFF.most ? [{ kind: "unusual-ereff", ereff }] : [];
}

/** Values that no real line has. */
export function implausibilities(kit: KitSettings, points: QuotedPoint[], lines: LineCheck[]): Cause[] {
  const causes: Cause[] = [];
  if (points.filter(({ hasGain, gammaReason }) => hasGain && !gammaReason).length > OFTEN * points.length)
    causes.push({ kind: "gain", bands: bandsWhere(points, ({ hasGain }) => hasGain), corrected: kit.corrected });
  const { file: name, excessGain: gain } = maxBy(lines, (line) => line.excessGain ?? 0);
  if (gain !== null && gain > PASSIVITY_SLACK) causes.push({ kind: "beyond-passive", name, gain });
  causes.push(...ereffCauses(kit, points));
  if (points.some(({ isKeptPassive, zoReason }) => !isKeptPassive && !zoReason))
    causes.push({ kind: "exact-not-passive" });
  return causes;
}
