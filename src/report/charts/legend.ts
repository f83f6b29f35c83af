import { sum } from "simple-statistics";
import { largest, recordOf } from "../../base/lists.js";
import type { Style } from "../plot.js";
import type { Spec } from "./spec.js";
import type { LegendLayout, Theme } from "./theme.js";

/** The channel that colours marks by the name in `field`, with its legend. `symbols` are further legend properties. */
export function colorChannel(
  theme: Theme,
  field: string,
  styles: Style[],
  symbols: Spec = {},
  layoutOnScreen?: LegendLayout,
): Spec {
  const names = styles.map(({ name }) => name);
  return {
    field,
    type: "nominal",
    scale: { domain: names, range: styles.map(({ color }) => color) },
    legend: { title: null, ...theme.legendLayout(names, layoutOnScreen), ...symbols },
  };
}

/** Styles from colours by name. */
export const namedColors = (colors: Record<string, string>): Style[] =>
  Object.entries(colors).map(([name, color]) => ({ name, color }));

/** Each symbol as a path within ±1. */
const SYMBOLS = {
  line: "M-1,0H1",
  area: "M-0.42,-0.42H0.42V0.42H-0.42Z",
  mark: "M-0.3,0.25H0.3L0,-0.3Z",
};

/** What a curve without a label carries in print, where colour does not tell it from the others. */
export const CURVE_MARKERS = [
  "M-0.2,0A0.2,0.2 0 0 1 0.2,0A0.2,0.2 0 0 1 -0.2,0Z",
  "M-0.17,-0.17H0.17V0.17H-0.17Z",
  "M-0.22,0.17H0.22L0,-0.22Z",
  "M-0.22,-0.22L0.22,0.22M-0.22,0.22L0.22,-0.22",
  "M-0.25,0L0,-0.25L0.25,0L0,0.25Z",
  "M-0.22,-0.17H0.22L0,0.22Z",
  "M0,-0.3V0.3",
  "M-0.17,-0.22V0.22L0.22,0Z",
  "M0.17,-0.22V0.22L-0.22,0Z",
];

export interface LegendEntry extends Pick<Style, "name" | "color" | "dash" | "thin"> {
  symbol: keyof typeof SYMBOLS;
  /** One of `CURVE_MARKERS`, drawn on the line. */
  marker?: string;
}

/** How many characters fit across a legend on a screen, and how many an entry's symbol and gaps take. */
const ROW = { characters: 86, symbol: 7 };

/** For the chart around `legendLayers`. Vega-Lite joins the channels in one legend only if all are resolved alike. */
export const OWN_LEGEND_SCALES = {
  scale: recordOf(["stroke", "fill", "shape", "strokeDash", "strokeWidth"], () => "independent"),
};

/** A layer that draws nothing, and holds one legend for curves, shaded areas and marks alike. */
export function legendLayers(theme: Theme, entries: LegendEntry[]): Spec[] {
  if (entries.length === 0) return [];
  const domain = entries.map(({ name }) => name);
  const inOneRow = sum(domain.map(({ length }) => length + ROW.symbol)) <= ROW.characters;
  const longest = largest(domain.map(({ length }) => length));
  const columns = inOneRow ? domain.length : Math.max(1, Math.floor(ROW.characters / (longest + ROW.symbol)));
  const { symbolSize, clipHeight } = theme.legendSymbols.curve;
  const legend = {
    title: null,
    ...theme.legendLayout(domain, { columns, labelLimit: 500 }),
    symbolSize,
    clipHeight,
    symbolOpacity: 1,
  };
  const channel = (of: (entry: LegendEntry) => unknown): Spec => ({
    field: "entry",
    type: "nominal",
    scale: { type: "ordinal", domain, range: entries.map(of) },
    legend,
  });
  return [
    {
      data: { values: [] },
      mark: { type: "point" },
      encoding: {
        stroke: channel(({ color }) => color),
        fill: channel(({ color }) => color),
        shape: channel(({ symbol, marker = "" }) => SYMBOLS[symbol] + marker),
        strokeDash: channel(({ dash }) => theme.dashes[dash ?? "solid"]),
        strokeWidth: {
          ...channel(({ thin, symbol }) => theme.strokeWidth(thin || symbol !== "line" ? 1.3 : 2.4)),
          type: "ordinal",
        },
      },
    },
  ];
}
