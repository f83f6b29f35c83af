/** MDIF files: VAR lines, and blocks from BEGIN to END whose columns are named on lines that start with %. */

import { refuse } from "../../base/errors.js";
import type { Fail } from "../number-rows.js";
import { parseOptions } from "../touchstone/header.js";
import type { FileColumn } from "./columns.js";
import { columnOf, PARTS_OF_FORM } from "./columns.js";
import type { InstrumentTable, NumberedLine } from "./table.js";
import { failAt, linesUpTo, wrappedRows } from "./table.js";

/** The generic form, as in S[2,1](complex). A complex column has two numbers, which an option line may make polar. */
const genericColumns = (name: string, form = "ri"): (FileColumn | undefined)[] =>
  /\((complex|3)\)$/i.test(name)
    ? (PARTS_OF_FORM.get(form) ?? []).map((part) => columnOf(name, part))
    : [columnOf(name)];

/** The older form, as in n21x and n21y, whose units and parts an option line gives as in Touchstone. */
function withOptionLine(
  names: string[],
  { line, text }: NumberedLine,
  file: string,
): Pick<InstrumentTable, "columns" | "reference"> {
  const fail: Fail = failAt(file, line);
  const { unit, kind, format, references } = parseOptions(text.replace(/^#\s*(ac\b)?|[()]|\bfc\s.*/gi, " "), fail);
  if (kind !== "s" || references.length > 1 || references[0].im !== 0)
    fail("An MDIF block must hold S-parameters in one real reference. Export it so, or as Touchstone.");
  const columns = names.flatMap((name) => {
    const [, entry, which] = /^[ns](\d_?\d)([xy])$/i.exec(name) ?? [];
    if (entry) return [columnOf(`s${entry}`, PARTS_OF_FORM.get(format)?.[Number(/y/i.test(which))])];
    return genericColumns(name, /\b(ma|db)\b/i.test(text) ? format : "ri").map((column) =>
      column?.holds === "frequency" ? { ...column, unit } : column,
    );
  });
  return { columns, reference: references[0].re };
}

function tableOf(
  block: NumberedLine[],
  start: number,
  variables: InstrumentTable["variables"],
  file: string,
): InstrumentTable {
  const headers = block.filter(({ text }) => text.startsWith("%"));
  if (headers.length === 0)
    refuse(`${file}:${start}`, "This block has no line that starts with % and names its columns. Add it.");
  const names = headers.flatMap(({ text }) => text.slice(1).match(/[^\s;]+/g) ?? []);
  const options = block.find(({ text }) => /^#.*hz\b/i.test(text));
  const layout = options
    ? withOptionLine(names, options, file)
    : { columns: names.flatMap((name) => genericColumns(name)) };
  const data = block.filter(({ text }) => !/^[%#]/.test(text));
  return { line: headers[0].line, variables, ...layout, rows: wrappedRows(data, layout.columns.length, file) };
}

export function mdifTables(all: NumberedLine[], file: string): InstrumentTable[] {
  const lines = all
    .map(({ line, text }) => ({ line, text: text.replace(/\s*!.*/, "") }))
    .filter(({ text }) => text && !/^rem\b/i.test(text));
  const [variables, tables]: [InstrumentTable["variables"], InstrumentTable[]] = [new Map(), []];
  for (let at = 0; at < lines.length; at++) {
    const { line, text } = lines[at];
    const [, name, value] = /^var\s+([^\s(=]+)[^=]*=(.*)$/i.exec(text) ?? [];
    if (name) variables.set(name.toLowerCase(), value.replaceAll('"', "").trim());
    if (/^end\b/i.test(text)) refuse(`${file}:${line}`, "This block has no BEGIN. Add it.");
    if (!/^begin\b/i.test(text)) continue;
    const block = linesUpTo(lines, at, /^end\b/i, file);
    // Noise parameters are skipped, as in Touchstone.
    if (!/^begin\s+ndata/i.test(text)) tables.push(tableOf(block, line, new Map(variables), file));
    at += block.length + 1;
  }
  return tables;
}
