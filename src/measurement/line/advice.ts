/** Which transition model fits, where that matters. L and C of a line change little with frequency, and a wrong model bends them. */

import { mean, median } from "simple-statistics";
import { largest, recordOf, smallest } from "../../base/lists.js";
import type { TransitionModel } from "../../estimators/transition-models.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import { effectivePermittivity, rlgcOf } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, mul, ONE, ZERO } from "../../math/complex.js";
import { dot, fitPolynomial } from "../../math/least-squares.js";
import { COVERAGE_FACTOR } from "../../uncertainty/summary.js";
import type { ErrorBoxes } from "../calibrating/boxes.js";
import { LONGEST_TRANSITION } from "../calibrating/boxes.js";
import type { LineAtPoint } from "./line-at-point.js";

export interface TransitionAdvice {
  /** The frequencies that it was judged on. */
  from: number;
  to: number;
  /** Under each model, by what fraction L and C change across them. */
  drifts: Record<TransitionModel, Record<"l" | "c", number>>;
  /** The model that leaves L flattest. */
  flattest: TransitionModel;
  /** fits: it alone leaves L as flat as the line may be. undecided: another may too. none-fits: not even it does. */
  verdict: "fits" | "undecided" | "none-fits";
}

/** What one frequency shows of the transition models. */
export interface PadEvidence {
  /** The comparison estimate under each model. */
  zos: Record<TransitionModel, Complex>;
  /** The half-widths that the transition model and all other sources give the comparison, as fractions of it. */
  ofTransition: number;
  ofRest: number;
}

export function padEvidenceOf(line: LineAtPoint, boxes: ErrorBoxes | undefined): PadEvidence | undefined {
  const { doubts, comparisonBudget, transitions, estimates } = line;
  const isShort = Math.abs(boxes?.electricalLength ?? Infinity) < LONGEST_TRANSITION;
  const isSound = !doubts.estimates.comparison || (doubts.estimates.comparison === "transition" && isShort);
  if (doubts.gamma || !comparisonBudget || !isSound || !TRANSITION_MODELS.every((model) => transitions?.[model]))
    return undefined;
  const { transition = ZERO, unbracketedPad = ZERO, ...rest } = comparisonBudget;
  const halfWidthOf = (sigmas: Complex[]): number =>
    (COVERAGE_FACTOR * Math.hypot(...sigmas.map(abs))) / abs(estimates.comparison?.zo ?? ONE);
  return {
    zos: transitions as PadEvidence["zos"],
    ofTransition: halfWidthOf([transition, unbracketedPad]),
    ofRest: halfWidthOf(Object.values(rest)),
  };
}

/** Advice is given when the models part by more than the rest of the interval at this share of the points. */
const WORTH_ADVICE = 0.1;
/** A model is named only if the next leaves L this many times as bent. */
const CLEARLY_FLATTER = 2;
/** Skin effect and a conducting substrate bend L and C at the low end, so that part of the range is left out. */
const LOW_END = 1 / 3;
/** However wide the interval, an L that changes by more than this is not called flat. */
const MAX_DRIFT = 0.05;
/** A smaller change of L or Zo is of no interest, however exact the data. */
const MIN_DRIFT = 1e-4;
const MIN_POINTS = 6;

/** The range of a smooth curve through the values, over its mean. */
function driftOf(frequencies: number[], values: number[]): number {
  const x = frequencies.map((frequency) => frequency / frequencies[frequencies.length - 1]);
  const { coefficients } = fitPolynomial(x, values, 2);
  const smooth = x.map((at) => dot(coefficients, [1, at, at * at]));
  return (largest(smooth) - smallest(smooth)) / Math.abs(mean(smooth));
}

export function adviseOnTransition(
  points: { frequency: number; gamma: Complex | null; pad?: PadEvidence }[],
): TransitionAdvice | null {
  const known = points.flatMap(({ frequency, gamma, pad }) => (gamma && pad ? [{ frequency, gamma, ...pad }] : []));
  const parting = known.filter(({ ofTransition, ofRest }) => ofTransition > Math.max(ofRest, MIN_DRIFT));
  const judgedOn = known.filter(({ frequency }) => frequency >= LOW_END * known[known.length - 1].frequency);
  if (parting.length <= WORTH_ADVICE * known.length || judgedOn.length < MIN_POINTS) return null;

  const frequencies = judgedOn.map(({ frequency }) => frequency);
  const drifts = recordOf(TRANSITION_MODELS, (model) => {
    const lines = judgedOn.map(({ gamma, zos, frequency }) => rlgcOf({ zo: zos[model], gamma }, frequency));
    return recordOf(["l", "c"], (key) =>
      driftOf(
        frequencies,
        lines.map((line) => line[key]),
      ),
    );
  });
  const [best, next] = TRANSITION_MODELS.toSorted((a, b) => drifts[a].l - drifts[b].l);
  // L may truly change by as much as ε_eff does, and by the internal inductance that comes with R.
  const ofEreff = driftOf(
    frequencies,
    judgedOn.map(({ gamma, frequency }) => effectivePermittivity(gamma, frequency).re),
  );
  const { re, im } = mul(judgedOn[0].zos[best], judgedOn[0].gamma);
  const ofSkin = (Math.max(0, re / im) * Math.log(1 / LOW_END)) / 2;
  const ofInterval = 2 * median(judgedOn.map(({ ofRest }) => ofRest));
  const allowed = Math.min(MAX_DRIFT, ofEreff + ofSkin + ofInterval + MIN_DRIFT);
  const clear = drifts[next].l > Math.max(CLEARLY_FLATTER * drifts[best].l, allowed);
  return {
    from: frequencies[0],
    to: frequencies[frequencies.length - 1],
    drifts,
    flattest: best,
    verdict: drifts[best].l > allowed ? "none-fits" : clear ? "fits" : "undecided",
  };
}
