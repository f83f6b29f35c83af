/** What kind of value stands at a path of a scenario, for sweeps and the workbench. */
import { prefixFor } from "../base/text.js";
import { DB_PER_NEPER } from "../lines/line.js";
import { LADDER_KINDS } from "../network/ladder.js";
import type { Path } from "./fields.js";
import { valueAt } from "./paths.js";
import { LADDER_DIMENSIONS } from "./transition-schema.js";
import { DIMENSIONS, type Dimension } from "./units.js";

const KEYS: Partial<Record<Dimension, string>> = {
  length: "length lengths lengthSigma width gap thickness groundWidth maxLength grid thru keep audit",
  frequency: "frequency start stop lossAt gammaAt skinAt",
  resistance: "zo reference resistance resistanceSigma",
  inductance: "inductance inductanceSigma",
  resistivity: "resistivity metalResistivity",
  attenuation: "loss",
  propagation: "gamma",
  angle: "phaseMargin",
  r: "r skin",
  l: "l",
  g: "g conductance",
  c: "c capacitance value",
  number: "ereff permittivity points trials seed digits lines samples mapTrials",
  fraction: "all e11 e12 e21 e22 mean sigma radius tolerance noise repeatability reflectAsymmetry lossTangent target",
};

const BY_KEY = new Map<unknown, Dimension>([
  ...Object.entries(KEYS).flatMap(([dimension, keys]) =>
    keys.split(" ").map((key): [string, Dimension] => [key, dimension as Dimension]),
  ),
  ...Object.entries(LADDER_DIMENSIONS),
]);

/** Undefined for a value that is not numeric. */
export function dimensionAt(scenario: object, path: Path): Dimension | undefined {
  const [key, above] = [path.at(-1), path.slice(0, -1)];
  if (typeof key === "number" || key === "re" || key === "im") return dimensionAt(scenario, above);
  if (key === "sigma" && path[0] === "capacitance") return "c";
  const kind = key === "sigma" && LADDER_KINDS.find((name) => valueAt(scenario, [...above, name]) !== undefined);
  return BY_KEY.get(kind || key);
}

const CUSTOMARY: Partial<Record<Dimension, { unit: string; factor: number }>> = {
  attenuation: { unit: "dB/cm", factor: 100 / DB_PER_NEPER },
  resistivity: { unit: "Ω cm", factor: 0.01 },
  resistance: { unit: "Ω", factor: 1 },
  propagation: { unit: "1/m", factor: 1 },
  angle: { unit: "deg", factor: Math.PI / 180 },
};

/** The unit in which an engineer would read values of about this size, and its value in SI. */
export function displayUnit(dimension: Dimension, size: number): { unit: string; factor: number } {
  const { symbol } = DIMENSIONS[dimension];
  const { prefix, factor } = prefixFor(size);
  if (dimension === "length" && size === 0) return { unit: "µm", factor: 1e-6 };
  return CUSTOMARY[dimension] ?? (symbol ? { unit: prefix + symbol, factor } : { unit: "", factor: 1 });
}
