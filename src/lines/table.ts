import { complex } from "../math/complex.js";
import { interpolate } from "../math/grid.js";
import type { LineModel } from "./line.js";
import { rlgcLine } from "./rlgc.js";

export const WAVE_COLUMNS = ["alpha", "beta", "zoRe", "zoIm"] as const;

/** Columns in SI units, by rising frequency: either the four of `WAVE_COLUMNS` or r, l, g and c. */
export type LineTable = Record<string, number[]>;

/** Interpolates linearly in the table's own columns. The caller checks that the table covers the band. */
export function tableLine(table: LineTable): LineModel {
  return (frequency) => {
    const at = (column: string): number => interpolate(table.frequency, table[column], frequency);
    return "beta" in table
      ? { zo: complex(at("zoRe"), at("zoIm")), gamma: complex(at("alpha"), at("beta")) }
      : rlgcLine({ r: at("r"), l: at("l"), g: at("g"), c: at("c") })(frequency);
  };
}
