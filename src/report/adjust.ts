/** The input's `figures` block: the ranges and curves that a user wants of each chart. */

import { listed, nearest, quoted } from "../base/text.js";
import type { FigureSettings } from "../scenario/figures-schema.js";
import { withRange } from "./charts/frame.js";
import { lineChart } from "./charts/line-chart.js";
import type { Figure } from "./presenter.js";

function adjusted(figure: Figure, { curves, ...ranges }: FigureSettings[string], warnings: string[]): Figure {
  const complain = (text: string): void => void warnings.push(`figures.${figure.id}${text}`);
  let { spec } = figure;
  if (curves && !figure.plot) complain(".curves does nothing, since that chart has no curves to choose from.");
  if (curves && figure.plot) {
    const names = [...new Set(figure.plot.series.map(({ name }) => name))];
    const isWanted = (name: string): boolean => curves.some((curve) => curve.toLowerCase() === name.toLowerCase());
    const unknown = curves.filter((curve) => !names.some((name) => curve.toLowerCase() === name.toLowerCase()));
    if (unknown.length > 0)
      complain(
        ` has no curve ${listed(unknown.map(quoted), "or")}. Its curves are ${listed(names.map(quoted), "and", 20)}.`,
      );
    if (names.some(isWanted))
      spec = lineChart({ ...figure.plot, series: figure.plot.series.filter(({ name }) => isWanted(name)) });
  }
  for (const key of ["x", "y"] as const) {
    const range = ranges[key];
    const changed = range && withRange(spec, key, range as [number, number]);
    if (range && !changed)
      complain(`.${key} does nothing: that axis has no numbers, or is logarithmic and the range reaches 0.`);
    spec = changed ?? spec;
  }
  return { ...figure, spec };
}

/** What cannot be done is said in `warnings`, and costs no figure. */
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
