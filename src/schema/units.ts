import { quoted } from "../base/text.js";
import { type Complex, complex } from "../math/complex.js";
import { DB_PER_NEPER } from "../math/decibels.js";
import { tidy } from "../math/grid.js";
import { hasAmbiguousComma, parseComplex, plainSigns, UNSIGNED } from "./numbers.js";

type Units = Record<string, number>;

const PREFIXES: Units = {
  a: 1e-18,
  f: 1e-15,
  p: 1e-12,
  n: 1e-9,
  u: 1e-6,
  m: 1e-3,
  c: 1e-2,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
};

const prefixed = (unit: string, prefixes: string): Units =>
  Object.fromEntries([[unit, 1], ...[...prefixes].map((prefix) => [prefix + unit, PREFIXES[prefix]])]);

function combined(first: Units, sign: "/" | "", second: Units): Units {
  return Object.fromEntries(
    Object.entries(first).flatMap(([a, x]) =>
      Object.entries(second).map(([b, y]) => [a + sign + b, sign ? x / y : x * y]),
    ),
  );
}

const LENGTH: Units = {
  ...prefixed("m", "numc"),
  micron: 1e-6,
  microns: 1e-6,
  mil: 25.4e-6,
  mils: 25.4e-6,
  in: 0.0254,
  inch: 0.0254,
  inches: 0.0254,
  ft: 0.3048,
  foot: 0.3048,
  feet: 0.3048,
};
/** Copper foil is sold by its weight per square foot. The trade counts an ounce as 35 µm. */
const OUNCE_OF_COPPER = 35e-6;
const RESISTANCE = prefixed("ohm", "umkM");
const INDUCTANCE = prefixed("H", "fpnum");
const CONDUCTANCE = prefixed("S", "num");
const CAPACITANCE = prefixed("F", "afpnu");
const perLength = (units: Units): Units => combined(units, "/", LENGTH);

/** For each kind of value: its SI unit as shown, an example, and the units that it takes. */
export const DIMENSIONS = {
  number: { symbol: "", example: "2.39", units: {} as Units },
  fraction: { symbol: "", example: "0.01 or 1 %", units: { "%": 0.01, ppm: 1e-6 } },
  angle: {
    symbol: "rad",
    example: "20 deg",
    units: { rad: 1, deg: Math.PI / 180, degrees: Math.PI / 180, "°": Math.PI / 180 },
  },
  length: { symbol: "m", example: "7.115 mm", units: { ...LENGTH, oz: OUNCE_OF_COPPER } },
  frequency: { symbol: "Hz", example: "10 GHz", units: prefixed("Hz", "mkMGT") },
  time: { symbol: "s", example: "100 ps", units: prefixed("s", "fpnum") },
  resistance: { symbol: "Ω", example: "50 ohm", units: RESISTANCE },
  inductance: { symbol: "H", example: "8 pH", units: INDUCTANCE },
  conductance: { symbol: "S", example: "0.1 mS", units: CONDUCTANCE },
  capacitance: { symbol: "F", example: "12 fF", units: CAPACITANCE },
  resistivity: {
    symbol: "Ω m",
    example: "10 ohm cm",
    units: combined(prefixed("ohm", "numkM"), "", prefixed("m", "mc")),
  },
  attenuation: { symbol: "Np/m", example: "0.3 dB/cm", units: perLength({ dB: 1 / DB_PER_NEPER, Np: 1, 1: 1, "": 1 }) },
  propagation: { symbol: "1/m", example: "3.5+324j", units: perLength({ rad: 1, deg: Math.PI / 180, 1: 1, "": 1 }) },
  r: { symbol: "Ω/m", example: "5 ohm/cm", units: perLength(RESISTANCE) },
  l: { symbol: "H/m", example: "400 nH/m", units: perLength(INDUCTANCE) },
  g: { symbol: "S/m", example: "1 mS/cm", units: perLength(CONDUCTANCE) },
  c: { symbol: "F/m", example: "150 pF/m", units: perLength(CAPACITANCE) },
} satisfies Record<string, { symbol: string; example: string; units: Units }>;

export type Dimension = keyof typeof DIMENSIONS;

/** The factor to SI. Letter case matters only where it tells milli from mega. */
export function unitFactor(written: string, dimension: Dimension): number | undefined {
  const unit = plainSigns(written)
    .replace(/[μΜ]/g, "u")
    .replace(/ohms?|[Ωω]/gi, "ohm")
    .replace(/[\s_]per[\s_]/i, "/")
    .replace(/[\s_·⋅*.-]/g, "");
  if (unit === "") return 1;
  const units = Object.entries<number>(DIMENSIONS[dimension].units);
  const alike = units.filter(([name]) => name.toLowerCase() === unit.toLowerCase());
  if (alike.length <= 1) return alike[0]?.[1];
  if (unit === "mhz") return 1e6;
  // In text that is all capitals, an M may once have been an m.
  if (dimension !== "frequency" && written === written.toUpperCase() && /OHM/.test(written)) return undefined;
  return alike.find(([name]) => name[0] === unit[0])?.[1];
}

const TERM = String.raw`(?:[ij]\s*)?${UNSIGNED}(?:\s*[ij](?![a-z]))?`;
const QUANTITY = new RegExp(String.raw`^(\(.*\)|[+-]?${TERM}(?:\s*[+-]\s*${TERM})?)\s*(.*)$`, "i");

/** The units in which a report may give a loss. */
export const LOSS_UNITS = ["dB/cm", "dB/in", "dB/mm", "dB/m"] as const;

/** Thin foils go by fractions, as in 1/3 oz or ½ oz. */
const withDecimalOunces = (text: string): string =>
  text.replace(/^(?:([1-9])\s*\/\s*([1-9])|[¼½¾⅓⅜])(?=\s*oz$)/i, (whole, ...written: string[]) => {
    const [top, bottom] = written[0] ? written : whole.normalize("NFKD").split("⁄");
    return String(Number(top) / Number(bottom));
  });

/** The text's value in SI units or, as a string, what is wrong with it. */
export function parseQuantity(written: string, dimension: Dimension): Complex | string {
  const text = plainSigns(withDecimalOunces(written.trim())).trim();
  const { example } = DIMENSIONS[dimension];
  if (hasAmbiguousComma(text)) {
    return `is ${quoted(written)}, which is ambiguous: the comma may mark decimals or thousands. Use a decimal point, and no thousands separator.`;
  }
  const match = text.length < 200 ? QUANTITY.exec(text) : null;
  const value = match && parseComplex(match[1]);
  if (!value || /^[\d.,'_](?!\/)/.test(match[2]))
    return `is ${quoted(written)}, which is not a number. Write it like ${example}.`;
  const factor = unitFactor(match[2], dimension);
  if (factor === undefined)
    return `has the unit ${quoted(match[2])}, which does not fit here. Write it like ${example}.`;
  return factor === 1 ? value : complex(tidy(value.re * factor), tidy(value.im * factor));
}
