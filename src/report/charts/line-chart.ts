import { indices } from "../../base/lists.js";
import { oneLine } from "../../base/text.js";
import { INK, readable, tinted } from "../palette.js";
import {
  cutOffCurves,
  drawnSeries,
  hiddenSeries,
  isDrawable,
  OFF_SCALE_MARK,
  type Plot,
  type Series,
  withoutSpikes,
  xRange,
  yRange,
} from "../plot.js";
import type { Chart, Figure, Spec } from "../presenter.js";
import { channel, inAxisUnits, tooltipField, zoom } from "./axes.js";
import type { LabelPlace } from "./curve-labels.js";
import { placeLabels } from "./curve-labels.js";
import { chartSize } from "./layout.js";
import type { LegendEntry } from "./legend.js";
import { CURVE_MARKERS, legendLayers, OWN_LEGEND_SCALES } from "./legend.js";
import type { Theme } from "./theme.js";
import { along, pointsToDraw, thinnedPlot } from "./thinning.js";
import type { View } from "./view.js";

const [SHADE_COLOR, MARK_COLOR, INTERVAL_OPACITY] = ["#e4e4e4", "#555555", 0.22];

/** Up to this many curves are named beside themselves, and not in the legend. */
const MAX_LABELLED = 5;

/** The curves' own labels if any has one. Otherwise their names, where there are few curves and room for them. */
function labelsOf(
  plot: Plot,
  series: Series[],
  drawn: number[][],
  { theme, ranges }: View,
): ({ text: string } & LabelPlace)[] {
  const [width, height, fontSize] = [theme.plotWidth, chartSize(theme).height as number, theme.fontSize(12)];
  const [across, up] = [ranges.x ?? xRange(plot), ranges.y ?? yRange(plot)];
  const named = series.filter(({ dash }) => dash !== "dot");
  const areFew =
    new Set(named.map(({ name }) => name)).size <= MAX_LABELLED && !series.some(({ solid, label }) => solid || label);
  const curves = series.map((one, order) => ({
    text: areFew && named.includes(one) ? oneLine(one.name) : undefined,
    path: drawn[order].map((at) => {
      const value = one.y[at];
      return isDrawable(plot.y, value)
        ? { x: width * along(plot.x, across, one.x[at]), y: height * (1 - along(plot.y, up, value)) }
        : null;
    }),
  }));
  const marks = (plot.marks?.at ?? []).map((at) => ({
    path: [{ x: width * along(plot.x, across, at), y: height - fontSize / 2 }],
  }));
  const places = areFew ? placeLabels([...curves, ...marks], { width, height, fontSize }) : [];
  return series.map(({ label, x }, order) => {
    if (label) return { text: label, at: Math.floor(0.7 * x.length), offset: -1.2 * fontSize };
    const place = places[order];
    return {
      text: (place && curves[order].text) ?? "",
      at: place ? drawn[order][place.at] : 0,
      offset: place?.offset ?? 0,
    };
  });
}

/** One entry for each kind of interval. If several curves have it, it is grey. */
function intervalEntries(plot: Plot, series: Series[]): LegendEntry[] {
  const shaded = series.filter(({ low, solid }) => !solid && low?.some((value) => isDrawable(plot.y, value)));
  const nameOf = ({ intervalName = "95 % interval" }: Series): string => oneLine(intervalName);
  return [...new Set(shaded.map(nameOf))].map((name) => {
    const owners = shaded.filter((one) => nameOf(one) === name);
    return { name, symbol: "area", color: tinted(owners.length > 1 ? MARK_COLOR : owners[0].color, INTERVAL_OPACITY) };
  });
}

function shadeLayers(theme: Theme, plot: Plot, x: Spec): Spec[] {
  const { shades } = plot;
  if (!shades?.bands.length) return [];
  return [
    {
      data: {
        values: shades.bands.map(({ from, to }) => ({ x: inAxisUnits(plot.x, from), to: inAxisUnits(plot.x, to) })),
      },
      // A band of one frequency has no width, so only its outline makes it visible.
      mark: { type: "rect", clip: true, fill: SHADE_COLOR, stroke: SHADE_COLOR, strokeWidth: theme.strokeWidth(1) },
      encoding: { x, x2: { field: "to" } },
    },
  ];
}

/** The marks stand on the x axis, where they hide no curve. */
function markLayers(theme: Theme, plot: Plot, marked: number[], x: Spec): Spec[] {
  if (marked.length === 0) return [];
  return [
    {
      data: { values: marked.map((at) => ({ x: inAxisUnits(plot.x, at) })) },
      mark: {
        type: "point",
        shape: "triangle-up",
        clip: true,
        filled: true,
        color: MARK_COLOR,
        size: theme.markerSize(70),
        opacity: 1,
        y: "height",
        yOffset: -3,
      },
      encoding: { x },
    },
  ];
}

/** A curve carries this many markers. */
const MARKERS_ON_A_CURVE = 4;

function lineSpec(plot: Plot, view: View): Spec {
  const { theme } = view;
  const { marks, shades } = plot;
  const series = drawnSeries(plot);
  const [x, y] = [channel(view, "x", plot.x, xRange(plot)), channel(view, "y", plot.y, yRange(plot))];
  const onY = (value: number | null | undefined): number | null =>
    isDrawable(plot.y, value) ? inAxisUnits(plot.y, value) : null;
  const pointOf = (one: Series, at: number): object => ({ x: inAxisUnits(plot.x, one.x[at]), y: onY(one.y[at]) });
  const drawn = series.map((one) => pointsToDraw(one, plot, view.ranges.x ?? xRange(plot)));
  const values = series.flatMap((one, order) => {
    const name = oneLine(one.name);
    return drawn[order].map((at) => ({
      series: name,
      x: inAxisUnits(plot.x, one.x[at]),
      y: onY(one.y[at]),
      order,
      ...(one.low && one.high ? { low: onY(one.low[at]), high: onY(one.high[at]) } : {}),
    }));
  });
  const rowsOf = (order: number): Spec => ({ transform: [{ filter: `datum.order === ${order}` }] });
  const styles = [...new Map(series.map((one) => [oneLine(one.name), one])).entries()];
  const color = {
    field: "series",
    type: "nominal",
    scale: { domain: styles.map(([name]) => name), range: styles.map(([, style]) => style.color) },
    legend: null,
  };

  const labels = labelsOf(plot, series, drawn, view);
  const cutOff = cutOffCurves(plot, view.ranges.y, view.ranges.x);
  const inLegend = styles
    .filter(([name]) => cutOff.includes(name) || !labels.some(({ text }) => text === name))
    .sort(([, a], [, b]) => Number(a.thin ?? false) - Number(b.thin ?? false));
  const withMarkers = theme.markerShapes ? inLegend.filter(([, { solid, dash }]) => !solid && dash !== "dot") : [];
  const markerOf = (name: string): string | undefined =>
    withMarkers.length > 1
      ? CURVE_MARKERS[withMarkers.findIndex(([other]) => other === name) % CURVE_MARKERS.length]
      : undefined;
  const [left, right] = xRange(plot);
  const marked = (marks?.at ?? []).filter((at) => at >= left && at <= right);
  const entries: LegendEntry[] = [
    ...inLegend.map(
      ([name, style]): LegendEntry => ({
        ...style,
        name: cutOff.includes(name) ? name + OFF_SCALE_MARK : name,
        symbol: style.solid ? "area" : "line",
        marker: markerOf(name),
      }),
    ),
    ...hiddenSeries(plot).map(
      ({ name, color, dash, thin }): LegendEntry => ({
        name: oneLine(name) + OFF_SCALE_MARK,
        color,
        dash,
        thin,
        symbol: "line",
      }),
    ),
    ...intervalEntries(plot, series),
    ...(shades?.bands.length ? [{ name: shades.name, color: SHADE_COLOR, symbol: "area" as const }] : []),
    ...(marks && marked.length > 0 ? [{ name: marks.name, color: MARK_COLOR, symbol: "mark" as const }] : []),
  ];

  const layer = shadeLayers(theme, plot, x);
  for (const [order, one] of series.entries())
    if (one.low)
      layer.push({
        ...rowsOf(order),
        mark: { type: "area", clip: true, fillOpacity: one.solid ? 1 : INTERVAL_OPACITY, opacity: 1, color: one.color },
        encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" } },
      });
  layer.push(...markLayers(theme, plot, marked, x));
  // One layer for each series draws them in the order given.
  for (const [order, one] of series.entries())
    layer.push({
      ...(order === 0 ? { params: zoom() } : {}),
      ...rowsOf(order),
      mark: {
        type: "line",
        clip: true,
        strokeWidth: theme.strokeWidth(one.solid ? 0 : one.thin ? 1.2 : 2.2),
        strokeJoin: "round",
        // A solid curve gets no pattern at all. A rasterizer would cut it into dashes even if they had no gaps.
        ...(one.dash ? { strokeDash: theme.dashes[one.dash] } : {}),
      },
      encoding: { x, y, color },
    });
  for (const [order, one] of series.entries()) {
    const turn = styles.findIndex(([name]) => name === oneLine(one.name));
    // The colours of curves that coincide alternate along them, and together make one solid line.
    const alternating = { strokeDash: [14, 14 * (styles.length - 1)], strokeDashOffset: -14 * turn };
    if (plot.interleave)
      layer.push({
        ...rowsOf(order),
        mark: { type: "line", clip: true, strokeWidth: theme.strokeWidth(3), color: one.color, ...alternating },
        encoding: { x, y },
      });
    const shape = markerOf(oneLine(one.name));
    const places = indices(MARKERS_ON_A_CURVE).map(
      (step) => (step + (turn + 0.5) / styles.length) / MARKERS_ON_A_CURVE,
    );
    if (shape)
      layer.push({
        data: { values: places.map((place) => pointOf(one, Math.floor(place * one.x.length))) },
        mark: {
          type: "point",
          shape,
          clip: true,
          size: theme.legendSymbols.curve.symbolSize,
          fill: one.color,
          stroke: one.color,
          strokeWidth: theme.strokeWidth(1.3),
          opacity: 1,
        },
        encoding: { x, y },
      });
    const { text, at, offset } = labels[order];
    if (text)
      layer.push({
        data: { values: [{ ...pointOf(one, at), text }] },
        mark: {
          type: "text",
          clip: true,
          dy: offset,
          baseline: "middle",
          fontSize: theme.fontSize(12),
          color: one.label ? INK : readable(one.color),
        },
        encoding: { x, y, text: { field: "text" } },
      });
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
    ...(series.some(({ low }) => low) ? [tooltipField("low", "2.5 %"), tooltipField("high", "97.5 %")] : []),
  ];
  // A thin line is hard to point at, so large invisible circles carry the tooltips.
  if (view.interactive)
    layer.push({ mark: { type: "circle", clip: true, size: 120, opacity: 0 }, encoding: { x, y, tooltip } });
  return {
    ...chartSize(theme),
    data: { values },
    layer: [...layer, ...legendLayers(theme, entries)],
    resolve: OWN_LEGEND_SCALES,
  };
}

export function lineChart(whole: Plot): Chart & { plot: Plot } {
  const plot = thinnedPlot(whole);
  return { axes: { x: plot.x, y: plot.y }, chart: (view) => lineSpec(plot, view), plot };
}

export const lineFigure = (id: string, title: string, caption: string, plot: Plot): Figure => ({
  id,
  title,
  caption,
  ...lineChart(plot),
});

/** For a linear axis that a spike would flatten. */
export const spikyFigure = (id: string, title: string, caption: string, plot: Plot): Figure =>
  lineFigure(id, title, caption, withoutSpikes(plot));
