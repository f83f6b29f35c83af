/** Where the search starts: a transition that reflects little, and the R + jωL of the paper's comparison. */

import { sum } from "simple-statistics";
import { impedanceRatio } from "../../../estimators/transition-models.js";
import { SCALAR } from "../../../math/arithmetic.js";
import type { Complex } from "../../../math/complex.js";
import { abs, arg, complex, div, log, mul, scale, total, ZERO } from "../../../math/complex.js";
import { factorize, solveLower, solveUpper, times, zeros } from "../../../math/dense.js";
import { dot } from "../../../math/least-squares.js";
import { normalMatrixOf } from "../../../uncertainty/least-squares.js";
import { standardUncertainty } from "../../../uncertainty/summary.js";
import { ANALYZER_FLOOR } from "../../judgements.js";
import { cascadeOfBox } from "./cascade.js";
import type { Start } from "./descent.js";
import { TransitionNetwork } from "./networks.js";
import type { BoxObservations } from "./observations.js";
import { valuesOfBox } from "./observations.js";
import type { TransitionProblem } from "./problem.js";
import { slopesWithT } from "./problem.js";

/** The comparison's Zo over the reference, with a weight that falls as the transition grows. */
function comparisonsOf({ samples, top }: BoxObservations, launchPieces: number): { zo: Complex; weight: number }[] {
  let largestEffect = 0;
  return samples.map((sample) => {
    const box = cascadeOfBox(SCALAR, valuesOfBox(sample));
    const zo = impedanceRatio(SCALAR, box, "symmetric");
    // Once the order of a pad's L and C has mattered, it does so at every higher frequency.
    largestEffect = Math.max(largestEffect, abs(log(div(impedanceRatio(SCALAR, box, "shunt-series"), zo))));
    const sigma = Math.hypot(abs(standardUncertainty(sample.box[0])), largestEffect, ANALYZER_FLOOR);
    return { zo, weight: 1 / sigma / (1 + ((launchPieces * sample.frequency) / top) ** 4) };
  });
}

/** The size of the line's Zo over the reference. It is taken from low frequencies, where a hidden launch is still short. */
export function lineLevelOf(observations: BoxObservations): number {
  const comparisons = comparisonsOf(observations, 4);
  // Towards DC, a lossy line's Zo grows and turns. That part of the sweep says little about its level.
  const weights = comparisons.map(({ zo, weight }) => (weight * Math.cos(2 * arg(zo)) ** 4) ** 2);
  return Math.exp(
    dot(
      weights,
      comparisons.map(({ zo }) => log(zo).re),
    ) / sum(weights),
  );
}

export function startOf(problem: TransitionProblem, launchPieces: number): Start {
  const { observations, shapes, seriesPrior } = problem;
  const { samples, reference, delay } = observations;
  const columns = zeros(seriesPrior.mean.length, 2 * samples.length);
  const data = new Float64Array(2 * samples.length);
  for (const [at, { zo, weight }] of comparisonsOf(observations, launchPieces).entries()) {
    const perOhm = div(complex(weight / reference), mul(zo, samples[at].gamma));
    const terms = shapes[at].terms.map((term) => mul(term, perOhm));
    for (const [t, { re, im }] of slopesWithT(problem, [...terms, ZERO]).entries()) columns[t].set([re, im], 2 * at);
    const expected = total(terms.map((term, which) => scale(term, seriesPrior.mean[which])));
    data.set([weight - expected.re, -expected.im], 2 * at);
  }
  const factor = factorize(normalMatrixOf(columns));
  const series = solveUpper(factor, solveLower(factor, times(columns, data)));
  const network = new TransitionNetwork(launchPieces, lineLevelOf(observations), delay);
  const prior = network.firstPrior();
  return { network, prior, unknowns: { network: Float64Array.from(prior.mean), series, load: 0 }, hasLoad: false };
}
