import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { FONT } from "./charts/frame.js";
import type { Spec } from "./presenter.js";
import type { SceneMark } from "./scene.js";
import { trimScene } from "./scene.js";

// Without a canvas Vega takes every character as 0.8 em wide, which leaves wide empty margins. These are DejaVu's widths, roughly.
(vega as unknown as { textMetrics: { width: unknown } }).textMetrics.width = (
  item: { fontSize?: number; fontWeight?: unknown },
  text: unknown,
): number => {
  const ems = [...String(text ?? "")].reduce(
    (sum, character) =>
      sum + (/[ ,.:;()fijlrt|]/.test(character) ? 0.36 : /[a-ln-vx-z\d]/.test(character) ? 0.63 : 0.82),
    0,
  );
  return Math.ceil(ems * (item.fontSize ?? 11) * (item.fontWeight === "bold" ? 1.14 : 1));
};

export async function svgOf(spec: Spec): Promise<string> {
  // Vega logs to standard output, which belongs to the result. The tests hold every figure to no warning.
  const quiet = vega.logger(vega.None);
  const view = new vega.View(vega.parse(compile(spec as unknown as TopLevelSpec, { logger: quiet }).spec), {
    renderer: "none",
    logger: quiet,
  });
  await view.runAsync();
  trimScene((view.scenegraph() as unknown as { root: SceneMark }).root);
  const svg = await view.toSVG();
  view.finalize();
  return svg.replaceAll(`font-family="${FONT}"`, `font-family="${FONT}, Verdana, sans-serif"`);
}
