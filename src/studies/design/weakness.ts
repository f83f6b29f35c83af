/**
 * Advice for when even the best kit is weak: its normalized standard deviation exceeds the value at which `extract`
 * stops trusting a kit.
 */

import { bandsWhere, runsWhere } from "../../base/bands.js";
import { maxBy, minBy } from "../../base/lists.js";
import { WEAK_DEVIATION } from "../../calibration/normalized-deviation.js";
import type { StudyOptions } from "../../execution/task.js";
import { judge } from "./constraints.js";
import { KitSearch, QUICK_EFFORT } from "./kit-search.js";
import type { MultilineSolution } from "./multiline-search.js";
import { findObstacle } from "./obstacle.js";
import type { JudgedSet, Weakness } from "./result.js";

/** The best set for the scenario's points from `from` up to `to`, which is left out. */
function bestFor(
  { constraints }: KitSearch,
  [from, to]: [number, number],
  lines: number,
  effort: number,
  options: StudyOptions,
): Promise<MultilineSolution> {
  const line = { ...constraints.line, points: constraints.line.points.slice(from, to) };
  return new KitSearch({ ...constraints, line }).best({ lines, effort }, options);
}

/** The longest range of indices in which no value is weak. The end is exclusive. */
function longestGoodRange(values: (number | null)[]): [number, number] {
  const runs = runsWhere(
    values,
    (value) => (value ?? Infinity) <= WEAK_DEVIATION,
    (_, at) => at,
  );
  const { from, to } = maxBy(runs, (run) => run.to - run.from) ?? { from: 0, to: -1 };
  return [from, to + 1];
}

/** Starts from the stretch that the chosen set covers, and widens it at each end while some set covers it. */
async function coverableBand(
  search: KitSearch,
  chosen: JudgedSet,
  options: StudyOptions,
): Promise<Weakness["narrower"]> {
  const { points } = search.constraints.line;
  const lines = chosen.lengths.length;
  let [stretch, lengths] = [longestGoodRange(chosen.values), chosen.lengths];
  // If every point is weak, start from the top of the band, where short lines do best.
  if (stretch[1] === 0) stretch = [points.length, points.length];
  for (const end of [1, 0]) {
    let [good, bad] = [stretch[end], end === 0 ? -1 : points.length + 1];
    while (Math.abs(bad - good) > 1) {
      const tried = stretch.with(end, Math.trunc((good + bad) / 2)) as [number, number];
      const found = await bestFor(search, tried, lines, QUICK_EFFORT, options);
      if (found.value <= WEAK_DEVIATION) [good, stretch, lengths] = [tried[end], tried, found.lengths];
      else bad = tried[end];
    }
  }
  const within = points.slice(...stretch);
  if (within.length === 0) return null;
  const best = await bestFor(search, stretch, lines, 1, options);
  const { worst, ...set } = minBy(
    [best.lengths, lengths].map((one) => judge(search, within, one)),
    (one) => one.worst.value ?? Infinity,
  );
  return { band: { from: within[0].frequency, to: within[within.length - 1].frequency }, lengths: set.lengths, worst };
}

export async function weaknessOf(
  search: KitSearch,
  lengths: number[],
  options: StudyOptions,
): Promise<Weakness | null> {
  const { points } = search.constraints.line;
  const chosen = judge(search, points, lengths);
  const bands = bandsWhere(points, (_, at) => (chosen.values[at] ?? Infinity) > WEAK_DEVIATION);
  if (bands.length === 0) return null;
  return {
    limit: WEAK_DEVIATION,
    bands,
    obstacle: (await findObstacle(search, lengths.length, WEAK_DEVIATION, options)) ?? null,
    narrower: await coverableBand(search, chosen, options),
  };
}
