/** A chart needs no more points than it has pixels, as long as its peaks and its gaps survive. */

import { indices } from "../../base/lists.js";
import type { Axis, Plot, Series } from "../plot.js";
import { isDrawable, xRange } from "../plot.js";
import type { AxisRange } from "./view.js";

/** Where a value lies in a range, from 0 to 1. */
export const along = (axis: Axis, [from, to]: AxisRange, value: number): number =>
  axis.log ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);

/** A long curve is drawn in this many columns, each about as wide as the line that draws it. */
const DRAWN_COLUMNS = 250;
/** A figure keeps its curves in this many, which leaves detail for a range that the user narrows. */
const KEPT_COLUMNS = 2000;
/** A curve with no more points than this in a column, on average, is left whole. */
const MAX_PER_COLUMN = 4;

/**
 * The indices of the points to draw. Of each column these are the lowest and the highest point, the furthest ends of the
 * interval, and one without a value if there is any, so that the curve is still broken there. `shown` is the range of x
 * that the figure shows at first, which the user may have narrowed.
 */
export function pointsToDraw(
  { x, y, low, high }: Series,
  axes: Record<"x" | "y", Axis>,
  shown: AxisRange,
  columns = DRAWN_COLUMNS,
): number[] {
  if (x.length <= MAX_PER_COLUMN * columns) return indices(x.length);
  const whole: AxisRange = [x[0], x[x.length - 1]];
  const columnIn = (range: AxisRange, at: number): number =>
    Math.floor(columns * Math.max(-1 / columns, Math.min(1, along(axes.x, range, x[at]))));
  const kept = new Set([0, x.length - 1]);
  const keepFurthest = (values: Series["y"] | undefined, sign: number, first: number, end: number): void => {
    let [best, furthest] = [first, -Infinity];
    for (let at = first; values && at < end; at++) {
      const value = values[at];
      if (isDrawable(axes.y, value) && sign * value > furthest) [best, furthest] = [at, sign * value];
    }
    if (furthest > -Infinity) kept.add(best);
  };
  for (let first = 0, end = 1; first < x.length; first = end++) {
    const [ofShown, ofWhole] = [columnIn(shown, first), columnIn(whole, first)];
    const isInView = ofShown >= 0 && ofShown < columns;
    while (end < x.length && columnIn(shown, end) === ofShown && (isInView || columnIn(whole, end) === ofWhole)) end++;
    keepFurthest(y, -1, first, end);
    keepFurthest(y, 1, first, end);
    keepFurthest(low, -1, first, end);
    keepFurthest(high, 1, first, end);
    const gap = y.slice(first, end).findIndex((value) => !isDrawable(axes.y, value));
    if (gap >= 0) kept.add(first + gap);
  }
  return [...kept].sort((a, b) => a - b);
}

/** A report holds all its figures at once, and the whole curves of a long sweep would take more memory than its result. */
export function thinnedPlot(plot: Plot): Plot {
  const series = plot.series.map((one): Series => {
    const kept = pointsToDraw(one, plot, xRange(plot), KEPT_COLUMNS);
    const pick = <T>(values: T[]): T[] => kept.map((at) => values[at]);
    return kept.length === one.x.length
      ? one
      : { ...one, x: pick(one.x), y: pick(one.y), low: one.low && pick(one.low), high: one.high && pick(one.high) };
  });
  return { ...plot, series };
}
