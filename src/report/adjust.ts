/** The input's `figures` block: the ranges and curves that a user wants of each chart. */

import { listed, nearest, quoted } from "../base/text.js";
import type { FigureSettings } from "../scenario/figures-schema.js";
import { lineChart } from "./charts/line-chart.js";
import type { View } from "./charts/view.js";
import type { Figure } from "./presenter.js";

function adjusted(figure: Figure, { curves, ...wanted }: FigureSettings[string], warnings: string[]): Figure {
  const warn = (text: string): void => void warnings.push(`figures.${figure.id}${text}`);
  let { chart } = figure;
  if (curves && !figure.plot) warn(".curves does nothing, since that chart has no curves to choose from.");
  if (curves && figure.plot) {
    const names = [...new Set(figure.plot.series.map(({ name }) => name))];
    const isWanted = (name: string): boolean => curves.some((curve) => curve.toLowerCase() === name.toLowerCase());
    const unknown = curves.filter((curve) => !names.some((name) => curve.toLowerCase() === name.toLowerCase()));
    if (unknown.length > 0)
      warn(
        ` has no curve ${listed(unknown.map(quoted), "or")}. Its curves are ${listed(names.map(quoted), "and", 20)}.`,
      );
    if (names.some(isWanted))
      chart = lineChart({ ...figure.plot, series: figure.plot.series.filter(({ name }) => isWanted(name)) }).chart;
  }
  const ranges: View["ranges"] = {};
  for (const key of ["x", "y"] as const) {
    const [range, axis] = [wanted[key], figure.axes[key]];
    if (!range) continue;
    if (axis && (!axis.log || range[0] > 0)) ranges[key] = [range[0], range[1]];
    else warn(`.${key} does nothing: that axis has no numbers, or is logarithmic and the range reaches 0.`);
  }
  return { ...figure, chart: (view) => chart({ ...view, ranges }) };
}

/** A setting that cannot be applied adds to `warnings`, and its figure is still drawn. */
export function adjustedFigures(figures: Figure[], settings: FigureSettings = {}, warnings: string[] = []): Figure[] {
  const ids = figures.map(({ id }) => id);
  for (const id of Object.keys(settings).filter((one) => !ids.includes(one))) {
    const guess = nearest(id, ids);
    warnings.push(
      `figures.${id} is no figure of this report. ${guess ? `Did you mean ${guess}?` : `Its figures are ${listed(ids, "and", 20)}.`}`,
    );
  }
  return figures.map((figure) =>
    Object.hasOwn(settings, figure.id) ? adjusted(figure, settings[figure.id], warnings) : figure,
  );
}
