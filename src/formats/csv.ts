// package.json maps this to csv-parse, and for a browser to its build that does without Node's buffers.
import { parse } from "#csv-parse";
import { messageOf, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { maxBy } from "../base/lists.js";
import { grouped, quoted } from "../base/text.js";
import { hasAmbiguousComma, parseNumber, plainSigns } from "../schema/numbers.js";

export interface CsvRow {
  line: number;
  cells: string[];
  /** Whether it starts with a comment's mark. A header may, but no data. */
  commented: boolean;
}

export interface CsvTable {
  file: string;
  /** The rows above the first row of numbers: any title, the header, and any row of units. */
  heading: CsvRow[];
  rows: CsvRow[];
}

/**
 * What a spreadsheet writes where a formula failed, such as #REF!, in any language. It starts with # but is an error,
 * not a comment.
 */
const ERROR_CELL = /^#([A-Z¡¿]\S*[!?]|N\/?[AVD])$/u;

const DELIMITERS = [";", "\t", ",", " "];
const numberCount = ({ cells }: CsvRow): number => cells.filter((cell) => !Number.isNaN(parseNumber(cell))).length;

function split(text: string, delimiter: string, lastLine?: number): CsvRow[] {
  const [rows, source]: [CsvRow[], string[]] = [[], text.split("\n")];
  parse(
    delimiter === " "
      ? text
          .replace(/^ *(?:#(?![A-Z]\S*[!?]\s|N\/?[AVD]\s)|[%!])? */gm, "")
          .replace(/ +/g, " ")
          .replace(/ (?=[[(])/g, "")
      : text,
    {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ...(lastLine ? { to_line: lastLine } : {}),
      on_record: (cells: string[], { lines }) => {
        const trimmed = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
        if (trimmed.some(Boolean))
          rows.push({
            line: lines,
            cells: trimmed,
            commented: /^\s*[#%!]/.test(source[lines - 1] ?? "") && !ERROR_CELL.test(trimmed[0]),
          });
        return null;
      },
    },
  );
  return rows;
}

/** The delimiter is detected from this many lines at the top, so that a large file is parsed in full only once. */
const SAMPLE_LINES = 200;

/** The delimiter is the one that yields the most numbers; with decimal commas, a comma would yield broken ones. */
function delimiterOf(text: string): string {
  const head = text.split("\n", SAMPLE_LINES + 1).join("\n");
  return maxBy(DELIMITERS, (delimiter) => {
    try {
      return split(head, delimiter, SAMPLE_LINES).reduce(
        (sum, row) => sum + Math.max(0, 2 * numberCount(row) - row.cells.filter(Boolean).length),
        0,
      );
    } catch {
      return -1;
    }
  });
}

function requireFewRows(text: string, file: string): void {
  let rows = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
    if (++rows > LIMITS.tableRows)
      refuse(
        `${file}:${rows}`,
        `The table has more than ${grouped(LIMITS.tableRows)} rows. Export fewer frequencies: zolab interpolates between them.`,
      );
  }
}

export function readCsv(source: string, file: string): CsvTable {
  requireFewRows(source, file);
  const text = plainSigns(source);
  let rows: CsvRow[];
  try {
    rows = split(text, delimiterOf(text));
  } catch (error) {
    return refuse(file, `This is not readable as CSV. ${messageOf(error)}. Fix the quotes.`);
  }
  const isNumeric = (row: CsvRow): boolean =>
    numberCount(row) >= 3 || (numberCount(row) === 2 && row.cells.length === 2);
  const first = rows.findIndex((row) => !row.commented && (isNumeric(row) || ERROR_CELL.test(row.cells[0])));
  if (first < 0)
    refuse(file, "There is no row of numbers. Save the table with commas, semicolons or tabs between its columns.");
  return {
    file,
    heading: rows.slice(0, first).filter((row) => !isNumeric(row)),
    rows: rows.slice(first).filter(({ commented }) => !commented),
  };
}

/** The numbers of some columns. A comma is taken as a decimal comma only if the cells leave no doubt of it. */
export function numericColumns({ file, rows }: CsvTable, columns: number[]): number[][] {
  const commaIsDecimal = rows.some(({ cells }) =>
    columns.some(
      (column) =>
        cells[column]?.includes(",") && !hasAmbiguousComma(cells[column]) && !Number.isNaN(parseNumber(cells[column])),
    ),
  );
  return columns.map((column) =>
    rows.map(({ line, cells }) => {
      const [cell, place] = [cells[column] ?? "", `${file}:${line}:${column + 1}`];
      const value = parseNumber(cell);
      if (cell === "") refuse(place, `Column ${column + 1} is empty. Fill it in or remove the row.`);
      if (Number.isNaN(value))
        refuse(
          place,
          `${quoted(cell)} is not a number. Write it plainly, with no unit or thousands separator, or remove the row.`,
        );
      if (cell.includes(commaIsDecimal ? "." : ",")) {
        refuse(
          place,
          `${quoted(cell)} is ambiguous: its separator may mark decimals or thousands. Use one decimal separator throughout, and none for thousands.`,
        );
      }
      return value;
    }),
  );
}
