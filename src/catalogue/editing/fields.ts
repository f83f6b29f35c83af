/** The values of a scenario or a kit, as a list that can be edited. */

import { isScalar } from "yaml";
import { oneLine, significant } from "../../base/text.js";
import { findNode, parseSource } from "../../scenario/document.js";
import { fieldOf } from "../../scenario/settings.js";
import { displayUnit } from "../../schema/display.js";
import type { Path, ValueInfo } from "../../schema/fields.js";
import { isComplex } from "../../schema/fields.js";
import { parseNumber, plainSigns, UNSIGNED } from "../../schema/numbers.js";
import { pathText } from "../../schema/paths.js";
import { DIMENSIONS } from "../../schema/units.js";
import { STUDIES } from "../index.js";
import type { Draft } from "./draft.js";

export interface Field extends ValueInfo {
  path: Path;
  label: string;
  /** As the file writes it, or as it would. */
  text: string;
}

const HIDDEN_PATHS = ["$schema", "version", "title", "cases", "crosstalk", "line.model", "fit.line.model"];
const LEADING_BLOCKS = ["line", "discontinuities", "kit", "frequency"];
/** A longer list, such as one of frequencies, is not shown, because it would crowd out the other values. */
const MAX_LIST_ENTRIES = 32;

function formatted(value: unknown, { dimension }: ValueInfo): string {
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
    if (
      value === undefined ||
      HIDDEN_PATHS.includes(pathText(path)) ||
      (Array.isArray(value) && value.length > MAX_LIST_ENTRIES)
    )
      return [];
    // Measured arrays are not for editing, and leave the name of their file empty.
    if (path.at(-1) === "data" || (path.at(-1) === "file" && value === "")) return [];
    if (typeof value === "object" && value !== null && !isComplex(value)) {
      return Object.entries(value).flatMap(([key, child]) =>
        leaves(child, [...path, Array.isArray(value) ? Number(key) : key]),
      );
    }
    const { node, whole } = findNode(document, path);
    const label = pathText(["discontinuities", tab].includes(String(path[0])) ? path.slice(1) : path);
    const { dimension, whole: wholeNumber, choices, isText } = fieldOf(settings, path);
    // A number that the file writes bare is in SI, and is shown with its unit like any other.
    const written =
      whole && isScalar(node) && !(typeof node.value === "number" && dimension && DIMENSIONS[dimension].symbol);
    return [
      {
        dimension,
        whole: wholeNumber,
        choices,
        isText,
        path,
        label: oneLine(label),
        text: oneLine(written ? String(node.value) : formatted(value, { dimension })),
      },
    ];
  };
  const rank = (key: string): number =>
    key === tab ? -1 : LEADING_BLOCKS.includes(key) ? LEADING_BLOCKS.indexOf(key) : LEADING_BLOCKS.length;
  return Object.entries(settings)
    .filter(([key]) => key === tab || !STUDIES.some(({ name }) => name === key))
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

/** The next value up or down: a step in the second digit, or the third if `fine`. Undefined for free text. */
export function nudgedText(
  { text, choices, whole, isText }: Field,
  direction: 1 | -1,
  fine: boolean,
): string | undefined {
  if (choices) return choices.at((choices.indexOf(text.toLowerCase()) + direction) % choices.length);
  const match = isText ? null : LEADING_NUMBER.exec(plainSigns(text));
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
  return `${Number((value + direction * (whole ? Math.max(1, step) : step)).toPrecision(12))}${match[2]}`;
}
