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
  printed: { name: "Conventional, as printed", color: "#8c8c8c", dash: "dot", thin: true },
  comparison: { name: "Comparison, linear", color: "#002b45", dash: "dash", thin: true },
} satisfies Record<string, Style>;

export const INK = "#222222";
export const GREY = "#8c8c8c";
export const TRUE_STYLE: Style = { name: "True value", color: INK, dash: "dot", thin: true };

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

export function otherStyle(name: string, index: number): Style {
  return {
    name,
    color: OTHERS[index % OTHERS.length],
    dash: ([undefined, "dash", "dot"] as const)[Math.floor(index / OTHERS.length) % 3],
  };
}

export const VERDICT_COLORS = { valid: "#44aa99", inconclusive: "#eeeecc", invalid: "#882255" };
