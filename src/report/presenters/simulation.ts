/** What the simulated studies say alike. */

import { grouped } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import { ESTIMATORS, estimatorOf } from "../../estimators/index.js";
import type { Scenario } from "../../scenario/schema.js";

export function simulationBasis({ kit }: Scenario, trials?: number): string {
  const boxes = kit ? "error boxes from a simulated multiline TRL" : "error boxes known exactly";
  return `Simulation, ${trials ? `${grouped(trials)} trials, ` : ""}${boxes}`;
}

export function boxesFinding({ kit }: Scenario): string {
  return kit
    ? `The error boxes come from a simulated TRL calibration with ${kit.lengths?.length ?? "its"} lines, so the comparison method's error includes that calibration's own scatter.`
    : "The error boxes are taken as exactly known, as in the paper. A real TRL calibration adds scatter of its own, most near its half-wave points: add a kit to include it.";
}

export const estimatorsIn = (record: Partial<Record<EstimatorId, unknown>>): EstimatorId[] =>
  ESTIMATORS.map(({ id }) => id).filter((id) => id in record);

/** Without the two sides of the comparison, whose mean is the estimate that is reported. */
export const mainEstimatorsIn = (record: Partial<Record<EstimatorId, unknown>>): EstimatorId[] =>
  estimatorsIn(record).filter((id) => !estimatorOf(id).partOf);
