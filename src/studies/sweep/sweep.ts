import { median } from "simple-statistics";
import type * as z from "zod";
import { isPresent, keysOf, maxBy, recordOf } from "../../base/lists.js";
import { counted, sentences } from "../../base/text.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import { runTasks } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import type { Scenario } from "../../scenario/schema.js";
import { type Envelope, envelope } from "../result.js";
import type { SweepAxis } from "./cells.js";
import { curveTask, type SweepPoint } from "./curve.js";
import type { SweepPlan } from "./plan.js";
import { planSweep } from "./plan.js";
import type { CellRanking } from "./ranking.js";
import { rankCells } from "./ranking.js";
import type { sweepSchema } from "./schema.js";

declare module "../../scenario/schema.js" {
  interface StudyBlocks {
    sweep?: z.output<typeof sweepSchema>;
    cases?: string[];
    target?: number;
  }
}

export interface BandError {
  /** The largest 95 % error in the band. Null if at some frequency no trial gave a finite value. */
  worstP95: number | null;
  worstFrequency: number;
  medianP95: number | null;
}

export interface SweepCase {
  name?: string;
  /** By path. */
  values: Record<string, number>;
  trials: number;
  /** Whether the line passes or nears a half-wave point in the band. */
  halfWave: boolean;
  estimators: ByEstimator<BandError>;
  points: SweepPoint[];
}

export interface SweepResult extends Envelope<"sweep", Scenario> {
  axes: SweepAxis[];
  /** The first path varies slowest. */
  cases: SweepCase[];
  ranking: ByEstimator<CellRanking>;
}

function bandError(points: SweepPoint[], id: EstimatorId): BandError {
  const worst = maxBy(points, ({ p95 }) => p95[id] ?? Infinity);
  const known = points.map(({ p95 }) => p95[id]).filter(isPresent);
  return {
    worstP95: worst.p95[id] ?? null,
    worstFrequency: worst.frequency,
    medianP95: known.length > 0 ? median(known) : null,
  };
}

/** `curves` are the outputs of the plan's units, in their order. */
export function mergeSweep(plan: SweepPlan, curves: SweepPoint[][]): SweepResult {
  const points = plan.cells.map((): SweepPoint[] => []);
  for (const [unit, { cell }] of plan.units.entries()) points[cell].push(...curves[unit]);
  const cases = plan.cells.map(
    ({ name, values, trials, halfWave }, cell): SweepCase => ({
      ...(name === undefined ? {} : { name }),
      values,
      trials,
      halfWave,
      estimators: recordOf(keysOf(points[cell][0].p95), (id) => bandError(points[cell], id)),
      points: points[cell],
    }),
  );
  const failing = cases.filter((cell) => cell.points.some(({ failed }) => failed > 0)).length;
  const warnings = plan.warnings.concat(
    sentences(
      failing > 0 &&
        `In ${counted(failing, "cell")} some trials gave no finite value. They are counted under "failed" and left out of the statistics.`,
    ),
  );
  const target = plan.scenario.target ?? plan.scenario.sensitivity?.target;
  return {
    ...envelope("sweep", plan.scenario, warnings, plan.halfWaveFrequencies),
    axes: plan.axes,
    cases,
    ranking: recordOf(keysOf(cases[0].estimators), (id) => rankCells(cases, id, target)),
  };
}

export async function sweep(scenario: Scenario, options: StudyOptions): Promise<SweepResult> {
  const start = scenario.trials === "auto" ? 0.5 : 0;
  const plan = await planSweep(scenario, during(options, "", 0, start));
  return mergeSweep(plan, await runTasks(curveTask, plan.units, during(options, "Sweeping", start, 1)));
}
