/** Measured S-parameters as arrays, which a kit may hold in place of a file's name. */

import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { counted, grouped, significant } from "../base/text.js";
import type { Complex } from "../math/complex.js";
import { complex } from "../math/complex.js";
import { USUAL_REFERENCE } from "../network/conversion.js";
import type { Context, Path } from "../schema/fields.js";
import { block, complain, complexQuantity, either, field, isMapping, list, POSITIVE, text } from "../schema/fields.js";

/** `networkData` below describes each key. */
export interface NetworkData {
  name?: string;
  frequency: number[];
  s: Complex[][][];
  reference: Complex | Complex[];
}

const PORT_COUNTS = [1, 2, 4];
/** Typed arrays are lists too. */
const entriesOf = (value: unknown): unknown[] | undefined =>
  Array.isArray(value) ? value : ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : undefined;

const shown = (value: unknown): string =>
  typeof value === "number" ? String(value) : value === undefined ? "missing" : "not a number";

// The arrays can have a million entries, so they are checked in plain loops that stop at the first fault.

function readFrequencies(value: unknown, context: Context): number[] {
  const entries = entriesOf(value);
  if (!entries?.length) return complain(context, "must be a list of one or more frequencies in hertz.");
  if (entries.length > LIMITS.frequencies)
    return complain(context, `has too many entries. The limit is ${grouped(LIMITS.frequencies)}.`);
  const frequencies: number[] = [];
  for (const [at, frequency] of entries.entries()) {
    if (typeof frequency !== "number" || !(frequency >= 0 && frequency < LIMITS.hertz))
      return complain(
        context,
        `is ${shown(frequency)}. Give a frequency in hertz, as a number from 0 to ${significant(LIMITS.hertz)}.`,
        at,
      );
    if (frequency <= frequencies[at - 1])
      return complain(
        context,
        `is ${frequency} Hz, which is not above the ${frequencies[at - 1]} Hz before it. Sort the points by frequency, and give each once.`,
        at,
      );
    frequencies.push(frequency);
  }
  return frequencies;
}

/** A fault in the arrays, with its path below `s`. */
class BadEntry extends Error {
  constructor(
    message: string,
    readonly path: Path,
  ) {
    super(message);
  }
}

function readEntry(value: unknown, path: Path): Complex {
  if (!isMapping(value)) throw new BadEntry("is not a complex number. Give it as { re, im }.", path);
  for (const part of ["re", "im"])
    if (!Number.isFinite(value[part]))
      throw new BadEntry(`is ${shown(value[part])}. Give a finite number, or remove that point.`, [...path, part]);
  return complex(value.re as number, value.im as number);
}

function readMatrices(value: unknown, context: Context): Complex[][][] {
  const SHAPE = "Give s[point][row][column], with a square matrix of 1, 2 or 4 ports at every frequency.";
  const points = entriesOf(value);
  if (!points?.length) return complain(context, `must be a list of matrices. ${SHAPE}`);
  const ports = entriesOf(points[0])?.length ?? 0;
  const listOfPorts = (written: unknown, noun: string, path: Path): unknown[] => {
    const entries = entriesOf(written);
    if (entries?.length === ports && PORT_COUNTS.includes(ports)) return entries;
    const unlikeFirst = entries?.length === ports ? "" : `, but the first matrix has ${counted(ports, "row")}`;
    throw new BadEntry(
      `${entries ? `has ${counted(entries.length, noun)}${unlikeFirst}` : "is not a list"}. ${SHAPE}`,
      path,
    );
  };
  try {
    // Unlike map, Array.from also visits the holes of a sparse array.
    return Array.from(points, (matrix, point) =>
      Array.from(listOfPorts(matrix, "row", [point]), (entries, row) =>
        Array.from(listOfPorts(entries, "column", [point, row]), (entry, column) =>
          readEntry(entry, [point, row, column]),
        ),
      ),
    );
  } catch (error) {
    if (error instanceof BadEntry) return complain(context, error.message, ...error.path);
    throw error;
  }
}

const impedance = complexQuantity("resistance", POSITIVE);

export const networkData: z.ZodType<NetworkData> = block({
  name: text()
    .optional()
    .describe("The name by which warnings and results refer to these data. Default: their place in the kit."),
  frequency: field({ json: { type: "array", items: { type: "number" } } }, readFrequencies).describe(
    "The frequencies in hertz, in rising order.",
  ),
  s: field({ json: { type: "array", items: { type: "array" } } }, readMatrices).describe(
    "The S-parameters of 1, 2 or 4 ports as s[point][row][column], each with re and im, so that S21 is s[point][1][0]. They are ratios of pseudo-waves, and a delay has negative phase.",
  ),
  reference: either({ one: impedance, each: list(impedance, 1, 4) }, (value) => (entriesOf(value) ? "each" : "one"))
    .prefault(USUAL_REFERENCE)
    .describe("The reference impedance of the S-parameters: one for all ports, or a list with one for each port."),
})
  .superRefine(({ frequency, s, reference }, context) => {
    if (context.issues.length > 0) return;
    if (s.length !== frequency.length)
      complain(
        context,
        `has ${counted(s.length, "matrix", "matrices")} for ${counted(frequency.length, "frequency", "frequencies")}. Give one for each, as s[point][row][column].`,
        "s",
      );
    else if (Array.isArray(reference) && reference.length !== s[0].length)
      complain(
        context,
        `has ${counted(reference.length, "impedance")} for ${counted(s[0].length, "port")}. Give one for all ports, or one for each.`,
        "reference",
      );
  })
  .describe("The measured S-parameters as arrays, in place of a file.");

/** One network, or a list of them where a kit takes several files. */
export const oneOrMoreNetworks = (least: number, most: number): z.ZodType<NetworkData | NetworkData[]> =>
  either({ one: networkData, several: list(networkData, least, most) }, (value) =>
    Array.isArray(value) ? "several" : "one",
  );
