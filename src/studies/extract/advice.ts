/** Which transition model fits, where that matters. L and C of a line change little with frequency, and a wrong model bends them. */

import { mean, median } from "simple-statistics";
import { largest, recordOf, smallest } from "../../base/lists.js";
import { TRANSITION_MODELS } from "../../estimators/transition-models.js";
import { rlgcOf } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, mul, ONE, ZERO } from "../../math/complex.js";
import { dot, fitPolynomial } from "../../math/least-squares.js";
import type { ErrorBoxes } from "../../measurement/calibrating/boxes.js";
import { LONGEST_TRANSITION } from "../../measurement/calibrating/boxes.js";
import type { ExtractPoint, TransitionAdvice } from "./result.js";
import { BUDGET_PARTS } from "./result.js";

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

export function adviseOnTransition(points: ExtractPoint[], boxes: (ErrorBoxes | undefined)[]): TransitionAdvice | null {
  const known = points.filter(({ gammaTrusted, budget, transitions, estimators: { comparison } }, at) => {
    const short = Math.abs(boxes[at]?.electricalLength ?? Infinity) < LONGEST_TRANSITION;
    const sound = comparison?.trusted || (comparison?.reason === "transition" && short);
    return gammaTrusted && budget && sound && TRANSITION_MODELS.every((model) => transitions?.[model]);
  });
  const restOf = ({ budget }: ExtractPoint): number =>
    Math.hypot(...BUDGET_PARTS.filter((name) => name !== "transition").map((name) => abs(budget?.[name] ?? ZERO)));
  const sizeOf = ({ estimators }: ExtractPoint): number => abs(estimators.comparison?.zo ?? ONE);
  const parting = known.filter(
    (point) => abs(point.budget?.transition ?? ZERO) > Math.max(restOf(point), MIN_DRIFT * sizeOf(point)),
  );
  const judgedOn = known.filter(({ frequency }) => frequency >= LOW_END * known[known.length - 1].frequency);
  if (parting.length <= WORTH_ADVICE * known.length || judgedOn.length < MIN_POINTS) return null;

  const frequencies = judgedOn.map(({ frequency }) => frequency);
  const drifts = recordOf(TRANSITION_MODELS, (model) => {
    const lines = judgedOn.map(({ gamma, transitions, frequency }) =>
      rlgcOf({ zo: transitions?.[model] as Complex, gamma: gamma as Complex }, frequency),
    );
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
    judgedOn.map(({ ereff }) => ereff?.re ?? 0),
  );
  const { re, im } = mul(judgedOn[0].transitions?.[best] as Complex, judgedOn[0].gamma as Complex);
  const ofSkin = (Math.max(0, re / im) * Math.log(1 / LOW_END)) / 2;
  const ofInterval = 2 * median(judgedOn.map((point) => restOf(point) / sizeOf(point)));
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
