import { largest } from "../../base/lists.js";
import type { Rlgc } from "../../lines/line.js";
import { displayUnit } from "../../schema/display.js";
import type { Axis, Values } from "../plot.js";

export const RLGC_NAMES: Rlgc<string> = { r: "Resistance", l: "Inductance", g: "Conductance", c: "Capacitance" };

export function rlgcAxis(key: keyof Rlgc, values: Values): Axis {
  const sizes = values.map((value) => Math.abs(value ?? 0)).sort((a, b) => a - b);
  // R and G of a lossless line are rounding, which must not set the unit.
  const { unit, factor } = displayUnit(
    key,
    largest([sizes[sizes.length >> 1] ?? 0, key === "r" ? 1 : key === "g" ? 1e-3 : 0]),
  );
  return { title: `${key.toUpperCase()} (${unit})`, factor };
}
