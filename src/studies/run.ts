import { flaggedText } from "../base/bands.js";
import { largest, maxBy, minBy } from "../base/lists.js";
import { grouped, sentences } from "../base/text.js";
import { runTask } from "../execution/executors.js";
import type { StudyOptions } from "../execution/task.js";
import { during } from "../execution/task.js";
import { compile } from "../experiment/compile.js";
import type { Experiment } from "../experiment/experiment.js";
import { overFrequencies } from "../experiment/partition.js";
import type { RunPoint } from "../experiment/run-statistics.js";
import { pointsTask } from "../experiment/run-statistics.js";
import { sampleTask } from "../experiment/simulate.js";
import { compacted } from "../math/compact.js";
import { type Complex, complex, isFiniteComplex } from "../math/complex.js";
import { packerFor } from "../math/packed.js";
import type { Scenario } from "../scenario/schema.js";
import { revised } from "../scenario/settings.js";
import { type Envelope, simulationEnvelope } from "./result.js";
import { chooseTrials } from "./trials.js";

/** The errors of the first trials, to five digits, where the conventional method is at its best or its worst. */
export interface Cloud {
  at: "best" | "worst";
  frequency: number;
  conventional: Complex[];
  comparison: Complex[];
}

export interface RunResult extends Envelope<"run", Scenario> {
  /** The count that was run, which `trials: auto` chooses. */
  trials: number;
  /** The names of the random sources. Without any, every trial is the same. */
  sources: string[];
  points: RunPoint[];
  clouds: Cloud[];
}

/** Enough to show the shape of the scatter plot, and few enough to keep the result small. */
const SCATTER_PLOT_TRIALS = 600;

async function cloudsOf(
  experiment: Experiment,
  points: RunPoint[],
  trials: number,
  options: StudyOptions,
): Promise<Cloud[]> {
  const known = experiment.points.filter(({ index }) => points[index].estimators.conventional.monteCarlo.p95 !== null);
  if (known.length === 0) return [];
  const size = ({ index }: { index: number }): number => points[index].estimators.conventional.monteCarlo.p95 as number;
  const chosen = [minBy(known, size), maxBy(known, size)];
  const count = Object.keys(experiment.sources).length > 0 ? Math.min(trials, SCATTER_PLOT_TRIALS) : 1;
  const samples = await runTask(
    sampleTask,
    { experiment: { ...experiment, points: chosen }, ids: ["conventional", "comparison"], trials: count },
    options,
  );
  const rounded = (errors: Complex[] = []): Complex[] =>
    errors.filter(isFiniteComplex).map(({ re, im }) => complex(Number(re.toPrecision(5)), Number(im.toPrecision(5))));
  return chosen.map(({ frequency }, at) => ({
    at: at === 0 ? "best" : "worst",
    frequency,
    conventional: rounded(samples[at].conventional),
    comparison: rounded(samples[at].comparison),
  }));
}

function pointWarnings(points: RunPoint[], trials: number): string[] {
  const failed = largest(
    points.flatMap(({ estimators }) => Object.values(estimators).map(({ monteCarlo }) => monteCarlo.failed)),
  );
  return sentences(
    flaggedText(points, "singular") &&
      `At ${flaggedText(points, "singular")} the lossless line is exactly a multiple of half a wavelength. D1 = 0 there, so the linear formulas have no value.`,
    failed > 0 &&
      `At ${flaggedText(points, "failed-trials")}, up to ${grouped(failed)} of ${grouped(trials)} trials gave no finite value. They are counted under "failed" and left out of the statistics.`,
  );
}

async function simulatedRun(scenario: Scenario, options: StudyOptions, withClouds: boolean): Promise<RunResult> {
  const compiled = compile(scenario);
  const { experiment } = compiled;
  const start = scenario.trials === "auto" ? 0.5 : 0;
  const { trials, warnings } = await chooseTrials(scenario, [experiment], 1, during(options, "", 0, start));
  const pack = packerFor(experiment.points.length);
  const task = { ...pointsTask, compact: (part: RunPoint[]): RunPoint[] => compacted(part).map(pack) };
  const points = await overFrequencies(task, { experiment, trials }, during(options, "Monte Carlo", start, 1));
  return {
    ...simulationEnvelope("run", scenario, compiled, [...warnings, ...pointWarnings(points, trials)]),
    trials,
    sources: Object.keys(experiment.sources),
    points,
    clouds: withClouds ? await cloudsOf(experiment, points, trials, { ...options, onProgress: undefined }) : [],
  };
}

export const run = (scenario: Scenario, options: StudyOptions): Promise<RunResult> =>
  simulatedRun(scenario, options, true);

/** A first look with few trials, for curves alone. */
export const preview = (scenario: Scenario, trials: number, options: StudyOptions): Promise<RunResult> =>
  simulatedRun(revised(scenario, [{ path: ["trials"], value: trials, place: "" }]), options, false);
