/**
 * How charts look on a screen and in a journal. A chart states its sizes as they are on a screen, in pixels, and the
 * theme converts them. In print one unit is one point.
 */

import { largest } from "../../base/lists.js";
import type { FigureSize, PrintSize } from "../figure-sizes.js";
import { POINTS_PER_INCH, PRINT_SIZES } from "../print.js";
import type { Spec } from "./spec.js";

/** Whether a y axis is labelled with numbers or with names, which need more room. */
export type AxisLabels = "numbers" | "names";

export interface LegendLayout {
  columns?: number;
  /** A wider label is cut short. */
  labelLimit?: number;
}

export interface Theme {
  /** A journal sets the title in its caption, so print has none. */
  hasTitle: boolean;
  /** The Vega-Lite properties that set the width of a chart of one panel. */
  width: Spec;
  height(onScreen: number): number;
  fontSize(onScreen: number): number;
  strokeWidth(onScreen: number): number;
  /** A marker's size is its area. */
  markerSize(onScreen: number): number;
  /** The pattern of each kind of line. */
  dashes: Record<"solid" | "dash" | "dot", number[]>;
  /** The least width that a plot is drawn at, for placing labels in it. */
  plotWidth: number;
  /** The shapes that tell sets of points, and curves without a label, apart where colour alone must not. */
  markerShapes?: string[];
  ticks: { tickCount: number; labelOverlap?: boolean };
  /** How a legend with these entries is divided into columns. */
  legendLayout(names: string[], onScreen?: LegendLayout): LegendLayout;
  /** The legend's sample of a curve, and of a colour scale. */
  legendSymbols: Record<"curve" | "gradient", Spec>;
  panels: {
    /** Whether panels stand above each other, rather than side by side. */
    stacked: boolean;
    width(onScreen: number, count: number, labels: AxisLabels): number;
    spacing(onScreen: number): number;
    /** A longer name on a y axis is cut short. */
    nameWidth: number;
  };
  /** Padding and gaps, as parts of Vega-Lite's `config`. */
  spacing: { padding: number; axis: Spec; legend: Spec };
}

const unchanged = (onScreen: number): number => onScreen;

const SCREEN: Theme = {
  hasTitle: true,
  width: { width: 640 },
  height: unchanged,
  fontSize: unchanged,
  strokeWidth: unchanged,
  markerSize: unchanged,
  dashes: { solid: [1, 0], dash: [6, 4], dot: [2, 3] },
  plotWidth: 420,
  ticks: { tickCount: 8 },
  legendLayout: (_, onScreen) => ({ ...onScreen }),
  legendSymbols: {
    curve: { symbolType: "stroke", symbolSize: 500, symbolStrokeWidth: 2.5, clipHeight: 15 },
    gradient: { gradientLength: 320 },
  },
  panels: { stacked: false, width: unchanged, spacing: unchanged, nameWidth: 240 },
  spacing: { padding: 14, axis: { titlePadding: 8 }, legend: { labelLimit: 260, titleLimit: 320, rowPadding: 4 } },
};

const PRINT_FONT_SIZE = 8;
/** The width that the labels and title of a y axis take. */
const AXIS_WIDTH: Record<AxisLabels, number> = { numbers: 52, names: 140 };
/** The width of a legend entry's symbol and gaps, and of each character of its text. */
const LEGEND_WIDTH = { symbol: 32, character: 4.4 };
/** The room beside a panel or a legend's text, for padding and for what overhangs. */
const SIDE_MARGIN = 14;
/** A chart that is taller than this on a screen is a list of many rows, and would be illegible at a fixed height. */
const TALL_CHART = 400;

function printTheme(
  size: PrintSize,
  { plotHeight, tickCount, stacked }: { plotHeight: number; tickCount: number; stacked: boolean },
): Theme {
  const width = POINTS_PER_INCH * PRINT_SIZES[size].inches;
  const plotWidth = width - AXIS_WIDTH.numbers;
  return {
    hasTitle: false,
    width: { width, autosize: { type: "fit-x", contains: "padding" } },
    height: (onScreen) => Math.round(Math.min(0.7 * onScreen, onScreen > TALL_CHART ? Infinity : plotHeight)),
    fontSize: () => PRINT_FONT_SIZE,
    strokeWidth: (onScreen) => 0.55 * onScreen,
    markerSize: (onScreen) => onScreen / 2,
    dashes: { solid: [1, 0], dash: [4, 2], dot: [1.2, 1.6] },
    plotWidth,
    markerShapes: ["circle", "cross", "triangle-up", "square"],
    ticks: { tickCount, labelOverlap: true },
    legendLayout(names) {
      const entry = LEGEND_WIDTH.symbol + LEGEND_WIDTH.character * largest([1, ...names.map(({ length }) => length)]);
      return { columns: Math.max(1, Math.floor(plotWidth / entry)) };
    },
    legendSymbols: {
      curve: { symbolType: "stroke", symbolSize: 520, symbolStrokeWidth: 1.2, clipHeight: 9 },
      gradient: { gradientLength: 0.8 * plotWidth, gradientThickness: 8, labelOverlap: true },
    },
    panels: {
      stacked,
      // Vega-Lite cannot fit several panels to a width, so the room for their axes is subtracted here.
      width: (_, count, labels) =>
        (stacked ? width - AXIS_WIDTH[labels] : (plotWidth - AXIS_WIDTH[labels]) / count) - SIDE_MARGIN,
      spacing: () => 8,
      nameWidth: AXIS_WIDTH.names - 10,
    },
    spacing: {
      padding: 3,
      axis: { titlePadding: 4, tickSize: 3 },
      legend: {
        labelLimit: plotWidth - SIDE_MARGIN,
        titleLimit: plotWidth,
        offset: 6,
        rowPadding: 1,
        columnPadding: 6,
        symbolSize: 50,
      },
    },
  };
}

export const THEMES: Record<FigureSize, Theme> = {
  screen: SCREEN,
  page: printTheme("page", { plotHeight: 200, tickCount: 8, stacked: false }),
  column: printTheme("column", { plotHeight: 135, tickCount: 5, stacked: true }),
};
