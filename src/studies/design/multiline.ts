/** Designing the lines of a multiline TRL kit. */
import { LIMITS } from "../../base/limits.js";
import { indices, largest } from "../../base/lists.js";
import { hertz, metres, significant } from "../../base/text.js";
import { runTask } from "../../engine/pool.js";
import { during, type StudyOptions } from "../../engine/task.js";
import { normalizedDeviation } from "../../estimators/normalized-deviation.js";
import { type Complex, complex } from "../../math/complex.js";
import { refuseAt } from "../../scenario/settings.js";
import {
  type Brief,
  finiteOrNull,
  gridLengths,
  judge,
  type Method,
  type Room,
  requireRoom,
  requireTableFits,
  stepsIn,
} from "./brief.js";
import { worstOverLengths } from "./length-tolerance.js";
import { type MultilineSolution, multilineTask } from "./multiline-search.js";
import type { Choice } from "./result.js";

/** `lines: auto` stops here. More lines than this lower the scatter only as 1/√N. */
const MOST_AUTO_LINES = 16;
/** The part of the usual work that each of many searches gets. */
const QUICK = 0.02;

/** γ across the permittivity tolerance, in steps that move the phase along `span` by 3° at most. */
function withinTolerance(gamma: Complex, tolerance: number, span: number): Complex[] {
  if (tolerance === 0) return [gamma];
  const [least, greatest] = [gamma.im * Math.sqrt(1 - tolerance), gamma.im * Math.sqrt(1 + tolerance)];
  const steps = 2 * Math.min(500, Math.ceil(((greatest - least) * span * 30) / Math.PI));
  return indices(steps + 1).map((step) => complex(gamma.re, least + ((greatest - least) * step) / steps));
}

export function multilineMethod(brief: Brief): Method {
  const { scenario, spec, line, origin } = brief;
  const { tolerance } = spec;
  if (spec.target !== undefined && spec.phaseMargin !== undefined)
    refuseAt(
      scenario,
      ["design", "phaseMargin"],
      "and design.target each set the target of a multiline kit. Remove one of them.",
    );
  // A phase margin means the deviation of one lossless pair that keeps it.
  const target = spec.target ?? (spec.phaseMargin === undefined ? null : 1 / Math.sin(spec.phaseMargin));
  const fixed = [...new Set([origin, ...spec.keep])];
  const span = largest([brief.maxLength, ...(spec.audit ?? [])]);

  const meritAt: Method["meritAt"] = ({ gamma }) => {
    const gammas = withinTolerance(gamma, tolerance.ereff, span);
    return (lengths) =>
      largest(
        gammas.map((value) =>
          tolerance.length > 0
            ? Math.sqrt(worstOverLengths(value, lengths, tolerance.length))
            : normalizedDeviation(value, lengths),
        ),
      );
  };

  const gammas = line.points.flatMap(({ gamma }) => withinTolerance(gamma, tolerance.ereff, span));
  requireTableFits(brief, stepsIn(brief), gammas.length);
  const search = (
    room: Room,
    given: number[],
    lines: number,
    effort: number,
    options: StudyOptions,
  ): Promise<MultilineSolution> => {
    const candidates = gridLengths(room, given);
    const count = Math.min(lines - given.length, candidates.length);
    return runTask(
      multilineTask,
      { gammas, fixed: given, candidates, count, lengthTolerance: tolerance.length, seed: scenario.seed, effort },
      options,
    );
  };

  /** Loosens one limit at a time until the goal is met, and refuses by naming that limit. */
  const refuseAsImpossible = async (
    lines: number,
    best: MultilineSolution,
    goal: number,
    options: StudyOptions,
  ): Promise<never> => {
    const { worst } = judge({ meritAt }, line.points, best.lengths);
    const state = Number.isFinite(best.value)
      ? `the best ${best.lengths.length} lines ${best.optimal ? "" : "found "}reach ${significant(best.value)} at ${hertz(worst.frequency)}, against a target of ${significant(goal)}`
      : `every set is singular at ${hertz(worst.frequency)}`;
    const quiet = during(options, "Finding what would be enough", 1, 1);
    const meets = async (room: Room, count: number): Promise<boolean> => {
      // A long room is searched on a coarser multiple of the grid. What works there works on the grid itself.
      const coarser = Math.ceil(stepsIn(room) / Math.min(2000, LIMITS.designTable / gammas.length));
      return (await search({ ...room, grid: room.grid * coarser }, fixed, count, QUICK, quiet)).value <= goal;
    };
    for (const factor of [1.25, 1.5, 2, 3, 5, 10, 20, 50, 100, 1000]) {
      const maxLength = origin + Math.ceil(stepsIn(brief) * factor) * brief.grid;
      const grid = brief.grid / Math.ceil(factor);
      if (await meets({ ...brief, maxLength }, lines))
        refuseAt(
          scenario,
          ["design", "maxLength"],
          `is in the way: ${state}. A maxLength of ${metres(maxLength)} would be enough.`,
        );
      if (factor >= 2 && factor <= 20 && (await meets({ ...brief, grid }, lines)))
        refuseAt(scenario, ["design", "grid"], `is in the way: ${state}. A grid of ${metres(grid)} would be enough.`);
      const more = Math.min(LIMITS.lines, Math.ceil(lines * factor));
      if (factor > 5 || !(await meets(brief, more))) continue;
      let enough = more;
      while (enough > lines + 1 && (await meets(brief, enough - 1))) enough--;
      refuseAt(scenario, ["design", "lines"], `is in the way: ${state}. ${enough} lines would be enough.`);
    }
    const fix = Number.isFinite(best.value)
      ? `A target of ${significant(best.value * 1.005)} would be within reach.`
      : "Narrow the band or the tolerances.";
    return refuseAt(scenario, ["design", "target"], `cannot be met by loosening one limit alone: ${state}. ${fix}`);
  };

  const choose = async (options: StudyOptions): Promise<Choice> => {
    const wanted =
      spec.lines ??
      (target === null
        ? refuseAt(
            scenario,
            ["design", "lines"],
            "is missing. Give the number of lines, the thru included, or auto with a target.",
          )
        : "auto");
    if (wanted === 1)
      refuseAt(scenario, ["design", "lines"], "is 1, but a kit needs a thru and a line. Give at least 2.");
    if (wanted === "auto" && target === null)
      refuseAt(
        scenario,
        ["design", "lines"],
        "is auto, which needs a target. Add one, as in target: 1.2 or phaseMargin: 30 deg.",
      );
    const goal = target ?? Number.MAX_VALUE;
    const fewest = wanted === "auto" ? Math.max(2, fixed.length) : wanted;
    requireRoom(brief, fewest, fixed);
    const room = fixed.length + gridLengths(brief, fixed).length;
    const tried: MultilineSolution[] = [];
    const most = wanted === "auto" ? Math.min(room, Math.max(fewest, MOST_AUTO_LINES)) : wanted;
    for (let lines = fewest; lines <= most && !tried.some(({ value }) => value <= goal); lines++) {
      const stage = during(
        options,
        `Searching ${lines} lines`,
        1 - 0.7 ** tried.length,
        wanted === "auto" ? 1 - 0.7 ** (tried.length + 1) : 1,
      );
      // The whole effort goes only to a count that has a chance.
      const quick = wanted === "auto" ? await search(brief, fixed, lines, QUICK, stage) : undefined;
      tried.push(
        quick && (quick.optimal || quick.value > 1.05 * goal) ? quick : await search(brief, fixed, lines, 1, stage),
      );
    }
    const best = tried[tried.length - 1];
    if (!(best.value <= goal)) await refuseAsImpossible(best.lengths.length, best, goal, options);
    if (wanted === "auto" && tried.at(-2)?.optimal === false)
      brief.warnings.push(
        `No set of ${best.lengths.length - 1} lines was found that meets the target, but that is not proved.`,
      );
    if (wanted === "auto" && best.lengths.length < Math.min(room, LIMITS.lines)) {
      tried.push(
        await search(brief, fixed, best.lengths.length + 1, 5 * QUICK, during(options, "Trying one more line", 1, 1)),
      );
    }
    return {
      lengths: best.lengths,
      optimal: best.optimal,
      progression:
        wanted === "auto"
          ? tried.map(({ lengths, value, optimal }) => ({
              lines: lengths.length,
              lengths,
              value: finiteOrNull(value),
              optimal,
            }))
          : [],
      golomb: judge({ meritAt }, line.points, best.golomb.lengths),
    };
  };

  return {
    target,
    meritAt,
    serves: (_lengths, _point, merit) => merit <= (target ?? 1 / Math.sin(brief.margin)),
    choose,
    async bestAddition(lengths, options) {
      const found = await search(brief, lengths, lengths.length + 1, 1, options);
      return found.lengths.find((length) => !lengths.includes(length));
    },
  };
}
