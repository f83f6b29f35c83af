import { largest, maxBy, thinned } from "../base/lists.js";
import { type Experiment, SIGMA_PER_SIZE, type Source } from "../engine/experiment.js";
import { drawTransitions, nominalBench } from "../engine/measure.js";
import { transitionSlope } from "../engine/propagate.js";
import { abs } from "../math/complex.js";
import { ELEMENTS, SIDES, type Transitions } from "../network/two-port.js";

export const largestDeviation = (transitions: Transitions): number =>
  largest(SIDES.flatMap((side) => ELEMENTS.map((key) => abs(transitions[side][key]))));

/** The largest |ε| in the band with every input at its mean. */
export function largestMean(experiment: Experiment): number {
  return largest(
    thinned(experiment.points, 50).map((point) => largestDeviation(drawTransitions(nominalBench(experiment, point)))),
  );
}

/** The standard deviation that a source gives to a wave ratio, at most, so that sources of all units compare. */
export function sigmaOf(experiment: Experiment, source: Source): number {
  const points = thinned(experiment.points, 50);
  const sigma = source.size * SIGMA_PER_SIZE[source.shape];
  if (source.ofTransition)
    return sigma * largest(points.map((point) => largestDeviation(transitionSlope(experiment, point, source))));
  if (source.name === "kit.lengthSigma") return sigma * largest(points.map(({ gamma }) => abs(gamma)));
  return source.name.startsWith("kit.") ? sigma : 0;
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
