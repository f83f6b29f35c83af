/** One sweep of an instrument's file as a table of named columns, and the network that it holds. */

import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { grouped, listed } from "../../base/text.js";
import type { Complex } from "../../math/complex.js";
import { complex, isFiniteComplex, polar, ZERO } from "../../math/complex.js";
import { tidy } from "../../math/grid.js";
import { USUAL_REFERENCE } from "../../network/conversion.js";
import type { Fail } from "../number-rows.js";
import { numbersOf } from "../number-rows.js";
import type { FourPort } from "../touchstone/four-port.js";
import { networkOfMatrices } from "../touchstone/four-port.js";
import type { Network } from "../touchstone/network.js";
import { ordered } from "../touchstone/network.js";
import type { FileColumn, NumberPart } from "./columns.js";

/** A line of the file that is not blank, with its number. */
export interface NumberedLine {
  line: number;
  text: string;
}

export interface TableRow {
  line: number;
  numbers: number[];
}

export interface InstrumentTable {
  /** Where its columns are named. */
  line: number;
  /** What sets it apart from the file's other tables, such as a bias. */
  variables: Map<string, string>;
  columns: (FileColumn | undefined)[];
  rows: TableRow[];
  /** In ohms, if the header gives one for all ports. */
  reference?: number;
}

export const failAt =
  (file: string, line: number): Fail =>
  (text) =>
    refuse(`${file}:${line}`, text);

export const TOO_MANY_FREQUENCIES = `A block has more than ${grouped(LIMITS.frequencies)} frequencies. Export fewer.`;
export const TOO_MANY_BLOCKS = `The file has more than ${grouped(LIMITS.blocks)} blocks. Export fewer at a time.`;

/** The lines between `lines[first]` and the next one that matches `end`. */
export function linesUpTo(lines: NumberedLine[], first: number, end: RegExp, file: string): NumberedLine[] {
  let last = first + 1;
  while (last < lines.length && !end.test(lines[last].text)) last++;
  if (last === lines.length)
    refuse(
      `${file}:${lines[first].line}`,
      "The part that starts here has no end. The file seems to be cut off: copy it again.",
    );
  return lines.slice(first + 1, last);
}

/** Rows of `width` numbers, each of which may be wrapped over several lines. */
export function wrappedRows(lines: NumberedLine[], width: number, file: string): TableRow[] {
  const rows: TableRow[] = [];
  for (const [at, { line, text }] of lines.entries()) {
    if ((rows.at(-1)?.numbers.length ?? width) === width) rows.push({ line, numbers: [] });
    const row = rows[rows.length - 1];
    for (const number of numbersOf(text, failAt(file, line))) row.numbers.push(number);
    if (row.numbers.length > width || (row.numbers.length < width && at === lines.length - 1))
      refuse(`${file}:${row.line}`, `This row does not have the ${width} numbers that its header names. Fix the row.`);
  }
  return rows;
}

/** Reads one complex value from a row. `columns` has the index of each of its parts. */
function readerOf(name: string, columns: Map<NumberPart, number>, fail: Fail): (numbers: number[]) => Complex {
  const [re, im, magnitude, db, degrees, radians] = (
    ["re", "im", "magnitude", "db", "degrees", "radians"] as const
  ).map((part) => columns.get(part) ?? -1);
  if (re >= 0 && im >= 0) return (numbers) => complex(numbers[re], numbers[im]);
  if (Math.max(magnitude, db) < 0 || Math.max(degrees, radians) < 0)
    fail(`${name} lacks one of its two parts. Export it as real and imaginary, or as magnitude and phase.`);
  return (numbers) =>
    polar(
      magnitude >= 0 ? numbers[magnitude] : 10 ** (numbers[db] / 20),
      radians >= 0 ? numbers[radians] : (numbers[degrees] * Math.PI) / 180,
    );
}

/** By the name of each value, such as S21 or PortZ1. */
function readersOf(columns: InstrumentTable["columns"], fail: Fail): Map<string, (numbers: number[]) => Complex> {
  const parts = new Map<string, Map<NumberPart, number>>();
  for (const [at, column] of columns.entries()) {
    if (!column || column.holds === "frequency") continue;
    const name = column.holds === "s" ? `S${column.row}${column.column}` : `PortZ${column.port}`;
    const own = parts.get(name) ?? new Map<NumberPart, number>();
    if (own.has(column.part))
      fail(`Two columns hold the same part of ${name}, as from a memory trace. Keep one of them.`);
    parts.set(name, own.set(column.part, at));
  }
  return new Map([...parts].map(([name, own]) => [name, readerOf(name, own, fail)]));
}

/** The instrument's numbers of the ports, in rising order. Refuses a set of S-parameters that is no whole network. */
function portsOf(names: string[], fail: Fail): string[] {
  const ports = [...new Set(names.flatMap((name) => [name[1], name[2]]))].sort();
  const missing = ports
    .flatMap((row) => ports.map((column) => `S${row}${column}`))
    .filter((one) => !names.includes(one));
  if (names.length === 0)
    fail("No column is named as a single-ended S-parameter, such as S21. Save those, or save the data as Touchstone.");
  if (ports.length === 1 && ports[0] !== "1")
    fail(`This holds only ${names[0]}, and a one-port is taken to be at port 1. Save all four S-parameters.`);
  if (![1, 2, 4].includes(ports.length)) fail(`This has ${ports.length} ports, and zolab reads one, two or four.`);
  // An analyzer with one path gives only S11 and S21, which is enough for a single line.
  if (missing.length > 0 && missing.join() !== "S12,S22")
    fail(`This lacks ${listed(missing)}. Save every S-parameter.`);
  return ports;
}

/** A sweep that ends below this many hertz is more likely to be in another unit. */
const LEAST_TOP_FREQUENCY = 1e4;

/** `name` is what messages call the network. */
export function networkOf(table: InstrumentTable, file: string, name: string): Network | FourPort {
  const [{ columns, rows }, fail] = [table, failAt(file, table.line)];
  const frequencyAt = columns.findIndex((column) => column?.holds === "frequency");
  if (frequencyAt < 0) fail("No column is named as the frequency. Save a sweep of frequency.");
  if (rows.length === 0) fail("No row of numbers follows this header. Copy the file again.");
  if (rows.length > LIMITS.frequencies) fail(TOO_MANY_FREQUENCIES);
  const { unit } = columns[frequencyAt] as FileColumn & { holds: "frequency" };
  if (!unit && rows.every(({ numbers }) => numbers[frequencyAt] < LEAST_TOP_FREQUENCY))
    fail("The frequencies have no unit, and are too low to be in hertz. Name their column as in freq(GHz).");
  const readers = readersOf(columns, fail);
  const ports = portsOf(
    [...readers.keys()].filter((one) => one.startsWith("S")),
    fail,
  );
  const usual = complex(table.reference ?? USUAL_REFERENCE);
  const listing = rows.map(({ line, numbers }) => {
    const frequency = tidy(numbers[frequencyAt] * (unit ?? 1));
    const s = ports.map((row) => ports.map((column) => readers.get(`S${row}${column}`)?.(numbers) ?? ZERO));
    const references = ports.map((port) => readers.get(`PortZ${port}`)?.(numbers) ?? usual);
    if (!(frequency >= 0 && frequency < LIMITS.hertz) || ![...s.flat(), ...references].every(isFiniteComplex))
      refuse(`${file}:${line}`, "A value of this row is out of range. Fix or remove the row.");
    if (references.some(({ re }) => !(re > 0)))
      refuse(`${file}:${line}`, "The port impedance of this row has no positive real part. Export the file in 50 ohm.");
    return { frequency, s, references };
  });
  const isStated = table.reference !== undefined || ports.every((port) => readers.has(`PortZ${port}`));
  const warnings = isStated
    ? []
    : [`${file} does not state its reference impedance, which is taken as ${USUAL_REFERENCE} Ω.`];
  const [points, about] = [ordered(listing, name, warnings), { file: name, warnings, statesReference: true }];
  // Only circuit simulators write PortZ, and theirs are power waves.
  return networkOfMatrices(about, points, "power");
}
