/** A line plot as plain data, which both Vega-Lite and the terminal draw. */

import { quantile } from "simple-statistics";
import type { Band } from "../base/bands.js";
import { isPresent, largest, smallest } from "../base/lists.js";
import { oneLine, prefixFor } from "../base/text.js";

export interface Axis {
  /** Includes the unit, as in "Frequency (GHz)". */
  title: string;
  log?: boolean;
  /** Whether only whole numbers make sense. */
  whole?: boolean;
  /** Values are divided by this for display. */
  factor?: number;
  /** The range to show, before division by `factor`. */
  domain?: [number, number];
}

export interface Style {
  name: string;
  color: string;
  /**
   * The same on a screen and in print. A dashed curve is a reference to compare with: a true value, a prediction or a
   * limit. A dotted one is not trusted. Every other curve is solid.
   */
  dash?: "dash" | "dot";
  /** A secondary curve. */
  thin?: boolean;
}

export type Values = (number | null | undefined)[];

export interface Series extends Style {
  x: number[];
  y: Values;
  /** The ends of the 95 % interval at each point. */
  low?: Values;
  high?: Values;
  /** The legend's name for `low` to `high`, if that is not a plain 95 % interval. */
  intervalName?: string;
  /** Whether `low` to `high` is a layer of a stacked chart, drawn in full colour. */
  solid?: boolean;
  /** Written beside the curve. */
  label?: string;
}

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Values to mark on the x axis. */
  marks?: { name: string; at: number[] };
  /** For curves that may coincide: their colours alternate where they overlap. */
  interleave?: boolean;
  /** Frequency bands to shade in grey. */
  shades?: { name: string; bands: Band[] };
}

/** Errors under this are rounding errors, and would stretch a log axis over empty decades. */
export const NEGLIGIBLE = 1e-11;
export const aboveRounding = (value: number | null | undefined): number | null =>
  isPresent(value) && value > NEGLIGIBLE ? value : null;

/** Whether values are spaced more like a geometric than an arithmetic series. */
export function looksLogarithmic(values: number[]): boolean {
  const [low, high] = [smallest(values), largest(values)];
  const middle = values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
  return values.length > 2 && low > 0 && high > 20 * low && middle < (Math.sqrt(low * high) + (low + high) / 2) / 2;
}

export function frequencyAxis(frequencies: number[]): Axis {
  const [low, high] = [smallest(frequencies), largest(frequencies)];
  const { prefix, factor } = prefixFor(high);
  const log = looksLogarithmic(frequencies);
  return {
    title: `Frequency (${prefix}Hz)`,
    factor,
    log,
    domain: low === high ? [0.9 * low, 1.1 * high] : [log || low > high / 20 ? low : 0, high],
  };
}

export const errorAxis = (title: string): Axis => ({ title: `${title} (%)`, log: true, factor: 0.01 });
export const halfWaveMarks = (at: number[]): Plot["marks"] => ({
  name: "Half-wave point",
  at: at.length > 60 ? [] : at,
});

export const isDrawable = (axis: Axis, value: number | null | undefined): value is number =>
  isPresent(value) && Number.isFinite(value) && (!axis.log || value > 0);

/** The series to draw: those that do not lie wholly above or below the y range. */
export function drawnSeries(plot: Plot): Series[] {
  const [low, high] = plot.y.domain ?? [-Infinity, Infinity];
  return plot.series.filter(({ y }) => {
    const known = y.filter((value) => isDrawable(plot.y, value));
    return known.some((value) => value >= low) && known.some((value) => value <= high);
  });
}

/** The range of values on an axis, with a small margin, which is not zero even if all values are equal. */
function paddedRange(axis: Axis, lists: Values[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists)
    for (const value of values) {
      if (!isDrawable(axis, value)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  if (low > high) return axis.log ? [1e-3, 1] : [0, 1];
  if (axis.log) {
    const margin = Math.max(1.15, (high / low) ** 0.04);
    return [low / margin, high * margin];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin =
    high - low > 1e-9 * size && high - low > NEGLIGIBLE * (axis.factor ?? 1)
      ? 0.05 * (high - low)
      : Math.max(0.01 * size, size > NEGLIGIBLE * (axis.factor ?? 1) ? 0 : (axis.factor ?? 1));
  return [low - margin, high + margin];
}

export const xRange = ({ x, series }: Plot): [number, number] =>
  x.domain ??
  paddedRange(
    x,
    series.map((one) => one.x),
  );
export const yRange = ({ y, series }: Plot): [number, number] =>
  y.domain ??
  paddedRange(
    y,
    series.flatMap((one) => [one.y, one.low ?? [], one.high ?? []]),
  );

/** The names of the curves that the y axis cuts off. A chart says so, so that no reader takes such a curve for absent. */
export function cutOffCurves(plot: Plot, [bottom, top] = yRange(plot), [left, right] = xRange(plot)): string[] {
  const isCutOff = ({ x, y }: Series): boolean =>
    y.some(
      (value, at) => isDrawable(plot.y, value) && (value < bottom || value > top) && left <= x[at] && x[at] <= right,
    );
  return [...new Set(plot.series.filter(isCutOff).map(({ name }) => oneLine(name)))];
}

/** The curves that lie wholly above or below the scale. Only the legend can show that they exist. */
export function hiddenSeries(plot: Plot): Series[] {
  const shown = drawnSeries(plot).map(({ name }) => name);
  return plot.series.filter(({ name, y }) => !shown.includes(name) && y.some((value) => isDrawable(plot.y, value)));
}

/** Follows such a curve's name in a legend. */
export const OFF_SCALE_MARK = " (runs off the scale)";

/** Narrows a linear y axis to the bulk of each series, so that a spike does not flatten the rest. */
export function withoutSpikes(plot: Plot, bulkShare = 0.8): Plot {
  const bulk = plot.series.flatMap(({ y, low, high }) =>
    [y, low, high]
      .map((values = []) => values.filter((value) => isDrawable(plot.y, value)))
      .flatMap((values) => (values.length > 0 ? quantile(values, [(1 - bulkShare) / 2, (1 + bulkShare) / 2]) : [])),
  );
  const [low, high] = yRange(plot);
  const margin = 0.5 * (largest(bulk) - smallest(bulk));
  const domain: [number, number] = [Math.max(low, smallest(bulk) - margin), Math.min(high, largest(bulk) + margin)];
  const narrows = domain[1] - domain[0] < 0.7 * (high - low) && margin > 1e-6 * (high - low);
  return narrows ? { ...plot, y: { ...plot.y, domain } } : plot;
}
