/** What a line model declares. */

import type * as z from "zod";
import { positiveLength } from "../schema/common.js";
import { word } from "../schema/fields.js";
import type { LineConstantsAt } from "./line.js";
import type { CrossSection } from "./solver/cross-section.js";

/** Columns in SI units, by rising frequency. */
export type LineTable = Record<string, number[]>;

/** Where a table's file is, and which of its columns are which. */
export interface TableFile {
  file: string;
  columns?: Partial<Record<string, string | number | { column: string | number; unit: string }>>;
}

/** Gives a model the file that its settings name, checked to cover the band. Models read no files themselves. */
export type TableReader = (source: TableFile) => LineTable;

export interface LineModel<Name extends string = string, Settings = unknown> {
  name: Name;
  /** One line. */
  help: string;
  /** Its block of a scenario. Start it with `lineKeys`. */
  schema: z.ZodType<Settings>;
  /** A typical line, as a file would write it. */
  example: Record<string, unknown>;
  /** Zo and γ at any frequency of the band. Work that does not depend on frequency belongs before the function. */
  constants(settings: Settings, readTable: TableReader): LineConstantsAt;
  /** For a model of a geometry, which reports then draw. */
  section?(settings: Settings): CrossSection;
  /** Why the model may not hold at these frequencies. */
  /** For a line that disperses: the part of the rise of ln ε_eff, up to a frequency, that belongs to ln L. */
  inductiveShare?(settings: Settings, frequency: number): number | undefined;
  warnings?(settings: Settings, frequencies: number[]): string[];
}

export const lineModel = <Name extends string, Settings>(model: LineModel<Name, Settings>): LineModel<Name, Settings> =>
  model;

export const MODEL_HELP =
  "How the line is described: by Zo and γ (ideal), by R, L, G and C (rlgc), by a CSV file (table), or by its cross-section (cpw, microstrip or stripline).";

/** The keys that every line model's block has. */
export function lineKeys<Name extends string>(
  name: Name,
): { model: z.ZodType<Name>; length: z.ZodOptional<z.ZodType<number>> } {
  return {
    model: word(name).describe(MODEL_HELP),
    length: positiveLength
      .optional()
      .describe(
        "The length of the one line from whose S-parameters the conventional method finds Zo. It is also the default length of an export.",
      ),
  };
}
