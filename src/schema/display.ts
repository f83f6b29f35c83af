import { prefixFor, significant } from "../base/text.js";
import { DB_PER_CM } from "../math/decibels.js";
import type { Dimension, LOSS_UNITS } from "./units.js";
import { DIMENSIONS } from "./units.js";

const CUSTOMARY: Partial<Record<Dimension, { unit: string; factor: number }>> = {
  attenuation: { unit: "dB/cm", factor: DB_PER_CM },
  resistivity: { unit: "Ω cm", factor: 0.01 },
  resistance: { unit: "Ω", factor: 1 },
  propagation: { unit: "1/m", factor: 1 },
  angle: { unit: "deg", factor: Math.PI / 180 },
};

/** What a value of zero is shown in, since a number typed over it takes that unit. */
const USUAL_SIZE: Partial<Record<Dimension, number>> = {
  length: 1e-6,
  inductance: 1e-12,
  capacitance: 1e-15,
  l: 1e-9,
  c: 1e-12,
};

/** A resistivity under this, in Ω·m, is a metal's. */
const MAX_METAL_RESISTIVITY = 1e-5;

/** The unit in which an engineer would read values of about this size, and its value in SI. */
export function displayUnit(dimension: Dimension, size: number): { unit: string; factor: number } {
  const { symbol } = DIMENSIONS[dimension];
  const { prefix, factor } = prefixFor(size || (USUAL_SIZE[dimension] ?? 0));
  return CUSTOMARY[dimension] ?? (symbol ? { unit: prefix + symbol, factor } : { unit: "", factor: 1 });
}

/** As `displayUnit`, for running text. Engineers say 0.8 µm and 0.3 pH, and not 800 nm or 300 fH. */
export function readingUnit(dimension: Dimension, value: number): { unit: string; factor: number } {
  const [size, usual] = [Math.abs(value), USUAL_SIZE[dimension] ?? 0];
  if (dimension === "resistivity" && size < MAX_METAL_RESISTIVITY) return { unit: "µΩ cm", factor: 1e-8 };
  return displayUnit(dimension, size >= usual / 100 ? Math.max(size, usual) : size);
}

/** The unit that a kit asks for, with its value in Np/m. */
export function lossUnitOf({ lossUnit = "dB/cm" }: { lossUnit?: (typeof LOSS_UNITS)[number] }): {
  unit: string;
  factor: number;
} {
  return { unit: lossUnit, factor: DIMENSIONS.attenuation.units[lossUnit] };
}

export function quantityText(dimension: Dimension, value: number, digits = 3): string {
  const { unit, factor } = readingUnit(dimension, value);
  return `${significant(value / factor, digits)} ${unit}`.trim();
}
