import type { EstimatorId } from "../../estimators/index.js";

/** The formulas under test, each with the estimator whose error it predicts. */
export const FORMULAS = {
  conventional: "conventional",
  printed: "conventional",
  comparisonA: "comparisonA",
  comparisonB: "comparisonB",
} as const satisfies Record<string, EstimatorId>;

export type Formula = keyof typeof FORMULAS;
export const FORMULA_IDS = Object.keys(FORMULAS) as Formula[];
