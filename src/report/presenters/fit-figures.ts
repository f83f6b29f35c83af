import { keysOf } from "../../base/lists.js";
import { angular, SPEED_OF_LIGHT } from "../../lines/line.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { lossUnitOf } from "../../schema/display.js";
import type { FittedQuantity, Measured } from "../../studies/fit/observations.js";
import { dataOf, PLACE_OF, residualsOf } from "../../studies/fit/observations.js";
import type { FitResult } from "../../studies/fit/result.js";
import { lineFigure } from "../charts/line-chart.js";
import { ESTIMATOR_STYLES, GREY, INK, otherStyle } from "../palette.js";
import type { Axis, Plot, Series, Values } from "../plot.js";
import { frequencyAxis } from "../plot.js";
import type { Figure } from "../presenter.js";
import { sectionFigures } from "./cross-section/figure.js";

export const QUANTITY_NAMES: Record<FittedQuantity, string> = {
  alpha: "the loss",
  beta: "ε_eff",
  zoRe: "Re Zo",
  zoIm: "Im Zo",
};

/** How each fitted quantity is plotted. Every conversion is increasing, so an interval's ends keep their order. */
const DISPLAY: Record<FittedQuantity, { id: string; axis: Axis; of(value: number, frequency: number): number }> = {
  beta: {
    id: "permittivity",
    axis: { title: "Effective permittivity" },
    of: (beta, frequency) => ((beta * SPEED_OF_LIGHT) / angular(frequency)) ** 2,
  },
  alpha: { id: "loss", axis: { title: "Loss" }, of: (alpha) => alpha },
  zoRe: { id: "zo-real", axis: { title: "Re Zo (Ω)" }, of: (ohms) => ohms },
  zoIm: { id: "zo-imaginary", axis: { title: "Im Zo (Ω)" }, of: (ohms) => ohms },
};

const fittedIn = ({ misfits }: FitResult): FittedQuantity[] =>
  keysOf(DISPLAY).filter((quantity) => quantity in misfits);

function overlay({ points, scenario }: FitResult, quantity: FittedQuantity): Plot {
  const [[which, part], { axis, of }] = [PLACE_OF[quantity], DISPLAY[quantity]];
  const { unit, factor } = lossUnitOf(scenario);
  const last = points.findLastIndex((point) => point[which]);
  const covered = points.slice(
    points.findIndex((point) => point[which]),
    last + 1,
  );
  const x = covered.map(({ frequency }) => frequency);
  const measured = (pick: (found: Measured) => number): Values =>
    covered.map((point) => point[which] && of(pick(point[which]), point.frequency));
  return {
    x: frequencyAxis(x),
    y: quantity === "alpha" ? { title: `${axis.title} (${unit})`, factor } : axis,
    series: [
      {
        ...ESTIMATOR_STYLES.comparison,
        name: "Measured",
        thin: true,
        x,
        y: measured(({ value }) => value[part]),
        low: measured(({ interval }) => interval[part][0]),
        high: measured(({ interval }) => interval[part][1]),
      },
      {
        name: "Fitted model",
        color: INK,
        x,
        y: covered.map(({ model, frequency }) => of(model[which][part], frequency)),
      },
    ],
  };
}

function residualPlot(result: FitResult): Plot {
  const { points } = result;
  const [x, data] = [points.map(({ frequency }) => frequency), dataOf(points)];
  const residuals = residualsOf(
    data,
    points.map(({ model }) => model),
  );
  const series = fittedIn(result).map((quantity, order): Series => {
    const y: Values = x.map(() => null);
    for (const [row, datum] of data.entries())
      if (datum.quantity === quantity) y[datum.at] = -residuals[row] / NORMAL_95;
    return { ...otherStyle(DISPLAY[quantity].axis.title.replace(/ \(.*/, ""), order), thin: true, x, y };
  });
  const zeroLine = {
    name: "Model",
    color: GREY,
    thin: true,
    x,
    y: x.map(() => 0),
    low: x.map(() => -1),
    high: x.map(() => 1),
  };
  return { x: frequencyAxis(x), y: { title: "Residual / 95 % uncertainty" }, series: [zeroLine, ...series] };
}

export const fitPlots = (result: FitResult): Plot[] => [
  ...fittedIn(result).map((quantity) => overlay(result, quantity)),
  residualPlot(result),
];

export function fitFigures(result: FitResult): Figure[] {
  return [
    ...fittedIn(result).map((quantity) =>
      lineFigure(
        DISPLAY[quantity].id,
        `${DISPLAY[quantity].axis.title.replace(/ \(.*/, "")}: the model over the measurement`,
        "The measurement is what extract quotes, at its trusted points.",
        overlay(result, quantity),
      ),
    ),
    lineFigure(
      "residuals",
      "Residuals",
      "Measured minus model, divided by the half-width of the 95 % interval. Most errors are shared by all frequencies, so a model can stay within ±1 and still have the wrong shape.",
      residualPlot(result),
    ),
    ...sectionFigures(result.line, "with the fitted values"),
  ];
}
