import { largest, maxBy, thinned } from "../base/lists.js";
import type { Experiment } from "../experiment/experiment.js";
import { kitSourcesOf, wavesPerUnit } from "../experiment/experiment.js";
import type { RandomSource } from "../experiment/random-sources.js";
import { SIGMA_PER_SIZE } from "../experiment/random-sources.js";
import { drawTransitions, nominalContext } from "../experiment/simulated-vna.js";
import { transitionSlope } from "../experiment/slopes.js";
import { abs } from "../math/complex.js";
import { ELEMENTS, SIDES, type Transitions } from "../network/two-port.js";

/** Transitions change slowly with frequency, so this many points find their largest ε. */
const SAMPLED_POINTS = 50;

export const largestDeviation = (transitions: Transitions): number =>
  largest(SIDES.flatMap((side) => ELEMENTS.map((key) => abs(transitions[side][key]))));

/** The largest |ε| in the band with every input at its mean. */
export function largestMean(experiment: Experiment): number {
  return largest(
    thinned(experiment.points, SAMPLED_POINTS).map((point) =>
      largestDeviation(drawTransitions(nominalContext(experiment, point))),
    ),
  );
}

/**
 * The largest standard deviation that a source causes in an S-parameter. It puts sources with different units on one
 * scale.
 */
export function sigmaOf(experiment: Experiment, source: RandomSource): number {
  const points = thinned(experiment.points, SAMPLED_POINTS);
  const sigma = source.size * SIGMA_PER_SIZE[source.shape];
  if (source.ofTransition)
    return sigma * largest(points.map((point) => largestDeviation(transitionSlope(experiment, point, source))));
  const { declared } = kitSourcesOf(experiment).find((one) => one.name === source.name) ?? {};
  return declared ? sigma * largest(points.map((point) => wavesPerUnit(experiment, declared, point))) : 0;
}

/** The largest source that reaches the conventional or the comparison estimate. */
export function leadingSource(experiment: Experiment): { name: string; sigma: number } | undefined {
  const sizes = Object.values(experiment.sources).map((source) => ({
    name: source.name,
    sigma: sigmaOf(experiment, source),
  }));
  return maxBy(
    sizes.filter(({ sigma }) => sigma > 0),
    ({ sigma }) => sigma,
  );
}
