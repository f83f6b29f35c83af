import { messageOf } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import type { Tick } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { FigureSize } from "../../report/figure-sizes.js";
import { lackingGlyphs, withoutLackingGlyphs } from "../../report/glyphs.js";
import type { Spec } from "../../report/presenter.js";
import { atPrintSize, PRINT_SIZES } from "../../report/print.js";
import { pdfOf } from "./pdf.js";
import { Rasterizer } from "./rasterizer.js";

export interface DrawingRequest {
  /** Whole specifications, by the figure's id. */
  specs: [id: string, spec: Spec][];
  size: FigureSize;
}

export interface Drawn {
  files: Record<string, string | Uint8Array>;
  /** The figure files that could not be made, each with the reason. */
  missing: Record<string, string>;
  warnings: string[];
}

/** Each figure as SVG and PNG and, for print, as PDF. */
async function draw({ specs, size }: DrawingRequest, tick: Tick): Promise<Drawn> {
  const { files, missing, warnings }: Drawn = { files: {}, missing: {}, warnings: [] };
  const keep = async (name: string, contents: Promise<string | Uint8Array>): Promise<void> => {
    try {
      files[name] = await contents;
    } catch (error) {
      missing[name] = messageOf(error);
    }
  };
  const rasterizer = new Rasterizer();
  try {
    const { svgOf } = await import("../../report/images.js");
    const images: Promise<void>[] = [];
    for (const [at, [id, spec]] of specs.entries()) {
      tick((at + 1) / (specs.length + 1));
      const [name, svg] = [`figures/${id}`, svgOf(spec)];
      const drawable = svg.then((text) => {
        const [lacking] = lackingGlyphs(text);
        if (lacking)
          warnings.push(
            `The images' font has no ${quoted(lacking)}, so PNG and PDF show […] there. The page and the SVG files have the text.`,
          );
        return withoutLackingGlyphs(text);
      });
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
    await Promise.all(images);
    return { files, missing, warnings };
  } finally {
    rasterizer.close();
  }
}

/** Vega is loaded only in the thread that draws. */
export const drawTask: Task<DrawingRequest, Drawn> = { name: "draw", run: draw };
