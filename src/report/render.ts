import type { Tick } from "../engine/machine.js";
import type { Task } from "../engine/task.js";
import { writeCsv } from "../formats/csv-writer.js";
import { framed } from "./charts/frame.js";
import type { Files } from "./folder.js";
import { presenterOf, type Result } from "./presenters/index.js";

/** The one form in which a result is printed or stored. */
export const resultText = (result: object): string => `${JSON.stringify(result)}\n`;

/** Renders every `shares`-th figure from `share` on. The last share also makes the page and the data files. */
async function render(result: Result, share: number, shares: number, tick: Tick): Promise<Files> {
  const presenter = presenterOf(result);
  const figures = presenter.figures(result);
  const specs = figures.map((figure) => framed(figure, presenter.basis(result)));
  const { svgOf, pngOf } = await import("./images.js");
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
  const { htmlOf } = await import("./html.js");
  const data = {
    "result.json": resultText(result),
    "result.csv": writeCsv(presenter.rows(result)),
    ...presenter.exports?.(result),
  };
  return { ...files, ...data, "index.html": htmlOf(result, figures, specs, Object.keys(data)) };
}

export const renderTask: Task<{ result: Result; share: number; shares: number }, Files> = {
  name: "render",
  run: ({ result, share, shares }, tick) => render(result, share, shares, tick),
};
