/** Finds the constraint that prevents a multiline kit from meeting its goal, by relaxing each constraint in turn. */

import { LIMITS } from "../../base/limits.js";
import { metres } from "../../base/text.js";
import type { StudyOptions } from "../../execution/task.js";
import { tidy } from "../../math/grid.js";
import type { LengthGrid } from "./constraints.js";
import { stepsIn } from "./constraints.js";
import type { KitSearch } from "./kit-search.js";
import { QUICK_EFFORT } from "./kit-search.js";
import type { Obstacle } from "./result.js";

/** Each constraint is relaxed by these factors, the smallest first. */
const RELAXATION_FACTORS = [1.25, 1.5, 2, 3, 5, 10, 20, 50, 100, 1000];
/**
 * The range of factors by which the grid is refined. Its step must at least halve to keep the old lengths, and more
 * than 20 times finer is beyond what a mask can resolve.
 */
const GRID_REFINEMENT = { least: 2, most: 20 };
/** The number of lines is raised by at most this factor, since more would be a different kit and no useful advice. */
const MAX_LINE_COUNT_FACTOR = 5;
/**
 * A grid with more steps than this is searched at a multiple of its step. Lengths found there also lie on the original
 * grid.
 */
const MAX_GRID_STEPS = 2000;
/** The `maxLength` that would be enough is found to within this fraction. */
const MAX_LENGTH_PRECISION = 0.03;

export async function findObstacle(
  search: KitSearch,
  lines: number,
  goal: number,
  options: StudyOptions,
): Promise<Obstacle | undefined> {
  const { constraints, gammas } = search;
  const lengthsMeetingGoal = async (lengthGrid: LengthGrid, count: number): Promise<number[] | undefined> => {
    const coarser = Math.ceil(stepsIn(lengthGrid) / Math.min(MAX_GRID_STEPS, LIMITS.designTable / gammas.length));
    const found = await search.best(
      { lines: count, effort: QUICK_EFFORT, lengthGrid: { ...lengthGrid, grid: lengthGrid.grid * coarser } },
      options,
    );
    return found.value <= goal ? found.lengths : undefined;
  };
  const gridWithSteps = (steps: number): LengthGrid => ({
    ...constraints,
    maxLength: tidy(constraints.origin + steps * constraints.grid),
  });
  let tooFew = stepsIn(constraints);
  for (const factor of RELAXATION_FACTORS) {
    let enough = Math.ceil(stepsIn(constraints) * factor);
    let longer = await lengthsMeetingGoal(gridWithSteps(enough), lines);
    while (longer && enough - tooFew > Math.max(1, MAX_LENGTH_PRECISION * enough)) {
      const steps = (tooFew + enough) >> 1;
      const shorter = await lengthsMeetingGoal(gridWithSteps(steps), lines);
      if (shorter) [enough, longer] = [steps, shorter];
      else tooFew = steps;
    }
    if (longer) return { key: "maxLength", enough: gridWithSteps(enough).maxLength, lengths: longer };
    tooFew = enough;

    const grid = constraints.grid / Math.ceil(factor);
    const finer =
      factor >= GRID_REFINEMENT.least &&
      factor <= GRID_REFINEMENT.most &&
      (await lengthsMeetingGoal({ ...constraints, grid }, lines));
    if (finer) return { key: "grid", enough: grid, lengths: finer };

    let more =
      factor <= MAX_LINE_COUNT_FACTOR &&
      (await lengthsMeetingGoal(constraints, Math.min(LIMITS.lines, Math.ceil(lines * factor))));
    while (more) {
      const fewer: number[] | false | undefined =
        more.length > lines + 1 && (await lengthsMeetingGoal(constraints, more.length - 1));
      if (!fewer) return { key: "lines", enough: more.length, lengths: more };
      more = fewer;
    }
  }
  return undefined;
}

export function remedyText({ key, enough }: Obstacle): string {
  return key === "lines" ? `${enough} lines would be enough.` : `A ${key} of ${metres(enough)} would be enough.`;
}
