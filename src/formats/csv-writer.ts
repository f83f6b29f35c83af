import { oneLine } from "../base/text.js";

export type Cell = string | number | boolean | null | undefined;

function cellText(cell: Cell): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell !== "string") return String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = oneLine(cell).replace(/^[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The header is every key of the rows, in order of first use. */
export function writeCsv(rows: Record<string, Cell>[]): string {
  const keys = new Set<string>();
  for (const row of rows) for (const key in row) keys.add(key);
  const header = [...keys];
  return [header, ...rows.map((row) => header.map((key) => row[key]))]
    .map((cells) => `${cells.map(cellText).join(",")}\n`)
    .join("");
}
