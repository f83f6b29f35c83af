/** The text of a Touchstone file to its header and rows of numbers. */

import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { grouped } from "../../base/text.js";
import type { Complex } from "../../math/complex.js";
import { complex } from "../../math/complex.js";
import { parseNumber, plainSigns } from "../../schema/numbers.js";
import { type Fail, numbersOf, tokensOf } from "../number-rows.js";
import type { Remarks } from "./comments.js";
import { continueTerms, noteComment } from "./comments.js";
import { applyKeyword, checkPorts, type Header, type Options, parseOptions, parseReference } from "./header.js";

export interface DataRow {
  line: number;
  numbers: number[];
  /** From a field solver's "! Port Impedance" comment under the row. */
  portImpedances?: number[];
  /** From its "! Gamma" comment: γ of the first port's mode. */
  gamma?: Complex;
}

export interface Scan {
  header: Header & { options: Options; ports: number };
  rows: DataRow[];
  remarks: Remarks;
  warnings: string[];
}

/**
 * Detects a file that was cut off inside its last number. The last row is then complete, but that number has fewer
 * digits than the numbers above it.
 */
function endsInsideNumber(lines: string[]): boolean {
  const tail = lines.slice(-9);
  if (tail.length < 5 || !/[\d.]$/.test(tail.at(-1) as string) || tail.at(-1)?.includes("!")) return false;
  const forms = tail.map((line) =>
    (tokensOf(line).at(-1) ?? "")
      .replace(/^[+-]?\d+/, "0")
      .replace(/\d/g, "0")
      .replace("-", "+"),
  );
  const last = forms.pop() as string;
  const above = forms.slice(-4);
  return (
    above[0].length > 6 && above.every((form) => form === above[0]) && above[0] !== last && above[0].startsWith(last)
  );
}

const TOO_MANY = `The file has more than ${grouped(LIMITS.frequencies)} frequencies. Export fewer.`;
/** The count of numbers in a row of noise parameters. */
const NOISE_WIDTH = 5;

/** Joins wrapped lines into rows of `width` numbers, and stops at a version 1 noise block. */
function joinRows(lines: DataRow[], width: number, mayHaveNoise: boolean, file: string): DataRow[] {
  const rows: DataRow[] = [];
  for (let index = 0; index < lines.length; ) {
    const row = { ...lines[index], numbers: [...lines[index].numbers] };
    const stepsBack = rows.length > 0 && row.numbers[0] <= rows[rows.length - 1].numbers[0];
    // A repeated frequency steps back too, but its row has more than the five numbers of a noise row.
    if (
      mayHaveNoise &&
      stepsBack &&
      row.numbers.length === NOISE_WIDTH &&
      lines.slice(index).every(({ numbers }) => numbers.length === NOISE_WIDTH)
    )
      break;
    for (index++; index < lines.length && row.numbers.length + lines[index].numbers.length <= width; index++) {
      row.numbers.push(...lines[index].numbers);
      row.portImpedances = lines[index].portImpedances;
      row.gamma = lines[index].gamma;
    }
    if (row.numbers.length !== width) {
      const cause =
        index === lines.length && row.numbers.length < width
          ? "The file seems to be cut off: copy it again, or remove the row."
          : "Check the row, and that the file's ending matches its number of ports.";
      refuse(`${file}:${row.line}`, `This row has ${row.numbers.length} numbers where ${width} belong. ${cause}`);
    }
    if (rows.push(row) > LIMITS.frequencies) refuse(`${file}:${row.line}`, TOO_MANY);
  }
  return rows;
}

export function scanTouchstone(text: string, file: string): Scan {
  const lines = plainSigns(text).split("\n");
  const header: Header = { version2: false, section: "header" };
  const [data, warnings]: [DataRow[], string[]] = [[], []];
  const remarks: Remarks = {};
  let [lineNumber, impedancesAt, numberCount] = [1, -1, 0];
  /** The parse error of the first line that starts with # but is not a valid option line. */
  let optionLineError: unknown;
  let isOptionLineEmpty = false;
  const fail: Fail = (message) => refuse(`${file}:${lineNumber}`, message);
  const ending = /\.[syzhg](\d+)p$/i.exec(file);
  if (ending) header.ports = checkPorts(Number(ending[1]), fail);

  const readComment = (comment: string): void => {
    // A field solver writes only numbers after "Port Impedance", and may continue them on the next line. A comment with
    // words there is an ordinary remark.
    const [, label, listing] = /^\s*(port impedance)?\s*([-+.\d][-+.,\deE\s]*)$/i.exec(comment) ?? [];
    const [row, isContinuation] = [data.at(-1), impedancesAt === lineNumber - 1];
    if (row && listing && (label ? tokensOf(listing).length > 1 : isContinuation)) {
      row.portImpedances = [...(label ? [] : (row.portImpedances ?? [])), ...numbersOf(listing, fail)];
      impedancesAt = lineNumber;
    }
    const gamma = /^\s*gamma\s*!?\s*(\S+)\s+(\S+)/i.exec(comment);
    if (gamma && data.length > 0) data[data.length - 1].gamma = complex(parseNumber(gamma[1]), parseNumber(gamma[2]));
    noteComment(remarks, comment, lineNumber);
  };
  const readOptions = (text: string): void => {
    let options: Options;
    try {
      options = parseOptions(text, fail);
    } catch (error) {
      // A line that starts with a frequency unit is a faulty option line. Any other is taken as a comment written by a
      // script.
      if (!header.options && /^\s*[kmgt]?hz\b/i.test(text)) throw error;
      optionLineError ??= error;
      return;
    }
    // A bare # means the defaults, unless a fuller line follows it.
    if (!header.options || (isOptionLineEmpty && data.length === 0))
      [header.options, isOptionLineEmpty] = [options, text.trim() === ""];
    else if (text.trim() && JSON.stringify(options) !== JSON.stringify(header.options))
      warnings.push(`${file}:${lineNumber} is a second, different option line. It is ignored, as the standard says.`);
  };
  const readContent = (content: string): void => {
    const bracketed = /^\[([^\]]*)\](.*)$/.exec(content);
    const keyword = bracketed?.[1]
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, " ");
    if (header.section === "information") {
      if (keyword === "end information") header.section = "header";
    } else if (bracketed) applyKeyword(header, keyword as string, bracketed[2].trim(), fail);
    else if (content.startsWith("#")) readOptions(content.slice(1));
    else if (header.section === "reference" && (header.references?.length ?? 0) < (header.ports ?? 2)) {
      for (const token of tokensOf(content)) header.references?.push(parseReference(token, fail));
    } else if (header.section !== "noise") {
      // Text above the option line is a title. A row of numbers there has no known unit or format.
      if (!header.options && !/^[-+.\d][-+.,\deE\s]*$/.test(content)) return;
      if (optionLineError && (!header.options || isOptionLineEmpty) && data.length === 0) throw optionLineError;
      if (!header.options) fail('Data come before any option line. Add one above them, such as "# GHz S RI R 50".');
      const numbers = numbersOf(content, fail);
      if (numbers.length > 0) data.push({ line: lineNumber, numbers });
      // Noise rows may follow the data, so this stops the reading only well past the limit.
      numberCount += numbers.length;
      if (numberCount > LIMITS.frequencies * (1 + 2 * (header.ports ?? 2) ** 2 + NOISE_WIDTH)) fail(TOO_MANY);
    }
  };

  for (; lineNumber <= lines.length && header.section !== "end"; lineNumber++) {
    const line = lines[lineNumber - 1];
    const mark = line.indexOf("!");
    const content = (mark < 0 ? line : line.slice(0, mark)).trim();
    if (content && !continueTerms(remarks, content)) readContent(content);
    if (mark >= 0) readComment(line.slice(mark + 1));
  }
  lineNumber--;
  const { options } = header;
  if (!options || data.length === 0) return fail("The file holds no network data. Check that it is a Touchstone file.");
  const ports = header.ports ?? (data[0].numbers.length === 3 ? 1 : 2);
  const width = 1 + (header.triangle ? ports * (ports + 1) : 2 * ports ** 2);
  const rows = joinRows(data, width, ports === 2 && !header.version2, file);
  if (rows[rows.length - 1].line === lines.length && endsInsideNumber(lines)) {
    fail(
      "The file seems to be cut off inside its last number. Copy it again or, if the number is whole, end the line.",
    );
  }
  if (header.frequencyCount !== undefined && header.frequencyCount !== rows.length) {
    fail(
      `[Number of Frequencies] is ${header.frequencyCount}, but the file has ${rows.length}. Copy it again, or correct the keyword.`,
    );
  }
  const { terms } = remarks;
  if (terms && (terms.numbers.length !== terms.perPort * ports || terms.numbers.some(Number.isNaN))) {
    refuse(
      `${file}:${terms.line}`,
      `This comment sets the ports' references, and needs ${terms.perPort} numbers for each of ${ports} ports. Fix it.`,
    );
  }
  if (header.version2 && width === 9 && !header.order) {
    fail("A version 2 two-port needs [Two-Port Data Order] to tell S12 from S21. Add it, as 12_21 or 21_12.");
  }
  return { header: { ...header, options, ports }, rows, remarks, warnings };
}
