/** CSV as Keysight's analyzers save it, in blocks from BEGIN to END, and as one table, like Rohde & Schwarz's. */

import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { indices, maxBy } from "../../base/lists.js";
import { numericColumns, readCsv } from "../csv.js";
import { columnOf } from "./columns.js";
import type { InstrumentTable, NumberedLine } from "./table.js";
import { linesUpTo, TOO_MANY_BLOCKS } from "./table.js";

/** `start` is the line to blame if there is no header. */
function tableOf(
  lines: NumberedLine[],
  start: number,
  variables: InstrumentTable["variables"],
  file: string,
): InstrumentTable {
  // A title may name the frequency and an S-parameter too, but the header names the most.
  const nameCount = ({ text }: NumberedLine): number =>
    /^[^!]*freq/i.test(text) ? (text.match(/s[dc]*\W?\d/gi)?.length ?? 0) : 0;
  const first = lines.indexOf(maxBy(lines, nameCount));
  if (first < 0 || nameCount(lines[first]) === 0 || first === lines.length - 1)
    refuse(`${file}:${start}`, "No table of frequency and S-parameters follows. Save the data with a header row.");
  const body = lines.slice(first);
  // The comma in a name such as S[2,1] separates no columns.
  const header = body[0].text.replace(/([[(]\d),(\d[\])])/g, "$1$2");
  const csv = readCsv([header, ...body.slice(1).map(({ text }) => text)].join("\n"), file);
  const rows = csv.rows.map((row) => ({ ...row, line: (body[row.line - 1] ?? body[0]).line }));
  if (csv.heading.length > 1 && !csv.heading[1].commented)
    refuse(`${file}:${body[csv.heading[1].line - 1].line}`, "This row lacks its numbers. Fix or remove it.");
  const names = csv.heading[0]?.cells ?? [];
  const uneven = rows.find(
    ({ cells }) => cells.length !== rows[0].cells.length || cells.slice(names.length).some(Boolean),
  );
  if (uneven)
    refuse(
      `${file}:${uneven.line}`,
      "This row does not have the same columns as the others. Fix it or, if the file is cut off, copy it again.",
    );
  const columns = names.map((name) => columnOf(name));
  const used = indices(columns.length).filter((at) => columns[at]);
  const values = numericColumns({ ...csv, rows }, used);
  return {
    line: body[0].line,
    variables,
    columns: used.map((at) => columns[at]),
    rows: rows.map(({ line }, at) => ({ line, numbers: values.map((column) => column[at]) })),
  };
}

export function csvTables(lines: NumberedLine[], file: string): InstrumentTable[] {
  const tables: InstrumentTable[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, channel] = /^"?begin[\s,;"]+(\w+)/i.exec(lines[at].text) ?? [];
    if (!channel) continue;
    const body = linesUpTo(lines, at, /^\W*end\b/i, file);
    const variables = new Map([["channel", channel.replace(/^ch|_data$/gi, "")]]);
    if (tables.push(tableOf(body, lines[at].line, variables, file)) > LIMITS.blocks)
      refuse(`${file}:${lines[at].line}`, TOO_MANY_BLOCKS);
    at += body.length + 1;
  }
  return tables.length > 0 ? tables : [tableOf(lines, lines[0].line, new Map(), file)];
}
