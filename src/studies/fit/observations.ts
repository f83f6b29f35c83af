/** The quoted γ and Zo, which a report lays the fitted model over. */

import { rootMeanSquare } from "simple-statistics";
import { recordOf } from "../../base/lists.js";
import type { LineConstants } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs } from "../../math/complex.js";
import { NORMAL_95 } from "../../math/coverage.js";
import type { QuotedValues } from "../../measurement/line/quoted-point.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";

export const FITTED_QUANTITIES = ["alpha", "beta", "zoRe", "zoIm"] as const;
export type FittedQuantity = (typeof FITTED_QUANTITIES)[number];

export const PLACE_OF = {
  alpha: ["gamma", "re"],
  beta: ["gamma", "im"],
  zoRe: ["zo", "re"],
  zoIm: ["zo", "im"],
} as const;

export interface Measured {
  value: Complex;
  /** The 95 % interval. */
  interval: ComplexInterval;
}

/** Each is null where it is not trusted. */
export type MeasuredConstants = { frequency: number } & Record<"gamma" | "zo", Measured | null>;

export function trustedConstantsOf({
  frequency,
  gamma,
  gammaInterval,
  gammaReason,
  zo,
  zoInterval,
  zoReason,
}: QuotedValues): MeasuredConstants {
  return {
    frequency,
    gamma: !gammaReason && gamma && gammaInterval ? { value: gamma, interval: gammaInterval } : null,
    zo: !zoReason && zo && zoInterval ? { value: zo, interval: zoInterval } : null,
  };
}

export interface Datum {
  quantity: FittedQuantity;
  /** The index of its frequency. */
  at: number;
  value: number;
  sigma: number;
}

/** As a fraction of |γ| or |Zo|. Exact data have no uncertainty to divide a residual by. */
const MIN_RELATIVE_SIGMA = 1e-6;

/** By quantity, and then by rising frequency. */
export function dataOf(points: MeasuredConstants[]): Datum[] {
  return FITTED_QUANTITIES.flatMap((quantity) =>
    points.flatMap((point, at) => {
      const [which, part] = PLACE_OF[quantity];
      const measured = point[which];
      if (!measured) return [];
      const [low, high] = measured.interval[part];
      const sigma = Math.hypot((high - low) / (2 * NORMAL_95), MIN_RELATIVE_SIGMA * abs(measured.value));
      return [{ quantity, at, value: measured.value[part], sigma }];
    }),
  );
}

/** The model minus the measurement, in sigmas. */
export const residualsOf = (data: Datum[], model: LineConstants[]): number[] =>
  data.map(
    ({ quantity, at, value, sigma }) => (model[at][PLACE_OF[quantity][0]][PLACE_OF[quantity][1]] - value) / sigma,
  );

/** Each quantity's RMS residual, in half-widths of its 95 % interval. */
export function misfitsOf(
  points: MeasuredConstants[],
  model: LineConstants[],
): Partial<Record<FittedQuantity, number>> {
  const data = dataOf(points);
  const residuals = residualsOf(data, model);
  return recordOf(
    [...new Set(data.map(({ quantity }) => quantity))],
    (quantity) => rootMeanSquare(residuals.filter((_, at) => data[at].quantity === quantity)) / NORMAL_95,
  );
}
