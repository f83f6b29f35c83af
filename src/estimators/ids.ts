/** Every estimator, in the order of results, tables and legends. */
export const ESTIMATORS = [
  "conventional",
  "comparisonA",
  "comparisonB",
  "comparison",
  "resistor",
  "capacitance",
] as const;

export type EstimatorId = (typeof ESTIMATORS)[number];

/** A value for each estimator that a study ran. */
export type ByEstimator<V> = Partial<Record<EstimatorId, V>>;
