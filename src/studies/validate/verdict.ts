/** Linear against Monte Carlo, after JCGM 101, section 8. */

import { recordOf } from "../../base/lists.js";
import type { Value } from "../../engine/program.js";
import { type Interval, ROUNDING, type Summary, stdOf } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import type { Linearization } from "../../experiment/propagate.js";
import { linearize, sumCovariances } from "../../experiment/propagate.js";
import { RandomSources } from "../../experiment/random-sources.js";
import type { Named, Observe } from "../../experiment/simulate.js";
import { errorsOf, simulate } from "../../experiment/simulate.js";
import { sumOf } from "../../math/arithmetic.js";
import { complex } from "../../math/complex.js";
import { NORMAL_95, numericalTolerance } from "../../math/coverage.js";
import { FORMULA_IDS, FORMULAS, type Formula } from "./formulas.js";

export type Verdict = "valid" | "invalid" | "inconclusive";
type Intervals = Record<"re" | "im", Interval>;

/** The end of the 95 % intervals that is furthest out of tolerance. Null values: one side has no interval. */
export interface Check {
  verdict: Verdict;
  gap: number | null;
  tolerance: number | null;
  /** How far sampling noise could move the gap. */
  noise: number | null;
}

/** An end's standard error over u/√trials, for a normal distribution. */
const END_ERROR = 2.67;
/** With four ends each held to three standard errors, noise alone says `invalid` about once in a hundred. */
const STANDARD_ERRORS = 3;

export function judge(
  linear: Linearization | null | undefined,
  intervals: Intervals | undefined,
  found: Summary,
  trials: number,
  digits: number,
): Check {
  const { interval, std } = found;
  if (!linear || !intervals || !interval || !std)
    return { verdict: "invalid", gap: null, tolerance: null, noise: null };
  const ends = (["re", "im"] as const).flatMap((part) =>
    [0, 1].map((end) => ({
      gap: Math.abs(intervals[part][end] - interval[part][end]),
      tolerance: Math.max(ROUNDING, numericalTolerance(stdOf(linear)[part], digits)),
      noise: (STANDARD_ERRORS * END_ERROR * std[part]) / Math.sqrt(trials - found.failed),
    })),
  );
  const worst = ends.reduce((a, b) => (b.gap / b.tolerance > a.gap / a.tolerance ? b : a));
  if (ends.some(({ gap, tolerance, noise }) => gap - noise > tolerance)) return { verdict: "invalid", ...worst };
  return {
    verdict: ends.every(({ gap, tolerance, noise }) => gap + noise <= tolerance) ? "valid" : "inconclusive",
    ...worst,
  };
}

function normalIntervals(linear: Linearization): Intervals {
  return recordOf(["re", "im"], (part): Interval => {
    const half = NORMAL_95 * stdOf(linear)[part];
    return [linear.error[part] - half, linear.error[part] + half];
  });
}

/**
 * The linear models themselves, for sources that are not normal. There ±1.96·u is not the formula's own interval,
 * and would fail a formula that is exact. The sources drawn for each measurement are normal, so two numbers stand for them all.
 */
function linearModels(
  experiment: Experiment,
  linear: Named<Formula, Linearization | null>[],
): { experiment: Experiment; observe: Observe<Formula> } {
  const added = new RandomSources();
  const rest = added.add({
    name: "rest",
    shape: "realNormal",
    size: 1 / experiment.spread,
    step: 0,
    ofTransition: false,
  });
  const positions = new Map(experiment.points.map((point, at) => [point, at]));
  return {
    experiment: { ...experiment, sources: { ...experiment.sources, ...added.byName } },
    observe: ({ math, point, draw }) =>
      recordOf(FORMULA_IDS, (id): Value => {
        const model = linear[positions.get(point) as number][id];
        if (!model) return complex(Number.NaN);
        const { reRe, imIm, reIm } = sumCovariances(model.contributions.filter(({ coefficient }) => !coefficient));
        const first = reRe > 0 ? complex(Math.sqrt(reRe), reIm / Math.sqrt(reRe)) : complex(0);
        const second = complex(0, Math.sqrt(Math.max(0, imIm - first.im ** 2)));
        const terms = model.contributions.flatMap(({ coefficient, source }) =>
          coefficient ? [math.mul(coefficient, draw(source.name))] : [],
        );
        return sumOf(math, [
          model.error,
          ...terms,
          math.mul(first, draw(rest, "1")),
          math.mul(second, draw(rest, "2")),
        ]);
      }),
  };
}

function checkFormulas(experiment: Experiment, trials: number, digits: number, tick: Tick): Record<Formula, Check>[] {
  const linear = linearize(experiment);
  const allNormal = Object.values(experiment.sources).every(
    ({ shape }) => shape === "normal" || shape === "realNormal",
  );
  const share = allNormal ? 1 : 0.5;
  const found = simulate(
    experiment,
    errorsOf(["conventional", "comparisonA", "comparisonB"]),
    trials,
    partOf(tick, 0, share),
  );
  const models = allNormal ? undefined : linearModels(experiment, linear);
  const sampled = models && simulate(models.experiment, models.observe, trials, partOf(tick, share, 1));
  return found.map((summaries, at) =>
    recordOf(FORMULA_IDS, (id) => {
      const model = linear[at][id];
      const intervals = sampled ? sampled[at][id]?.interval : model && normalIntervals(model);
      return judge(model, intervals ?? undefined, summaries[FORMULAS[id]] as Summary, trials, digits);
    }),
  );
}

export const verdictsTask: Task<{ experiment: Experiment; trials: number; digits: number }, Record<Formula, Check>[]> =
  {
    name: "verdicts",
    run: ({ experiment, trials, digits }, tick) => checkFormulas(experiment, trials, digits, tick),
  };
