/** An extraction's curves. What is not trusted is drawn faintly, has no interval, and does not set the scale. */

import { bandsWhere } from "../../../base/bands.js";
import { isPresent } from "../../../base/lists.js";
import type { Interval } from "../../../engine/summary.js";
import type { EstimatorId } from "../../../estimators/index.js";
import type { Rlgc } from "../../../lines/line.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { ESTIMATOR_STYLES, GREY, otherStyle } from "../../palette.js";
import type { Axis, Plot, Series, Style } from "../../plot.js";
import { drawnSeries, frequencyAxis, withoutSpikes, yRange } from "../../plot.js";
import { rlgcAxis } from "../rlgc.js";
import { mainEstimatorsIn } from "../simulation.js";
import type { DoubtReader } from "./trust.js";
import { doubtOf, gammaDoubt, rlgcDoubt, zoDoubt } from "./trust.js";
import { isSingleLine } from "./values.js";

type CurveReader<V> = (point: ExtractPoint) => V | null | undefined;

export interface Curve {
  style: Style;
  /** What its doubts are about, if not the estimate that the style names. */
  subject?: string;
  value: CurveReader<number>;
  interval?: CurveReader<Interval>;
  doubt: DoubtReader;
}

const UNTRUSTED: Style = { name: "Not trusted", color: GREY, dash: "dot", thin: true };

/** The share of the trusted values that the scale is sure to hold. */
const KEPT_IN_SCALE = 0.96;

/** Ends a curve before each gap between two sweeps. */
function brokenAtGaps(points: ExtractPoint[], series: Series): Series {
  if (!points.some(({ afterGap }) => afterGap)) return series;
  const broken = <V>(values: V[], filler: (at: number) => V): V[] =>
    values.flatMap((value, at) => (points[at].afterGap ? [filler(at), value] : [value]));
  const [y, low, high] = [series.y, series.low, series.high].map((values) => values && broken(values, () => null));
  return { ...series, x: broken(series.x, (at) => series.x[at]), y: y ?? [], low, high };
}

function seriesOf({ points }: ExtractResult, { style, value, interval, doubt }: Curve): Series {
  const ends = points.map((point) => (doubt(point) ? undefined : interval?.(point)));
  const bounds = ends.some(isPresent)
    ? { low: ends.map((pair) => pair?.[0]), high: ends.map((pair) => pair?.[1]) }
    : {};
  return {
    ...style,
    x: points.map(({ frequency }) => frequency),
    y: points.map((point) => (doubt(point) ? null : value(point))),
    ...bounds,
  };
}

/** It joins the trusted curve at each end, so that a single point shows too. */
function untrustedSeries({ points }: ExtractResult, { value, doubt }: Curve): Series {
  const doubted = points.map((point) => Boolean(doubt(point)));
  const y = points.map((point, at) => (doubted[at] || doubted[at - 1] || doubted[at + 1] ? value(point) : null));
  return { ...UNTRUSTED, x: points.map(({ frequency }) => frequency), y };
}

/** `main` are the curves that set the scale. The first of them is shaded, and drawn faintly, where it is not trusted. */
export function plotOf(result: ExtractResult, y: Axis, main: Curve[], background: Curve[] = []): Plot {
  const x = frequencyAxis(result.points.map(({ frequency }) => frequency));
  const [series, faint] = [main.map((curve) => seriesOf(result, curve)), untrustedSeries(result, main[0])];
  const drawn = drawnSeries({ x, y, series });
  const trusted = drawn.some(({ thin }) => !thin) ? drawn.filter(({ thin }) => !thin) : drawn;
  const scaled = { x, y, series: trusted.length > 0 ? trusted : [faint] };
  const domain = yRange(y.log ? scaled : withoutSpikes(scaled, KEPT_IN_SCALE));
  return {
    x,
    y: { ...y, domain },
    series: [...background.map((curve) => seriesOf(result, curve)), faint, ...series].map((one) =>
      brokenAtGaps(result.points, one),
    ),
    shades: {
      name: `${main[0].subject ?? main[0].style.name} not trusted`,
      bands: bandsWhere(result.points, (point) => Boolean(main[0].doubt(point))),
    },
  };
}

const zoAxis = (part: "re" | "im"): Axis => ({ title: `${part === "re" ? "Re" : "Im"} Zo (Ω)` });

/** In the colour of the estimate that it is. */
const quotedStyle = ({ rlgcFrom }: ExtractResult, name: string): Style => ({
  ...ESTIMATOR_STYLES[rlgcFrom ?? "comparison"],
  name,
});

/** The one Zo, with its interval. */
export const zoPlot = (result: ExtractResult, part: "re" | "im"): Plot =>
  plotOf(result, zoAxis(part), [
    {
      style: quotedStyle(result, "Zo"),
      value: ({ zo }) => zo?.[part],
      interval: ({ zoInterval }) => zoInterval?.[part],
      doubt: zoDoubt,
    },
  ]);

/** Each estimator where it is trusted, and the conventional one where it is not too, for its failures. */
export function estimatorsPlot(result: ExtractResult, part: "re" | "im"): Plot {
  const curveOf = (id: EstimatorId): Curve => ({
    style: { ...ESTIMATOR_STYLES[id], thin: id !== result.rlgcFrom && id !== "comparison" },
    value: ({ estimators }) => estimators[id]?.zo?.[part],
    interval: ({ estimators }) => (id === "comparison" ? estimators[id]?.interval?.[part] : undefined),
    doubt: doubtOf(id),
  });
  const ids = mainEstimatorsIn(result.points[0].estimators).filter((id) => id !== "conventional");
  const ordered = [...ids.filter((id) => id === result.rlgcFrom), ...ids.filter((id) => id !== result.rlgcFrom)];
  const single = curveOf("conventional");
  const failing: Curve = {
    ...single,
    style: { ...single.style, name: "Conventional, not trusted", dash: "dot" },
    doubt: zoDoubt,
  };
  return plotOf(result, zoAxis(part), ordered.map(curveOf), [failing, single]);
}

export const gammaCurve = (
  result: ExtractResult,
  value: CurveReader<number>,
  interval?: CurveReader<Interval>,
): Curve => ({
  style: isSingleLine(result)
    ? { ...ESTIMATOR_STYLES.conventional, name: "Single line" }
    : otherStyle("Multiline TRL", 0),
  value,
  interval,
  subject: "γ",
  doubt: gammaDoubt,
});

export const permittivityPlot = (result: ExtractResult): Plot =>
  plotOf(result, { title: "Effective permittivity" }, [
    gammaCurve(
      result,
      ({ ereff }) => ereff?.re,
      ({ ereffInterval }) => ereffInterval?.re,
    ),
  ]);

/** With `withComparison`, the paper's own value is drawn beside it. */
export function rlgcPlot(result: ExtractResult, key: keyof Rlgc, withComparison = false): Plot {
  const doubt = rlgcDoubt(result);
  const axis = rlgcAxis(
    key,
    result.points.filter((point) => !doubt(point)).map(({ rlgc }) => rlgc[key]),
  );
  const quoted: Curve = {
    style: quotedStyle(result, key.toUpperCase()),
    value: ({ rlgc }) => rlgc[key],
    interval: ({ rlgcInterval }) => rlgcInterval?.[key],
    doubt,
  };
  const ofComparison: Curve = {
    style: { ...ESTIMATOR_STYLES.comparison, name: "From the comparison alone", thin: true },
    value: ({ estimators }) => estimators.comparison?.rlgc?.[key],
    doubt: doubtOf("comparison"),
  };
  return plotOf(result, axis, withComparison && result.rlgcFrom === "broadband" ? [quoted, ofComparison] : [quoted]);
}
