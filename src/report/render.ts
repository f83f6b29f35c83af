import { messageOf } from "../base/errors.js";
import type { Tick } from "../engine/tick.js";
import { writeCsv } from "../formats/csv-writer.js";
import type { AnyResult } from "../studies/result.js";
import { framed } from "./charts/frame.js";
import type { Files } from "./folder.js";
import { htmlOf } from "./html.js";
import type { Presenter } from "./presenter.js";
import { titleOf } from "./presenter.js";
import { Rasterizer } from "./rasterizer.js";
import { resultText } from "./result-text.js";

export interface Rendered {
  files: Files;
  /** The figure files that could not be made, each with the reason. */
  missing: Record<string, string>;
}

/** Renders every `shares`-th figure from `share` on. The last share also makes the page and the data files. */
export async function render<R extends AnyResult>(
  result: R,
  presenter: Presenter<R>,
  { share, shares }: { share: number; shares: number },
  tick: Tick,
): Promise<Rendered> {
  const figures = presenter.figures(result);
  const notes = [...(result.scenario.title ? [titleOf(result, presenter)] : []), presenter.basis(result)];
  const specs = figures.map((figure) => framed(figure, notes));
  const { files, missing }: Rendered = { files: {}, missing: {} };
  const keep = async (name: string, contents: Promise<Files[string]>): Promise<void> => {
    try {
      files[name] = await contents;
    } catch (error) {
      missing[name] = messageOf(error);
    }
  };
  const { svgOf } = await import("./images.js");
  const rasterizer = new Rasterizer();
  try {
    const images: Promise<void>[] = [];
    for (let at = share; at < figures.length; at += shares) {
      tick((at + shares) / (figures.length + shares));
      const [name, svg] = [`figures/${figures[at].id}`, svgOf(specs[at])];
      files[`${name}.vl.json`] = resultText(specs[at]);
      images.push(
        keep(
          `${name}.png`,
          svg.then((text) => rasterizer.png(text)),
        ),
      );
      await keep(`${name}.svg`, svg);
      // The rasterizer is fed from the event loop, which Vega's promises would not let turn.
      await new Promise(setImmediate);
    }
    if (share === shares - 1) {
      const data = {
        "result.json": resultText(result),
        "result.csv": writeCsv(presenter.rows(result)),
        ...presenter.exports?.(result),
      };
      Object.assign(files, data, { "index.html": htmlOf(result, presenter, figures, specs, Object.keys(data)) });
    }
    await Promise.all(images);
    return { files, missing };
  } finally {
    rasterizer.close();
  }
}
