/** Which one limit keeps a multiline kit from its goal, found by loosening each in turn. */

import { LIMITS } from "../../base/limits.js";
import { metres } from "../../base/text.js";
import type { StudyOptions } from "../../execution/task.js";
import { tidy } from "../../math/grid.js";
import type { Room } from "./constraints.js";
import { stepsIn } from "./constraints.js";
import type { KitSearch } from "./kit-search.js";
import { QUICK } from "./kit-search.js";
import type { Obstacle } from "./result.js";

/** Each limit is loosened by these factors, the least change first. */
const LOOSENINGS = [1.25, 1.5, 2, 3, 5, 10, 20, 50, 100, 1000];
/** A grid must halve to hold the old one, and past a twentieth it is finer than any mask. */
const GRID_LOOSENINGS = { least: 2, most: 20 };
/** Five times the lines is no longer the same kit. */
const MOST_LINE_LOOSENING = 5;
/** A long room is searched on a coarser multiple of the grid, of this many steps. What works there works on the grid itself. */
const MOST_STEPS = 2000;
/** The room that would be enough is found to this fraction. */
const ROOM_PRECISION = 0.03;

export async function findObstacle(
  search: KitSearch,
  lines: number,
  goal: number,
  options: StudyOptions,
): Promise<Obstacle | undefined> {
  const { constraints, gammas } = search;
  const meeting = async (room: Room, count: number): Promise<number[] | undefined> => {
    const coarser = Math.ceil(stepsIn(room) / Math.min(MOST_STEPS, LIMITS.designTable / gammas.length));
    const found = await search.best(
      { lines: count, effort: QUICK, room: { ...room, grid: room.grid * coarser } },
      options,
    );
    return found.value <= goal ? found.lengths : undefined;
  };
  const roomOf = (steps: number): Room => ({
    ...constraints,
    maxLength: tidy(constraints.origin + steps * constraints.grid),
  });
  let tooFew = stepsIn(constraints);
  for (const factor of LOOSENINGS) {
    let enough = Math.ceil(stepsIn(constraints) * factor);
    let longer = await meeting(roomOf(enough), lines);
    while (longer && enough - tooFew > Math.max(1, ROOM_PRECISION * enough)) {
      const steps = (tooFew + enough) >> 1;
      const shorter = await meeting(roomOf(steps), lines);
      if (shorter) [enough, longer] = [steps, shorter];
      else tooFew = steps;
    }
    if (longer) return { key: "maxLength", enough: roomOf(enough).maxLength, lengths: longer };
    tooFew = enough;

    const grid = constraints.grid / Math.ceil(factor);
    const finer =
      factor >= GRID_LOOSENINGS.least &&
      factor <= GRID_LOOSENINGS.most &&
      (await meeting({ ...constraints, grid }, lines));
    if (finer) return { key: "grid", enough: grid, lengths: finer };

    let more =
      factor <= MOST_LINE_LOOSENING && (await meeting(constraints, Math.min(LIMITS.lines, Math.ceil(lines * factor))));
    while (more) {
      const fewer: number[] | false | undefined =
        more.length > lines + 1 && (await meeting(constraints, more.length - 1));
      if (!fewer) return { key: "lines", enough: more.length, lengths: more };
      more = fewer;
    }
  }
  return undefined;
}

export function remedyText({ key, enough }: Obstacle): string {
  return key === "lines" ? `${enough} lines would be enough.` : `A ${key} of ${metres(enough)} would be enough.`;
}
