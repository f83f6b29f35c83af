/** One frequency of a measured line, in the shape of `extract`'s result. */

import { keysOf, recordOf } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { Rlgc } from "../../lines/line.js";
import { angular, rlgcOf } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { complex, scale, ZERO } from "../../math/complex.js";
import { DB_PER_NEPER } from "../../math/decibels.js";
import type { Bench } from "../../measurement/bench/bench.js";
import { transitionsOf } from "../../measurement/calibrating/boxes.js";
import { residualOfLine } from "../../measurement/calibrating/solve.js";
import { areBoxesTrusted } from "../../measurement/line/box-doubts.js";
import type { LineAtPoint } from "../../measurement/line/line-at-point.js";
import type { ZoEstimate } from "../../measurement/line/point-values.js";
import type { QuotedPoint } from "../../measurement/line/quoted-point.js";
import { uncertainEreffOf } from "../../measurement/line/quoted-point.js";
import type { SourceName } from "../../measurement/line/source-list.js";
import type { UncertainPoint } from "../../measurement/line/uncertain-point.js";
import type { MeasuredLine, MeasuredSweep } from "../../measurement/measure-line.js";
import type { KitSettings } from "../../measurement/reading/read-kit.js";
import { renormalize } from "../../network/conversion.js";
import { SIDES } from "../../network/two-port.js";
import { RANDOM_KIT_SOURCES } from "../../sources/index.js";
import { correlationsOf } from "../../uncertainty/covariance.js";
import type { Budget, ComplexInterval } from "../../uncertainty/summary.js";
import { budgetOf, COVERAGE_FACTOR, intervalOf } from "../../uncertainty/summary.js";
import { UNCERTAIN } from "../../uncertainty/uncertain.js";
import type { BudgetPart, Estimate, ExtractPoint } from "./result.js";
import { BUDGET_PARTS } from "./result.js";

const NO_RLGC: Rlgc<null> = { r: null, l: null, g: null, c: null };

function rlgcOrNone(zo: Complex | null, gamma: Complex | null, frequency: number): Rlgc<number | null> {
  const rlgc = zo && gamma && rlgcOf({ zo, gamma }, frequency);
  return rlgc && Object.values(rlgc).every(Number.isFinite) ? rlgc : NO_RLGC;
}

/** R, L, G and C by (15) and (16). */
function rlgcValuesOf(
  { quoted, frequency }: LineAtPoint,
  hasIntervals: boolean,
): Pick<ExtractPoint, "rlgc" | "rlgcInterval"> {
  if (!quoted) return { rlgc: NO_RLGC, rlgcInterval: null };
  const { zo, gamma, isKeptPassive, hasUncertainty } = quoted;
  // Noise can put α itself below 0, and no Zo then keeps both R and G from it.
  const ofLoss = (value: number): number => (isKeptPassive ? Math.max(0, value) : value);
  const perOmega = (value: number): number => value / angular(frequency);
  const ends = ([low, high]: Interval, convert: (value: number) => number): Interval => [convert(low), convert(high)];
  const { r, l, g, c } = rlgcOrNone(zo.value, gamma.value, frequency);
  const series = hasIntervals && hasUncertainty && intervalOf(UNCERTAIN.mul(gamma, zo));
  const shunt = series && intervalOf(UNCERTAIN.div(gamma, zo));
  return {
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
  };
}

/** The part of `budget` that a source belongs to, if that is not the scatter of the contacts and the lines. */
const PART_OF_SOURCE: Partial<Record<SourceName, BudgetPart>> = {
  noise: "noise",
  firstCalibration: "sides",
  transition: "transition",
  reference: "reference",
  referenceInductance: "reference",
  split: "sides",
  asymmetry: "declared",
};

/** The comparison's budget in six groups, each as its part of the half-width. */
function partsOfInterval(budget: Budget<SourceName>, { kinds }: Bench): Record<BudgetPart, Complex> {
  const parts = recordOf(BUDGET_PARTS, () => ZERO);
  for (const name of keysOf(budget)) {
    const isDeclared = kinds.some((kind) => kind.name === name && kind.logWidth === 0);
    const part = isDeclared ? "declared" : (PART_OF_SOURCE[name] ?? "scatter");
    const { re, im } = scale(budget[name] as Complex, COVERAGE_FACTOR);
    parts[part] = complex(Math.hypot(parts[part].re, re), Math.hypot(parts[part].im, im));
  }
  return parts;
}

function budgetsOf(
  { quoted, comparisonBudget, frequency }: LineAtPoint,
  uncertain: UncertainPoint | undefined,
  names: SourceName[],
): Pick<ExtractPoint, "correlations" | "budget" | "zoBudget" | "gammaBudget" | "ereffBudget"> {
  const zo = uncertain && quoted?.hasUncertainty && quoted.zo;
  return {
    correlations: uncertain && zo ? correlationsOf([uncertain.gamma, zo]) : null,
    budget: uncertain && comparisonBudget ? partsOfInterval(comparisonBudget, uncertain.bench) : null,
    zoBudget: zo ? budgetOf(zo, names) : null,
    gammaBudget: uncertain ? budgetOf(uncertain.gamma, names) : null,
    ereffBudget: uncertain ? budgetOf(uncertainEreffOf(uncertain.gamma, frequency), names) : null,
  };
}

/** `outer` is what the files are referred to, even if they are raw. */
function errorBoxesOf(
  { boxes, quoted, reference, doubts, flags }: LineAtPoint,
  outer: Complex,
  zoFrom: EstimatorId | null,
): Pick<ExtractPoint, "errorBoxes" | "errorBoxesTrusted" | "errorBoxReference"> {
  if (!boxes) return { errorBoxes: null, errorBoxesTrusted: false, errorBoxReference: null };
  const inner = quoted && quoted.zo.value.re > 0 && reference ? quoted.zo.value : outer;
  const transitions = transitionsOf(boxes, inner, outer);
  return {
    errorBoxes: recordOf(SIDES, (side) => renormalize(transitions[side], [outer, outer], [outer, inner])),
    errorBoxesTrusted: areBoxesTrusted(doubts, flags, zoFrom),
    errorBoxReference: reference ? inner : null,
  };
}

/** Whether the kit file gives the size of errors that show in the residuals too. */
const declaresScatter = (kit: KitSettings): boolean =>
  RANDOM_KIT_SOURCES.some(({ key, scope }) => scope === "measurement" && kit[key]);

export function extractPointAt(
  line: MeasuredLine,
  { measurement, calibration }: MeasuredSweep,
  index: number,
  point: LineAtPoint,
  quoted: QuotedPoint,
): ExtractPoint {
  const { kit, listed, points } = measurement;
  const solved = calibration.solved[index];
  const { noises } = calibration.assessed[index];
  const { frequency, gamma, doubts, zoReason, uncertain } = point;
  const { zo, ereff, ereffInterval, residual } = quoted;
  const hasIntervals = kit.trials > 0;
  const shown = (interval: ComplexInterval | null): ComplexInterval | null => (hasIntervals ? interval : null);
  const { rlgc, rlgcInterval } = rlgcValuesOf(point, hasIntervals);
  return {
    frequency,
    reference: point.reference,
    gamma,
    ereff,
    loss: gamma && gamma.re * DB_PER_NEPER,
    gammaTrusted: doubts.gamma === null,
    gammaReason: doubts.gamma,
    estimators: recordOf(keysOf(point.estimates), (id): Estimate => {
      const { zo: value, interval } = point.estimates[id] as ZoEstimate;
      const reason = doubts.estimates[id] ?? null;
      const own = id === "comparison" ? { rlgc: rlgcOrNone(value, gamma, frequency) } : {};
      return { zo: value, interval: shown(interval), trusted: reason === null, reason, ...own };
    }),
    zo,
    zoInterval: shown(point.zoInterval),
    zoTrusted: zoReason === null,
    zoReason,
    leading: zoReason ? null : line.zoFrom,
    rlgc,
    lines: listed.map(({ index: measurement }) => ({
      zo: point.conventionalZos[measurement],
      residual: residualOfLine(solved, measurement),
      used: solved.used.includes(measurement),
    })),
    transitions: point.transitions,
    flags: point.flags,
    normalizedDeviation: point.normalizedDeviation,
    noise: noises ? (kit.noise ?? noises[declaresScatter(kit) ? "instrument" : "residual"]) : null,
    reflection: point.reflection,
    ...errorBoxesOf(point, points[index].reference, line.zoFrom),
    gammaInterval: shown(point.gammaInterval),
    ereffInterval: shown(ereffInterval),
    rlgcInterval,
    ...budgetsOf(point, hasIntervals ? uncertain : undefined, line.sourceNames),
    residual:
      residual && uncertain
        ? {
            ...residual,
            // The leftover is averaged over a wide window, which overstates it where the noise climbs steeply.
            sigma: Math.min(
              Math.sqrt((uncertain.point.noise + uncertain.point.leftover) / 2),
              noises?.residual ?? Infinity,
            ),
          }
        : null,
  };
}
