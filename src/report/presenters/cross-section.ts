/** A line's cross-section with its dimensions. */

import { keysOf, largest, smallest } from "../../base/lists.js";
import { hertz, sentences, significant } from "../../base/text.js";
import type { Geometric } from "../../lines/geometric.js";
import type { LineSettings } from "../../lines/index.js";
import { modelOf } from "../../lines/index.js";
import type { Conductor, CrossSection } from "../../lines/solver/cross-section.js";
import { interpolate } from "../../math/grid.js";
import { quantityText } from "../../schema/display.js";
import { chartSize } from "../charts/layout.js";
import { colorChannel } from "../charts/legend.js";
import type { Theme } from "../charts/theme.js";
import { INK } from "../palette.js";
import type { Figure, Spec } from "../presenter.js";

const COLORS = { Metal: "#c98a1b", Insulator: "#cfe3f0", Substrate: "#b9d3b0" };

/** The distance between neighbouring edges is raised to this power, so that thin layers stay visible. */
const SIZE_EXPONENT = 0.3;

/** Maps a coordinate to its position in the drawing, from 0 at the first edge to 1 at the last. */
function compressedScale(places: number[]): (place: number) => number {
  const edges = [...new Set(places)].sort((a, b) => a - b);
  const drawn = [0];
  for (const [at, edge] of edges.slice(1).entries()) drawn.push(drawn[at] + (edge - edges[at]) ** SIZE_EXPONENT);
  return (place) => interpolate(edges, drawn, place) / drawn[drawn.length - 1];
}

const sizeText = (size: number): string => quantityText("length", size, 4);

function materialText({ substrate }: Geometric): string {
  const { permittivity, lossTangent, at, resistivity } = substrate;
  return sentences(
    `εr = ${significant(permittivity, 4)}`,
    lossTangent > 0 && `tan δ = ${significant(lossTangent)}${at ? ` at ${hertz(at)}` : ""}`,
    resistivity !== undefined && `ρ = ${quantityText("resistivity", resistivity)}`,
  ).join(", ");
}

function sectionSpec(theme: Theme, section: CrossSection, line: Geometric): Spec {
  const { conductors, layers } = section;
  const [strip] = conductors;
  const top = largest(conductors.map(({ y }) => y[1]));
  const bottom = smallest(conductors.map(({ y }) => y[0]));
  const side = 1.1 * largest(conductors.map(({ x }) => x[1]));
  // A semi-infinite layer is drawn as far as the planes, or as deep as the strip is wide.
  const lowest = bottom < 0 ? bottom : -2 * strip.x[1] - (line.insulator?.thickness ?? 0);
  const slabs = layers.map(({ y, permittivity }) => ({
    y: [y[0] === -Infinity ? lowest : y[0], Math.min(y[1], top)],
    permittivity,
    semiInfinite: y[0] === -Infinity,
  }));
  const across = compressedScale([
    -side,
    side,
    ...conductors.flatMap(({ x }) => x.flatMap((at) => (at > 0 ? [-at, at] : []))),
  ]);
  const up = compressedScale([...conductors, ...slabs].flatMap(({ y }) => y));
  const box = (part: keyof typeof COLORS, [left, right]: number[], y: number[]): object => {
    const thin = y[0] === y[1] ? 0.012 : 0;
    return { part, x: across(left), x2: across(right), y: up(y[0]) - thin, y2: up(y[1]) + thin };
  };
  const boxes = [
    ...slabs.map(({ y, permittivity }) =>
      box(permittivity === undefined ? "Substrate" : "Insulator", [-side, side], y),
    ),
    ...conductors.flatMap(({ x, y }) =>
      (x[0] === 0 ? [[-x[1], x[1]]] : [x, [-x[1], -x[0]]]).map((xRange) => box("Metal", xRange, y)),
    ),
  ];

  const widthLabel = (name: string, from: number, to: number, y: number, size = sizeText(to - from)): object => ({
    x: across(from),
    x2: across(to),
    y,
    y2: y,
    at: (across(from) + across(to)) / 2,
    level: y + 0.06,
    text: `${name} ${size}`,
  });
  const above = up(strip.y[1]) + 0.07;
  const [ground, plane] = (["ground", "plane"] as const).map((role) => conductors.find((one) => one.role === role));
  const widths = [
    widthLabel("width", -strip.x[1], strip.x[1], above),
    ...(ground
      ? [
          widthLabel("gap", strip.x[1], ground.x[0], above + 0.17),
          widthLabel("ground", -ground.x[1], -ground.x[0], above + 0.17),
        ]
      : []),
    ...(plane
      ? [
          widthLabel(
            line.planeWidth ? "plane" : "wide",
            -plane.x[1],
            plane.x[1],
            -0.17,
            line.planeWidth ? undefined : "plane",
          ),
        ]
      : []),
  ];
  const heightLabel = (text: string, [from, to]: number[]): object => ({
    x: 1.015,
    x2: 1.015,
    y: up(from) + 0.008,
    y2: up(to) - 0.008,
    at: 1.03,
    level: (up(from) + up(to)) / 2,
    text,
  });
  const isBuried = top > strip.y[1];
  const substrate = slabs[slabs.length - 1];
  const heights = isBuried
    ? [
        heightLabel(`height ${sizeText(line.substrate.height ?? 0)}`, [
          (plane as Conductor).y[1],
          top - line.thickness,
        ]),
        heightLabel(`metal ${sizeText(line.thickness)}`, [top - line.thickness, top]),
      ]
    : [
        heightLabel(line.thickness > 0 ? `metal ${sizeText(line.thickness)}` : "thin metal", strip.y),
        ...slabs.map(({ y, permittivity, semiInfinite }) =>
          heightLabel(
            semiInfinite
              ? "thick substrate"
              : `${permittivity === undefined ? "height" : "insulator"} ${sizeText(y[1] - y[0])}`,
            y,
          ),
        ),
      ];
  const materials = [
    { at: 0.5, level: (up(substrate.y[0]) + up(isBuried ? 0 : substrate.y[1])) / 2, text: materialText(line) },
    ...slabs.flatMap(({ y, permittivity }) =>
      permittivity === undefined
        ? []
        : [{ at: 0.5, level: (up(y[0]) + up(y[1])) / 2, text: `εr = ${significant(permittivity, 4)}` }],
    ),
  ];

  const position = (field: string, domain: number[]): Spec => ({
    field,
    type: "quantitative",
    axis: null,
    scale: { domain, nice: false, zero: false },
  });
  const [xs, ys] = [
    [-0.01, 1.36],
    [plane ? -0.22 : -0.05, ground ? 1.38 : 1.2],
  ];
  const spans = { x: position("x", xs), x2: { field: "x2" }, y: position("y", ys), y2: { field: "y2" } };
  const labels = (values: object[], align: string): Spec => ({
    data: { values },
    mark: { type: "text", align, fontSize: theme.fontSize(12), color: INK },
    encoding: { x: position("at", xs), y: position("level", ys), text: { field: "text" } },
  });
  const parts = keysOf(COLORS).filter((part) => part !== "Insulator" || layers.length > 1);
  const styles = parts.map((part) => ({ name: part, color: COLORS[part] }));
  const color = colorChannel(theme, "part", styles, { symbolType: "square" });
  return {
    ...chartSize(theme, 260),
    view: { stroke: null },
    layer: [
      { data: { values: boxes }, mark: "rect", encoding: { ...spans, color } },
      { data: { values: [...widths, ...heights] }, mark: { type: "rule", color: INK }, encoding: spans },
      labels([...widths, ...materials], "center"),
      labels(heights, "left"),
    ],
  };
}

/** Empty for a line that has no geometry. `state` says in the caption where the dimensions come from. */
export function sectionFigures(line: LineSettings, state: string): Figure[] {
  const section = modelOf(line).section?.(line);
  if (!section) return [];
  const caption = `The ${line.model} line ${state}. It is not to scale: thin parts are drawn thicker.`;
  return [
    {
      id: "cross-section",
      title: "Cross-section, not to scale",
      caption,
      axes: {},
      chart: ({ theme }) => sectionSpec(theme, section, line as Geometric),
    },
  ];
}
