/** The largest multiple of some inputs that keeps an estimate within a target. */

import { indices, maxBy, minBy } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Question } from "./band-error.js";
import { errorsAt, errorsNear } from "./band-error.js";
import { resized } from "./inputs.js";

export interface FactorQuestion extends Question {
  target: number;
  /** The inputs to resize, or the transitions as a whole, fixed and random parts alike. */
  subject: string[] | "transitions";
  mostFactor: number;
  /** At each point, the 95 % error as things stand, and roughly the subject's part of its square. */
  standing: { p95: number; part: number }[];
}

export interface FoundFactor {
  /** found: `factor` just meets the target. unlimited: even the largest tried does. unreachable: not even the least. */
  outcome: "found" | "unlimited" | "unreachable";
  factor: number;
  /** The 95 % error at that factor, by a Monte Carlo with other draws at the points that decide it. */
  confirmedP95: number | null;
  frequency: number;
}

/** Of the largest factor. It is not 0, at which a lossless half-wave point would be 0/0. */
const LEAST_PART = 3e-9;
export const MOST_STEPS = 16;
/** The search ends once the error is this close under the target. */
const CLOSE_ENOUGH = 0.998;

type Factor = Pick<FoundFactor, "outcome" | "factor">;

function solve(errorAt: (factor: number) => number, mostFactor: number, target: number): Factor {
  const at = (factor: number): { factor: number; p95: number } => ({ factor, p95: errorAt(factor) });
  let low = at(LEAST_PART * mostFactor);
  if (low.p95 > target) return { outcome: "unreachable", factor: low.factor };
  let high = at(mostFactor);
  if (high.p95 <= target) return { outcome: "unlimited", factor: mostFactor };
  // The squared error is nearly a floor plus a multiple of the squared factor, so the secant is taken on squares.
  // Its aim is just under the target, so that it ends on the side that meets it.
  const aim = (target * (1 + CLOSE_ENOUGH)) / 2;
  let [previous, last] = [high, low];
  // Where the floor is itself near the target, the error says little of the factor, and the bracket must close too.
  const isSettled = (): boolean =>
    high.factor < 1.005 * low.factor || (low.p95 >= CLOSE_ENOUGH * target && errorAt(1.02 * low.factor) > target);
  for (let step = 0; step < 2 * MOST_STEPS && !isSettled(); step++) {
    const slope = (last.factor ** 2 - previous.factor ** 2) / (last.p95 ** 2 - previous.p95 ** 2);
    const secant = Math.sqrt(last.factor ** 2 + slope * (aim ** 2 - last.p95 ** 2));
    const useful = secant > 1.002 * low.factor && secant < high.factor && (step < MOST_STEPS / 2 || step % 2 === 1);
    [previous, last] = [last, at(useful ? secant : Math.sqrt(low.factor * high.factor))];
    if (last.p95 <= target) low = last;
    else high = last;
    // Far past the target the error saturates, and only the point below says anything of the slope.
    if (last.p95 > 3 * target) previous = low;
  }
  return { outcome: "found", factor: low.factor };
}

/** How many of the worst points each round adds to those that the search looks at. */
const NEW_SUSPECTS = 3;

/** The point that is worst as things stand, and the one that first-order growth takes to the target first. */
function firstSuspects({ standing, target }: FactorQuestion): number[] {
  const places = indices(standing.length);
  const worst = maxBy(places, (at) => standing[at].p95);
  const room = (at: number): number => ((target / standing[at].p95) ** 2 - 1) / standing[at].part;
  const first = minBy(places, room);
  return first !== worst && Number.isFinite(room(first)) ? [worst, first] : [worst];
}

/** Searches at a few points, checks the whole band, and adds the points that miss until none does. */
function searchFactor(question: FactorQuestion, tick: Tick): FoundFactor {
  const { experiment, subject, mostFactor, target } = question;
  const alive: Tick = () => tick(0);
  const at = (factor: number, seed = experiment.seed): Question => ({
    ...question,
    experiment: {
      ...(subject === "transitions"
        ? { ...experiment, transitionScale: factor }
        : resized(experiment, subject, factor)),
      seed,
    },
  });
  for (let suspects = firstSuspects(question); ; ) {
    const found = solve((factor) => errorsAt(at(factor), suspects, alive)[0].p95, mostFactor, target);
    const outline = question.standing.map(({ p95, part }) => p95 * Math.sqrt(1 + part * (found.factor ** 2 - 1)));
    const high = found.outcome === "unreachable" ? [] : errorsNear(at(found.factor), target, outline, alive);
    const more = [...new Set([...suspects, ...high.slice(0, NEW_SUSPECTS).map((point) => point.at)])];
    if (high.length === 0 || high[0].p95 <= target || more.length === suspects.length) {
      const [{ p95, at: place }] = errorsAt(at(found.factor, experiment.seed + 1), more, alive);
      return {
        ...found,
        confirmedP95: Number.isFinite(p95) ? p95 : null,
        frequency: experiment.points[place].frequency,
      };
    }
    suspects = more;
  }
}

export const factorTask: Task<FactorQuestion, FoundFactor> = { name: "factor", run: searchFactor };
