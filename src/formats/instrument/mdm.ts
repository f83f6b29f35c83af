/** IC-CAP's MDM files: a header that declares the outputs, and a block from BEGIN_DB to END_DB for each bias. */

import { refuse } from "../../base/errors.js";
import { columnOf } from "./columns.js";
import type { InstrumentTable, NumberedLine } from "./table.js";
import { linesUpTo, wrappedRows } from "./table.js";

const wordsOf = ({ text }: NumberedLine): string[] => text.toLowerCase().split(/[\s;]+/);

/** An output may have any name. The header marks those that are S-parameters with the mode S. */
function outputsOf(lines: NumberedLine[]): string[] {
  const first = lines.findIndex(({ text }) => /^iccap_outputs/i.test(text));
  const end = lines.findIndex(({ text }, at) => at > first && /^(iccap_|end_header|user_inputs|begin_db)/i.test(text));
  if (first < 0) return ["s"];
  return lines
    .slice(first + 1, end)
    .map(wordsOf)
    .flatMap(([name, mode]) => (mode === "s" ? [name] : []));
}

function tablesOf(block: NumberedLine[], start: number, outputs: string[], file: string): InstrumentTable[] {
  const header = block.find(({ text }) => text.startsWith("#"));
  if (!header) refuse(`${file}:${start}`, "This block has no line that starts with # and names its columns. Add it.");
  const names = wordsOf({ ...header, text: header.text.slice(1).trim() }).filter(Boolean);
  const variables = block
    .filter(({ line }) => line < header.line)
    .map(wordsOf)
    .flatMap(([keyword, name, value]): [string, string][] =>
      /^(iccap|user)_var$/.test(keyword) && value ? [[name, value]] : [],
    );
  const rows = wrappedRows(
    block.filter(({ line }) => line > header.line),
    names.length,
    file,
  );
  return (outputs.length > 0 ? outputs : [""]).map((output) => ({
    line: header.line,
    variables: new Map([["output", output], ...variables]),
    columns: names.map((name) => {
      const [, part, own, entry] = /^([ri]):([^(]+)(\(\d,\d\))$/.exec(name) ?? [];
      if (part) return own === output ? columnOf(`${part}:s${entry}`) : undefined;
      return columnOf(name);
    }),
    rows,
  }));
}

export function mdmTables(all: NumberedLine[], file: string): InstrumentTable[] {
  const lines = all.filter(({ text }) => !text.startsWith("!"));
  const [outputs, tables]: [string[], InstrumentTable[]] = [outputsOf(lines), []];
  for (let at = 0; at < lines.length; at++) {
    if (/^end_db/i.test(lines[at].text)) refuse(`${file}:${lines[at].line}`, "This block has no BEGIN_DB. Add it.");
    if (!/^begin_db/i.test(lines[at].text)) continue;
    const block = linesUpTo(lines, at, /^end_db/i, file);
    tables.push(...tablesOf(block, lines[at].line, outputs, file));
    at += block.length + 1;
  }
  return tables;
}
