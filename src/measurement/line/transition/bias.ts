/** How far a fitted network puts the paper's comparison off. */

import { rootMeanSquare } from "simple-statistics";
import { recordOf } from "../../../base/lists.js";
import type { TransitionModel } from "../../../estimators/transition-models.js";
import { impedanceRatio, TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import { SCALAR } from "../../../math/arithmetic.js";
import type { Complex } from "../../../math/complex.js";
import { abs, add, complex, div, log, mul, ONE, PARTS, scale, total } from "../../../math/complex.js";
import { quadraticForm } from "../../../math/dense.js";
import { bracket } from "../../../math/grid.js";
import { dot } from "../../../math/least-squares.js";
import { standardUncertainty } from "../../../uncertainty/summary.js";
import type { Uncertain } from "../../../uncertainty/uncertain.js";
import { slopeOf, UNCERTAIN, uncertain } from "../../../uncertainty/uncertain.js";
import type { Bias, TransitionEffects } from "../transition-effect.js";
import type { BoxValues } from "./cascade.js";
import { cascadeOfBox } from "./cascade.js";
import { LOAD_SIGMA } from "./descent.js";
import type { BoxObservations, BoxSample } from "./observations.js";
import { valuesOfBox } from "./observations.js";
import type { NetworkPosterior } from "./posterior.js";
import type { TransitionProblem } from "./problem.js";
import { evaluate } from "./problem.js";
import type { FittedNetwork } from "./search.js";

/** The bias under one network at each sample. For the symmetric model that is ln(A/D) of the network, method (T9). */
function biasesUnder({ evaluation, covariance, fit }: NetworkPosterior): Record<TransitionModel, Bias>[] {
  const ofNetwork = covariance.slice(0, fit.unknowns.network.length);
  return evaluation.boxes.map(({ box, slopes }, at) => {
    const { withValues } = slopes();
    const matrix = cascadeOfBox(
      UNCERTAIN,
      box.map((value, which) => uncertain(value, which, [ONE])) as BoxValues<Uncertain>,
    );
    return recordOf(TRANSITION_MODELS, (model) => {
      const bias = UNCERTAIN.log(UNCERTAIN.div(impedanceRatio(UNCERTAIN, matrix, model), evaluation.zos[at]));
      const gains = withValues.map((ofValue, value) =>
        scale(total(ofValue.map((slope, which) => mul(slope, slopeOf(bias, which)))), fit.prior.sigma[value]),
      );
      const [re, im] = PARTS.map((part) =>
        Math.sqrt(
          quadraticForm(
            ofNetwork,
            Float64Array.from(gains, (gain) => gain[part]),
          ),
        ),
      );
      return { mean: bias.value, sigma: complex(re, im) };
    });
  });
}

/** The bias at each sample under each transition model, averaged over the networks. */
export function biasesOf(posteriors: NetworkPosterior[]): Record<TransitionModel, Bias>[] {
  const each = posteriors.map(biasesUnder);
  const weights = posteriors.map(({ weight }) => weight);
  return each[0].map((_, at) =>
    recordOf(TRANSITION_MODELS, (model) => {
      const biases = each.map((ofNetwork) => ofNetwork[at][model]);
      const mean = total(biases.map((bias, which) => scale(bias.mean, weights[which])));
      const [re, im] = PARTS.map((part) =>
        Math.sqrt(
          dot(
            weights,
            biases.map((bias) => bias.sigma[part] ** 2 + (bias.mean[part] - mean[part]) ** 2),
          ),
        ),
      );
      return { mean, sigma: complex(re, im) };
    }),
  );
}

/** The standard uncertainty of a sample's comparison from all but the transition, as a fraction of it. */
export function relativeSigmaOf({ uncertain: point }: BoxSample): number {
  const comparison = point.estimate("comparison");
  return comparison ? standardUncertainty(comparison, div(ONE, comparison.value)).re : Infinity;
}

/**
 * A pad's bias grows smoothly, and the comparison keeps it within its interval. A launch's bias swings widely, and passes
 * through zero only by chance. So behind a launch, the comparison is trusted only until its bias first outgrows its other errors.
 */
export function fittedEffectsOf(
  { samples, top }: BoxObservations,
  biases: Bias[],
  { network, unknowns }: FittedNetwork,
  loadSigma = 0,
): TransitionEffects {
  const frequencies = samples.map(({ frequency }) => frequency);
  const firstLost = biases.findIndex((bias, at) => abs(bias.mean) > relativeSigmaOf(samples[at]));
  const trustedUpTo = network.isShort(unknowns.network)
    ? Infinity
    : firstLost < 0
      ? top
      : (frequencies[firstLost - 1] ?? 0);
  return (frequency) => {
    const { low, high, part } = bracket(frequencies, frequency);
    // Past the last sample, a pad's bias grows as the square of the frequency.
    const growth = Math.max(1, frequency / top) ** 2;
    const between = (key: keyof Bias): Complex =>
      add(scale(biases[low][key], growth * (1 - part)), scale(biases[high][key], growth * part));
    return {
      mean: between("mean"),
      sigma: complex(between("sigma").re, Math.hypot(between("sigma").im, (loadSigma * frequency) / top)),
      ofLoad: (-unknowns.load * frequency) / top,
      doubt: frequency > trustedUpTo ? "transition" : null,
    };
  };
}

/**
 * Where the line does not seem to be smooth, nobody can say whether the line or its transition is to blame. The bias is
 * then taken as the whole distance from the comparison to the smooth Zo, so that its interval holds both.
 */
export function distancesToSmooth(problem: TransitionProblem, rough: FittedNetwork, model: TransitionModel): Bias[] {
  const { zos } = evaluate(problem, rough.network, rough.unknowns);
  const distances = problem.observations.samples.map((sample, at) =>
    log(div(impedanceRatio(SCALAR, cascadeOfBox(SCALAR, valuesOfBox(sample)), model), zos[at])),
  );
  const typical = rootMeanSquare(distances.map(abs));
  return distances.map((mean) => ({ mean, sigma: complex(typical, typical) }));
}

/** The standard uncertainty of the error of ln Zo that an undeclared load gives at the top frequency. */
export const loadSigmaOf = ({ fit, covariance, firstOfT }: NetworkPosterior): number =>
  fit.hasLoad ? LOAD_SIGMA * Math.sqrt(covariance[firstOfT - 1][firstOfT - 1]) : 0;
