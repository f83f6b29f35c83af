import { quantile } from "simple-statistics";
import { largest, smallest } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import type { Axis } from "../plot.js";
import type { Chart, Spec } from "../presenter.js";
import { channel, logTicks, shown, tip, zoom } from "./axes.js";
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

/** The stretch of an axis that each value stands for: halfway to its neighbours. */
export function spansOf(values: number[], log = false): Span[] {
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const sorted = [...new Set(values)].sort((a, b) => a - b).map((value) => to(value));
  const ranks = new Map(sorted.map((value, rank) => [value, rank]));
  return values.map((value) => {
    const [own, rank] = [to(value), ranks.get(to(value)) as number];
    const [below, above] = [own - sorted[rank - 1], sorted[rank + 1] - own];
    const lone = 0.1 * Math.abs(own) || 1;
    return [from(own - (below || above || lone) / 2), from(own + (above || below || lone) / 2)];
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
    x: shown(axes.x, tile.x[0]),
    x2: shown(axes.x, tile.x[1]),
    y: shown(axes.y, tile.y[0]),
    y2: shown(axes.y, tile.y[1]),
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
        tooltip: [tip("x", `From ${axes.x.title}`), tip("y", `From ${axes.y.title}`), coloring.tooltip],
      },
      ...(coloring.transform ? { transform: coloring.transform } : {}),
    };
    return { ...chartSize(view.theme), layer: [base, ...overlay(x, y, view.theme)] };
  };
  return { axes: { x: axes.x, y: axes.y }, chart };
}

/** Colour on a log scale that leaves out the top 2 %, so that one spike does not flatten the rest. Null is drawn as the top. With an `exponent`, the scale is of that power. */
export function heatMap(
  tiles: Tile<number | null>[],
  axes: Record<"x" | "y" | "value", Axis>,
  overlay: Overlay = () => [],
  exponent?: number,
): Chart {
  const known = tiles.flatMap(({ value }) => (value && value > 0 ? [shown(axes.value, value)] : []));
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
    value: tile.value === null ? high : Math.max(low, shown(axes.value, tile.value)),
  }));
  const transform = exponent ? [{ calculate: `pow(datum.value, ${exponent})`, as: "power" }] : undefined;
  return tileChart(scaled, axes, { color, tooltip: tip("value", axes.value.title), transform }, overlay);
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
