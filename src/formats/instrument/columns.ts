/** What a column of an instrument's table holds, by its name. */

import { FREQUENCY_UNITS } from "../touchstone/header.js";

export type NumberPart = "re" | "im" | "magnitude" | "db" | "degrees" | "radians";

export type FileColumn =
  /** `unit` is in hertz, and is left out if the name gives none. */
  | { holds: "frequency"; unit?: number }
  | { holds: "s"; row: number; column: number; part: NumberPart }
  | { holds: "reference"; port: number; part: NumberPart };

/** The two parts of a complex value, in each of the forms that Touchstone, CITI and MDIF name. */
export const PARTS_OF_FORM = new Map<string, [NumberPart, NumberPart]>([
  ["ri", ["re", "im"]],
  ["ma", ["magnitude", "degrees"]],
  ["magangle", ["magnitude", "degrees"]],
  ["db", ["db", "degrees"]],
  ["dbangle", ["db", "degrees"]],
]);

/** In order of precedence: "Log Mag(dB)" is in decibels, and "Phase(rad)" in radians. */
const PART_WORDS: [NumberPart, RegExp][] = [
  ["db", /^(db|logmag)$/],
  ["radians", /^(rad|radians)$/],
  ["degrees", /^(deg|degrees|ang|angle|phase)$/],
  ["re", /^(r|re|real)$/],
  ["im", /^(i|im|imag|imaginary)$/],
  ["magnitude", /^(mag|linmag|magnitude)$/],
];

const S_NAME = /(?<![a-z])s[[(]?([1-9])[,_]?([1-9])(?!\d)[\])]?/;
const REFERENCE_NAME = /^portz[[(]([1-9])[\])]/;

/**
 * Undefined for a column that is of no use, such as a bias current. `givenPart` is for formats whose names do not say
 * which part of a complex value a column holds.
 */
export function columnOf(written: string, givenPart?: NumberPart): FileColumn | undefined {
  const name = written.toLowerCase().replace(/^[#!%\s]+/, "");
  const wordsOf = (text: string): string[] => text.match(/[a-z]+/g) ?? [];
  if (/^(f|freq|frequency)(?![a-z])/.test(name)) {
    const units = wordsOf(name).flatMap((word) => FREQUENCY_UNITS.get(word) ?? []);
    return { holds: "frequency", unit: units[0] };
  }
  const [s, reference] = [S_NAME.exec(name), REFERENCE_NAME.exec(name)];
  const words = wordsOf(name.replace(S_NAME, " "));
  const part = givenPart ?? PART_WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
  if (!part) return undefined;
  if (reference) return { holds: "reference", port: Number(reference[1]), part };
  return s ? { holds: "s", row: Number(s[1]), column: Number(s[2]), part } : undefined;
}
