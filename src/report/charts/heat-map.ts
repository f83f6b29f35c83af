import { quantile } from "simple-statistics";
import { largest, smallest } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import type { Axis } from "../plot.js";
import type { Chart, Spec } from "../presenter.js";
import { channel, inAxisUnits, logTicks, tooltipField, zoom } from "./axes.js";
import { chartSize } from "./layout.js";
import { colorChannel, namedColors } from "./legend.js";
import type { Theme } from "./theme.js";
import type { AxisKey, View } from "./view.js";

export type Span = [number, number];

export interface Tile<V> {
  x: Span;
  y: Span;
  value: V;
}

/** The extent of each value's tile along an axis. It reaches halfway to the neighbouring values. */
export function spansOf(values: number[], log = false): Span[] {
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const sorted = [...new Set(values)].sort((a, b) => a - b).map((value) => to(value));
  const ranks = new Map(sorted.map((value, rank) => [value, rank]));
  return values.map((value) => {
    const [position, rank] = [to(value), ranks.get(to(value)) as number];
    const [below, above] = [position - sorted[rank - 1], sorted[rank + 1] - position];
    const widthIfAlone = 0.1 * Math.abs(position) || 1;
    return [
      from(position - (below || above || widthIfAlone) / 2),
      from(position + (above || below || widthIfAlone) / 2),
    ];
  });
}

/** Layers to draw over a map, given its two position channels. */
export type Overlay = (x: Spec, y: Spec, theme: Theme) => Spec[];

/** How a tile's value becomes its colour and its tooltip. */
interface Coloring {
  color(theme: Theme): Spec;
  tooltip: Spec;
  transform?: Spec[];
}

function tileChart<V>(tiles: Tile<V>[], axes: Record<AxisKey, Axis>, coloring: Coloring, overlay: Overlay): Chart {
  const extent = (key: AxisKey): Span => [
    smallest(tiles.map((tile) => tile[key][0])),
    largest(tiles.map((tile) => tile[key][1])),
  ];
  const values = tiles.map((tile) => ({
    x: inAxisUnits(axes.x, tile.x[0]),
    x2: inAxisUnits(axes.x, tile.x[1]),
    y: inAxisUnits(axes.y, tile.y[0]),
    y2: inAxisUnits(axes.y, tile.y[1]),
    value: tile.value,
  }));
  const chart = (view: View): Spec => {
    const [x, y] = (["x", "y"] as const).map((key) => channel(view, key, axes[key], extent(key)));
    const base = {
      data: { values },
      params: zoom(),
      // A little overlap closes the hairlines between tiles.
      mark: { type: "rect", clip: true, x2Offset: 0.7, y2Offset: -0.7, aria: false },
      encoding: {
        x,
        y,
        x2: { field: "x2" },
        y2: { field: "y2" },
        color: coloring.color(view.theme),
        tooltip: [
          tooltipField("x", `From ${axes.x.title}`),
          tooltipField("y", `From ${axes.y.title}`),
          coloring.tooltip,
        ],
      },
      ...(coloring.transform ? { transform: coloring.transform } : {}),
    };
    return { ...chartSize(view.theme), layer: [base, ...overlay(x, y, view.theme)] };
  };
  return { axes: { x: axes.x, y: axes.y }, chart };
}

/**
 * Tiles coloured on a log scale. The scale ends at the 98th percentile, so that one spike does not flatten the rest, and
 * null gets the top colour. With an `exponent`, the colour is instead linear in that power of the value.
 */
export function heatMap(
  tiles: Tile<number | null>[],
  axes: Record<"x" | "y" | "value", Axis>,
  overlay: Overlay = () => [],
  exponent?: number,
): Chart {
  const known = tiles.flatMap(({ value }) => (value && value > 0 ? [inAxisUnits(axes.value, value)] : []));
  const low = known.length > 0 ? smallest(known) : 1;
  const high = Math.max(1.5 * low, known.length > 0 ? quantile(known, 0.98) : 0);
  const legend = (theme: Theme): Spec => ({
    type: "gradient",
    title: oneLine(axes.value.title),
    ...theme.legendSymbols.gradient,
  });
  const color = (theme: Theme): Spec =>
    exponent
      ? {
          field: "power",
          type: "quantitative",
          scale: {
            domain: [low ** exponent, high ** exponent],
            scheme: "viridis",
            clamp: true,
            nice: false,
            zero: false,
          },
          legend: {
            ...legend(theme),
            values: logTicks(low, Math.min(high, 2.2 * low)).map((tick) => tick ** exponent),
            labelExpr: `format(pow(datum.value, ${1 / exponent}), '.3~r')`,
          },
        }
      : {
          field: "value",
          type: "quantitative",
          scale: { type: "log", domain: [low, high], scheme: "viridis", clamp: true, nice: false },
          legend: { ...legend(theme), values: logTicks(low, high), format: ".4~g" },
        };
  const scaled = tiles.map((tile) => ({
    ...tile,
    value: tile.value === null ? high : Math.max(low, inAxisUnits(axes.value, tile.value)),
  }));
  const transform = exponent ? [{ calculate: `pow(datum.value, ${exponent})`, as: "power" }] : undefined;
  return tileChart(scaled, axes, { color, tooltip: tooltipField("value", axes.value.title), transform }, overlay);
}

export function categoryMap(
  tiles: Tile<string>[],
  axes: Record<"x" | "y", Axis>,
  colors: Record<string, string>,
  overlay: Overlay,
): Chart {
  // Neighbours of one category merge, which keeps the figure small.
  const merged: Tile<string>[] = [];
  for (const tile of tiles) {
    const last = merged.at(-1);
    if (last?.value === tile.value && last.y[0] === tile.y[0]) last.x = [last.x[0], tile.x[1]];
    else merged.push({ ...tile });
  }
  const symbols = { symbolType: "square", symbolStrokeColor: "#777777", symbolStrokeWidth: 0.5 };
  const color = (theme: Theme): Spec => colorChannel(theme, "value", namedColors(colors), symbols);
  return tileChart(merged, axes, { color, tooltip: { field: "value", title: "Verdict" } }, overlay);
}
