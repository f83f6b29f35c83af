import { isPresent, maxBy, minBy, thinned } from "../../../base/lists.js";
import { capitalized, hertz } from "../../../base/text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import { abs } from "../../../math/complex.js";
import type { SensitivityPoint, VarianceBudget } from "../../../studies/sensitivity/budget.js";
import type { SensitivityResult } from "../../../studies/sensitivity/sensitivity.js";
import { EXACT } from "../../../studies/sensitivity/verdict.js";
import { channel, inAxisUnits, tooltipField, zoom } from "../../charts/axes.js";
import { chartSize, type Panel, panelChart } from "../../charts/layout.js";
import { colorChannel } from "../../charts/legend.js";
import { lineFigure } from "../../charts/line-chart.js";
import type { View } from "../../charts/view.js";
import { ESTIMATOR_STYLES, GREY, INK, otherStyle, tinted } from "../../palette.js";
import type { Axis, Plot, Series, Style, Values } from "../../plot.js";
import { errorAxis, frequencyAxis, halfWaveMarks } from "../../plot.js";
import type { Figure } from "../../presenter.js";
import { mainEstimatorsIn } from "../simulation.js";
import { inputAt, inputLabel, methodName } from "./names.js";

/** Inputs under this index are left out of curves and lists. */
const MIN_SOBOL_INDEX = 0.001;

export const varyingEstimators = (result: SensitivityResult): EstimatorId[] =>
  mainEstimatorsIn(result.ranking).filter((id) => result.ranking[id]?.some(({ sobolTotal }) => sobolTotal !== null));

/** An input keeps its colour in every figure. */
function stylesOf(result: SensitivityResult, id: EstimatorId): (Style & { input: string })[] {
  const matters = (input: string): boolean =>
    result.points.some(
      (point) =>
        Math.max(inputAt(point, id, input)?.sobolTotal ?? 0, inputAt(point, id, input)?.share ?? 0) > MIN_SOBOL_INDEX,
    );
  return result.inputs
    .map(({ name }, at) => ({ ...otherStyle(capitalized(inputLabel(result, name)), at), input: name }))
    .filter(({ input }) => matters(input));
}

export function extremePoints({ points }: SensitivityResult, id: EstimatorId): SensitivityPoint[] {
  const variance = ({ estimators }: SensitivityPoint): number => estimators[id]?.variance ?? Infinity;
  return [minBy(points, variance), maxBy(points, variance)];
}

/** Each estimate's 95 % error, and the part of it that no tolerance removes. */
function errorPlot({ points, verdicts, target, halfWaveFrequencies }: SensitivityResult): Plot {
  const x = points.map(({ frequency }) => frequency);
  const series = mainEstimatorsIn(verdicts).flatMap((id): Series[] => {
    const style = ESTIMATOR_STYLES[id];
    const curveOf = (value: (budget?: VarianceBudget) => number | null | undefined): Values =>
      points.map(({ estimators }) => ((value(estimators[id]) ?? 0) < EXACT ? null : value(estimators[id])));
    const curves: Series[] = [
      { ...style, x, y: curveOf((budget) => budget?.p95) },
      {
        ...style,
        name: `${style.name}, fixed part`,
        thin: true,
        x,
        y: curveOf((budget) => budget?.bias && abs(budget.bias)),
      },
      {
        ...style,
        name: `${style.name}, RMS scatter`,
        color: tinted(style.color, 0.5),
        thin: true,
        x,
        y: curveOf((budget) => budget?.scatter),
      },
    ];
    return curves.slice(0, verdicts[id]?.bias ? 3 : 1).filter(({ y }) => y.some(isPresent));
  });
  return {
    x: frequencyAxis(x),
    y: errorAxis("95 % error of Zo"),
    series: [...series, { name: "Target", color: INK, thin: true, x, y: x.map(() => target) }],
    marks: halfWaveMarks(halfWaveFrequencies),
  };
}

function totalsPlot(result: SensitivityResult, id: EstimatorId): Plot {
  const x = result.points.map(({ frequency }) => frequency);
  const series = stylesOf(result, id).map((style) => {
    const indicesByFrequency = result.points.map((point) => inputAt(point, id, style.input));
    return {
      ...style,
      x,
      y: indicesByFrequency.map((input) => input?.sobolTotal),
      low: indicesByFrequency.map((input) => input?.sobolTotalInterval?.[0]),
      high: indicesByFrequency.map((input) => input?.sobolTotalInterval?.[1]),
    };
  });
  return {
    x: frequencyAxis(x),
    y: { title: `Total Sobol index, ${methodName(id)}`, domain: [0, 1.05] },
    series,
    marks: halfWaveMarks(result.halfWaveFrequencies),
  };
}

function budgetFigure(result: SensitivityResult, id: EstimatorId): Figure {
  const [styles, points] = [stylesOf(result, id), thinned(result.points, 800)];
  const axis = frequencyAxis(points.map(({ frequency }) => frequency));
  const y = { title: "Share of the linear variance (%)", factor: 0.01 };
  const values = points.flatMap((point) =>
    styles.map(({ name, input }, order) => ({
      input: name,
      order,
      x: inAxisUnits(axis, point.frequency),
      y: inAxisUnits(y, inputAt(point, id, input)?.share ?? 0),
    })),
  );
  return {
    id: `budget-${id}`,
    title: `Budget of the ${methodName(id)} method`,
    caption:
      "Each input's share of the first-order variance of the error, real and imaginary parts together. It is empty where the formula is singular or predicts no error.",
    axes: { x: axis, y },
    chart: (view) => ({
      ...chartSize(view.theme),
      data: { values },
      params: zoom(),
      mark: points.length > 1 ? { type: "area", clip: true } : { type: "bar", size: 80 },
      encoding: {
        x: channel(
          view,
          "x",
          axis,
          points.length > 1
            ? [points[0].frequency, points[points.length - 1].frequency]
            : (axis.domain as [number, number]),
        ),
        y: { ...channel(view, "y", y, [0, 1]), stack: "zero" },
        color: colorChannel(view.theme, "input", styles, { symbolType: "square" }, { columns: 2, labelLimit: 300 }),
        order: { field: "order" },
        tooltip: [{ field: "input" }, tooltipField("x", axis.title), tooltipField("y", y.title)],
      },
    }),
  };
}

const INDEX_AXIS: Axis = { title: "Sobol index" };

function indexPanel(view: View, result: SensitivityResult, point: SensitivityPoint, at: number): Panel {
  const { theme } = view;
  const order = (result.ranking.conventional ?? []).map(({ input }) => input);
  const kinds = [
    ["First order", "sobolFirst", "sobolFirstInterval"],
    ["Total", "sobolTotal", "sobolTotalInterval"],
  ] as const;
  const values = order.flatMap((name) => {
    const input = inputAt(point, "conventional", name);
    return kinds.map(([kind, value, ends]) => ({
      input: capitalized(inputLabel(result, name)),
      kind,
      x: input?.[value],
      low: input?.[ends]?.[0],
      high: input?.[ends]?.[1],
    }));
  });
  const x = channel(view, "x", INDEX_AXIS, [0, 1.05]);
  const place = {
    y: {
      field: "input",
      type: "nominal",
      title: null,
      sort: null,
      // Panels that stand side by side share the names on the first.
      axis: at === 0 || theme.panels.stacked ? { labelLimit: theme.panels.nameWidth } : { labels: false },
    },
    yOffset: { field: "kind", type: "nominal" },
  };
  // Vega-Lite warns if the panels each state the domain, so it is left to the data.
  const legend = { title: null, ...theme.legendLayout(kinds.map(([kind]) => kind)) };
  const color = { field: "kind", type: "nominal", scale: { range: ["#c4c4c4", GREY] }, legend };
  const spec = {
    data: { values },
    layer: [
      {
        mark: { type: "bar", clip: true },
        encoding: {
          ...place,
          x: { ...x, stack: null },
          color,
          tooltip: [
            { field: "input" },
            tooltipField("x", "Index"),
            tooltipField("low", "2.5 %"),
            tooltipField("high", "97.5 %"),
          ],
        },
      },
      {
        mark: { type: "rule", clip: true, color: INK, strokeWidth: theme.strokeWidth(2) },
        encoding: { ...place, x: { ...x, field: "low" }, x2: { field: "high" } },
      },
    ],
  };
  return { title: `${at === 0 ? "Best" : "Worst"} frequency, ${hertz(point.frequency)}`, spec };
}

function rankingFigure(result: SensitivityResult): Figure {
  const points = extremePoints(result, "conventional");
  const height = Math.max(90, 32 * (result.ranking.conventional?.length ?? 0));
  return {
    id: "sobol-ranking",
    title: "Sobol indices of the conventional method",
    caption: "Dark lines are 95 % intervals. The gap between an input's two bars is its interaction with the others.",
    axes: { x: INDEX_AXIS },
    chart: (view) =>
      panelChart(
        view.theme,
        points.map((point, at) => indexPanel(view, result, point, at)),
        { width: 290, height, spacing: 20, yLabels: "names" },
      ),
  };
}

export const sensitivityPlots = (result: SensitivityResult): Plot[] => [
  ...(result.verdicts ? [errorPlot(result)] : []),
  ...varyingEstimators(result).map((id) => totalsPlot(result, id)),
];

export function sensitivityFigures(result: SensitivityResult): Figure[] {
  const ids = varyingEstimators(result);
  const caption =
    "The fixed part is the error with every input at its mean. Tighter tolerances lower only the scatter.";
  return [
    ...(result.verdicts ? [lineFigure("bias-and-scatter", "Error beside the target", caption, errorPlot(result))] : []),
    ...ids.map((id) => budgetFigure(result, id)),
    ...ids.map((id) =>
      lineFigure(
        `sobol-${id}`,
        `Total Sobol indices of the ${methodName(id)} method`,
        "The part of the exact variance that each input contributes to, with its 95 % interval. Where inputs interact, the totals add up to more than 1.",
        totalsPlot(result, id),
      ),
    ),
    ...(ids.includes("conventional") ? [rankingFigure(result)] : []),
  ];
}
