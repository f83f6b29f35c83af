/** A line as a subcircuit that holds one W-element with tabular RLGC, in the format of HSPICE. */

import { asciiLine } from "../base/text.js";
import type { Rlgc } from "../lines/line.js";
import { RLGC_KEYS } from "../lines/line.js";

/** In SPICE the suffix M means milli, so every number has an exponent. */
const numberText = (value: number): string => value.toExponential(9);

/** `rows` are per metre, by rising frequency. The nodes are those of the ladder, so that a deck can take either. */
export function writeWElement(
  rows: (Rlgc & { frequency: number })[],
  length: number,
  name: string,
  comments: string[],
  atDc: Partial<Rlgc> = {},
): string {
  const tables = RLGC_KEYS.flatMap((key) => {
    // As HFSS does: the lowest point stands for DC too unless that is given, and only L and C have a value beyond the table.
    const atInfinity = key === "l" || key === "c" ? ` INFINITY=${numberText(rows[rows.length - 1][key])}` : "";
    return [
      `.model ${name}_${key} sp N=1 SPACING=nonuniform VALTYPE=real INTERPOLATION=spline${atInfinity} DATA=${rows.length + 1}`,
      `+ 0 ${numberText(atDc[key] ?? rows[0][key])}`,
      ...rows.map((row) => `+ ${numberText(row.frequency)} ${numberText(row[key])}`),
    ];
  });
  return [
    ...comments.map((comment) => `* ${asciiLine(comment)}`),
    `.subckt ${name} in out ref length=${numberText(length)}`,
    `W1 in ref out ref N=1 L=length TABLEMODEL=${name}_w`,
    `.model ${name}_w W MODELTYPE=table N=1 ${RLGC_KEYS.map((key) => `${key.toUpperCase()}MODEL=${name}_${key}`).join(" ")}`,
    ...tables,
    `.ends ${name}`,
    "",
  ].join("\n");
}
