import { median } from "simple-statistics";
import { isPresent, keysOf, maxBy, recordOf } from "../../base/lists.js";
import { counted } from "../../base/text.js";
import { compile } from "../../engine/compile.js";
import { costOf } from "../../engine/experiment.js";
import { runTasks, workerCount } from "../../engine/pool.js";
import { during, type StudyOptions } from "../../engine/task.js";
import { splitExperiment } from "../../engine/units.js";
import type { ByEstimator, EstimatorId } from "../../estimators/ids.js";
import { DataFiles } from "../../scenario/data-files.js";
import { lineOf } from "../../scenario/line-model.js";
import { checkScenario } from "../../scenario/load.js";
import type { Scenario } from "../../scenario/schema.js";
import { type Envelope, envelope, halfWavesOf, missedPeaksWarning } from "../result.js";
import { chooseTrials, mostTrials, requireAffordable, requireRandom } from "../trials.js";
import { cellsOf, type SweepAxis } from "./cells.js";
import { curveTask, type SweepPoint } from "./curve.js";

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
  estimators: ByEstimator<BandError>;
  points: SweepPoint[];
}

export interface SweepResult extends Envelope<"sweep", Scenario> {
  axes: SweepAxis[];
  /** The first path varies slowest. */
  cases: SweepCase[];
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

/** The error as one or two scenario values vary. Every cell takes the same draws. */
export async function sweep(input: Scenario, options: StudyOptions = {}): Promise<SweepResult> {
  const scenario = checkScenario(input);
  const { axes, cells } = cellsOf(scenario);
  const files = new DataFiles();
  const compiled = cells.map((cell) => compile(cell.scenario, files));
  const experiments = compiled.map(({ experiment }) => experiment);
  requireRandom(scenario, experiments, "sweep");
  requireAffordable(
    scenario,
    cells.reduce((work, cell, at) => work + mostTrials(cell.scenario) * costOf(experiments[at]), 0),
  );

  // One count serves all cells, or the curves would not be smooth.
  const start = scenario.trials === "auto" ? 0.2 : 0;
  const chosen = await chooseTrials(scenario, experiments[cells.length >> 1], 1, during(options, "", 0, start));
  const trials = cells.map((cell) => (cell.scenario.trials === "auto" ? chosen.trials : cell.scenario.trials));
  const parts = cells.length < 4 * workerCount(options) ? workerCount(options) : 1;
  const units = experiments.flatMap((whole, cell) =>
    splitExperiment(whole, parts).map((experiment) => ({ cell, experiment, trials: trials[cell] })),
  );
  const curves = await runTasks(curveTask, units, during(options, "Sweeping", start, 1));
  const points = cells.map((): SweepPoint[] => []);
  for (const [unit, { cell }] of units.entries()) points[cell].push(...curves[unit]);

  const cases = cells.map(
    ({ name, values }, cell): SweepCase => ({
      ...(name === undefined ? {} : { name }),
      values,
      trials: trials[cell],
      estimators: recordOf(keysOf(points[cell][0].p95), (id) => bandError(points[cell], id)),
      points: points[cell],
    }),
  );
  const failing = cases.filter((cell) => cell.points.some(({ failed }) => failed > 0)).length;
  const warnings = [
    ...compiled.flatMap((cell) => cell.warnings),
    ...compiled.flatMap(missedPeaksWarning).slice(-1),
    ...chosen.warnings,
    ...(failing > 0
      ? [
          `In ${counted(failing, "cell")} some trials gave no finite value. They are counted under "failed" and left out of the statistics.`,
        ]
      : []),
  ];
  const { length } = scenario.line;
  return {
    ...envelope("sweep", scenario, warnings, length ? halfWavesOf(lineOf(scenario, files), length) : []),
    axes,
    cases,
  };
}
