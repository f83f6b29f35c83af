/** A chart's numeric axes: scales, ticks, tooltips and zoom. */

import { oneLine } from "../../base/text.js";
import { toDigits } from "../../math/digits.js";
import type { Axis } from "../plot.js";
import type { Spec } from "./spec.js";
import type { AxisKey, AxisRange, View } from "./view.js";

export const zoom = (name = "zoom"): Spec[] => [{ name, select: "interval", bind: "scales" }];

/** A value in the unit that its axis displays. Rounding to seven digits cannot be seen, and keeps the page small. */
export const inAxisUnits = (axis: Axis, value: number): number => toDigits(value / (axis.factor ?? 1), 7);

/** Round values for a log axis: every 1, 2 and 5 over a short range, and decades over a long one. */
export function logTicks(low: number, high: number): number[] {
  const decades = Math.log10(high / low);
  const digits =
    decades > 3.2
      ? [1]
      : decades > 1.4
        ? [1, 2, 5]
        : decades > 0.7
          ? [1, 1.5, 2, 3, 5, 7]
          : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += Math.ceil(decades / 9) || 1) {
    ticks.push(...digits.map((digit) => Number(`${digit}e${power}`)));
  }
  return ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

const NUMBER_LABEL =
  "datum.value !== 0 && (abs(datum.value) < 1e-4 || abs(datum.value) >= 1e6) ? format(datum.value, '.6~e') : format(datum.value, '.9~r')";

/** The Vega-Lite channel for the data's field `x` or `y`. It spans `range`, unless the user has asked for another. */
export function channel({ theme, ranges }: View, key: AxisKey, axis: Axis, range: AxisRange): Spec {
  const domain = (ranges[key] ?? range).map((end) => inAxisUnits(axis, end));
  const ticks = axis.log ? logTicks(domain[0], domain[1]) : [];
  return {
    field: key,
    type: "quantitative",
    scale: { type: axis.log ? "log" : "linear", domain, nice: false, ...(axis.log ? {} : { zero: false }) },
    axis: {
      title: oneLine(axis.title),
      labelExpr: NUMBER_LABEL,
      ...(ticks.length > 1 ? { values: ticks } : { ...theme.ticks, ...(axis.whole ? { tickMinStep: 1 } : {}) }),
    },
  };
}

export const tooltipField = (field: string, title: string): Spec => ({
  field,
  type: "quantitative",
  title: oneLine(title),
  format: ".5~g",
});
