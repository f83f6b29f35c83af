import { oneLine } from "../base/text.js";

export type Cell = string | number | boolean | null | undefined;

function cellText(cell: Cell): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell !== "string") return String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = oneLine(cell).replace(/^[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The header is the keys of the first row. Rows are taken one at a time, since a large result has millions. */
export function writeCsv(rows: Iterable<Record<string, Cell>>): string {
  const lines: string[] = [];
  let header: string[] | undefined;
  for (const row of rows) {
    if (!header) {
      header = Object.keys(row);
      lines.push(header.map(cellText).join(","));
    }
    lines.push(header.map((key) => cellText(row[key])).join(","));
  }
  return `${lines.join("\n")}\n`;
}
