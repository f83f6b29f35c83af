/** A line's cross-section to scale, with its dimensions. */

import { sum } from "simple-statistics";
import type { Geometric } from "../../../lines/geometric.js";
import type { LineSettings } from "../../../lines/index.js";
import { modelOf } from "../../../lines/index.js";
import type { Theme } from "../../charts/theme.js";
import { GREY, INK } from "../../palette.js";
import type { Figure, Spec } from "../../presenter.js";
import type { SectionDrawing, SectionPart } from "./drawing.js";
import { drawingOf, PARTS_OF_SECTION } from "./drawing.js";

const COLORS: Record<SectionPart, string> = {
  substrate: "#b9d3b0",
  insulator: "#cfe3f0",
  cover: "#8fb8d8",
  metal: "#c98a1b",
};

/** In font sizes: a line of text, a row of the widths above the drawing, and the colour sample of a label beside it. */
const SPACES = { line: 1.2, row: 2, sample: 1.2 };

function sectionSpec(theme: Theme, { halfWidth, y: [bottom, top], shapes, widths, layers }: SectionDrawing): Spec {
  const fontSize = theme.fontSize(12);
  const headroom = SPACES.row * fontSize * widths.length;
  const labelLines = sum(layers.map(({ text }) => text.length + 0.5));
  const height = Math.max(theme.height(260), Math.ceil(SPACES.line * fontSize * labelLines));
  // A page lays a chart out for its own width, so the one scale of both axes is worked out while it is drawn.
  const perPixel = `max(${2 * halfWidth} / max(1, width), ${top - bottom} / (height - ${headroom}))`;
  const middle = `${(top + bottom) / 2} + ${headroom / 2} * ${perPixel}`;
  const axis = (field: string, centre: string, size: string): Spec => ({
    field,
    type: "quantitative",
    axis: null,
    scale: {
      domain: ["-", "+"].map((sign) => ({ expr: `${centre} ${sign} ${size} / 2 * ${perPixel}` })),
      nice: false,
      zero: false,
    },
  });
  const [x, y, x2] = [axis("x", "0", "width"), axis("y", middle, "height"), { field: "x2" }];
  const text = { type: "text", fontSize, color: INK, lineHeight: SPACES.line * fontSize };
  const thinRule = { type: "rule", color: GREY, strokeWidth: theme.strokeWidth(0.8) };

  const areas = PARTS_OF_SECTION.map((part) => ({
    part,
    values: shapes.flatMap((shape, id) => (shape.part === part ? shape.outline.map((row) => ({ ...row, id })) : [])),
  }))
    .filter(({ values }) => values.length > 0)
    .map(({ part, values }) => ({
      data: { values },
      // The outline keeps a layer visible that is thinner than a pixel.
      mark: {
        type: "area",
        orient: "horizontal",
        clip: true,
        opacity: 1,
        fill: COLORS[part],
        stroke: COLORS[part],
        strokeWidth: theme.strokeWidth(part === "metal" ? 1.5 : 1),
      },
      encoding: { x, x2, y, detail: { field: "id" } },
    }));
  const rowOf = (row: number): Spec => ({ expr: `scale('y', ${top}) - ${SPACES.row * fontSize * (row + 0.35)}` });
  const dimensions = widths.flatMap(({ x: ends, y: level, text: label }, row) => [
    {
      data: { values: ends.map((end) => ({ x: end, y: level })) },
      mark: { ...thinRule, y2: rowOf(row) },
      encoding: { x, y },
    },
    {
      data: { values: [{ x: ends[0], x2: ends[1] }] },
      mark: { type: "rule", color: INK, strokeWidth: theme.strokeWidth(1), y: rowOf(row) },
      encoding: { x, x2 },
    },
    {
      data: { values: [{ x: (ends[0] + ends[1]) / 2 }] },
      mark: { ...text, text: label, baseline: "bottom", dy: -2, y: rowOf(row) },
      encoding: { x },
    },
  ]);
  const besideChart = (fontSizes: number): Spec => ({ expr: `width + ${fontSizes * fontSize}` });
  const labels = layers.flatMap((layer, at) => {
    const linesAbove = sum(layers.slice(0, at).map((other) => other.text.length + 0.5));
    const level = { expr: `height / 2 + ${SPACES.line * fontSize * (linesAbove + 0.75 - labelLines / 2)}` };
    const [data, sample] = [{ values: [{}] }, { type: "square", size: fontSize ** 2, opacity: 1 }];
    return [
      { data, mark: { ...sample, color: COLORS[layer.part], x: besideChart(SPACES.sample), y: level } },
      {
        data,
        mark: {
          ...text,
          text: layer.text,
          align: "left",
          baseline: "middle",
          x: besideChart(1.7 * SPACES.sample),
          y: level,
        },
      },
    ];
  });
  return { ...theme.width, height, view: { stroke: null }, layer: [...areas, ...dimensions, ...labels] };
}

/** Empty for a line that has no geometry. `state` says in the caption where the dimensions come from. */
export function sectionFigures(line: LineSettings, state: string): Figure[] {
  const section = modelOf(line).section?.(line);
  if (!section) return [];
  return [
    {
      id: "cross-section",
      title: "Cross-section, to scale",
      caption: `The ${line.model} line ${state}. The layers go on beyond the picture.`,
      axes: {},
      chart: ({ theme }) => sectionSpec(theme, drawingOf(section, line as Geometric)),
    },
  ];
}
