import type { EstimatorId } from "../../../estimators/index.js";
import { quantityText } from "../../../schema/display.js";
import type { InputSensitivity, SensitivityPoint } from "../../../studies/sensitivity/budget.js";
import type { SensitivityInput } from "../../../studies/sensitivity/inputs.js";
import type { SensitivityResult } from "../../../studies/sensitivity/sensitivity.js";
import { ESTIMATOR_STYLES } from "../../palette.js";

export const methodName = (id: EstimatorId): string => ESTIMATOR_STYLES[id].name.toLowerCase();

export const inputAt = (point: SensitivityPoint, id: EstimatorId, input: string): InputSensitivity | undefined =>
  point.estimators[id]?.inputs[input];

/** An input's name for a sentence. */
export function inputLabel({ inputs }: SensitivityResult, name: string): string {
  const input = inputs.find((one) => one.name === name);
  return input?.words ?? name;
}

/** Cut to three digits, so that the printed size still meets the target. */
export function roundedDown(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Math.floor(value / unit + 1e-9) * unit;
}

export const limitText = ({ dimension }: SensitivityInput, size: number): string =>
  quantityText(dimension, roundedDown(size));
