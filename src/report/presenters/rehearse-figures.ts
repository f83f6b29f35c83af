import type { Rehearsed, RehearsedMethod, RehearsedQuantity, RehearseResult } from "../../studies/rehearse/result.js";
import { PROMISED } from "../../studies/rehearse/statistics.js";
import { lineFigure } from "../charts/line-chart.js";
import { ESTIMATOR_STYLES, GREY, otherStyle } from "../palette.js";
import type { Plot, Series, Style } from "../plot.js";
import { aboveRounding, errorAxis, frequencyAxis } from "../plot.js";
import type { Figure } from "../presenter.js";

export const QUANTITY_NAMES: Record<RehearsedQuantity, string> = { zo: "Zo", gamma: "γ" };

const COLORS: Record<RehearsedMethod, string> = {
  fitted: ESTIMATOR_STYLES.broadband.color,
  plain: ESTIMATOR_STYLES.comparison.color,
};

function curveOf(
  { points }: RehearseResult,
  style: Style,
  read: (point: RehearseResult["points"][number]) => number | null,
): Series {
  return { ...style, x: points.map(({ frequency }) => frequency), y: points.map(read) };
}

const frequencyAxisOf = ({ points }: RehearseResult): Plot["x"] =>
  frequencyAxis(points.map(({ frequency }) => frequency));

export function errorPlot(result: RehearseResult, quantity: RehearsedQuantity): Plot {
  const curve = (method: RehearsedMethod, key: "p95" | "halfWidth", style: Omit<Style, "color">): Series =>
    curveOf(result, { ...style, color: COLORS[method] }, (point) => aboveRounding(point[method][quantity][key]));
  return {
    x: frequencyAxisOf(result),
    y: errorAxis(`95 % error of ${QUANTITY_NAMES[quantity]}`),
    series: [
      curve("plain", "p95", { name: "The paper's method" }),
      curve("fitted", "p95", { name: "As extract quotes it" }),
      curve("fitted", "halfWidth", { name: "Its quoted interval", dash: "dash", thin: true }),
    ],
  };
}

export function sharePlot(result: RehearseResult, key: keyof Pick<Rehearsed, "held" | "trusted">): Plot {
  const curves = (["gamma", "zo"] as const).map((quantity) =>
    curveOf(
      result,
      quantity === "zo"
        ? { name: "Zo", color: COLORS.fitted }
        : { name: "γ", color: otherStyle("", 0).color, thin: true },
      ({ fitted }) => fitted[quantity][key],
    ),
  );
  const promised = curveOf(result, { name: "95 %", color: GREY, dash: "dash", thin: true }, () => PROMISED);
  return {
    x: frequencyAxisOf(result),
    y: {
      title: key === "held" ? "Intervals that hold (%)" : "Kits that trust it (%)",
      factor: 0.01,
      domain: [0, 1.03],
    },
    series: key === "held" ? [promised, ...curves] : curves,
  };
}

export const rehearseFigures = (result: RehearseResult): Figure[] => [
  ...(["zo", "gamma"] as const).map((quantity) =>
    lineFigure(
      `${quantity}-error`,
      `Error of ${QUANTITY_NAMES[quantity]}, with and without the fit`,
      "The error that 95 % of the kits stay within, trusted or not. The dashed curve is the median half-width of the interval that extract quotes.",
      errorPlot(result, quantity),
    ),
  ),
  lineFigure(
    "held",
    "How often the quoted intervals hold the truth",
    "Among the kits that trust the value. The real and the imaginary part count as two intervals.",
    sharePlot(result, "held"),
  ),
  lineFigure(
    "trusted",
    "How often extract trusts its values",
    "The share of all the kits.",
    sharePlot(result, "trusted"),
  ),
];
