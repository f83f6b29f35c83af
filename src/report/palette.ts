/** Colours that readers with colour blindness can tell apart. Each keeps its meaning in every figure. */

import type { EstimatorId } from "../estimators/index.js";
import { ESTIMATORS } from "../estimators/index.js";
import type { Style } from "./plot.js";

export const ESTIMATOR_STYLES = Object.fromEntries(
  ESTIMATORS.map(({ id, label, color, partOf }) => [id, { name: label, color, ...(partOf ? { thin: true } : {}) }]),
) as Record<EstimatorId, Style>;

/** A linear formula's prediction is a darker, dashed line over the Monte Carlo curve that it predicts. */
export const LINEAR_STYLES = {
  conventional: { name: "Conventional, linear", color: "#5c2800", dash: "dash", thin: true },
  printed: { name: "Conventional, as printed", color: "#8c8c8c", dash: "dash", thin: true },
  comparison: { name: "Comparison, linear", color: "#002b45", dash: "dash", thin: true },
} satisfies Record<string, Style>;

export const INK = "#222222";
export const GREY = "#8c8c8c";
export const TRUE_STYLE: Style = { name: "True value", color: INK, dash: "dash", thin: true };

/** Paul Tol's muted palette, for things other than estimators. */
const OTHERS = [
  "#332288",
  "#44aa99",
  "#999933",
  "#882255",
  "#88ccee",
  "#cc6677",
  "#117733",
  "#ddcc77",
  "#aa4499",
  "#555555",
  "#bbbbbb",
];

const channelsOf = (hex: string): number[] => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
const hexOf = (channels: number[]): string =>
  `#${channels.map((level) => Math.round(level).toString(16).padStart(2, "0")).join("")}`;

/** A colour mixed with white. `strength` is the share of the colour. */
export const tinted = (hex: string, strength: number): string =>
  hexOf(channelsOf(hex).map((level) => 255 - strength * (255 - level)));

/** Text that is brighter than this, out of 255, is hard to read on white. */
const MAX_TEXT_BRIGHTNESS = 110;

/** A curve's colour, darkened enough for its label. */
export function readable(hex: string): string {
  const [red, green, blue] = channelsOf(hex);
  const brightness = 0.3 * red + 0.59 * green + 0.11 * blue;
  return hexOf([red, green, blue].map((level) => level * Math.min(1, MAX_TEXT_BRIGHTNESS / brightness)));
}

/** Once the colours are used up, they come again in paler shades. */
export function otherStyle(name: string, index: number): Style {
  return { name, color: tinted(OTHERS[index % OTHERS.length], 0.6 ** Math.floor(index / OTHERS.length)) };
}

export const VERDICT_COLORS = { valid: "#44aa99", inconclusive: "#eeeecc", invalid: "#882255" };
