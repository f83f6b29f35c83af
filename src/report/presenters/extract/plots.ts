/** An extraction's curves. What is not trusted is drawn faintly, has no band, and does not set the scale. */

import { sum } from "simple-statistics";
import { bandsWhere } from "../../../base/bands.js";
import { isPresent, largest } from "../../../base/lists.js";
import type { Interval } from "../../../engine/summary.js";
import type { EstimatorId } from "../../../estimators/index.js";
import type { Rlgc } from "../../../lines/line.js";
import type { Estimate, ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { BUDGET_PARTS } from "../../../studies/extract/result.js";
import { ESTIMATOR_STYLES, GREY, otherStyle } from "../../palette.js";
import type { Axis, Plot, Series, Style, Values } from "../../plot.js";
import { drawnSeries, frequencyAxis, withoutSpikes, yRange } from "../../plot.js";
import { rlgcAxis } from "../rlgc.js";
import { mainEstimatorsIn } from "../simulation.js";
import type { DoubtReader } from "./trust.js";
import { doubtOf, gammaDoubt } from "./trust.js";
import { BUDGET_NAMES, isSingleLine, wholeBudget } from "./values.js";

type Reader<V> = (point: ExtractPoint) => V | null | undefined;

export interface Curve {
  style: Style;
  /** What its doubts are about, if not the estimate that the style names. */
  subject?: string;
  value: Reader<number>;
  interval?: Reader<Interval>;
  doubt: DoubtReader;
}

const UNTRUSTED: Style = { name: "Not trusted", color: GREY, dash: "dot", thin: true };

/** The share of the trusted values that the scale is sure to hold. */
const KEPT_IN_SCALE = 0.96;

/** A background curve with less of itself than this on the scale would only be strokes across the result. */
const ON_SCALE = 0.6;

function seriesOf({ points }: ExtractResult, { style, value, interval, doubt }: Curve): Series {
  const ends = points.map((point) => (doubt(point) ? undefined : interval?.(point)));
  const band = ends.some(isPresent) ? { low: ends.map((pair) => pair?.[0]), high: ends.map((pair) => pair?.[1]) } : {};
  return {
    ...style,
    x: points.map(({ frequency }) => frequency),
    y: points.map((point) => (doubt(point) ? null : value(point))),
    ...band,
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
  const domain = yRange(y.log ? scaled : withoutSpikes(scaled, KEPT_IN_SCALE).plot);
  const behind = background.map((curve) => seriesOf(result, curve));
  const values = behind[0]?.y.filter(isPresent) ?? [];
  const isOnScale =
    values.filter((value) => value >= domain[0] && value <= domain[1]).length >= ON_SCALE * values.length;
  return {
    x,
    y: { ...y, domain },
    series: [...(isOnScale ? behind : []), faint, ...series],
    shades: {
      name: `${main[0].subject ?? main[0].style.name} not trusted`,
      bands: bandsWhere(result.points, (point) => Boolean(main[0].doubt(point))),
    },
  };
}

export function extractedZoPlot(result: ExtractResult, part: "re" | "im"): Plot {
  const leads = (id: EstimatorId): boolean => id === result.rlgcFrom || id === "broadband";
  const curveOf = (id: EstimatorId): Curve => ({
    style: { ...ESTIMATOR_STYLES[id], thin: !leads(id) },
    value: ({ estimators }) => estimators[id]?.zo?.[part],
    interval: ({ estimators }) => (id === "conventional" ? undefined : estimators[id]?.interval?.[part]),
    doubt: doubtOf(id),
  });
  const ids = mainEstimatorsIn(result.points[0].estimators);
  const ordered = [
    ...ids.filter((id) => id === result.rlgcFrom),
    ...ids.filter((id) => id !== result.rlgcFrom && id !== "conventional"),
  ];
  // The conventional estimate is shown for its failures too, but only where there is a trusted one to see them by.
  const single = curveOf("conventional");
  const failing: Curve = {
    ...single,
    style: { ...single.style, name: "Conventional, not trusted", dash: "dot" },
    doubt: (point) => doubtOf(result.rlgcFrom ?? "comparison")(point),
  };
  const background =
    result.rlgcFrom === "conventional"
      ? []
      : [failing, { ...single, doubt: (point: ExtractPoint) => single.doubt(point) ?? failing.doubt(point) }];
  return plotOf(result, { title: `${part === "re" ? "Re" : "Im"} Zo (Ω)` }, ordered.map(curveOf), background);
}

/** For a terminal, which has room for one curve and its band: at each point, the estimate to quote. */
export function leadingZoPlot(result: ExtractResult, part: "re" | "im"): Plot {
  const leaders = [...new Set(result.points.map(({ leading }) => leading).filter(isPresent))];
  const estimateAt = ({ leading, estimators }: ExtractPoint): Estimate | undefined =>
    estimators[leading ?? result.rlgcFrom ?? "comparison"];
  return plotOf(result, { title: `${part === "re" ? "Re" : "Im"} Zo (Ω)` }, [
    {
      style: {
        ...ESTIMATOR_STYLES[leaders[0] ?? "comparison"],
        ...(leaders.length > 1 ? { name: "Leading estimate" } : {}),
      },
      subject: "Zo",
      value: (point) => estimateAt(point)?.zo?.[part],
      interval: (point) => estimateAt(point)?.interval?.[part],
      doubt: (point) => (point.leading ? null : (estimateAt(point)?.reason ?? "unavailable")),
    },
  ]);
}

export const gammaCurve = (result: ExtractResult, value: Reader<number>, interval?: Reader<Interval>): Curve => ({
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

export function rlgcPlot(result: ExtractResult, key: keyof Rlgc): Plot {
  const id = result.rlgcFrom ?? "comparison";
  const doubt: DoubtReader = (point) => doubtOf(id)(point) ?? point.gammaReason;
  const axis = rlgcAxis(
    key,
    result.points.filter((point) => !doubt(point)).map(({ rlgc }) => rlgc[key]),
  );
  return plotOf(result, axis, [
    {
      style: ESTIMATOR_STYLES[id],
      value: ({ rlgc }) => rlgc[key],
      interval: ({ rlgcInterval }) => rlgcInterval?.[key],
      doubt,
    },
  ]);
}

/** Each part's layer is its share of the variance, so that the top is the whole half-band. */
export function budgetPlot({ points }: ExtractResult): Plot {
  const x = points.map(({ frequency }) => frequency);
  const budgets = points.map(({ budget, estimators }) => (estimators.comparison?.trusted ? budget : null));
  const upTo = (count: number): Values =>
    budgets.map(
      (budget) =>
        budget &&
        (sum(BUDGET_PARTS.slice(0, count).map((name) => budget[name].re ** 2)) / wholeBudget(budget, "re") || 0),
    );
  const series = BUDGET_PARTS.map((name, at) => ({
    ...otherStyle(BUDGET_NAMES[name], at),
    x,
    y: upTo(at + 1),
    low: upTo(at),
    high: upTo(at + 1),
    solid: true,
  }));
  const shown = series.filter((_, at) => budgets.some((budget) => budget && budget[BUDGET_PARTS[at]].re > 0));
  const top = largest(upTo(BUDGET_PARTS.length).filter(isPresent));
  return {
    x: frequencyAxis(x.filter((_, at) => budgets[at])),
    y: { title: "95 % half-band of Re Zo (Ω)", domain: [0, 1.05 * top || 1] },
    series: shown,
  };
}
