/**
 * What the fitted networks teach of R + jωL, averaged by their evidence. Method (T8). The errors that all frequencies
 * share are unknowns here, so that each keeps its own slope.
 */

import { sum } from "simple-statistics";
import { largest } from "../../../base/lists.js";
import { inverseOf, productsOf, whitenerOf } from "../../../engine/matrices.js";
import type { Rows } from "../../../math/dense.js";
import { addScaled, difference, solveLower, solveUpper, times, transposed, zeros } from "../../../math/dense.js";
import { choleskySourcesOf, normalMatrixOf } from "../../../uncertainty/least-squares.js";
import type { SeriesKnowledge } from "../series-knowledge.js";
import type { SourceName } from "../source-list.js";
import type { BoxValues } from "./cascade.js";
import { standardColumns, standardized } from "./descent.js";
import type { BoxObservations } from "./observations.js";
import { SWEEP_ERRORS } from "./observations.js";
import type { Evaluation, TransitionProblem } from "./problem.js";
import { evaluate } from "./problem.js";
import type { FittedNetwork } from "./search.js";
import { FAR_BEHIND, sweepCovarianceOf } from "./search.js";

/** One network, linearized about its most probable values. All unknowns are in units of their priors. */
export interface NetworkPosterior {
  fit: FittedNetwork;
  /** Its probability among the networks. */
  weight: number;
  evaluation: Evaluation;
  withZo: BoxValues[];
  /** The network's values and any load come first. The rest are the t of the knowledge: its unknowns are mean + root·t. */
  mean: Float64Array;
  covariance: Rows;
  firstOfT: number;
  /** Entry [t][observation] is the slope of that estimate with that observation. */
  gains: Rows;
  /** The factor on the observations' variances, where the fit leaves more than they explain. */
  widening: number;
}

function posteriorOf(problem: TransitionProblem, fit: FittedNetwork, root: Rows, weight: number): NetworkPosterior {
  const { observations } = problem;
  const evaluation = evaluate(problem, fit.network, fit.unknowns);
  const slopes = evaluation.slopes();
  const standard = standardized(fit);
  const searched = standardColumns(problem, fit.prior, slopes);
  // The observations as a model that is linear in the unknowns would have to give them.
  const data = evaluation.residual.slice();
  for (const [at, column] of searched.entries()) addScaled(data, standard[at], column);

  const own = [...slopes.network, ...(fit.hasLoad ? searched.slice(-1) : [])];
  const count = root.length;
  const shared = observations
    .sharedErrors(slopes.withZo)
    .map((column) => column.map((slope) => slope * root[count - 1][count - 1]));
  // The errors of earlier sweeps do not reach this one.
  const earlier = zeros(count - slopes.series.length - shared.length, data.length);
  const widening = Math.max(1, fit.chiSquared);
  const whitener = whitenerOf(sweepCovarianceOf(observations, fit.misfit, widening));
  const [whitened, ...columns] = whitener.whitened([data, ...own, ...slopes.series, ...earlier, ...shared]);
  const normal = normalMatrixOf(columns);
  const covariance = inverseOf(normal);
  const { factor } = whitenerOf(normal);
  return {
    fit,
    weight,
    evaluation,
    withZo: slopes.withZo,
    mean: solveUpper(factor, solveLower(factor, times(columns, whitened))),
    covariance,
    firstOfT: own.length,
    gains: productsOf(covariance.slice(own.length), transposed(columns)).map((gain) =>
      solveUpper(whitener.factor, gain),
    ),
    widening,
  };
}

/** The most probable network comes first. `root` is that of the knowledge, which ends with this sweep's shared errors, all of one size. */
export function posteriorsOf(problem: TransitionProblem, fits: FittedNetwork[], root: Rows): NetworkPosterior[] {
  const best = largest(fits.map(({ logEvidence }) => logEvidence));
  const kept = fits
    .filter(({ logEvidence }) => logEvidence >= best - FAR_BEHIND)
    .sort((a, b) => b.logEvidence - a.logEvidence);
  const odds = kept.map(({ logEvidence }) => Math.exp(logEvidence - best));
  return kept.map((fit, at) => posteriorOf(problem, fit, root, odds[at] / sum(odds)));
}

/** The mean over the networks of a matrix that each has. */
function averaged(posteriors: NetworkPosterior[], matrixOf: (posterior: NetworkPosterior) => Rows): Rows {
  const matrices = posteriors.map(matrixOf);
  return matrices[0].map((first, row) => {
    const mean = new Float64Array(first.length);
    for (const [at, { weight }] of posteriors.entries()) addScaled(mean, weight, matrices[at][row]);
    return mean;
  });
}

/** The covariance that errors of the observations give the estimates of t. */
const passedOn = ({ gains, widening }: NetworkPosterior, covariance: Rows, size = 1): Rows =>
  productsOf(productsOf(gains, covariance), gains).map((row) => row.map((entry) => widening * size ** 2 * entry));

/** `known` already has the sweep's shared sources among its unknowns, and `root` is its own. */
export function updatedKnowledge(
  known: SeriesKnowledge,
  root: Rows,
  observations: BoxObservations,
  posteriors: NetworkPosterior[],
): SeriesKnowledge {
  const meanOf = ({ mean, firstOfT }: NetworkPosterior): Float64Array => mean.subarray(firstOfT);
  // With standard normal priors, the posterior covariance of t is also the part of an earlier error that remains.
  const remainingOf = ({ covariance, firstOfT }: NetworkPosterior): Rows =>
    covariance.slice(firstOfT).map((row) => row.subarray(firstOfT));
  const [mean] = averaged(posteriors, (posterior) => [meanOf(posterior)]);
  const remaining = averaged(posteriors, remainingOf);

  // The transition's share is what its priors leave open, what the network may miss, and how far the networks disagree.
  const ofTransition = averaged(posteriors, (posterior) => {
    const { covariance, firstOfT, fit } = posterior;
    const open = remainingOf(posterior).map((row, t) =>
      Float64Array.of(
        ...covariance[firstOfT + t].subarray(0, firstOfT),
        ...difference(row, remaining[t]),
        meanOf(posterior)[t] - mean[t],
      ),
    );
    const total = productsOf(open, open);
    for (const [t, row] of passedOn(posterior, observations.misfitCovariance, fit.misfit).entries())
      addScaled(total[t], 1, row);
    return total;
  });
  const covariances: [SourceName, Rows][] = [
    ["transition", ofTransition],
    ...SWEEP_ERRORS.map((name): [SourceName, Rows] => [
      name,
      averaged(posteriors, (posterior) => passedOn(posterior, observations.covariances[name])),
    ]),
  ];
  const earlier = productsOf(
    productsOf(
      known.errors.map(({ slopes }) => solveLower(root, slopes.slice())),
      remaining,
    ),
    root,
  );
  const shift = times(root, mean);
  return {
    ...known,
    mean: known.mean.map((value, at) => value + shift[at]),
    errors: [
      ...known.errors.map((error, at) => ({ ...error, slopes: earlier[at] })),
      ...covariances.flatMap(([name, covariance]) =>
        productsOf(choleskySourcesOf(covariance), root).map((slopes) => ({ name, slopes })),
      ),
    ],
  };
}
