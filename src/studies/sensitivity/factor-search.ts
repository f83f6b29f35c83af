/** The largest multiple of some inputs that keeps an estimate within a target. */

import { indices, maxBy, minBy } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { ErrorQuery } from "./band-error.js";
import { errorsAt, errorsNear } from "./band-error.js";
import { resized } from "./inputs.js";

export interface FactorQuery extends ErrorQuery {
  target: number;
  /** The inputs to resize, or the transitions as a whole, fixed and random parts alike. */
  subject: string[] | "transitions";
  mostFactor: number;
  /**
   * At each point, the 95 % error with the inputs unchanged, and roughly the fraction of its square that `subject`
   * causes.
   */
  baseline: { p95: number; part: number }[];
}

export interface FoundFactor {
  /** found: `factor` just meets the target. unlimited: even the largest tried does. unreachable: not even the least. */
  outcome: "found" | "unlimited" | "unreachable";
  factor: number;
  /** The 95 % error at that factor, by a Monte Carlo with other draws at the points that decide it. */
  confirmedP95: number | null;
  frequency: number;
}

/**
 * The smallest factor tried, as a fraction of the largest. It is not 0, at which a lossless half-wave point would be
 * 0/0.
 */
const MIN_FACTOR_FRACTION = 3e-9;
export const MAX_SEARCH_STEPS = 16;
/** The search ends once the error is between this fraction of the target and the target. */
const CONVERGED_FRACTION = 0.998;

type Factor = Pick<FoundFactor, "outcome" | "factor">;

/**
 * The search also ends when its bracket is this narrow, since the factor is then known better than sampling noise
 * allows.
 */
const CONVERGED_BRACKET_RATIO = 1.005;

function solve(errorAt: (factor: number) => number, mostFactor: number, target: number): Factor {
  const at = (factor: number): { factor: number; p95: number } => ({ factor, p95: errorAt(factor) });
  let low = at(MIN_FACTOR_FRACTION * mostFactor);
  if (low.p95 > target) return { outcome: "unreachable", factor: low.factor };
  let high = at(mostFactor);
  if (high.p95 <= target) return { outcome: "unlimited", factor: mostFactor };
  // The squared error is nearly a floor plus a multiple of the squared factor, so the secant is taken on squares.
  // Its aim is just under the target, so that it ends on the side that meets it.
  const aim = (target * (1 + CONVERGED_FRACTION)) / 2;
  let [previous, last] = [high, low];
  // Where the floor is itself near the target, the error says little of the factor, and the bracket must close too.
  const hasConverged = (): boolean =>
    high.factor < CONVERGED_BRACKET_RATIO * low.factor ||
    (low.p95 >= CONVERGED_FRACTION * target && errorAt(1.02 * low.factor) > target);
  for (let step = 0; step < 2 * MAX_SEARCH_STEPS && !hasConverged(); step++) {
    const slope = (last.factor ** 2 - previous.factor ** 2) / (last.p95 ** 2 - previous.p95 ** 2);
    const secant = Math.sqrt(last.factor ** 2 + slope * (aim ** 2 - last.p95 ** 2));
    const useful =
      secant > 1.002 * low.factor && secant < high.factor && (step < MAX_SEARCH_STEPS / 2 || step % 2 === 1);
    [previous, last] = [last, at(useful ? secant : Math.sqrt(low.factor * high.factor))];
    if (last.p95 <= target) low = last;
    else high = last;
    // Far past the target the error saturates, and only the point below says anything of the slope.
    if (last.p95 > 3 * target) previous = low;
  }
  return { outcome: "found", factor: low.factor };
}

/** How many of the worst points each round adds to those that the search looks at. */
const POINTS_ADDED_PER_ROUND = 3;

/** The point that is worst with the inputs unchanged, and the one that first-order growth takes to the target first. */
function initialSearchPoints({ baseline, target }: FactorQuery): number[] {
  const places = indices(baseline.length);
  const worst = maxBy(places, (at) => baseline[at].p95);
  const headroom = (at: number): number => ((target / baseline[at].p95) ** 2 - 1) / baseline[at].part;
  const first = minBy(places, headroom);
  return first !== worst && Number.isFinite(headroom(first)) ? [worst, first] : [worst];
}

/** Searches at a few points, checks the whole band, and adds the points that miss until none does. */
function searchFactor(query: FactorQuery, tick: Tick): FoundFactor {
  const { experiment, subject, mostFactor, target } = query;
  const checkCancelled: Tick = () => tick(0);
  const at = (factor: number, seed = experiment.seed): ErrorQuery => ({
    ...query,
    experiment: {
      ...(subject === "transitions"
        ? { ...experiment, transitionScale: factor }
        : resized(experiment, subject, factor)),
      seed,
    },
  });
  for (let searchPoints = initialSearchPoints(query); ; ) {
    const found = solve((factor) => errorsAt(at(factor), searchPoints, checkCancelled)[0].p95, mostFactor, target);
    const approximateErrors = query.baseline.map(
      ({ p95, part }) => p95 * Math.sqrt(1 + part * (found.factor ** 2 - 1)),
    );
    const high =
      found.outcome === "unreachable" ? [] : errorsNear(at(found.factor), target, approximateErrors, checkCancelled);
    const more = [...new Set([...searchPoints, ...high.slice(0, POINTS_ADDED_PER_ROUND).map((point) => point.at)])];
    if (high.length === 0 || high[0].p95 <= target || more.length === searchPoints.length) {
      const [{ p95, at: place }] = errorsAt(at(found.factor, experiment.seed + 1), more, checkCancelled);
      return {
        ...found,
        confirmedP95: Number.isFinite(p95) ? p95 : null,
        frequency: experiment.points[place].frequency,
      };
    }
    searchPoints = more;
  }
}

export const factorTask: Task<FactorQuery, FoundFactor> = { name: "factor", run: searchFactor };
