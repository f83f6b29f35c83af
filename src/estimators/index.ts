import type { Arithmetic } from "../math/arithmetic.js";
import { broadband } from "./broadband.js";
import { capacitance } from "./capacitance.js";
import { comparison, comparisonA, comparisonB } from "./comparison.js";
import { conventional } from "./conventional.js";
import type { Estimator, Need, Observation, PriorSettings } from "./estimator.js";
import { resistor } from "./resistor.js";

/** Every estimator, in the order of results, tables and legends. */
const DECLARED = [conventional, comparisonA, comparisonB, comparison, resistor, capacitance, broadband];

type Declared = (typeof DECLARED)[number];
export type EstimatorId = Declared["id"];

export const ESTIMATORS = DECLARED as Estimator<EstimatorId>[];

/** A value for each estimator that a study ran. */
export type ByEstimator<V> = Partial<Record<EstimatorId, V>>;

/** The prior values that a scenario or a kit file gives, each under its estimator's id. */
export type Priors = {
  [E in Extract<Declared, { prior: object }> as E["id"]]?: PriorSettings<keyof E["prior"]["extras"] & string>;
};

export const estimatorOf = (id: EstimatorId): Estimator<EstimatorId> =>
  ESTIMATORS.find((one) => one.id === id) as Estimator<EstimatorId>;

/** The estimators that apply: all but those that need something which is not available, or a prior value that is not given. */
export function estimatorsFor(
  available: Partial<Record<Need, boolean>>,
  priors: ByEstimator<unknown>,
): Estimator<EstimatorId>[] {
  return ESTIMATORS.filter(
    ({ id, needs, prior }) => needs.every((need) => available[need] !== false) && (!prior || priors[id]),
  );
}

export const priorsIn = (settings: Priors): ByEstimator<PriorSettings> =>
  Object.fromEntries(
    ESTIMATORS.filter(({ id, prior }) => prior && Reflect.get(settings, id)).map(({ id }) => [
      id,
      Reflect.get(settings, id),
    ]),
  );

/** Zo by one estimator, or undefined if the observation lacks something that it needs. */
export function estimateZo<T>(
  math: Arithmetic<T>,
  { needs, estimate }: Estimator,
  observation: Observation<T>,
  prior?: { value: T },
): T | undefined {
  if (needs.some((need) => observation[need] === undefined)) return undefined;
  return estimate(math, observation as Required<Observation<T>>, prior as { value: T } & Record<string, number>);
}
