import { indices, maxBy, minBy } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import { drawnSeries, isDrawable, type Plot, type Series, withoutSpikes, xRange, yRange } from "../plot.js";
import type { Chart, Figure, Spec } from "../presenter.js";
import { channel, inAxisUnits, tooltipField, zoom } from "./axes.js";
import { chartSize } from "./layout.js";
import { colorChannel } from "./legend.js";
import type { Theme } from "./theme.js";
import type { View } from "./view.js";

const MAX_POINTS = 1600;

/** Thins a long series to the lowest and the highest point of each group of neighbours, so that no peak is lost. */
function pointsToDraw({ y }: Series): number[] {
  const width = Math.ceil((2 * y.length) / MAX_POINTS);
  if (y.length <= MAX_POINTS) return indices(y.length);
  const kept = indices(Math.ceil(y.length / width)).flatMap((groupIndex) => {
    const group = indices(Math.min(width, y.length - groupIndex * width)).map((at) => groupIndex * width + at);
    return [minBy(group, (at) => y[at] ?? Infinity), maxBy(group, (at) => y[at] ?? -Infinity)].sort((a, b) => a - b);
  });
  return [...new Set(kept)];
}

/** The colour and dash channels of the curves, which share one legend. */
function styleChannels(theme: Theme, all: Series[]): Record<"color" | "strokeDash", Spec | undefined> {
  const mainFirst = all
    .map((one) => ({ ...one, name: oneLine(one.name) }))
    .sort((a, b) => Number(a.thin ?? false) - Number(b.thin ?? false));
  const styles = [...new Map(mainFirst.map((style) => [style.name, style])).values()];
  const isStack = all.some(({ solid }) => solid);
  const domain = styles.map(({ name }) => name);
  const longest = Math.max(...domain.map((name) => name.length));
  const columns = Math.max(1, Math.min(5, Math.floor(80 / (longest + 7))));
  const symbols = { ...theme.legendSymbols[isStack ? "layer" : "curve"], symbolOpacity: 1 };
  const color = colorChannel(theme, "series", styles, symbols, { columns });
  return { color, strokeDash: isStack ? undefined : { ...color, scale: { domain, range: theme.dashes(styles) } } };
}

const [SHADE_COLOR, MARK_COLOR, INTERVAL_OPACITY] = ["#e4e4e4", "#555555", 0.22];

const MAX_NAMED_INTERVALS = 2;

/** The colour that a translucent interval has over white, for its legend entry. */
const tinted = (hex: string): string =>
  `#${[1, 3, 5].map((at) => Math.round(255 - INTERVAL_OPACITY * (255 - Number.parseInt(hex.slice(at, at + 2), 16))).toString(16)).join("")}`;

/** The shaded frequency bands, with one legend for them and for the curves' intervals. */
function shadingLayers(theme: Theme, plot: Plot, series: Series[], x: Spec): Spec[] {
  const withIntervals = series.filter(({ low, solid }) => !solid && low?.some((value) => isDrawable(plot.y, value)));
  const intervals =
    withIntervals.length > MAX_NAMED_INTERVALS
      ? [["95 % intervals, in the curves' colours", tinted(MARK_COLOR)]]
      : withIntervals.map(({ name, intervalName, color }) => [
          oneLine(intervalName ?? (withIntervals.length > 1 ? `${name}, 95 % interval` : "95 % interval")),
          tinted(color),
        ]);
  const { name = "", bands: shadedBands = [] } = plot.shades ?? {};
  const entries = [...intervals, ...(shadedBands.length > 0 ? [[name, SHADE_COLOR]] : [])];
  if (entries.length === 0) return [];
  const styles = entries.map(([label, color]) => ({ name: label, color }));
  const symbols = { symbolType: "square", symbolStrokeWidth: 0 };
  const fill = colorChannel(theme, "shade", styles, symbols, { columns: 2, labelLimit: 500 });
  return [
    {
      data: {
        values: shadedBands.map(({ from, to }) => ({
          x: inAxisUnits(plot.x, from),
          to: inAxisUnits(plot.x, to),
          shade: name,
        })),
      },
      // A band of one frequency has no width, so only its outline makes it visible.
      mark: { type: "rect", clip: true, stroke: SHADE_COLOR, strokeWidth: theme.strokeWidth(1) },
      encoding: { x, x2: { field: "to" }, fill },
    },
  ];
}

function lineSpec(plot: Plot, view: View): Spec {
  const { theme } = view;
  const { marks } = plot;
  const series = drawnSeries(plot);
  const [x, y] = [channel(view, "x", plot.x, xRange(plot)), channel(view, "y", plot.y, yRange(plot))];
  const onY = (value: number | null | undefined): number | null =>
    isDrawable(plot.y, value) ? inAxisUnits(plot.y, value) : null;
  const values = series.flatMap((one, order) =>
    pointsToDraw(one).map((at) => ({
      series: oneLine(one.name),
      x: inAxisUnits(plot.x, one.x[at]),
      y: onY(one.y[at]),
      order,
      ...(one.low && one.high ? { low: onY(one.low[at]), high: onY(one.high[at]) } : {}),
    })),
  );
  const { color, strokeDash } = styleChannels(theme, series);
  const hasIntervals = series.some(({ low }) => low);
  const layer = shadingLayers(theme, plot, series, x);
  for (const [index, one] of series.entries()) {
    if (!one.low) continue;
    layer.push({
      transform: [{ filter: `datum.order === ${index}` }],
      mark: { type: "area", clip: true, fillOpacity: one.solid ? 1 : INTERVAL_OPACITY, opacity: 1, color: one.color },
      encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" } },
    });
  }
  // The marks stand on the x axis, where they hide no curve.
  const [left, right] = xRange(plot);
  const marked = (marks?.at ?? []).filter((at) => at >= left && at <= right);
  if (marks && marked.length > 0) {
    layer.push({
      data: { values: marked.map((at) => ({ x: inAxisUnits(plot.x, at), mark: marks.name })) },
      mark: {
        type: "point",
        clip: true,
        filled: true,
        color: MARK_COLOR,
        size: theme.markerSize(70),
        opacity: 1,
        y: "height",
        yOffset: -3,
      },
      encoding: {
        x,
        shape: {
          field: "mark",
          type: "nominal",
          scale: { domain: [marks.name], range: ["triangle-up"] },
          legend: { title: null, ...theme.legendLayout([marks.name]), symbolFillColor: MARK_COLOR },
        },
      },
    });
  }
  // One layer for each series draws them in the order given.
  for (const [index, one] of series.entries()) {
    layer.push({
      ...(index === 0 ? { params: zoom() } : {}),
      transform: [{ filter: `datum.order === ${index}` }],
      mark: {
        type: "line",
        clip: true,
        strokeWidth: theme.strokeWidth(one.solid ? 0 : one.thin ? 1.2 : 2.2),
        strokeJoin: "round",
      },
      encoding: { x, y, color, strokeDash },
    });
  }
  const names = [...new Set(series.map(({ name }) => name))];
  for (const [index, one] of series.entries()) {
    const alternatingDashes = {
      strokeDash: [14, 14 * (names.length - 1)],
      strokeDashOffset: -14 * names.indexOf(one.name),
    };
    if (plot.interleave) {
      layer.push({
        transform: [{ filter: `datum.order === ${index}` }],
        mark: { type: "line", clip: true, strokeWidth: theme.strokeWidth(3), color: one.color, ...alternatingDashes },
        encoding: { x, y },
      });
    }
    const at = Math.floor(0.7 * one.x.length);
    if (one.label) {
      layer.push({
        data: { values: [{ x: inAxisUnits(plot.x, one.x[at]), y: onY(one.y[at]) }] },
        mark: { type: "text", clip: true, text: one.label, dx: -12, dy: -14, fontSize: theme.fontSize(14) },
        encoding: { x, y },
      });
    }
  }
  if (series.length === 0)
    layer.push({
      data: { values: [{}] },
      mark: { type: "text", text: "Every value is zero or undefined.", fontSize: theme.fontSize(13) },
    });
  else if (series.every((one) => one.x.length <= 16))
    layer.push({
      mark: { type: "circle", clip: true, size: theme.markerSize(30), opacity: 1 },
      encoding: { x, y, color },
    });
  const tooltip = [
    { field: "series", title: "Curve" },
    tooltipField("x", plot.x.title),
    tooltipField("y", plot.y.title),
    ...(hasIntervals ? [tooltipField("low", "2.5 %"), tooltipField("high", "97.5 %")] : []),
  ];
  // A thin line is hard to point at, so large invisible circles carry the tooltips.
  if (view.interactive)
    layer.push({ mark: { type: "circle", clip: true, size: 120, opacity: 0 }, encoding: { x, y, tooltip } });
  return { ...chartSize(theme), data: { values }, layer };
}

export const lineChart = (plot: Plot): Chart => ({
  axes: { x: plot.x, y: plot.y },
  chart: (view) => lineSpec(plot, view),
});

export const lineFigure = (id: string, title: string, caption: string, plot: Plot): Figure => ({
  id,
  title,
  caption,
  ...lineChart(plot),
  plot,
});

/** For a linear axis that a spike would flatten. */
export function spikyFigure(id: string, title: string, caption: string, whole: Plot): Figure {
  const { plot, note } = withoutSpikes(whole);
  return lineFigure(id, title, caption + note, plot);
}
