/** Fits networks of several lengths to one sweep, and weighs each by its evidence. */

import { maxBy, remembered } from "../../../base/lists.js";
import type { Whitener } from "../../../engine/matrices.js";
import { productsOf, whitenerOf } from "../../../engine/matrices.js";
import type { Rows } from "../../../math/dense.js";
import { addScaled, transposed, zeros } from "../../../math/dense.js";
import { BEYOND_DOUBT, FILE_ROUNDING } from "../../judgements.js";
import { slopesWithZo } from "./cascade.js";
import type { Descent, Start } from "./descent.js";
import { descend } from "./descent.js";
import type { BoxObservations } from "./observations.js";
import { SWEEP_ERRORS, valuesOfBox } from "./observations.js";
import type { TransitionProblem } from "./problem.js";
import { startOf } from "./start.js";

/** One network, with the size of the misfit that suits it best. */
export interface FittedNetwork extends Descent {
  misfit: number;
}

/** What a network may miss at the top frequency. These are tried in turn, for as long as the evidence rises. */
const MISFITS = [0.1, 0.03, 0.01, 0.003, 0.001];
/** A pad is close to its start, and needs no larger misfit than this to be found. A network that needs it fits poorly. */
const POOR_MISFIT = 0.01;
/** In radians. A box that is longer than this at the top frequency is no pad. */
const MAX_PAD_DELAY = 1.5;
/** A launch is tried with this many more pieces than the box is long, since part of it may lie within the lengths. */
const EXTRA_PIECES = [2, 4, 7, 12, 20];
/** A network whose log evidence is this far below the best one's has no weight to speak of. */
export const FAR_BEHIND = 4;

/** The covariance of the errors that are drawn anew along the sweep, and of a misfit of this size. */
export function sweepCovarianceOf(
  { covariances, misfitCovariance }: BoxObservations,
  misfit: number,
  factor = 1,
): Rows {
  return zeros(misfitCovariance.length).map((row, at) => {
    for (const name of SWEEP_ERRORS) addScaled(row, factor, covariances[name][at], at + 1);
    addScaled(row, factor * misfit ** 2, misfitCovariance[at], at + 1);
    // This keeps the covariance of exact data positive definite.
    row[at] += FILE_ROUNDING ** 2;
    return row;
  });
}

/** `roughness` is how far the line itself may depart from a smooth one. */
export type Whiteners = (misfit: number, roughness?: number) => Whitener;

/** The shared errors count as part of the covariance here, which leaves the search far fewer unknowns. Their sigmas are multiplied by `inflation`. */
export function whitenersOf(observations: BoxObservations, inflation = 1): Whiteners {
  const withZo = observations.samples.map((sample) => slopesWithZo(valuesOfBox(sample)));
  const shared = transposed(observations.sharedErrors(withZo));
  const ofShared = productsOf(shared, shared);
  const kept = new Map<string, Whitener>();
  return (misfit, roughness = 0) =>
    remembered(kept, `${misfit} ${roughness}`, () => {
      const covariance = sweepCovarianceOf(observations, misfit);
      for (const [at, row] of ofShared.entries()) addScaled(covariance[at], inflation ** 2, row, at + 1);
      for (const [at, row] of roughness ? observations.roughnessCovariance().entries() : [])
        addScaled(covariance[at], roughness ** 2, row, at + 1);
      return whitenerOf(covariance);
    });
}

function fitFrom(
  problem: TransitionProblem,
  whiteners: Whiteners,
  start: Start,
  misfits: number[],
  mayCancel = false,
): FittedNetwork {
  let best: FittedNetwork | undefined;
  for (const misfit of misfits) {
    const from = best ?? start;
    const latest = descend(problem, whiteners(misfit), {
      ...from,
      prior: from.network.priorGiven(from.unknowns.network, mayCancel),
    });
    if (best && latest.logEvidence < best.logEvidence) break;
    best = { ...latest, misfit };
  }
  return best as FittedNetwork;
}

/** The same network under other errors, from the misfit that suited it. */
export const refitted = (
  problem: TransitionProblem,
  whiteners: Whiteners,
  fit: FittedNetwork,
  mayCancel = false,
): FittedNetwork => fitFrom(problem, whiteners, fit, MISFITS.slice(MISFITS.indexOf(fit.misfit)), mayCancel);

/** Each network is first fitted with a large misfit, so that the low frequencies lead the search. */
function fitNetwork(problem: TransitionProblem, whiteners: Whiteners, launchPieces: number): FittedNetwork {
  const misfits = MISFITS.filter((misfit) => launchPieces || misfit <= POOR_MISFIT);
  return fitFrom(problem, whiteners, descend(problem, whiteners(misfits[0]), startOf(problem, launchPieces)), misfits);
}

function piecesToTry({ delay }: BoxObservations): number[] {
  const launches = EXTRA_PIECES.map((extra) => Math.max(0, Math.floor(delay)) + extra);
  return delay < MAX_PAD_DELAY ? [0, ...launches] : launches;
}

export const fitsWell = ({ chiSquared, misfit }: FittedNetwork): boolean => chiSquared < 1.5 && misfit < POOR_MISFIT;

export const mostProbableOf = (fits: FittedNetwork[]): FittedNetwork => maxBy(fits, ({ logEvidence }) => logEvidence);

/** The simplest network that the transition can be. */
export const fitShortest = (problem: TransitionProblem, whiteners: Whiteners): FittedNetwork =>
  fitNetwork(problem, whiteners, piecesToTry(problem.observations)[0]);

/** `shortest` and ever longer launches, until one fits and a longer one is clearly less probable. */
export function fitNetworks(
  problem: TransitionProblem,
  whiteners: Whiteners,
  shortest: FittedNetwork,
): FittedNetwork[] {
  const fits = [shortest];
  if (!shortest.network.launchPieces) fits.push(refitted(problem, whiteners, shortest, true));
  for (const pieces of piecesToTry(problem.observations).slice(1)) {
    const latest = fitNetwork(problem, whiteners, pieces);
    fits.push(latest);
    const best = mostProbableOf(fits);
    // A launch that falls behind because it follows the data worse may only be too short.
    const followsAsWell = latest.misfit <= best.misfit && latest.chiSquared < best.chiSquared + 0.25;
    if (fitsWell(best) && followsAsWell && latest.logEvidence < best.logEvidence - FAR_BEHIND) break;
  }
  return fits;
}

/**
 * A pad in front of a line that is not smooth, if that is clearly more probable than the `best` network in front of a
 * smooth one. A transition's misfit shows in all of a box's values, and a line's only as a step of impedance.
 */
export function fitRoughLine(
  problem: TransitionProblem,
  whiteners: Whiteners,
  pad: FittedNetwork,
  best: FittedNetwork,
): FittedNetwork | undefined {
  if (pad.network.launchPieces) return undefined;
  const misfit = MISFITS[MISFITS.length - 1];
  const roughness = 3 * POOR_MISFIT;
  const rough = fitFrom(problem, () => whiteners(misfit, roughness), pad, [misfit, misfit]);
  if (rough.logEvidence > best.logEvidence + FAR_BEHIND) return rough;
  const { observations } = problem;
  if (best === pad || !observations.samples[0].uncertain.bench.fit.isExact) return undefined;
  // Exact data decide more sharply: an odd network is not needed if a plain pad leaves nothing but a step of impedance.
  const covariance = sweepCovarianceOf(observations, misfit, EXACT_VARIANCES[1]);
  for (const [at, row] of observations.roughnessCovariance().entries())
    addScaled(covariance[at], roughness ** 2, row, at + 1);
  return descend(problem, whitenerOf(covariance), rough).chiSquared < 1 && !fitExactly(problem, best)
    ? rough
    : undefined;
}

/** The errors of a real bench are scaled by these in turn, which takes them down to a file's rounding. */
const EXACT_VARIANCES = [1e-2, 1e-4, 1e-6];

/** For exact data: the fit without any compromise with the priors. Undefined if the model cannot follow them exactly. */
export function fitExactly(problem: TransitionProblem, fit: FittedNetwork): Descent | undefined {
  let latest: Descent = fit;
  for (const factor of EXACT_VARIANCES) {
    latest = descend(problem, whitenerOf(sweepCovarianceOf(problem.observations, fit.misfit, factor)), latest);
    // An unknown far beyond its prior is making up for a shape that the model does not have.
    if (latest.chiSquared > 1 || latest.unknowns.series.some((t) => Math.abs(t) > BEYOND_DOUBT)) return undefined;
  }
  return latest;
}
