/** The values of a scenario or a kit, as a list that can be edited. */
import { isScalar } from "yaml";
import { oneLine, significant } from "../../base/text.js";
import { TRANSITION_MODELS } from "../../estimators/comparison.js";
import { parseNumber, plainSigns, UNSIGNED } from "../../formats/numbers.js";
import type { Complex } from "../../math/complex.js";
import { dimensionAt, displayUnit } from "../../scenario/dimensions.js";
import { findNode, parseSource } from "../../scenario/document.js";
import { isMapping, type Path } from "../../scenario/fields.js";
import { parsePath, pathText } from "../../scenario/paths.js";
import type { Draft } from "./draft.js";

export interface Field {
  path: Path;
  label: string;
  /** As the file writes it, or as it would. */
  text: string;
}

const HIDDEN = ["$schema", "version", "title", "cases", "line.model"];
const OF_ONE_TAB = ["validate", "sensitivity", "sweep", "design"];
const FIRST = ["line", "discontinuities", "kit", "frequency"];
const MOST_ENTRIES = 32;

const isComplex = (value: unknown): value is Complex => isMapping(value) && "re" in value && "im" in value;

function formatted(settings: object, path: Path, value: unknown): string {
  const dimension = dimensionAt(
    settings,
    path[0] === "sweep" && path[2] !== "points" ? parsePath(String(path[1])) : path,
  );
  if (!isComplex(value) && typeof value !== "number") return String(value);
  const { re, im } = isComplex(value) ? value : { re: value, im: 0 };
  const { unit, factor } = displayUnit(dimension ?? "number", Math.hypot(re, im));
  const [real, imaginary] = [re, im].map((part) =>
    dimension === "number" ? String(part) : significant(part / factor, 9),
  );
  const number = im === 0 ? real : re === 0 ? `${imaginary}j` : `${real}${im > 0 ? "+" : ""}${imaginary}j`;
  return `${number} ${unit.replace("µ", "u").replace("Ω", "ohm")}`.trim();
}

/** The block of the tab comes first, and those of the other tabs are left out. */
export function fieldsOf({ settings, text, file }: Draft, tab: string): Field[] {
  const { document } = parseSource(text, file);
  const leaves = (value: unknown, path: Path): Field[] => {
    if (value === undefined || HIDDEN.includes(pathText(path)) || (Array.isArray(value) && value.length > MOST_ENTRIES))
      return [];
    if (typeof value === "object" && value !== null && !isComplex(value)) {
      return Object.entries(value).flatMap(([key, child]) =>
        leaves(child, [...path, Array.isArray(value) ? Number(key) : key]),
      );
    }
    const { node, whole } = findNode(document, path);
    const label = pathText(["discontinuities", "lines", tab].includes(String(path[0])) ? path.slice(1) : path);
    return [
      {
        path,
        label: oneLine(label),
        text: oneLine(whole && isScalar(node) ? String(node.value) : formatted(settings, path, value)),
      },
    ];
  };
  const rank = (key: string): number => (key === tab ? -1 : FIRST.includes(key) ? FIRST.indexOf(key) : FIRST.length);
  return Object.entries(settings)
    .filter(([key]) => key === tab || !OF_ONE_TAB.includes(key))
    .sort(([a], [b]) => rank(a) - rank(b))
    .flatMap(([key, value]) => leaves(value, [key]));
}

const LEADING_NUMBER = new RegExp(`^([+-]?${UNSIGNED})(.*)$`);

/** A bare number keeps the unit that the field shows, so that 5 in a field of millimetres is not five metres. */
export function typedText({ text }: Field, typed: string): string {
  const unit = /[\d.j)]\s*([^\d\s.+-][^+-]*)$/.exec(
    plainSigns(text)
      .replace(/[eE][+-]?\d+/g, "")
      .replace(/(?<=\d)[ij](?![a-z])/, ""),
  )?.[1];
  return unit && LEADING_NUMBER.test(text) && !Number.isNaN(parseNumber(typed.trim()))
    ? `${typed.trim()} ${unit.trim()}`
    : typed.trim();
}

const CHOICES: Record<string, readonly string[]> = {
  transition: TRANSITION_MODELS,
  spacing: ["linear", "log"],
  reflect: ["short", "open"],
  type: ["short", "open"],
  for: ["multiline", "conventional"],
};
const WHOLE = ["points", "trials", "seed", "digits", "lines", "samples", "mapTrials", "port"];

/** The next value up or down: a step in the second digit, or the third if `fine`. Undefined for free text. */
export function nudgedText({ path, text }: Field, direction: 1 | -1, fine: boolean): string | undefined {
  const key = String(path.at(-1));
  const choices = /^(true|false)$/i.test(text) ? ["true", "false"] : CHOICES[key];
  if (choices) return choices.at((choices.indexOf(text.toLowerCase()) + direction) % choices.length);
  const match = key === "file" ? null : LEADING_NUMBER.exec(plainSigns(text));
  if (!match) return undefined;
  const value = parseNumber(match[1]);
  // Going down from a power of ten takes the smaller step, so that up and down retrace each other.
  const size = Math.abs(value) * (direction * value < 0 ? 1 - 1e-9 : 1 + 1e-9);
  const step =
    value === 0
      ? /[a-z]/i.test(match[2].replace("j", ""))
        ? 1
        : 0.001
      : 10 ** (Math.floor(Math.log10(size)) - (fine ? 2 : 1));
  return `${Number((value + direction * (WHOLE.includes(key) ? Math.max(1, step) : step)).toPrecision(12))}${match[2]}`;
}
