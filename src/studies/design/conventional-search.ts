import { LIMITS } from "../../base/limits.js";
import { indices, maxBy, minBy } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { keepsMargin, rmsErrorAt, type Tolerance } from "./conventional-merit.js";
import { bestCover, type Cover } from "./cover-search.js";
import { evenedCover } from "./even-cover.js";

export interface ConventionalProblem {
  experiment: Experiment;
  kept: number[];
  candidates: number[];
  tolerance: Tolerance;
  /** How many lines, the kept ones included, or the fewest that reach `target`. */
  lines: number | "fewest";
  target?: number;
  /** With it, a line serves only the frequencies at which it keeps this phase margin. */
  margin?: number;
}

export interface ConventionalSet {
  lengths: number[];
  value: number;
  optimal: boolean;
}

export interface ConventionalSolution {
  /** By rising count of lines. The last is the answer, if it reaches the target. */
  sets: ConventionalSet[];
  /** The frequency whose best line is worst, and that line's error. No number of lines does better. */
  floor: { frequency: number; value: number };
}

function searchConventional(
  { experiment, kept, candidates, tolerance, lines, target = Number.MAX_VALUE, margin }: ConventionalProblem,
  tick: Tick,
): ConventionalSolution {
  const lengths = [...kept, ...candidates];
  const { points } = experiment;
  const costs = lengths.map(() => new Float64Array(points.length));
  const floors = points.map((point, column) => {
    tick((0.5 * column) / points.length);
    const errorOf = rmsErrorAt(experiment, point, tolerance);
    let value = Infinity;
    lengths.forEach((length, row) => {
      costs[row][column] =
        margin === undefined || keepsMargin(point.gamma.im, length, margin, tolerance) ? errorOf(length) : Infinity;
      value = Math.min(value, costs[row][column]);
    });
    return { frequency: point.frequency, value };
  });
  const floor = maxBy(floors, ({ value }) => value);

  // If fewer lines do as well as the count asked for, the others go where they lower the remaining errors most.
  const setOf = ({ chosen, value, optimal }: Cover, count: number): ConventionalSet => {
    const rows = [...new Set(chosen)];
    while (rows.length < Math.min(count, lengths.length)) {
      const soFar = points.map((_, column) => Math.min(...rows.map((row) => costs[row][column])));
      const free = indices(lengths.length).filter((row) => !rows.includes(row));
      rows.push(minBy(free, (row) => soFar.reduce((sum, cost, column) => sum + Math.min(cost, costs[row][column]), 0)));
    }
    const evened = Number.isFinite(value) ? evenedCover(costs, rows, kept.length, value) : rows;
    return { lengths: evened.map((row) => lengths[row]).sort((a, b) => a - b), value, optimal };
  };
  const sets: ConventionalSet[] = [];
  const [first, last] =
    lines === "fewest" ? [Math.max(1, kept.length), floor.value <= target ? LIMITS.lines : 0] : [lines, lines];
  for (let count = first; count <= last && !((sets.at(-1)?.value ?? Infinity) <= target); count++) {
    const cover = bestCover(
      costs,
      kept.length,
      count - kept.length,
      partOf(tick, 1 - 0.5 ** (count - first + 1), 1 - 0.5 ** (count - first + 2)),
    );
    if (cover) sets.push(setOf(cover, count));
  }
  return { sets, floor };
}

export const conventionalTask: Task<ConventionalProblem, ConventionalSolution> = {
  name: "conventional",
  run: searchConventional,
};
