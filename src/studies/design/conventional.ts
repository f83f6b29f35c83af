/** Choosing the line, or the few lines, for the conventional method. */

import { bandsWhere } from "../../base/bands.js";
import { minBy, smallest } from "../../base/lists.js";
import { counted, hertz, metres, percent, significant } from "../../base/text.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { compile } from "../../experiment/compile.js";
import type { Experiment } from "../../experiment/experiment.js";
import type { LinePoint } from "../../scenario/line-model.js";
import { parseOverride, refuseAt, revised } from "../../scenario/settings.js";
import { largestMean } from "../deviation-size.js";
import {
  type DesignConstraints,
  type DesignMethod,
  gridLengths,
  ROUND_UP_FACTOR,
  requireEnoughLengths,
} from "./constraints.js";
import { keepsMargin, lengthWindows, rmsErrorAt } from "./conventional-merit.js";
import { type ConventionalProblem, type ConventionalSolution, conventionalTask } from "./conventional-search.js";
import type { Choice, SubBand } from "./result.js";

/** The scenario's transitions or, if it has none, typical ones, since perfect ones make every length perfect. */
export function conventionalExperiment({ scenario, maxLength, warnings }: DesignConstraints): Experiment {
  const overrides = [
    parseOverride(`line.length=${maxLength}`),
    ...(scenario.kit && !scenario.kit.lengths ? [parseOverride("kit=null")] : []),
  ];
  const { experiment } = compile(revised(scenario, overrides));
  if (largestMean(experiment) > 0 || Object.values(experiment.sources).some(({ ofTransition }) => ofTransition))
    return experiment;
  warnings.push("The scenario has no discontinuities, so the errors are for independent normal ε with sigma 0.01.");
  return compile(revised(scenario, [...overrides, parseOverride("discontinuities={ a: { all: { sigma: 0.01 } } }")]))
    .experiment;
}

export function conventionalMethod(constraints: DesignConstraints, experiment: Experiment): DesignMethod {
  const { scenario, spec, line, margin, maxLength, grid } = constraints;
  const { tolerance, target } = spec;
  const kept = [...new Set(spec.keep)];
  const degrees = `${significant((margin * 180) / Math.PI)}°`;
  const nearestPoint = (frequency: number): Experiment["points"][number] =>
    minBy(experiment.points, (point) => Math.abs(point.frequency - frequency));
  const known = new Map(line.points.map((point, at) => [point, experiment.points[at]]));

  const meritAt: DesignMethod["meritAt"] = (point) => {
    const errorOf = rmsErrorAt(
      experiment,
      known.get(point) ?? { ...nearestPoint(point.frequency), ...point },
      tolerance,
    );
    return (lengths) => smallest(lengths.map(errorOf));
  };
  const keepsMarginAt = (length: number, { gamma }: LinePoint): boolean =>
    keepsMargin(gamma.im, length, margin, tolerance);
  const search = (
    given: number[],
    request: Pick<ConventionalProblem, "lines" | "target" | "margin">,
    options: StudyOptions,
  ): Promise<ConventionalSolution> =>
    runTask(
      conventionalTask,
      { experiment, kept: given, candidates: gridLengths(constraints, given), tolerance, ...request },
      options,
    );

  const subBandsOf = (lengths: number[], withMargin: boolean): SubBand[] => {
    const best = line.points.map((point) => {
      const meritOf = meritAt(point);
      return minBy(lengths, (length) => (withMargin && !keepsMarginAt(length, point) ? Infinity : meritOf([length])));
    });
    return lengths.map((length) => ({ length, bands: bandsWhere(line.points, (_, at) => best[at] === length) }));
  };

  /** Why no length keeps the margin at a frequency: the key of the constraint that prevents it, and the rest of the message. */
  const obstacleAt = (frequency: number): [string, string] => {
    const { gamma } = nearestPoint(frequency);
    const [window] = lengthWindows([gamma.im], margin, tolerance, Infinity);
    const state = `is the constraint that prevents the phase margin from being kept: no length keeps ${degrees} from a half-wave point at ${hertz(frequency)}.`;
    if (!window) return ["tolerance", `${state} Make the tolerances or the margin smaller.`];
    if (window.from > maxLength - grid && window.to - window.from >= grid)
      return ["maxLength", `${state} A maxLength of ${metres(Math.ceil(window.from / grid) * grid)} would be enough.`];
    return [
      "grid",
      `${state} A grid of ${metres(Math.min(window.to, maxLength) - window.from)} or less would be enough.`,
    ];
  };

  const refuseTarget = ({ frequency, value }: ConventionalSolution["floor"], goal: number): never => {
    const point = nearestPoint(frequency);
    const errorOf = rmsErrorAt(experiment, point, tolerance);
    const quarterWave = Math.PI / 2 / point.gamma.im;
    const state = `the best length gives ${percent(value)} at ${hertz(frequency)}, against a target of ${percent(goal, 6)}.`;
    const enough = gridLengths({ origin: 0, maxLength: quarterWave, grid: quarterWave / 200 }, []).find(
      (length) => errorOf(length) <= goal,
    );
    if (enough === undefined)
      return refuseAt(
        scenario,
        ["design", "target"],
        `is out of reach with these transitions: ${state} A target of ${percent(value * ROUND_UP_FACTOR)} would be within reach.`,
      );
    if (enough > maxLength)
      return refuseAt(
        scenario,
        ["design", "maxLength"],
        `is the constraint that prevents the target from being met: ${state} A maxLength of ${metres(Math.ceil(enough / grid) * grid)} would be enough there.`,
      );
    return refuseAt(
      scenario,
      ["design", "grid"],
      `is the constraint that prevents the target from being met: ${state} A grid that holds ${metres(enough)} would be enough there.`,
    );
  };

  const choose = async (options: StudyOptions): Promise<Choice> => {
    const [first, second] = [
      during(options, "Searching lengths", 0, 0.5),
      during(options, "Searching lengths", 0.5, 1),
    ];
    const windows = lengthWindows(
      line.points.map(({ gamma }) => gamma.im),
      margin,
      tolerance,
      maxLength,
    );
    const isCountGiven = typeof spec.lines === "number";
    if (typeof spec.lines === "number") requireEnoughLengths(constraints, spec.lines, kept);
    const fits = (length: number): boolean =>
      windows.some(({ from, to }) => length >= from * (1 - 1e-12) && length <= to * (1 + 1e-12));
    const oneLineSuffices = [...kept, ...gridLengths(constraints, kept)].some(fits);
    const covering =
      oneLineSuffices && kept.length === 0 ? undefined : await search(kept, { lines: "fewest", margin }, first);
    const cover = covering?.sets.at(-1);
    if (covering && !cover) {
      const [key, text] = obstacleAt(covering.floor.frequency);
      if (!isCountGiven && target === undefined) refuseAt(scenario, ["design", key], text);
      constraints.warnings.push(`design.${key} ${text}`);
    }
    if (!oneLineSuffices) {
      const what = windows.length > 0 ? "No single line on this grid" : "No single line";
      constraints.warnings.push(
        `${what} keeps ${degrees} from every half-wave point across the band.${cover && cover.lengths.length > 1 ? ` It takes ${counted(cover.lengths.length, "line")}.` : ""}`,
      );
    }

    const byMargin = cover && !isCountGiven && target === undefined && cover.lengths.length > 1;
    const lines =
      typeof spec.lines === "number" ? spec.lines : target === undefined ? Math.max(1, kept.length) : "fewest";
    const { sets, floor } = byMargin
      ? (covering as ConventionalSolution)
      : await search(kept, { lines, target }, second);
    const best = sets.at(-1);
    if (target !== undefined && floor.value > target) refuseTarget(floor, target);
    if (!best || best.value > (target ?? Infinity)) {
      const enough = (await search(kept, { lines: "fewest", target }, second)).sets.at(-1);
      const state = best
        ? `they reach ${percent(best.value)}, against a target of ${percent(target, 6)}`
        : "each choice is singular at some frequency";
      return refuseAt(
        scenario,
        ["design", "lines"],
        `are too few: ${state}. ${enough ? `${enough.lengths.length} lines would be enough.` : "Narrow the band or the tolerances."}`,
      );
    }
    return {
      lengths: best.lengths,
      optimal: best.optimal,
      progression: lines === "fewest" ? sets.map((set) => ({ lines: set.lengths.length, ...set })) : [],
      windows,
      subBands: subBandsOf(best.lengths, Boolean(byMargin)),
      ...(oneLineSuffices ? {} : { cover: cover ? subBandsOf(cover.lengths, true) : null }),
    };
  };

  return {
    target: target ?? null,
    meritAt,
    serves: (lengths, point, merit) =>
      target === undefined ? lengths.some((length) => keepsMarginAt(length, point)) : merit <= target,
    choose,
    async bestAddition(lengths, options) {
      const { sets } = await search(lengths, { lines: lengths.length + 1 }, options);
      return sets.at(-1)?.lengths.find((length) => !lengths.includes(length));
    },
  };
}
