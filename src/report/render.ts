import type { Tick } from "../engine/machine.js";
import { writeCsv } from "../formats/csv-writer.js";
import { framed } from "./charts/frame.js";
import type { Files } from "./folder.js";
import { htmlOf } from "./html.js";
import { pngOf, svgOf } from "./images.js";
import { presenterOf, type Result, titleOf } from "./presenters/index.js";
import { resultText } from "./result-text.js";

/** Renders every `shares`-th figure from `share` on. The last share also makes the page and the data files. */
export async function render(result: Result, share: number, shares: number, tick: Tick): Promise<Files> {
  const presenter = presenterOf(result);
  const figures = presenter.figures(result);
  const notes = [...(result.scenario.title ? [titleOf(result)] : []), presenter.basis(result)];
  const specs = figures.map((figure) => framed(figure, notes));
  const files: Files = {};
  for (let at = share; at < figures.length; at += shares) {
    tick((at + shares) / (figures.length + shares));
    const [name, svg] = [`figures/${figures[at].id}`, await svgOf(specs[at])];
    Object.assign(files, {
      [`${name}.vl.json`]: resultText(specs[at]),
      [`${name}.svg`]: svg,
      [`${name}.png`]: await pngOf(svg),
    });
  }
  if (share < shares - 1) return files;
  const data = {
    "result.json": resultText(result),
    "result.csv": writeCsv(presenter.rows(result)),
    ...presenter.exports?.(result),
  };
  return { ...files, ...data, "index.html": htmlOf(result, figures, specs, Object.keys(data)) };
}
