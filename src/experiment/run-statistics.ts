/** All that `run` reports at each frequency. */

import { recordOf } from "../base/lists.js";
import type { Value } from "../engine/program.js";
import type { Interval, Summary } from "../engine/summary.js";
import { ROUNDING, stdOf } from "../engine/summary.js";
import type { Tick } from "../engine/tick.js";
import { partOf } from "../engine/tick.js";
import type { ByEstimator, EstimatorId } from "../estimators/index.js";
import type { Task } from "../execution/task.js";
import { angular, RLGC_KEYS, type Rlgc, rlgcOf } from "../lines/line.js";
import { abs, add, type Complex, div, finiteOrNull, mul, ONE, scale } from "../math/complex.js";
import { nearHalfWave } from "../network/line-section.js";
import { costOfRun, type Experiment, type ExperimentPoint, estimatorsOf } from "./experiment.js";
import { type Linearization, linearize } from "./propagate.js";
import { type Named, simulate } from "./simulate.js";
import type { TrialContext } from "./simulated-vna.js";
import { nominalTrials, runTrial } from "./trial.js";

/** Both are null where the formula is singular. */
export interface LinearResult {
  error: Complex | null;
  std: Complex | null;
}

export interface EstimatorResult {
  /** The estimate with every input at its mean. */
  zo: Complex | null;
  /** In ohms: 95 % of the trials' real parts, and of their imaginary parts. */
  zoInterval: Summary["interval"];
  linear: LinearResult;
  /** (6) to (9) as printed, for the conventional method only. */
  printed?: LinearResult;
  monteCarlo: Summary;
}

export interface RealSummary {
  mean: number;
  std: number;
  rms: number;
  interval: Interval;
}

/** `relative` is null where the true value is zero. `absolute` is in SI units. */
export interface RlgcError {
  relative: RealSummary | null;
  absolute: RealSummary | null;
}

/**
 * half-wave: within 20° of a multiple of 180°, the zeroth included. singular: exactly on one, without loss.
 * failed-trials: some trials gave no finite value.
 */
export type PointFlag = "half-wave" | "singular" | "failed-trials";

export interface RunPoint {
  frequency: number;
  /** The true values. */
  zo: Complex;
  gamma: Complex;
  rlgc: Rlgc;
  flags: PointFlag[];
  estimators: ByEstimator<EstimatorResult> &
    Record<"conventional" | "comparisonA" | "comparisonB" | "comparison", EstimatorResult>;
  /** With a kit. */
  gammaError?: Summary;
  /** With a kit, by the comparison estimate. */
  rlgcError?: Rlgc<RlgcError>;
}

type TalliedQuantity = EstimatorId | `${EstimatorId} zo` | "gamma" | "series" | "shunt";

/**
 * The estimates in ohms. A complex Zo mixes the real and imaginary parts of the relative error, so the 95 % interval in
 * ohms needs separate quantiles.
 */
function estimatesIn({ math, point }: TrialContext<Value>, errors: ByEstimator<Value>): Named<TalliedQuantity, Value> {
  if (point.zo.im === 0) return {};
  return Object.fromEntries(
    Object.entries(errors).map(([id, error]) => [`${id} zo`, math.add(math.mul(point.zo, error), point.zo)]),
  );
}

/**
 * The interval in ohms is used only in figures. More trials than this would slow a run without changing them visibly.
 */
const MAX_ZO_INTERVAL_TRIALS = 20_000;

function observeAll(context: TrialContext<Value>, withEstimates: boolean): Named<TalliedQuantity, Value> {
  const { math, point } = context;
  const { errors, gamma } = runTrial(context);
  const ofZo = { ...errors, ...(withEstimates ? estimatesIn(context, errors) : {}) };
  if (!context.experiment.kit) return ofZo;
  const zo = math.mul(point.zo, math.add(ONE, errors.comparison));
  return {
    ...ofZo,
    gamma: math.sub(math.div(gamma, point.gamma), ONE),
    series: math.sub(math.mul(gamma, zo), mul(point.gamma, point.zo)), // (16)
    shunt: math.sub(math.div(gamma, zo), div(point.gamma, point.zo)), // (15)
  };
}

function partSummary(
  { mean, std, interval, failed }: Summary,
  part: "re" | "im",
  divisor: number,
  trials: number,
): RealSummary | null {
  if (!mean || !std || !interval) return null;
  const count = trials - failed;
  const [centre, spread] = [mean[part] / divisor, std[part] / Math.abs(divisor)];
  const ends = interval[part].map((end) => end / divisor).sort((a, b) => a - b) as Interval;
  return {
    mean: centre,
    std: spread,
    rms: Math.hypot(centre, spread * Math.sqrt((count - 1) / count)),
    interval: ends,
  };
}

function rlgcErrors(point: ExperimentPoint, series: Summary, shunt: Summary, trials: number): Rlgc<RlgcError> {
  return recordOf(RLGC_KEYS, (key) => {
    const [summary, truth] =
      key === "r" || key === "l" ? [series, mul(point.gamma, point.zo)] : [shunt, div(point.gamma, point.zo)];
    const part = key === "r" || key === "g" ? "re" : "im";
    return {
      relative: Math.abs(truth[part]) > ROUNDING * abs(truth) ? partSummary(summary, part, truth[part], trials) : null,
      absolute: partSummary(summary, part, part === "re" ? 1 : angular(point.frequency), trials),
    };
  });
}

function inOhms({ interval }: Summary, zo: number): Summary["interval"] {
  return (
    interval && {
      re: [zo * (1 + interval.re[0]), zo * (1 + interval.re[1])],
      im: [zo * interval.im[0], zo * interval.im[1]],
    }
  );
}

const linearResult = (linear?: Linearization | null): LinearResult => ({
  error: linear?.error ?? null,
  std: linear ? stdOf(linear) : null,
});

function evaluatePoints(experiment: Experiment, trials: number, tick: Tick): RunPoint[] {
  const linear = linearize(experiment);
  const inOnePass = trials <= MAX_ZO_INTERVAL_TRIALS || experiment.points.every(({ zo }) => zo.im === 0);
  const statistics = simulate(experiment, (context) => observeAll(context, inOnePass), trials, partOf(tick, 0.02, 1));
  const zoStatistics = inOnePass
    ? statistics
    : simulate(
        experiment,
        (context) => estimatesIn(context, runTrial(context).errors),
        MAX_ZO_INTERVAL_TRIALS,
        partOf(tick, 1, 1),
      );
  const [nominal, ids] = [nominalTrials(experiment), estimatorsOf(experiment)];
  return experiment.points.map((point, at) => {
    const { frequency, zo, gamma } = point;
    const { errors } = nominal[at];
    const { gamma: gammaError, series, shunt } = statistics[at];
    const estimators = recordOf(ids, (id) => ({
      zo: finiteOrNull(mul(zo, add(ONE, errors[id] as Complex))),
      zoInterval:
        zo.im === 0 ? inOhms(statistics[at][id] as Summary, zo.re) : (zoStatistics[at][`${id} zo`] as Summary).interval,
      linear: linearResult(linear[at][id]),
      ...(id === "conventional" ? { printed: linearResult(linear[at].printed) } : {}),
      monteCarlo: statistics[at][id] as Summary,
    }));
    const flags: PointFlag[] = [];
    if (nearHalfWave(scale(gamma, experiment.length))) flags.push("half-wave");
    if (!linear[at].conventional) flags.push("singular");
    if (Object.values(statistics[at]).some(({ failed }) => failed > 0)) flags.push("failed-trials");
    const ofKit = series && shunt ? { gammaError, rlgcError: rlgcErrors(point, series, shunt, trials) } : {};
    return { frequency, zo, gamma, rlgc: rlgcOf(point, frequency), flags, estimators, ...ofKit };
  });
}

export const pointsTask: Task<{ experiment: Experiment; trials: number }, RunPoint[]> = {
  name: "points",
  cost: costOfRun,
  run: ({ experiment, trials }, tick) => evaluatePoints(experiment, trials, tick),
};
