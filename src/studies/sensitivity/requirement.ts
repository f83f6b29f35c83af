/** The reverse question: how good must the transitions be? */
import { largest, maxBy } from "../../base/lists.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { overFrequencies } from "../../experiment/partition.js";
import { errorsTask } from "../../experiment/simulate.js";
import { largestMean, sigmaOf } from "../deviation-size.js";

export interface Requirement {
  /**
   * found: `scale` just meets the target. unlimited: even the largest deviations tried meet it.
   * unreachable: not even the smallest do. no-transitions: the scenario has no ε to scale.
   */
  outcome: "found" | "unlimited" | "unreachable" | "no-transitions";
  /** The factor on every ε of the scenario, fixed and random parts alike. */
  scale: number | null;
  /** The largest sigma and the largest mean |ε| at that factor. */
  sigma: number | null;
  mean: number | null;
  /** The largest 95 % error in the band at that factor, or at the smallest tried, by a Monte Carlo with other draws. */
  confirmedP95: number | null;
  frequency: number;
}

/** Past this |ε| a transition is no longer a small discontinuity. */
const LARGEST_DEVIATION = 0.3;
const SMALLEST_DEVIATION = 1e-9;
export const MOST_STEPS = 16;

export async function findRequirement(
  experiment: Experiment,
  id: EstimatorId,
  target: number,
  trials: number,
  options: StudyOptions,
): Promise<Requirement> {
  let step = 0;
  const worstAt = async (
    transitionScale: number,
    seed = experiment.seed,
  ): Promise<{ p95: number; frequency: number }> => {
    // The count of steps is not known beforehand, so each takes a quarter of what is left.
    const stage = during(options, "Finding the requirement", 1 - 0.75 ** step, 1 - 0.75 ** ++step);
    const found = await overFrequencies(
      errorsTask,
      { experiment: { ...experiment, transitionScale, seed }, ids: [id], trials },
      stage,
    );
    return maxBy(
      found.map((summaries, at) => ({
        p95: summaries[id]?.p95 ?? Infinity,
        frequency: experiment.points[at].frequency,
      })),
      ({ p95 }) => p95,
    );
  };
  const sigma = Math.max(
    0,
    largest(
      Object.values(experiment.sources)
        .filter((source) => source.ofTransition)
        .map((source) => sigmaOf(experiment, source)),
    ),
  );
  const mean = largestMean(experiment);
  const size = Math.max(sigma, mean);
  const answer = async (outcome: Requirement["outcome"], scale: number): Promise<Requirement> => {
    const { p95, frequency } = await worstAt(scale, experiment.seed + 1);
    const holds = outcome === "found" || outcome === "unlimited";
    return {
      outcome,
      scale: holds ? scale : null,
      sigma: holds ? scale * sigma : null,
      mean: holds ? scale * mean : null,
      confirmedP95: Number.isFinite(p95) ? p95 : null,
      frequency,
    };
  };
  if (size === 0) return answer("no-transitions", 1);

  const at = async (scale: number): Promise<{ scale: number; p95: number }> => ({
    scale,
    p95: (await worstAt(scale)).p95,
  });
  let low = await at(SMALLEST_DEVIATION / size);
  if (low.p95 > target) return answer("unreachable", low.scale);
  let high = await at(LARGEST_DEVIATION / size);
  if (high.p95 <= target) return answer("unlimited", high.scale);
  // The squared error is nearly a floor plus a multiple of the squared scale, so the secant is taken on squares.
  // Its aim is just under the target, so that it ends on the side that meets it.
  let [previous, last] = [high, low];
  while (step < MOST_STEPS && low.p95 < 0.998 * target) {
    const slope = (last.scale ** 2 - previous.scale ** 2) / (last.p95 ** 2 - previous.p95 ** 2);
    const secant = Math.sqrt(last.scale ** 2 + slope * ((0.999 * target) ** 2 - last.p95 ** 2));
    [previous, last] = [
      last,
      await at(secant > low.scale && secant < high.scale ? secant : Math.sqrt(low.scale * high.scale)),
    ];
    if (last.p95 <= target) low = last;
    else high = last;
    // Far past the target the error saturates, and only the point below says anything of the slope.
    if (last.p95 > 3 * target) previous = low;
  }
  return answer("found", low.scale);
}
