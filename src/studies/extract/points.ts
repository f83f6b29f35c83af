/** One frequency of an extraction, before it is judged and before its one Zo is chosen. */

import { sum } from "simple-statistics";
import { keysOf, largest, recordOf } from "../../base/lists.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import { priorsIn } from "../../estimators/index.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import type { Rlgc } from "../../lines/line.js";
import { effectivePermittivity, rlgcOf } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { complex, finiteOrNull, isFiniteComplex, ONE, scale } from "../../math/complex.js";
import { DB_PER_NEPER } from "../../math/decibels.js";
import type { Bench } from "../../measurement/bench/bench.js";
import type { Assessment } from "../../measurement/calibrating/assess.js";
import type { ErrorBoxes } from "../../measurement/calibrating/boxes.js";
import type { Calibration } from "../../measurement/calibrating/calibrate.js";
import { estimatorsOfKit, observationAt, zoBy } from "../../measurement/calibrating/estimates.js";
import { isDoubtful } from "../../measurement/calibrating/reflect.js";
import type { SolvedPoint } from "../../measurement/calibrating/solve.js";
import type { SourceName } from "../../measurement/line/source-list.js";
import type { UncertainPoint } from "../../measurement/line/uncertain-point.js";
import type { KitSettings, Measurement } from "../../measurement/reading/read-kit.js";
import { nearHalfWave } from "../../network/line-section.js";
import { S_KEYS } from "../../network/two-port.js";
import { longestLine } from "../../scenario/kit-schema.js";
import { RANDOM_KIT_SOURCES } from "../../sources/index.js";
import { budgetOf, COVERAGE_FACTOR, intervalOf } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { UNCERTAIN } from "../../uncertainty/uncertain.js";
import { excessGain, PASSIVITY_SLACK } from "./checks.js";
import type { BudgetPart, Estimate, ExtractFlag, ExtractPoint } from "./result.js";
import { BUDGET_PARTS } from "./result.js";
import { USUAL_NOISE } from "./single-line.js";

/** A line has gain if α is this many standard deviations below 0. */
const GAIN_SIGMAS = 3;

function flagsAt(
  kit: KitSettings,
  { gamma, lines }: SolvedPoint,
  assessed: Assessment,
  found: ErrorBoxes | undefined,
  deviation = 1,
): ExtractFlag[] {
  const lengths = kit.lines.map(({ length }) => length);
  const noise = kit.noise ?? assessed.noises?.residual ?? USUAL_NOISE;
  const conditions: Record<ExtractFlag, boolean> = {
    "half-wave": nearHalfWave(scale(gamma, largest(lengths))),
    "weak-kit": assessed.weak,
    "bad-point": assessed.bad || Boolean(found?.slipped),
    unsolved: !isFiniteComplex(gamma),
    gain: gamma.re * largest(lengths) < -Math.max(1e-9, GAIN_SIGMAS * noise * deviation),
    "non-passive": kit.corrected && lines.some((line) => excessGain(line) > PASSIVITY_SLACK),
    "reflect-sign": isDoubtful(found?.reflect),
  };
  return keysOf(conditions).filter((flag) => conditions[flag]);
}

export const NO_RLGC: Rlgc<null> = { r: null, l: null, g: null, c: null };

export function rlgcOrNone(zo: Complex | null, gamma: Complex | null, frequency: number): Rlgc<number | null> {
  const rlgc = zo && gamma && rlgcOf({ zo, gamma }, frequency);
  return rlgc && Object.values(rlgc).every(Number.isFinite) ? rlgc : NO_RLGC;
}

/** Whether the kit file gives the size of errors that show in the residuals too. */
const declaresScatter = (kit: KitSettings): boolean =>
  RANDOM_KIT_SOURCES.some(({ key, scope }) => scope === "measurement" && kit[key]);

/** The part of `budget` that each source belongs to. */
export function budgetPartsOf(names: SourceName[], { kinds }: Bench): BudgetPart[] {
  const parts: Partial<Record<SourceName, BudgetPart>> = {
    noise: "noise",
    firstCalibration: "sides",
    transition: "transition",
    unbracketedPad: "transition",
    reference: "reference",
    referenceInductance: "reference",
    split: "sides",
    asymmetry: "declared",
  };
  for (const { name, logWidth } of kinds) if (logWidth === 0) parts[name] = "declared";
  return names.map((name) => parts[name] ?? "scatter");
}

function partsOfInterval(zo: Uncertain, parts: BudgetPart[]): Record<BudgetPart, Complex> {
  const budget = budgetOf(zo, parts);
  return recordOf(BUDGET_PARTS, (part) => scale(budget[part] ?? complex(0), COVERAGE_FACTOR));
}

/** The uncertainty at a point, with the name and the part of the budget of each of its sources. */
export interface PointUncertainty {
  values: UncertainPoint;
  names: SourceName[];
  parts: BudgetPart[];
  isDetailed: boolean;
}

export function pointAt(
  { kit, points, listed }: Measurement,
  calibration: Calibration,
  index: number,
  uncertainty: PointUncertainty | undefined,
): ExtractPoint {
  const [measured, solved, assessed, found] = [
    points[index],
    calibration.solved[index],
    calibration.assessed[index],
    calibration.boxes[index],
  ];
  const [{ frequency, reference, hasReference }, { used, residuals }, priors] = [measured, solved, priorsIn(kit)];
  const { values, names = [], parts = [], isDetailed } = uncertainty ?? {};
  const model = values?.point.model ?? {
    gamma: solved.gamma,
    boxes: found?.boxes,
    reflection: found?.reflect?.reflection,
  };
  const gamma = finiteOrNull(model.gamma);
  const boxes = found?.split ? model.boxes : undefined;
  const observation = observationAt(kit, measured, model.gamma, boxes);
  const conventionalZo = (line: number): Complex | null =>
    zoBy("conventional", { ...observation, line: kit.lines[line].length > 0 ? solved.lines[line] : undefined }, priors);
  const estimators = recordOf(estimatorsOfKit(kit), (id): Estimate => {
    const zo = id === "conventional" ? conventionalZo(longestLine(kit)) : zoBy(id, observation, priors);
    const uncertain = zo && values?.estimate(id);
    const rlgc = id === "comparison" ? { rlgc: rlgcOrNone(zo, gamma, frequency) } : {};
    return { zo, interval: uncertain ? intervalOf(uncertain) : null, trusted: false, reason: null, ...rlgc };
  });
  const deviation =
    gamma && used.length > 1
      ? normalizedDeviation(
          gamma,
          used.map((line) => kit.lines[line].length),
        )
      : undefined;
  const comparison = estimators.comparison.interval && values?.estimate("comparison");
  const ereff =
    values && UNCERTAIN.mul(UNCERTAIN.mul(values.gamma, values.gamma), effectivePermittivity(ONE, frequency));
  const rmsOf = (squares: number): number => Math.sqrt(squares / (S_KEYS.length * used.length));
  return {
    frequency,
    reference: hasReference ? reference : null,
    gamma,
    ereff: gamma && effectivePermittivity(gamma, frequency),
    loss: gamma && gamma.re * DB_PER_NEPER,
    gammaTrusted: false,
    gammaReason: null,
    estimators,
    zo: null,
    zoInterval: null,
    zoTrusted: false,
    zoReason: "unavailable",
    leading: null,
    rlgc: NO_RLGC,
    lines: listed.map(({ index: line }) => ({
      zo: conventionalZo(line),
      residual: residuals && used.includes(line) ? Math.sqrt(residuals[used.indexOf(line)] / S_KEYS.length) : null,
      used: used.includes(line),
    })),
    transitions:
      boxes && hasReference
        ? recordOf(TRANSITION_MODELS, (transition) => zoBy("comparison", { ...observation, transition }, priors))
        : null,
    flags: flagsAt(kit, solved, assessed, found, deviation),
    normalizedDeviation: deviation !== undefined && Number.isFinite(deviation) ? deviation : null,
    noise: assessed.noises ? (kit.noise ?? assessed.noises[declaresScatter(kit) ? "instrument" : "residual"]) : null,
    reflection: model.reflection ?? null,
    errorBoxes: null,
    gammaInterval: values ? intervalOf(values.gamma) : null,
    ereffInterval: ereff ? intervalOf(ereff) : null,
    rlgcInterval: null,
    correlations: null,
    budget: comparison ? partsOfInterval(comparison, parts) : null,
    zoBudget: null,
    gammaBudget: values ? budgetOf(values.gamma, names) : null,
    ereffBudget: ereff && isDetailed ? budgetOf(ereff, names) : null,
    residual:
      residuals && values
        ? {
            before: rmsOf(sum(residuals)),
            after: rmsOf(values.point.squaresAfter),
            // The leftover is averaged over a wide window, which overstates it where the noise climbs steeply.
            sigma: Math.min(
              Math.sqrt((values.point.noise + values.point.leftover) / 2),
              assessed.noises?.residual ?? Infinity,
            ),
          }
        : null,
  };
}
