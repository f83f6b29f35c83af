/** A figure for a journal: its width, its type and its lines. One unit is one point. */

import { indices, largest } from "../base/lists.js";
import { isMapping } from "../schema/fields.js";
import type { PrintSize } from "./figure-sizes.js";
import type { Spec } from "./presenter.js";

const POINTS_PER_INCH = 72;
/** The widths of IEEE's journals, in inches, with the height of a plot in points and the PNG's dots per inch. */
export const PRINT_SIZES: Record<PrintSize, { inches: number; height: number; dpi: number }> = {
  column: { inches: 3.5, height: 135, dpi: 600 },
  page: { inches: 7.16, height: 200, dpi: 300 },
};

const TEXT = 8;
/** What a y axis of numbers or of names takes of the width, and a legend's entry beside its text. */
const MARGINS = { axis: 52, names: 140, entry: 36, character: 4.5 };
/** Each curve gets its own, so that none is told by colour alone. */
const DASHES = [
  [1, 0],
  [5, 2],
  [1.2, 1.6],
  [5, 1.6, 1.2, 1.6],
  [9, 2.5],
  [2.6, 2.6],
  [9, 2, 1.2, 2, 1.2, 2],
  [1.2, 4],
  [13, 2, 3, 2],
];
const SHAPES = ["circle", "cross", "triangle-up", "square"];

/** Every object of a specification but its data, with inner ones changed first. */
function mapSpec(node: unknown, change: (node: Spec) => Spec): unknown {
  if (Array.isArray(node)) return node.map((child) => mapSpec(child, change));
  if (!isMapping(node)) return node;
  return change(
    Object.fromEntries(
      Object.entries(node).map(([key, child]) => [key, key === "data" ? child : mapSpec(child, change)]),
    ),
  );
}

function printedPart(node: Spec, room: number, height: number): Spec {
  const part = { ...node };
  const { legend, scale, axis, encoding, mark } = part as Partial<Record<string, Spec>>;
  for (const key of Object.keys(part)) if (/fontSize$/i.test(key)) part[key] = TEXT;
  if (typeof part.strokeWidth === "number") part.strokeWidth *= 0.55;
  if (typeof part.height === "number")
    part.height = Math.round(Math.min(0.7 * part.height, part.height > 400 ? Infinity : height));
  if (axis?.tickCount) part.axis = { ...axis, tickCount: room < 300 ? 5 : 8, labelOverlap: true };
  if (isMapping(legend)) {
    const names = Array.isArray(scale?.domain) ? scale.domain.map(String) : [];
    const entry = MARGINS.entry + MARGINS.character * largest([1, ...names.map(({ length }) => length)]);
    const sized =
      legend.type === "gradient"
        ? { gradientLength: 0.8 * room, gradientThickness: 8, labelOverlap: true }
        : { columns: Math.max(1, Math.floor(room / entry)) };
    const strokes =
      legend.symbolType === "square" && legend.symbolStrokeWidth
        ? { symbolSize: 12, symbolStrokeWidth: 4 }
        : legend.symbolType === "stroke"
          ? { symbolSize: 520, symbolStrokeWidth: 1.2, clipHeight: 9 }
          : {};
    part.legend = { ...legend, ...sized, ...strokes, labelLimit: room - 14 };
  }
  const dashes = encoding?.strokeDash as Spec | undefined;
  if (dashes?.scale) {
    const own = dashes.scale as { domain: string[]; range: number[][] };
    // Curves that are solid on the screen get the plainest lines.
    const order = indices(own.range.length).sort((a, b) => Number(own.range[a][1] > 0) - Number(own.range[b][1] > 0));
    const range = own.range.map((_, at) => DASHES[order.indexOf(at) % DASHES.length]);
    part.encoding = { ...encoding, strokeDash: { ...dashes, scale: { ...own, range } } };
  }
  if (mark?.type === "point" && !part.params) part.mark = { ...mark, size: Number(mark.size) / 2 };
  const colors = encoding?.color as Spec | undefined;
  if (mark?.type === "circle" && part.params && colors?.field) {
    part.mark = { ...mark, type: "point", filled: true, size: Number(mark.size) / 2 };
    part.encoding = { ...encoding, shape: { ...colors, scale: { ...(colors.scale as Spec), range: SHAPES } } };
  }
  return part;
}

export function printed({ title: _, ...spec }: Spec, size: PrintSize): Spec {
  const width = POINTS_PER_INCH * PRINT_SIZES[size].inches;
  const room = width - MARGINS.axis;
  const { hconcat, config, ...rest } = mapSpec(spec, (node) =>
    printedPart(node, room, PRINT_SIZES[size].height),
  ) as Spec;
  const { axis, legend } = config as Record<string, Spec>;
  const tight = {
    ...(config as Spec),
    padding: 3,
    axis: { ...axis, titlePadding: 4, tickSize: 3 },
    legend: { ...legend, offset: 6, rowPadding: 1, columnPadding: 6, symbolSize: 50, titleLimit: room },
  };
  if (!Array.isArray(hconcat))
    return { ...rest, width, autosize: { type: "fit-x", contains: "padding" }, config: tight };
  // Panels cannot be fitted to a width, so each leaves room for its labels, and in a column they stand above each other.
  const labels = hconcat[0].layer?.[0].encoding.y.type === "nominal" ? MARGINS.names : MARGINS.axis;
  const own = size === "column" ? width - labels - 14 : (width - labels - MARGINS.axis) / hconcat.length - 14;
  const panels = hconcat.map((panel: Spec) => ({ ...panel, width: own }));
  const labelled = (node: Spec): Spec =>
    node.type === "nominal" && isMapping(node.axis) && (size === "column" || node.axis.labels !== false)
      ? { ...node, axis: { labelLimit: labels - 10 } }
      : node;
  return { ...rest, [size === "column" ? "vconcat" : "hconcat"]: mapSpec(panels, labelled), spacing: 8, config: tight };
}

/** An SVG of that layout at its true size. A narrower one is padded. */
export function atPrintSize(svg: string, size: PrintSize): { svg: string; width: number; height: number } {
  const [own, height] = [/ width="([\d.]+)"/, / height="([\d.]+)"/].map((pattern) => Number(pattern.exec(svg)?.[1]));
  const { inches } = PRINT_SIZES[size];
  const width = POINTS_PER_INCH * inches;
  const box = own > width + 1 ? own : width;
  const tall = (height * width) / box;
  const head = ` width="${inches}in" height="${(tall / POINTS_PER_INCH).toFixed(4)}in" viewBox="0 0 ${box} ${height}"`;
  const sized = svg
    .replace(/ width="[\d.]+" height="[\d.]+" viewBox="[^"]*"/, head)
    .replace(/<rect width="[\d.]+"/, `<rect width="${box}"`);
  return { svg: sized, width, height: tall };
}
