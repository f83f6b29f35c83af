/** Fits a smooth R + jωL together with the transition of each sweep, which gives one Zo for all their frequencies. */

import { isPresent } from "../../base/lists.js";
import { modelOf } from "../../lines/index.js";
import { angular } from "../../lines/line.js";
import type { Rows } from "../../math/dense.js";
import type { Doubt } from "../causes.js";
import type { KitSettings } from "../reading/read-kit.js";
import type { CalibratedSweep } from "./calibrated-sweep.js";
import { gammaSamplesOf } from "./calibrated-sweep.js";
import type { DispersionShare } from "./dispersion.js";
import { fallOfEreff, isWaveguide, MODEL_SHARE_SIGMA, UNKNOWN_SHARE } from "./dispersion.js";
import type { SeriesKnowledge } from "./series-knowledge.js";
import { priorKnowledgeOf, rootOf, withDcResistance, withShared } from "./series-knowledge.js";
import { seriesModelOf } from "./series-model.js";
import type { TransitionAdvice } from "./transition/advice.js";
import { adviseOnTransition } from "./transition/advice.js";
import { biasesOf, distancesToSmooth, fittedEffectsOf, loadSigmaOf } from "./transition/bias.js";
import type { BoxObservations } from "./transition/observations.js";
import { boxObservationsOf } from "./transition/observations.js";
import { posteriorsOf, updatedKnowledge } from "./transition/posterior.js";
import type { TransitionProblem } from "./transition/problem.js";
import { seriesUnknownsOf, transitionProblemOf } from "./transition/problem.js";
import type { FittedNetwork, Whiteners } from "./transition/search.js";
import {
  FAR_BEHIND,
  fitExactly,
  fitNetworks,
  fitRoughLine,
  fitShortest,
  fitsWell,
  mostProbableOf,
  refitted,
  whitenersOf,
} from "./transition/search.js";
import { lineLevelOf } from "./transition/start.js";
import type { FittedTransition } from "./transition/summary.js";
import { transitionSummaryOf } from "./transition/summary.js";
import type { TransitionEffects } from "./transition-effect.js";
import { bracketedEffectsOf } from "./transition-effect.js";

/** What the fit says of one sweep. */
export interface SweepFit {
  effects: TransitionEffects;
  /** Why the smooth Zo is not trusted anywhere in this sweep. */
  doubt: Doubt | null;
  /** Null unless a network follows the error boxes. */
  transition: FittedTransition | null;
  advice: TransitionAdvice | null;
  /** An inductance of the first calibration's load that the data show, in henries. */
  loadInductance?: number;
  /** Whether the data are exact, and the model follows them to within rounding. */
  followsExactly: boolean;
}

export interface SmoothFit {
  /** Left out unless some sweep could be fitted. */
  known?: SeriesKnowledge;
  sweeps: SweepFit[];
}

/** With a larger χ² for each observation, even the best network does not follow the error boxes. */
const MAX_CHI_SQUARED = 4;

/** The share of the kit file's line model, if it has one that disperses. */
function dispersionShareOf({ fit }: KitSettings, top: number): DispersionShare {
  const mean = fit?.line && modelOf(fit.line).inductiveShare?.(fit.line, top);
  return mean === undefined ? UNKNOWN_SHARE : { mean, sigma: MODEL_SHARE_SIGMA };
}

const unfitted = ({ measurement }: CalibratedSweep, doubt: Doubt, ofComparison: Doubt | null): SweepFit => ({
  effects: bracketedEffectsOf(measurement.kit.transition, ofComparison),
  doubt,
  transition: null,
  advice: null,
  followsExactly: false,
});

/** The networks that were fitted to one sweep, with the shortest first, and what they were fitted with. */
interface NetworkSearch {
  known: SeriesKnowledge;
  root: Rows;
  problem: TransitionProblem;
  whiteners: Whiteners;
  fits: FittedNetwork[];
}

/** The first is that of a causal line, and any second that of an ideal one. Real lines are causal, so the second must be clearly better. */
const preferred = ([first, second]: NetworkSearch[]): NetworkSearch =>
  second && mostProbableOf(second.fits).logEvidence > mostProbableOf(first.fits).logEvidence + FAR_BEHIND
    ? second
    : first;

/** `choices` are what may be known before this sweep: of a causal line, or of an ideal one, or both in that order. */
function searchOf(
  { uncertainty }: CalibratedSweep,
  observations: BoxObservations,
  choices: SeriesKnowledge[],
  inflation: number,
): NetworkSearch {
  const whiteners = whitenersOf(observations, inflation);
  const openings = choices.map((before): NetworkSearch => {
    const known = withShared(before, observations.shared, uncertainty.names, inflation);
    const root = rootOf(known);
    const count = known.model.unknownCount;
    const problem = transitionProblemOf(observations, known.model, {
      mean: known.mean.slice(0, count),
      root: root.slice(0, count),
    });
    return { known, root, problem, whiteners, fits: [fitShortest(problem, whiteners)] };
  });
  // If the shortest network fits, it can decide what kind of line this is. That saves a search for the other kind.
  const contenders = openings.some(({ fits }) => fitsWell(fits[0])) ? [preferred(openings)] : openings;
  return preferred(contenders.map((one) => ({ ...one, fits: fitNetworks(one.problem, whiteners, one.fits[0]) })));
}

/**
 * Two or three lines give the sigmas of a bench's errors only roughly, so the errors may be several times larger than
 * expected. They then show in the boxes, most of all near a half-wave point, and a launch would be bent to follow them.
 */
const INFLATION = 4;

function showsLargerErrors({ problem, fits }: NetworkSearch): boolean {
  const best = mostProbableOf(fits);
  if (best === fits[0] && fitsWell(best) && best.chiSquared < 1) return false;
  const whiteners = whitenersOf(problem.observations, INFLATION);
  return [...new Set([fits[0], best])].some((fit) => refitted(problem, whiteners, fit).logEvidence > best.logEvidence);
}

function fitSweep(
  sweep: CalibratedSweep,
  observed: BoxObservations,
  choices: SeriesKnowledge[],
): { fit: SweepFit; known?: SeriesKnowledge } {
  const usual = searchOf(sweep, observed, choices, 1);
  // With larger errors, fewer points are linear in them.
  const fewer = showsLargerErrors(usual) ? boxObservationsOf(sweep, INFLATION) : undefined;
  const { known, root, problem, whiteners, fits } = fewer ? searchOf(sweep, fewer, choices, INFLATION) : usual;
  const { observations } = problem;
  const best = mostProbableOf(fits);
  const { transition } = sweep.measurement.kit;
  const rough = fitRoughLine(problem, whiteners, fits[0], best);
  if (rough && rough.chiSquared <= MAX_CHI_SQUARED) {
    const effects = fittedEffectsOf(observations, distancesToSmooth(problem, rough, transition), rough);
    return { fit: { ...unfitted(sweep, "not-quasi-tem", null), effects } };
  }
  // Whatever defeats the fit may spoil the comparison too.
  if (!(best.chiSquared <= MAX_CHI_SQUARED)) return { fit: unfitted(sweep, "not-quasi-tem", "not-quasi-tem") };

  const posteriors = posteriorsOf(problem, fits, root);
  const updated = updatedKnowledge(known, root, observations, posteriors);
  const exact = sweep.uncertainty.bench.fit.isExact ? fitExactly(problem, best) : undefined;
  const exactMean = new Float64Array(known.mean);
  if (exact) exactMean.set(seriesUnknownsOf(problem, exact.unknowns.series));
  const biases = biasesOf(posteriors);
  return {
    known: exact ? { ...updated, mean: exactMean } : updated,
    fit: {
      effects: fittedEffectsOf(
        observations,
        biases.map((bias) => bias[transition]),
        best,
        loadSigmaOf(posteriors[0]),
      ),
      doubt: null,
      transition: transitionSummaryOf(problem, posteriors[0]),
      advice: best.network.launchPieces ? null : adviseOnTransition(observations, biases),
      loadInductance: best.hasLoad
        ? (best.unknowns.load * observations.reference) / angular(observations.top)
        : undefined,
      followsExactly: exact !== undefined,
    },
  };
}

const CAUSALITIES = { causal: [true], none: [false], unknown: [true, false] };

/** The sweeps are fitted in turn, and each starts from what those before it have shown of R + jωL. */
export function fitSmoothLine(sweeps: CalibratedSweep[], dcResistance?: KitSettings["dcResistance"]): SmoothFit {
  const observed = sweeps.map((sweep) => boxObservationsOf(sweep));
  const first = observed.find(isPresent);
  const gammas = first ? sweeps.flatMap(gammaSamplesOf).sort((a, b) => a.frequency - b.frequency) : [];
  if (!first || gammas.length === 0)
    return { sweeps: sweeps.map((sweep) => unfitted(sweep, "no-basis", "transition")) };
  if (isWaveguide(gammas)) return { sweeps: sweeps.map((sweep) => unfitted(sweep, "not-quasi-tem", null)) };

  const share = dispersionShareOf(sweeps[0].measurement.kit, gammas[gammas.length - 1].frequency);
  const priors = CAUSALITIES[fallOfEreff(gammas)].map((isCausal) => {
    const prior = priorKnowledgeOf(seriesModelOf(gammas, first.reference * lineLevelOf(first), isCausal, share));
    return dcResistance ? withDcResistance(prior, dcResistance) : prior;
  });
  let known: SeriesKnowledge | undefined;
  const fits = sweeps.map((sweep, at) => {
    const observations = observed[at];
    if (!observations) return unfitted(sweep, "no-basis", "transition");
    const outcome = fitSweep(sweep, observations, known ? [known] : priors);
    known = outcome.known ?? known;
    return outcome.fit;
  });
  return { known, sweeps: fits };
}
