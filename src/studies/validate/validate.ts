import type * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { indices, recordOf } from "../../base/lists.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { BATCH } from "../../experiment/adaptive.js";
import { compile } from "../../experiment/compile.js";
import { costOf } from "../../experiment/experiment.js";
import { overFrequencies } from "../../experiment/partition.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuseAt } from "../../scenario/settings.js";
import { block, integer } from "../../schema/fields.js";
import { leadingSource } from "../deviation-size.js";
import { type Envelope, simulationEnvelope } from "../result.js";
import { chooseTrials, requireAffordable, requireRandom } from "../trials.js";
import { algebraTask } from "./algebra.js";
import { checksTask } from "./checks.js";
import { FORMULA_IDS, type Formula } from "./formulas.js";
import type { LinearityCheck, LinearityVerdict } from "./judge.js";
import type { Remainder } from "./order.js";
import type { FormulaTerms } from "./terms.js";

export const validateSchema = block({
  mapTrials: integer(100, LIMITS.trials)
    .optional()
    .describe(
      "The most Monte Carlo trials for each size of deviation, in the map of how large the deviations may be before the linear formulas fail.",
    ),
});

declare module "../../scenario/schema.js" {
  interface StudyBlocks {
    validate?: z.output<typeof validateSchema>;
  }
}

export interface ValidatePoint {
  frequency: number;
  verdicts: Record<Formula, LinearityVerdict>;
  checks: Record<Formula, Omit<LinearityCheck, "verdict">>;
  /** The verdict at each of the map's sigmas. */
  map: Record<Formula, LinearityVerdict[]>;
  /** The largest of the map's sigmas that is valid with no invalid one below it, or null if there is none. */
  largestSigma: Record<Formula, number | null>;
}

export interface ValidateResult extends Envelope<"validate", Scenario> {
  trials: number;
  formulas: Record<Formula, Remainder>;
  terms: FormulaTerms | null;
  /** All random sources shrink or grow together. `sigma` is that of the largest, `source`, in the scenario itself. */
  map: { sigmas: number[]; trials: number; source: string; sigma: number };
  points: ValidatePoint[];
}

const SIGMAS = indices(16).map((step) => Number((10 ** (step / 5 - 4)).toPrecision(3)));

/** Ten times the trials bring sampling noise well under the tightest one-digit tolerance. A kit is too slow for that. */
function usualMapTrials({ trials, kit }: Scenario): number {
  const scenarioTrials = trials === "auto" ? BATCH : trials;
  return kit ? Math.min(scenarioTrials, 2 * BATCH) : 10 * Math.min(scenarioTrials, BATCH);
}

function largestValid(verdicts: LinearityVerdict[]): number | null {
  const end = verdicts.indexOf("invalid");
  return SIGMAS[verdicts.slice(0, end < 0 ? undefined : end).lastIndexOf("valid")] ?? null;
}

export async function validate(scenario: Scenario, options: StudyOptions): Promise<ValidateResult> {
  const compiled = compile(scenario);
  const { experiment } = compiled;
  requireRandom(scenario, [experiment], "validate");
  const leading =
    leadingSource(experiment) ??
    refuseAt(
      scenario,
      ["discontinuities"],
      "has nothing random in it that the formulas depend on. Give a deviation a distribution.",
    );
  const { digits } = scenario;
  const mapTrials = scenario.validate?.mapTrials ?? usualMapTrials(scenario);
  requireAffordable(
    scenario,
    mapTrials * SIGMAS.length * costOf(experiment),
    scenario.validate?.mapTrials ? ["validate", "mapTrials"] : ["frequency"],
  );

  // JCGM 101, 8.2 asks for a Monte Carlo that is good to a fifth of the tolerance.
  const start = scenario.trials === "auto" ? 0.4 : 0;
  const { trials, warnings } = await chooseTrials(scenario, [experiment], 1 / 5, during(options, "", 0, start));
  const map = { spreads: SIGMAS.map((sigma) => sigma / leading.sigma), trials: mapTrials };
  const [found, algebra] = await Promise.all([
    overFrequencies(checksTask, { experiment, trials, digits, map }, during(options, "Monte Carlo", start, 1)),
    runTask(algebraTask, experiment, { ...options, onProgress: undefined }),
  ]);
  const points = found.map(
    ({ checks, map: verdicts }, at): ValidatePoint => ({
      frequency: experiment.points[at].frequency,
      verdicts: recordOf(FORMULA_IDS, (id) => checks[id].verdict),
      checks: recordOf(FORMULA_IDS, (id) => ({
        gap: checks[id].gap,
        tolerance: checks[id].tolerance,
        noise: checks[id].noise,
      })),
      map: verdicts,
      largestSigma: recordOf(FORMULA_IDS, (id) => largestValid(verdicts[id])),
    }),
  );
  return {
    ...simulationEnvelope("validate", scenario, compiled, warnings),
    trials,
    ...algebra,
    map: { sigmas: SIGMAS, trials: mapTrials, source: leading.name, sigma: leading.sigma },
    points,
  };
}
