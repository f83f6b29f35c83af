import { quantile } from "simple-statistics";
import { largest, smallest } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import type { Axis } from "../plot.js";
import type { Spec } from "../presenter.js";
import { channel, logTicks, shown, tip, zoom } from "./frame.js";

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

function tiled<V>(
  tiles: Tile<V>[],
  axes: Record<"x" | "y", Axis>,
  color: Spec,
  valueTip: Spec,
  overlay: (x: Spec, y: Spec) => Spec[],
): Spec {
  const [x, y] = (["x", "y"] as const).map((key) =>
    channel(key, axes[key], [smallest(tiles.map((tile) => tile[key][0])), largest(tiles.map((tile) => tile[key][1]))]),
  );
  const values = tiles.map((tile) => ({
    x: shown(axes.x, tile.x[0]),
    x2: shown(axes.x, tile.x[1]),
    y: shown(axes.y, tile.y[0]),
    y2: shown(axes.y, tile.y[1]),
    value: tile.value,
  }));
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
      color,
      tooltip: [tip("x", `From ${axes.x.title}`), tip("y", `From ${axes.y.title}`), valueTip],
    },
  };
  return { layer: [base, ...overlay(x, y)] };
}

/** Colour on a log scale that leaves out the top 2 %, so that one spike does not flatten the rest. Null is drawn as the top. With an `exponent`, the scale is of that power. */
export function heatMap(
  tiles: Tile<number | null>[],
  axes: Record<"x" | "y" | "value", Axis>,
  overlay: (x: Spec, y: Spec) => Spec[] = () => [],
  exponent?: number,
): Spec {
  const known = tiles.flatMap(({ value }) => (value && value > 0 ? [shown(axes.value, value)] : []));
  const low = known.length > 0 ? smallest(known) : 1;
  const high = Math.max(1.5 * low, known.length > 0 ? quantile(known, 0.98) : 0);
  const legend = { type: "gradient", title: oneLine(axes.value.title), gradientLength: 320 };
  const color = exponent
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
          ...legend,
          values: logTicks(low, Math.min(high, 2.2 * low)).map((tick) => tick ** exponent),
          labelExpr: `format(pow(datum.value, ${1 / exponent}), '.3~r')`,
        },
      }
    : {
        field: "value",
        type: "quantitative",
        scale: { type: "log", domain: [low, high], scheme: "viridis", clamp: true, nice: false },
        legend: { ...legend, values: logTicks(low, high), format: ".4~g" },
      };
  const scaled = tiles.map((tile) => ({
    ...tile,
    value: tile.value === null ? high : Math.max(low, shown(axes.value, tile.value)),
  }));
  const { layer } = tiled(scaled, axes, color, tip("value", axes.value.title), overlay) as { layer: Spec[] };
  const transform = [{ calculate: `pow(datum.value, ${exponent})`, as: "power" }];
  return { layer: exponent ? layer.with(0, { ...layer[0], transform }) : layer };
}

export function categoryMap(
  tiles: Tile<string>[],
  axes: Record<"x" | "y", Axis>,
  colors: Record<string, string>,
  overlay: (x: Spec, y: Spec) => Spec[],
): Spec {
  // Neighbours of one category merge, which keeps the figure small.
  const merged: Tile<string>[] = [];
  for (const tile of tiles) {
    const last = merged.at(-1);
    if (last?.value === tile.value && last.y[0] === tile.y[0]) last.x = [last.x[0], tile.x[1]];
    else merged.push({ ...tile });
  }
  const color = {
    field: "value",
    type: "nominal",
    scale: { domain: Object.keys(colors), range: Object.values(colors) },
    legend: { title: null, symbolType: "square", symbolStrokeColor: "#777777", symbolStrokeWidth: 0.5 },
  };
  return tiled(merged, axes, color, { field: "value", title: "Verdict" }, overlay);
}
