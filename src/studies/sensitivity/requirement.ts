/** How small the transitions as a whole must be. */

import { largest } from "../../base/lists.js";
import type { Experiment } from "../../experiment/experiment.js";
import { SIDES } from "../../network/two-port.js";
import { largestMean, sigmaOf } from "../deviation-size.js";
import type { FoundFactor } from "./factor-search.js";
import { LARGEST_DEVIATION } from "./inputs.js";

export interface Requirement {
  /** As for a tolerance, or no-transitions: the scenario has none to scale. */
  outcome: FoundFactor["outcome"] | "no-transitions";
  /** The factor on a ladder's elements and on every other ε, fixed and random parts alike. */
  scale: number | null;
  /** The largest sigma and the largest mean |ε| at that factor. */
  sigma: number | null;
  mean: number | null;
  /** The 95 % error at that factor, or at the smallest tried, by a Monte Carlo with other draws. */
  confirmedP95: number | null;
  frequency: number;
}

function sizesOf(experiment: Experiment): { sigma: number; mean: number } {
  const transitionSources = Object.values(experiment.sources).filter(({ ofTransition }) => ofTransition);
  return {
    sigma: largest([0, ...transitionSources.map((source) => sigmaOf(experiment, source))]),
    mean: largestMean(experiment),
  };
}

/** A ladder is a real network at any size, so it is tried up to this multiple however large its ε become. */
const LADDER_FACTOR = 3;

/** The most that the search multiplies the transitions by. Undefined if there are none. */
export function mostScale(experiment: Experiment): number | undefined {
  const size = largest(Object.values(sizesOf(experiment)));
  const hasLadder = SIDES.some((side) => experiment.sides[side].ladder.length > 0);
  return size > 0 ? Math.max(LARGEST_DEVIATION / size, hasLadder ? LADDER_FACTOR : 0) : undefined;
}

export function requirementOf(experiment: Experiment, { outcome, factor, ...confirmed }: FoundFactor): Requirement {
  if (outcome === "unreachable") return { outcome, scale: null, sigma: null, mean: null, ...confirmed };
  return { outcome, scale: factor, ...sizesOf({ ...experiment, transitionScale: factor }), ...confirmed };
}
