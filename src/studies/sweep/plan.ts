/** All that a sweep will do, worked out and checked before any of it runs. */

import { pacer } from "../../base/pacer.js";
import { sentences } from "../../base/text.js";
import type { StudyOptions } from "../../execution/task.js";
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
import type { SweepAxis, SweepCell } from "./cells.js";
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
  cells: (Omit<SweepCell, "scenario"> & { trials: number; halfWave: boolean })[];
  units: SweepUnit[];
  warnings: string[];
  halfWaveFrequencies: number[];
}

/**
 * With fewer cells than this, costly cells are split by frequency, so that no worker is idle for long. The split does
 * not depend on the number of workers, so a sweep can be resumed with a different number.
 */
const TARGET_UNIT_COUNT = 16;
/** A cell is not split into units that cost less than this, since the overhead would outweigh the gain. */
const MIN_UNIT_COST = 2e7;

/**
 * Whether the line has a half-wave point at one of its frequencies or between two. With enough loss it does not count.
 */
const holdsHalfWave = ({ points, length }: Experiment): boolean =>
  points.some(({ gamma }, at) => {
    const halfWaves = ({ im }: Complex): number => Math.floor((im * length) / Math.PI);
    const passed = at > 0 && halfWaves(gamma) > halfWaves(points[at - 1].gamma);
    return nearHalfWave(complex(gamma.re * length, passed ? 0 : gamma.im * length));
  });

/** A geometry may take a field solution, so this shows progress and checks for Ctrl-C between cells. */
async function compileCells(
  cells: SweepCell[],
  files: DataFiles,
  { signal, onProgress }: StudyOptions,
): Promise<{ experiments: Experiment[]; warnings: string[] }> {
  const [experiments, warnings, pause] = [[] as Experiment[], new Set<string>(), pacer(signal)];
  let missedPeaks: string | undefined;
  for (const { scenario } of cells) {
    const compiled = compile(scenario, files);
    experiments.push(compiled.experiment);
    for (const warning of compiled.warnings) warnings.add(warning);
    missedPeaks = missedPeaksWarning(compiled)[0] ?? missedPeaks;
    if (modelOf(scenario.line).section)
      onProgress?.({ stage: `Solving the line of cell ${experiments.length} of ${cells.length}`, fraction: 0 });
    await pause();
  }
  return { experiments, warnings: sentences(...warnings, missedPeaks) };
}

export async function planSweep(scenario: Scenario, options: StudyOptions): Promise<SweepPlan> {
  const { axes, cells } = cellsOf(scenario);
  const files = new DataFiles(scenario);
  const { experiments, warnings } = await compileCells(cells, files, options);
  if (!experiments.some(hasFixedSource)) requireRandom(scenario, experiments, "sweep");
  requireAffordable(
    scenario,
    cells.reduce((work, cell, at) => work + mostTrials(cell.scenario) * costOf(experiments[at]), 0),
    ["trials"],
    options,
    options.executor?.computers ? "" : ", or a cluster with --slurm",
  );

  // One count serves all cells, or the curves would not be smooth. It is that of the cell that needs the most.
  const adaptive = experiments.filter((_, at) => cells[at].scenario.trials === "auto");
  const chosen = await chooseTrials(scenario, scenario.trials === "auto" ? adaptive : experiments, 1, options);
  const trials = cells.map((cell) => (cell.scenario.trials === "auto" ? chosen.trials : cell.scenario.trials));
  const partsOf = (cell: number): number =>
    Math.max(
      1,
      Math.min(
        Math.ceil(TARGET_UNIT_COUNT / cells.length),
        Math.floor((trials[cell] * costOf(experiments[cell])) / MIN_UNIT_COST),
      ),
    );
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
      splitExperiment(whole, partsOf(cell)).map((experiment) => ({ cell, experiment, trials: trials[cell] })),
    ),
    warnings: [...warnings, ...chosen.warnings],
    halfWaveFrequencies: length ? halfWavesOf(lineOf(scenario, files), length) : [],
  };
}
