/** Which of the paper's transition models suits a pad, where that matters to the comparison. */

import { mean, median } from "simple-statistics";
import { largest, minBy, recordOf, smallest } from "../../../base/lists.js";
import type { TransitionModel } from "../../../estimators/transition-models.js";
import { impedanceRatio, TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import { rlgcOf } from "../../../lines/line.js";
import { SCALAR } from "../../../math/arithmetic.js";
import { abs, scale } from "../../../math/complex.js";
import { dot, fitPolynomial } from "../../../math/least-squares.js";
import { LOW_END, MIN_POINTS_OF_A_CURVE } from "../../judgements.js";
import type { Bias } from "../transition-effect.js";
import { standsOut } from "../transition-effect.js";
import { relativeSigmaOf } from "./bias.js";
import { cascadeOfBox } from "./cascade.js";
import type { BoxObservations } from "./observations.js";
import { valuesOfBox } from "./observations.js";

export interface TransitionAdvice {
  /** The frequencies that it was judged on. */
  from: number;
  to: number;
  /** Under each model, by what fraction L and C change across them. */
  drifts: Record<TransitionModel, Record<"l" | "c", number>>;
  /** The model whose comparison is nearest to the fitted Zo, whose L is smooth. */
  flattest: TransitionModel;
  /** fits: it alone agrees with the fitted pad. undecided: another does too. none-fits: not even it does. */
  verdict: "fits" | "undecided" | "none-fits";
}

/** The range of a parabola through the values, over its mean. */
function driftOf(frequencies: number[], values: number[]): number {
  const x = frequencies.map((frequency) => frequency / frequencies[frequencies.length - 1]);
  const { coefficients } = fitPolynomial(x, values, 2);
  const smooth = x.map((at) => dot(coefficients, [1, at, at * at]));
  return (largest(smooth) - smallest(smooth)) / Math.abs(mean(smooth));
}

/** Null unless some model's bias stands out from the comparison's other errors. `biases` are those at the samples. */
export function adviseOnTransition(
  { samples, reference, top }: BoxObservations,
  biases: Record<TransitionModel, Bias>[],
): TransitionAdvice | null {
  const judgedOn = samples.filter(({ frequency }) => frequency >= LOW_END * top);
  const atTop = biases[biases.length - 1];
  const others = median(judgedOn.map(relativeSigmaOf));
  const agreeing = TRANSITION_MODELS.filter((model) => !standsOut(atTop[model], others));
  if (agreeing.length === TRANSITION_MODELS.length || judgedOn.length < MIN_POINTS_OF_A_CURVE) return null;

  const frequencies = judgedOn.map(({ frequency }) => frequency);
  const drifts = recordOf(TRANSITION_MODELS, (model) => {
    const lines = judgedOn.map((sample) => {
      const zo = scale(impedanceRatio(SCALAR, cascadeOfBox(SCALAR, valuesOfBox(sample)), model), reference);
      return rlgcOf({ zo, gamma: sample.gamma }, sample.frequency);
    });
    return recordOf(["l", "c"], (key) =>
      driftOf(
        frequencies,
        lines.map((line) => line[key]),
      ),
    );
  });
  return {
    from: frequencies[0],
    to: top,
    drifts,
    flattest: minBy(agreeing.length > 0 ? agreeing : TRANSITION_MODELS, (model) => abs(atTop[model].mean)),
    verdict: agreeing.length === 0 ? "none-fits" : agreeing.length === 1 ? "fits" : "undecided",
  };
}
