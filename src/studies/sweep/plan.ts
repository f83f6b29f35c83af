/** All that a sweep will do, worked out and checked before any of it runs. */

import { workerCount } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import type { Compiled } from "../../experiment/compile.js";
import { compile } from "../../experiment/compile.js";
import type { Experiment } from "../../experiment/experiment.js";
import { costOf, hasFixedSource } from "../../experiment/experiment.js";
import { splitExperiment } from "../../experiment/partition.js";
import { modelOf } from "../../lines/index.js";
import type { Complex } from "../../math/complex.js";
import { complex } from "../../math/complex.js";
import { nearHalfWave } from "../../network/line-section.js";
import { DataFiles } from "../../scenario/data-files.js";
import { lineOf } from "../../scenario/line-model.js";
import type { Scenario } from "../../scenario/schema.js";
import { halfWavesOf, missedPeaksWarning } from "../result.js";
import { chooseTrials, mostTrials, requireAffordable, requireRandom } from "../trials.js";
import type { Cell, SweepAxis } from "./cells.js";
import { cellsOf } from "./cells.js";

/** One cell, or some of its frequencies. It is plain data, and its result depends on nothing else. */
export interface SweepUnit {
  cell: number;
  experiment: Experiment;
  trials: number;
}

export interface SweepPlan {
  scenario: Scenario;
  axes: SweepAxis[];
  cells: (Omit<Cell, "scenario"> & { trials: number; halfWave: boolean })[];
  units: SweepUnit[];
  warnings: string[];
  halfWaveFrequencies: number[];
}

/** With fewer cells than this for each worker, cells are split too, so that no worker stands idle for long. */
const CELLS_PER_WORKER = 4;

/** At one of its frequencies or between two. Enough loss fills a half-wave point in. */
const holdsHalfWave = ({ points, length }: Experiment): boolean =>
  points.some(({ gamma }, at) => {
    const halfWaves = ({ im }: Complex): number => Math.floor((im * length) / Math.PI);
    const passed = at > 0 && halfWaves(gamma) > halfWaves(points[at - 1].gamma);
    return nearHalfWave(complex(gamma.re * length, passed ? 0 : gamma.im * length));
  });

/** In milliseconds. */
const LONGEST_SILENCE = 100;

/** A geometry may take a field solution, so this shows progress and hears Ctrl-C between cells. */
async function compileCells(
  cells: Cell[],
  files: DataFiles,
  { signal, onProgress }: StudyOptions,
): Promise<Compiled[]> {
  const compiled: Compiled[] = [];
  let heard = performance.now();
  for (const { scenario } of cells) {
    compiled.push(compile(scenario, files));
    if (performance.now() - heard < LONGEST_SILENCE) continue;
    if (modelOf(scenario.line).section)
      onProgress?.({ stage: `Solving the line of cell ${compiled.length} of ${cells.length}`, fraction: 0 });
    await new Promise((resume) => setImmediate(resume));
    signal?.throwIfAborted();
    heard = performance.now();
  }
  return compiled;
}

export async function planSweep(scenario: Scenario, options: StudyOptions): Promise<SweepPlan> {
  const { axes, cells } = cellsOf(scenario);
  const files = new DataFiles();
  const compiled = await compileCells(cells, files, options);
  const experiments = compiled.map(({ experiment }) => experiment);
  if (!experiments.some(hasFixedSource)) requireRandom(scenario, experiments, "sweep");
  requireAffordable(
    scenario,
    cells.reduce((work, cell, at) => work + mostTrials(cell.scenario) * costOf(experiments[at]), 0),
  );

  // One count serves all cells, or the curves would not be smooth. It is that of the cell that needs the most.
  const adaptive = experiments.filter((_, at) => cells[at].scenario.trials === "auto");
  const chosen = await chooseTrials(scenario, scenario.trials === "auto" ? adaptive : experiments, 1, options);
  const trials = cells.map((cell) => (cell.scenario.trials === "auto" ? chosen.trials : cell.scenario.trials));
  const parts = cells.length < CELLS_PER_WORKER * workerCount(options) ? workerCount(options) : 1;
  const { length } = scenario.line;
  return {
    scenario,
    axes,
    cells: cells.map(({ name, values }, cell) => ({
      name,
      values,
      trials: trials[cell],
      halfWave: holdsHalfWave(experiments[cell]),
    })),
    units: experiments.flatMap((whole, cell) =>
      splitExperiment(whole, parts).map((experiment) => ({ cell, experiment, trials: trials[cell] })),
    ),
    warnings: [
      ...compiled.flatMap((cell) => cell.warnings),
      ...compiled.flatMap(missedPeaksWarning).slice(-1),
      ...chosen.warnings,
    ],
    halfWaveFrequencies: length ? halfWavesOf(lineOf(scenario, files), length) : [],
  };
}
