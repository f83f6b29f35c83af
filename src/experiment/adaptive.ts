/** The adaptive trial count, after JCGM 101, 7.9. */

import { mean, sampleStandardDeviation } from "simple-statistics";
import { indices, isPresent } from "../base/lists.js";
import type { Summary } from "../engine/summary.js";
import { ROUNDING } from "../engine/summary.js";
import type { Task } from "../execution/task.js";
import { numericalTolerance, student95 } from "../math/coverage.js";
import { costOfRun, type Experiment, estimatorsOf } from "./experiment.js";
import { errorsOf, simulateBatches } from "./simulate.js";

export const BATCH = 10_000;
export const MAX_BATCHES = 100;
/** With fewer batches, Student's t has too few degrees of freedom for a useful test of stability. */
const MIN_BATCHES = 3;

export interface StabilityRequest {
  experiment: Experiment;
  batches: number;
  digits: number;
  /** The part of the numerical tolerance to reach. */
  fraction: number;
}

/** Whether the mean, the standard deviation and both ends of the interval, pooled over the batches, are within tolerance. */
function isStable(batches: Summary[], coverageFactor: number, { digits, fraction }: StabilityRequest): boolean {
  return (["re", "im"] as const).every((part) => {
    const rows = batches
      .map(({ mean, std, interval }) => mean && std && interval && [std[part], mean[part], ...interval[part]])
      .filter(isPresent);
    if (rows.length < 2) return true;
    const columns = indices(4).map((column) => rows.map((row) => row[column]));
    const tolerance = Math.max(ROUNDING, fraction * numericalTolerance(mean(columns[0]), digits));
    return columns.every(
      (values) => (coverageFactor * sampleStandardDeviation(values)) / Math.sqrt(values.length) <= tolerance,
    );
  });
}

/** For each point, whether it is stable after 1, 2, 3 ... batches. */
export const stabilityTask: Task<StabilityRequest, boolean[][]> = {
  name: "stability",
  cost: ({ experiment, batches }) => costOfRun({ experiment, trials: batches * BATCH }),
  run(request, tick) {
    const { experiment, batches } = request;
    const ids = estimatorsOf(experiment);
    const results = simulateBatches(experiment, errorsOf(ids), BATCH, batches, tick);
    const factors = indices(batches).map((freedom) => (freedom + 1 >= MIN_BATCHES ? student95(freedom) : undefined));
    return experiment.points.map((_, at) =>
      factors.map(
        (factor, last) =>
          factor !== undefined &&
          ids.every((id) =>
            isStable(
              results.slice(0, last + 1).map((batch) => batch[at][id] as Summary),
              factor,
              request,
            ),
          ),
      ),
    );
  },
};
