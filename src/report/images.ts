/** Vega-Lite to SVG and PNG, with no browser. */
import { createRequire } from "node:module";
import { renderAsync } from "@resvg/resvg-js";
import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { FONT, POINTER_LAYER } from "./charts/frame.js";
import type { Spec } from "./presenter.js";

// With no font file, text would vanish from the PNG without a word.
const FONT_FILES = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"].map((name) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}`),
);

export async function svgOf(spec: Spec): Promise<string> {
  const layers = Array.isArray(spec.layer)
    ? { layer: spec.layer.filter((layer: Spec) => layer.description !== POINTER_LAYER) }
    : {};
  const view = new View(parse(compile({ ...spec, ...layers } as unknown as TopLevelSpec).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  return svg.replaceAll(`font-family="${FONT}"`, `font-family="${FONT}, Verdana, sans-serif"`);
}

/** At twice the size, which is about 400 dpi across a journal's column. */
export async function pngOf(svg: string): Promise<Uint8Array> {
  const image = await renderAsync(svg, {
    fitTo: { mode: "zoom", value: 2 },
    font: { fontFiles: FONT_FILES, loadSystemFonts: false, defaultFontFamily: FONT },
  });
  return image.asPng();
}
