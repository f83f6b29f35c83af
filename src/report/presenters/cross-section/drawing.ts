/** What the drawing of a cross-section holds, in metres: its shapes, and the labels that give their sizes and materials. */

import { largest, smallest } from "../../../base/lists.js";
import { hertz, sentences, significant } from "../../../base/text.js";
import type { Geometric } from "../../../lines/geometric.js";
import { depthOf } from "../../../lines/geometric.js";
import type { Dielectric } from "../../../lines/materials.js";
import type { Roughness } from "../../../lines/roughness.js";
import type { Box, CrossSection } from "../../../lines/solver/cross-section.js";
import { etchShiftOf, sizeOf } from "../../../lines/solver/cross-section.js";
import { quantityText } from "../../../schema/display.js";
import { unitFactor } from "../../../schema/units.js";

/** In the order in which they are drawn. */
export const PARTS_OF_SECTION = ["substrate", "insulator", "cover", "metal"] as const;
export type SectionPart = (typeof PARTS_OF_SECTION)[number];

export interface SectionDrawing {
  /** The least that must be in view: to either side of the centre line, and from bottom to top. */
  halfWidth: number;
  y: [number, number];
  /** Each outline gives a shape's left and right side at some rising heights. */
  shapes: { part: SectionPart; outline: { x: number; x2: number; y: number }[] }[];
  /** The widths, each with the height of the edges that it is between. */
  widths: { x: [number, number]; y: number; text: string }[];
  /** The layers from top to bottom, each with a label of one or more lines. */
  layers: { part: SectionPart; text: string[] }[];
}

/** The view is this many times as wide as the strips and gaps, and a deeper substrate than it is wide is cut off. */
const VIEW_WIDTH = 1.5;
/** Endless layers are drawn this many times as wide as the least view, which fills a chart of any shape. */
const ENDLESS = 1e3;

const metricText = (size: number): string => quantityText("length", size, 4);

/** A stack-up whose width and height are whole hundredths of a mil was drawn in mils, and is labelled so where it can be. */
function sizeWriterOf({ width, substrate }: Geometric): (size: number) => string {
  const inMils = (size: number): number => Number((size / (unitFactor("mil", "length") as number)).toPrecision(9));
  const isRound = (size: number): boolean => Number(inMils(size).toFixed(2)) === inMils(size);
  const isInMils = isRound(width) && isRound(substrate.height ?? width);
  return (size) => (isInMils && isRound(size) ? `${inMils(size)} mil` : metricText(size));
}

const materialText = ({ permittivity, lossTangent, at }: Dielectric): string =>
  `Dk ${significant(permittivity, 4)}${lossTangent > 0 ? `, Df ${significant(lossTangent)}${at ? ` at ${hertz(at)}` : ""}` : ""}`;

const roughnessText = (roughness: Roughness): string | false =>
  typeof roughness === "number"
    ? roughness > 0 && `roughness ${metricText(roughness)}`
    : `spheres ${metricText(roughness.radius)}, ratio ${significant(roughness.surfaceRatio)}`;

function shapesOf(section: CrossSection, side: number, bottom: number, top: number): SectionDrawing["shapes"] {
  const [shiftAt, thickness] = [etchShiftOf(section), sizeOf(section.conductors[0].y)];
  const bothHalves = (part: SectionPart, box: Box): SectionDrawing["shapes"] => {
    const [from, to] = [Math.max(bottom, box.y[0]), Math.min(top, box.y[1])];
    if (from > to) return [];
    const [inner, outer] = box.x.map((x) => Math.min(side, x));
    const right = [from, ...(from < thickness && thickness < to ? [thickness] : []), to].map((y) => ({
      x: inner + shiftAt(inner, y),
      x2: outer + shiftAt(outer, y),
      y,
    }));
    return inner === 0
      ? [{ part, outline: right.map((row) => ({ ...row, x: -row.x2 })) }]
      : [right, right.map(({ x, x2, y }) => ({ x: -x2, x2: -x, y }))].map((outline) => ({ part, outline }));
  };
  return [
    ...section.layers.flatMap(({ y, permittivity }) =>
      bothHalves(permittivity === undefined ? "substrate" : "insulator", { x: [0, Infinity], y }),
    ),
    ...(section.cover ?? []).flatMap((box) => bothHalves("cover", box)),
    ...section.conductors.flatMap((box) => bothHalves("metal", box)),
  ];
}

function widthsOf({ conductors, undercut = 0 }: CrossSection, line: Geometric): SectionDrawing["widths"] {
  const [strip, ground] = [conductors[0], conductors.find(({ role }) => role === "ground")];
  const [left, right] = [strip.x[0] || -strip.x[1], strip.x[1]];
  const sizeText = sizeWriterOf(line);
  const between = (name: string, x: [number, number], y = 0): SectionDrawing["widths"] => [
    { x, y, text: `${name} ${sizeText(sizeOf(x))}` },
  ];
  return [
    ...(undercut > 0 ? between("top width", [left + undercut, right - undercut], line.thickness) : []),
    ...between("width", [left, right]),
    ...(left > 0 ? between("spacing", [-left, left]) : []),
    ...(ground ? between("gap", [right, ground.x[0]]) : []),
  ];
}

function layersOf({ conductors }: CrossSection, line: Geometric, bottom: number): SectionDrawing["layers"] {
  const { thickness, roughness, planeWidth, substrate, insulator, coating, above } = line;
  const ground = conductors.find(({ role }) => role === "ground");
  const [lower, upper] = conductors.filter(({ role }) => role === "plane");
  const layer = (part: SectionPart, ...text: (string | false | undefined)[]): SectionDrawing["layers"] => [
    { part, text: sentences(...text) },
  ];
  const sizeText = sizeWriterOf(line);
  const planeText = planeWidth ? `plane, ${sizeText(planeWidth)} wide` : "wide plane";
  const isCutOff = !upper && bottom > -depthOf(line);
  const ofHeight = isCutOff ? ", cut off" : upper && !above ? " in all" : "";
  return [
    ...(upper ? layer("metal", planeText) : []),
    ...(above ? layer("cover", `above ${sizeText(above.height)}`, materialText(above)) : []),
    ...(coating?.thickness ? layer("cover", `coating ${sizeText(coating.thickness)}`, materialText(coating)) : []),
    ...layer(
      "metal",
      thickness > 0 ? `metal ${sizeText(thickness)}` : "thin metal",
      roughnessText(roughness),
      ground && `grounds ${sizeText(sizeOf(ground.x))} wide`,
    ),
    ...(insulator?.thickness
      ? layer("insulator", `insulator ${sizeText(insulator.thickness)}`, `Dk ${significant(insulator.permittivity, 4)}`)
      : []),
    ...layer(
      "substrate",
      substrate.height ? `substrate ${sizeText(substrate.height)}${ofHeight}` : "thick substrate",
      materialText(substrate),
      substrate.resistivity !== undefined && `ρ ${quantityText("resistivity", substrate.resistivity)}`,
    ),
    ...(lower ? layer("metal", isCutOff ? `${planeText}, not in view` : planeText) : []),
  ];
}

export function drawingOf(section: CrossSection, line: Geometric): SectionDrawing {
  const { conductors, layers } = section;
  const coating = line.coating?.thickness ?? 0;
  const inPlane = conductors.filter(({ role }) => role !== "plane");
  const halfWidth = VIEW_WIDTH * (largest(inPlane.map(({ x, role }) => (role === "ground" ? x[0] : x[1]))) + coating);
  const planes = conductors.filter(({ role }) => role === "plane");
  const deepest = smallest((planes.length > 0 ? planes : layers).map(({ y }) => y[0]));
  // A coplanar line's field stays near the surface, and a whole wafer under it would leave its gaps too small to see.
  const bottom = inPlane.length > 1 && deepest < -2 * halfWidth ? -halfWidth : deepest;
  const top = largest(conductors.map(({ y }) => y[1])) + coating;
  return {
    halfWidth,
    y: [bottom, top],
    shapes: shapesOf(section, ENDLESS * Math.max(halfWidth, top - bottom), bottom, top),
    widths: widthsOf(section, line),
    layers: layersOf(section, line, bottom),
  };
}
