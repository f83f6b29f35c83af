/** Compares each estimate's error with a target, and finds the largest size of each input that meets it. */

import { indices, maxBy, recordOf, smallest } from "../../base/lists.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import { estimatorOf } from "../../estimators/index.js";
import { runTasks } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { estimatorsOf, hasFixedSource, withoutFixedSources } from "../../experiment/experiment.js";
import { abs, absSquared, ZERO } from "../../math/complex.js";
import { worstBias } from "./band-error.js";
import type { SensitivityPoint, VarianceBudget } from "./budget.js";
import type { FactorQuery, FoundFactor } from "./factor-search.js";
import { factorTask } from "./factor-search.js";
import { inputsOf } from "./inputs.js";
import type { Remedy } from "./remedies.js";
import { remediesTask } from "./remedies.js";
import type { Requirement } from "./requirement.js";
import { mostScale, requirementOf } from "./requirement.js";

export interface InputTolerance extends Omit<FoundFactor, "factor"> {
  /** The input's largest size in its SI unit or, if unlimited, the largest tried. Null if unreachable. */
  size: number | null;
}

export interface TargetVerdict {
  /** The largest 95 % error in the band with the inputs unchanged, and where. Null if no trial gave a finite value there. */
  p95: number | null;
  frequency: number;
  /** The largest error with every input at its mean, and what makes it. Null if it is only rounding. */
  bias: { size: number; frequency: number; cause: "transitions" | "crosstalk" | "assumption" } | null;
  /** The tolerance of each input, with the others unchanged. */
  inputs: Record<string, InputTolerance>;
  /** All inputs together. Its `size` is the factor on them. */
  common: InputTolerance;
  /** Tried only for a main estimate that misses the target. */
  remedies: Remedy[];
}

/** An error below this is only the rounding error of a calibration. */
export const EXACT = 1e-9;

function biasOf(experiment: Experiment, id: EstimatorId, points: SensitivityPoint[]): TargetVerdict["bias"] {
  const sizeAt = (at: number): number => abs(points[at].estimators[id]?.bias ?? ZERO);
  const at = maxBy(indices(points.length), sizeAt);
  if (sizeAt(at) < EXACT) return null;
  const there = { ...experiment, points: [experiment.points[at]] };
  const biasIn = (other: Experiment): number => worstBias(other, id).bias;
  const [noPads, noCrosstalk] = [biasIn({ ...there, transitionScale: 0 }), biasIn(withoutFixedSources(there))];
  const neither = biasIn(withoutFixedSources({ ...there, transitionScale: 0 }));
  const cause =
    neither > sizeAt(at) / 2 && Number.isFinite(neither)
      ? "assumption"
      : noCrosstalk < noPads && hasFixedSource(there)
        ? "crosstalk"
        : "transitions";
  return { size: sizeAt(at), frequency: points[at].frequency, cause };
}

const toleranceOf = ({ factor, ...found }: FoundFactor, size: number): InputTolerance => ({
  ...found,
  size: found.outcome === "unreachable" ? null : factor * size,
});

/** The 95 % error of a circular normal scatter is √3 times its RMS. */
const P95_SQUARED_PER_VARIANCE = 3;

function baselineOf(
  { p95, bias, variance, inputs }: VarianceBudget,
  subject: FactorQuery["subject"],
): FactorQuery["baseline"][number] {
  const share = subject === "transitions" ? 0 : subject.reduce((sum, name) => sum + (inputs[name]?.share ?? 0), 0);
  const scatter = P95_SQUARED_PER_VARIANCE * (variance ?? 0);
  return { p95: p95 ?? Infinity, part: Math.min(1, (share * scatter) / (scatter + absSquared(bias ?? ZERO))) || 0 };
}

const REQUIRED = ["conventional", "comparison"] as const;

export interface Judgement {
  verdicts: ByEstimator<TargetVerdict>;
  requirements: Record<(typeof REQUIRED)[number], Requirement>;
}

export async function judgeTarget(
  { experiment, trials, target }: { experiment: Experiment; trials: number; target: number },
  points: SensitivityPoint[],
  options: StudyOptions,
): Promise<Judgement> {
  const [ids, inputs, most] = [estimatorsOf(experiment), inputsOf(experiment), mostScale(experiment)];
  const worst = recordOf(ids, (id) => {
    const errorAt = (at: number): number => points[at].estimators[id]?.p95 ?? Infinity;
    const at = maxBy(indices(points.length), errorAt);
    return { p95: errorAt(at), frequency: points[at].frequency };
  });
  const queryFor = (id: EstimatorId, subject: FactorQuery["subject"], mostFactor: number): FactorQuery => ({
    experiment,
    id,
    trials,
    target,
    subject,
    mostFactor,
    baseline: points.map(({ estimators }) => baselineOf(estimators[id] as VarianceBudget, subject)),
  });
  const names = inputs.map(({ input }) => input.name);
  const queries = [
    ...ids.flatMap((id) => [
      ...inputs.map(({ input, mostFactor }) => queryFor(id, [input.name], mostFactor)),
      ...(names.length > 1 ? [queryFor(id, names, smallest(inputs.map(({ mostFactor }) => mostFactor)))] : []),
    ]),
    ...(most === undefined ? [] : REQUIRED.map((id) => queryFor(id, "transitions", most))),
  ];
  const answers = await runTasks(factorTask, queries, during(options, "Finding the tolerances", 0, 0.85));
  const answer = (id: EstimatorId, subject: FactorQuery["subject"]): FoundFactor =>
    answers[queries.findIndex((one) => one.id === id && String(one.subject) === String(subject))];

  const missing = ids.filter((id) => !estimatorOf(id).partOf && worst[id].p95 > target);
  const remedies = await runTasks(
    remediesTask,
    missing.map((id) => ({ experiment, id, trials, target, p95: worst[id].p95 })),
    during(options, "Trying remedies", 0.85, 1),
  );
  const currentError = (id: EstimatorId): Pick<TargetVerdict, "p95" | "frequency"> => ({
    p95: Number.isFinite(worst[id].p95) ? worst[id].p95 : null,
    frequency: worst[id].frequency,
  });
  return {
    verdicts: recordOf(ids, (id) => ({
      ...currentError(id),
      bias: biasOf(experiment, id, points),
      inputs: recordOf(names, (name, at) => toleranceOf(answer(id, [name]), inputs[at].input.size)),
      common: toleranceOf(answer(id, names), 1),
      remedies: remedies[missing.indexOf(id)] ?? [],
    })),
    requirements: recordOf(REQUIRED, (id): Requirement => {
      if (most !== undefined) return requirementOf(experiment, answer(id, "transitions"));
      const { p95, frequency } = currentError(id);
      return { outcome: "no-transitions", scale: null, sigma: null, mean: null, confirmedP95: p95, frequency };
    }),
  };
}
