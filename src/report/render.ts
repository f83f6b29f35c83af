import { messageOf } from "../base/errors.js";
import { quoted } from "../base/text.js";
import type { Tick } from "../engine/tick.js";
import { writeCsv } from "../formats/csv-writer.js";
import type { AnyResult } from "../studies/result.js";
import { adjustedFigures } from "./adjust.js";
import { framed } from "./charts/frame.js";
import type { FigureSize } from "./figure-sizes.js";
import type { Files } from "./folder.js";
import { lackingGlyphs, withoutLackingGlyphs } from "./glyphs.js";
import { htmlOf } from "./html.js";
import type { Presenter } from "./presenter.js";
import { titleOf } from "./presenter.js";
import { atPrintSize, PRINT_SIZES, printed } from "./print.js";
import { Rasterizer } from "./rasterizer.js";
import { resultText } from "./result-text.js";

export interface Rendered {
  files: Files;
  /** The figure files that could not be made, each with the reason. */
  missing: Record<string, string>;
  warnings: string[];
}

/** Renders every `shares`-th figure from `share` on. The last share also makes the page and the data files. */
export async function render<R extends AnyResult>(
  result: R,
  presenter: Presenter<R>,
  { share, shares, size }: { share: number; shares: number; size: FigureSize },
  tick: Tick,
): Promise<Rendered> {
  const { files, missing, warnings }: Rendered = { files: {}, missing: {}, warnings: [] };
  const figures = adjustedFigures(presenter.figures(result), result.scenario.figures, warnings);
  const notes = [...(result.scenario.title ? [titleOf(result, presenter)] : []), presenter.basis(result)];
  const keep = async (name: string, contents: Promise<Files[string]>): Promise<void> => {
    try {
      files[name] = await contents;
    } catch (error) {
      missing[name] = messageOf(error);
    }
  };
  const { svgOf, pdfOf } = await import("./images.js");
  const rasterizer = new Rasterizer();
  try {
    const images: Promise<void>[] = [];
    for (let at = share; at < figures.length; at += shares) {
      tick((at + shares) / (figures.length + shares));
      const whole = framed(figures[at], notes);
      const [name, spec] = [`figures/${figures[at].id}`, size === "screen" ? whole : printed(whole, size)];
      const svg = svgOf(spec);
      const drawable = svg.then((text) => {
        const [lacking] = lackingGlyphs(text);
        if (lacking)
          warnings.push(
            `The images' font has no ${quoted(lacking)}, so PNG and PDF show […] there. The page and the SVG files have the text.`,
          );
        return withoutLackingGlyphs(text);
      });
      files[`${name}.vl.json`] = resultText(spec);
      const pixels = (text: string): Promise<Uint8Array> =>
        size === "screen"
          ? rasterizer.png(text)
          : rasterizer.png(atPrintSize(text, size).svg, PRINT_SIZES[size].inches * PRINT_SIZES[size].dpi);
      images.push(keep(`${name}.png`, drawable.then(pixels)));
      await keep(`${name}.svg`, size === "screen" ? svg : svg.then((text) => atPrintSize(text, size).svg));
      if (size !== "screen")
        await keep(
          `${name}.pdf`,
          drawable.then((text) => pdfOf(atPrintSize(text, size))),
        );
      // The rasterizer is fed from the event loop, which Vega's promises would not let turn.
      await new Promise(setImmediate);
    }
    if (share === shares - 1) {
      const data = {
        "result.json": resultText(result),
        "result.csv": writeCsv(presenter.rows(result)),
        ...presenter.exports?.(result),
      };
      Object.assign(files, data, {
        "index.html": htmlOf(result, presenter, figures, Object.keys(data), size !== "screen"),
      });
    }
    await Promise.all(images);
    return { files, missing, warnings };
  } finally {
    rasterizer.close();
  }
}
