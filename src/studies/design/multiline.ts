/** Designing the lines of a multiline TRL kit. */

import { LIMITS } from "../../base/limits.js";
import { hertz, significant } from "../../base/text.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { refuseAt } from "../../scenario/settings.js";
import type { DesignConstraints, DesignMethod } from "./constraints.js";
import { finiteValue, gridLengths, judge, ROUND_UP_FACTOR, requireEnoughLengths } from "./constraints.js";
import { KitSearch, QUICK_EFFORT } from "./kit-search.js";
import type { MultilineSolution } from "./multiline-search.js";
import { findObstacle, remedyText } from "./obstacle.js";
import type { Choice } from "./result.js";
import { weaknessOf } from "./weakness.js";

/** `lines: auto` stops here. More lines than this lower the scatter only as 1/√N. */
export const MAX_AUTO_LINES = 16;
/** If a quick search comes within this factor of the goal, a full search may reach it, and is run. */
const FULL_SEARCH_RATIO = 1.05;

/**
 * The target of the design. A phase margin is converted to the normalized standard deviation of one lossless pair of
 * lines at that margin.
 */
function targetOf({ scenario, spec: { target, phaseMargin } }: DesignConstraints): number | null {
  if (target !== undefined && phaseMargin !== undefined)
    refuseAt(
      scenario,
      ["design", "phaseMargin"],
      "and design.target each set the target of a multiline kit. Remove one of them.",
    );
  return target ?? (phaseMargin === undefined ? null : 1 / Math.sin(phaseMargin));
}

function linesWanted({ scenario, spec: { lines } }: DesignConstraints, target: number | null): number | "auto" {
  const fail = (text: string): never => refuseAt(scenario, ["design", "lines"], text);
  if (lines === 1) fail("is 1, but a kit needs a thru and a line. Give at least 2.");
  if (typeof lines === "number") return lines;
  if (target !== null) return "auto";
  return fail(
    lines === "auto"
      ? "is auto, which needs a target. Add one, as in target: 1.2 or phaseMargin: 30 deg."
      : "is missing. Give the number of lines, the thru included, or auto with a target.",
  );
}

/** Refuses a target that cannot be met, and names the constraint that prevents it. */
async function refuseAsImpossible(
  search: KitSearch,
  best: MultilineSolution,
  goal: number,
  options: StudyOptions,
): Promise<never> {
  const { scenario, line } = search.constraints;
  const { worst } = judge(search, line.points, best.lengths);
  const state = Number.isFinite(best.value)
    ? `the best ${best.lengths.length} lines ${best.optimal ? "" : "found "}reach ${significant(best.value)} at ${hertz(worst.frequency)}, against a target of ${significant(goal)}`
    : `every set is singular at ${hertz(worst.frequency)}`;
  const obstacle = await findObstacle(
    search,
    best.lengths.length,
    goal,
    during(options, "Finding what would be enough", 1, 1),
  );
  if (obstacle)
    refuseAt(
      scenario,
      ["design", obstacle.key],
      `is the constraint that prevents the target from being met: ${state}. ${remedyText(obstacle)}`,
    );
  const fix = Number.isFinite(best.value)
    ? `A target of ${significant(best.value * ROUND_UP_FACTOR)} would be within reach.`
    : "Narrow the band or the tolerances.";
  return refuseAt(scenario, ["design", "target"], `cannot be met by relaxing any one constraint: ${state}. ${fix}`);
}

async function chooseFewest(search: KitSearch, goal: number, options: StudyOptions): Promise<MultilineSolution[]> {
  const { constraints, fixed } = search;
  const [fewest, availableLines] = [Math.max(2, fixed.length), fixed.length + gridLengths(constraints, fixed).length];
  requireEnoughLengths(constraints, fewest, fixed);
  const tried: MultilineSolution[] = [];
  const most = Math.min(availableLines, Math.max(fewest, MAX_AUTO_LINES));
  for (let lines = fewest; lines <= most && !tried.some(({ value }) => value <= goal); lines++) {
    const stage = during(options, `Searching ${lines} lines`, 1 - 0.7 ** tried.length, 1 - 0.7 ** (tried.length + 1));
    const quick = await search.best({ lines, effort: QUICK_EFFORT }, stage);
    tried.push(
      quick.optimal || quick.value > FULL_SEARCH_RATIO * goal ? quick : await search.best({ lines, effort: 1 }, stage),
    );
  }
  const best = tried[tried.length - 1];
  const lines = best.lengths.length;
  if (!(best.value <= goal)) await refuseAsImpossible(search, best, goal, options);
  if (tried.at(-2)?.optimal === false)
    constraints.warnings.push(`No set of ${lines - 1} lines was found that meets the target, but that is not proved.`);
  if (lines < Math.min(availableLines, LIMITS.lines))
    tried.push(
      await search.best({ lines: lines + 1, effort: 5 * QUICK_EFFORT }, during(options, "Trying one more line", 1, 1)),
    );
  return tried;
}

async function chooseCount(
  search: KitSearch,
  lines: number,
  goal: number,
  options: StudyOptions,
): Promise<MultilineSolution> {
  requireEnoughLengths(search.constraints, lines, search.fixed);
  const best = await search.best({ lines, effort: 1 }, during(options, `Searching ${lines} lines`, 0, 1));
  return best.value <= goal ? best : refuseAsImpossible(search, best, goal, options);
}

async function choose(search: KitSearch, target: number | null, options: StudyOptions): Promise<Choice> {
  const [wanted, goal] = [linesWanted(search.constraints, target), target ?? Number.MAX_VALUE];
  const tried = wanted === "auto" ? await chooseFewest(search, goal, options) : [];
  const best =
    wanted === "auto"
      ? (tried.find(({ value }) => value <= goal) as MultilineSolution)
      : await chooseCount(search, wanted, goal, options);
  return {
    lengths: best.lengths,
    optimal: best.optimal,
    progression: tried.map(({ lengths, value, optimal }) => ({
      lines: lengths.length,
      lengths,
      value: finiteValue(value),
      optimal,
    })),
    golomb: judge(search, search.constraints.line.points, best.golomb.lengths),
    weakness: await weaknessOf(search, best.lengths, during(options, "Finding what would be enough", 1, 1)),
  };
}

export function multilineMethod(constraints: DesignConstraints): DesignMethod {
  const target = targetOf(constraints);
  const search = new KitSearch(constraints);
  return {
    target,
    meritAt: search.meritAt,
    serves: (_lengths, _point, merit) => merit <= (target ?? 1 / Math.sin(constraints.margin)),
    choose: (options) => choose(search, target, options),
    async bestAddition(given, options) {
      const found = await search.best({ lines: given.length + 1, effort: 1, given }, options);
      return found.lengths.find((length) => !given.includes(length));
    },
  };
}
