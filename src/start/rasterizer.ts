/** The entry of the process that turns SVG into PNG. See report/rasterizer.ts for why it is a process. */
import { createRequire } from "node:module";
import { Resvg } from "@resvg/resvg-js";

// With no font file, text would vanish from the PNG without a word.
const FONT_FILES = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"].map((name) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}`),
);

/** For screens of high density. */
const ZOOM = 2;

process.on("message", ({ svg, font, width }: { svg: string; font: string; width?: number }) => {
  const image = new Resvg(svg, {
    fitTo: width ? { mode: "width", value: Math.round(width) } : { mode: "zoom", value: ZOOM },
    font: { fontFiles: FONT_FILES, loadSystemFonts: false, defaultFontFamily: font },
  });
  process.send?.(image.render().asPng());
});
