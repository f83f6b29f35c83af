/** A field solver's CSV to the columns of the `table` line model. */

import { refuse } from "../base/errors.js";
import { indices } from "../base/lists.js";
import { hertz, listed, quoted, sentences } from "../base/text.js";
import { type CsvTable, numericColumns, readCsv } from "../formats/csv.js";
import { RLGC_KEYS } from "../lines/line.js";
import type { LineTable, TableFile } from "../lines/model.js";
import type { TABLE_COLUMNS } from "../lines/table.js";
import { WAVE_COLUMNS } from "../lines/table.js";
import { tidy } from "../math/grid.js";
import type { Dimension } from "../schema/units.js";
import { DIMENSIONS, unitFactor } from "../schema/units.js";

type TableColumn = (typeof TABLE_COLUMNS)[number];

const part = (which: string, of: string): string => `(${which})(${of})|(${of})(${which})`;
const [REAL, IMAGINARY] = ["re|real|realpart", "im|imag|imaginary|imaginarypart"];
const [GAMMA, IMPEDANCE] = ["gamma|γ|propagationconstant", "z[0oc]?|(characteristic)?impedance"];

/** Each column's headers, in lower case with only letters and digits left, and its kind of unit. */
const HEADERS: Record<TableColumn, [string, Dimension]> = {
  frequency: ["f|freq|frequency", "frequency"],
  alpha: [`alpha|α|attenuation(constant)?|loss|${part(REAL, GAMMA)}`, "attenuation"],
  beta: [`beta|β|phaseconstant|${part(IMAGINARY, GAMMA)}`, "propagation"],
  zoRe: [`${IMPEDANCE}|${part(REAL, IMPEDANCE)}`, "resistance"],
  zoIm: [part(IMAGINARY, IMPEDANCE), "resistance"],
  r: ["r|resistance", "r"],
  l: ["l|inductance", "l"],
  g: ["g|conductance", "g"],
  c: ["c|capacitance", "c"],
};

const squeezed = (text: string): string =>
  text
    .toLowerCase()
    .replace(/\(\d\)|\(\s*([^(),]+?)\s*,\s*\1\s*\)/g, "")
    .replace(/[^\p{L}\d]/gu, "");
const bareUnit = (text: string): string => text.replace(/^[\s_/,]*(in\s)?[[({]?|[\])}\s]*$/g, "");
const isUnit = (text: string): boolean =>
  (Object.keys(DIMENSIONS) as Dimension[]).some((kind) => unitFactor(bareUnit(text), kind) !== undefined);

/** The headers, each with any unit from a row under it. */
function headersOf({ heading }: CsvTable): { line: number; headers: string[] } {
  const [above, last] = [heading.at(-2), heading.at(-1)];
  if (!last) return { line: 1, headers: [] };
  if (!above || !last.cells.every(isUnit)) return { line: last.line, headers: last.cells };
  return {
    line: above.line,
    headers: above.cells.map((name, index) =>
      /[^\s[\]()-]/.test(last.cells[index] ?? "") ? `${name} [${bareUnit(last.cells[index])}]` : name,
    ),
  };
}

/** The unit of a header that names the column, "" if it has none, and undefined if it names something else. */
function unitIfNames(header: string, column: TableColumn): string | undefined {
  const [pattern, dimension] = HEADERS[column];
  const names = (text: string): boolean => new RegExp(`^(${pattern})$`, "u").test(squeezed(text));
  for (const { index } of header.slice(0, 100).matchAll(/[\s_/,[({]/g)) {
    const rest = header.slice(index);
    if (!names(header.slice(0, index))) continue;
    if (unitFactor(bareUnit(rest), dimension) !== undefined) return bareUnit(rest);
  }
  if (names(header)) return "";
  // A unit in brackets that does not fit is handed on, to be refused by name.
  const bracketed = /^(.*)[[(]([^[(]*)[\])]$/.exec(header);
  return bracketed && names(bracketed[1]) && !new RegExp(`^(${REAL}|${IMAGINARY})$`, "i").test(bracketed[2])
    ? bracketed[2]
    : undefined;
}

function locateColumn(
  column: TableColumn,
  spec: TableFile,
  headers: string[],
  place: string,
): { index: number; factor: number; perMetre: boolean } | undefined {
  const given = spec.columns?.[column];
  const name = typeof given === "object" ? given.column : given;
  const matches =
    typeof name === "number"
      ? [name - 1]
      : indices(headers.length).filter((index) =>
          name === undefined
            ? unitIfNames(headers[index], column) !== undefined
            : [headers[index], headers[index].replace(/\s*[[(][^[(]*$/, "")].some(
                (header) => squeezed(header) === squeezed(name),
              ),
        );
  if (matches.length > 1) {
    refuse(
      place,
      `${listed(matches.map((index) => quoted(headers[index])))} could each be ${column}. Choose one with line.columns.${column}.`,
    );
  }
  if (matches.length === 0) {
    if (name !== undefined)
      refuse(
        place,
        `No column is headed ${quoted(String(name))}, as line.columns.${column} says. The headers are ${listed(headers.map(quoted))}.`,
      );
    return undefined;
  }
  const [header, dimension] = [headers[matches[0]] ?? "", HEADERS[column][1]];
  const trailing =
    /[[(]([^[(]*)[\])]$/.exec(header)?.[1] ??
    [...header.matchAll(/[\s_/]/g)].map(({ index }) => bareUnit(header.slice(index))).find(isUnit);
  const unit = typeof given === "object" ? given.unit : (unitIfNames(header, column) ?? trailing ?? "");
  // Q2D heads its columns with ohm, nH, mSie and pF, and means them per metre.
  const spelt = unit.replace(/Sie(mens)?/i, "S");
  const perMetre = RLGC_KEYS.some((key) => key === column) && unitFactor(spelt, dimension) === undefined;
  const factor = unitFactor(perMetre ? `${spelt}/m` : spelt, dimension);
  if (factor === undefined) {
    refuse(
      place,
      `The unit ${quoted(unit)} does not fit ${column}, whose values are like ${DIMENSIONS[dimension].example}. Fix the header, or set line.columns.${column} to { column: ${matches[0] + 1}, unit: ... }.`,
    );
  }
  return { index: matches[0], factor, perMetre };
}

/** `text` is that of the file which `spec` names. */
export function parseLineTable(spec: TableFile, text: string): { table: LineTable; warnings: string[] } {
  const csv = readCsv(text, spec.file);
  const { line, headers } = headersOf(csv);
  const headerPlace = `${spec.file}:${line}`;
  const find = (column: TableColumn): ReturnType<typeof locateColumn> =>
    locateColumn(column, spec, headers, headerPlace);
  const named = (columns: readonly TableColumn[]): boolean =>
    columns.some((column) => spec.columns?.[column] !== undefined);
  const asRlgc =
    named(RLGC_KEYS) || (!named(WAVE_COLUMNS) && !(find("beta") && find("zoRe")) && Boolean(find("l") ?? find("c")));
  const wanted: TableColumn[] = ["frequency", ...(asRlgc ? RLGC_KEYS : WAVE_COLUMNS)];
  const found = wanted.flatMap((column) => [find(column)].flatMap((at) => (at ? [{ column, ...at }] : [])));
  const missing = wanted.filter((column) => !found.some((entry) => entry.column === column));
  // A real Zo may come as one column, unless an unrecognized one could hold its imaginary part.
  const realZo = missing.join() === "zoIm" && headers.filter(Boolean).length <= 4;
  if (missing.length > 0 && !realZo) {
    const seen =
      headers.length > 0
        ? `The headers are ${listed(headers.filter(Boolean).map(quoted))}.`
        : "The table has no header.";
    refuse(
      headerPlace,
      `No column was recognized as ${listed(missing, "or")}. ${seen} Name each by header or position under line.columns, as in { ${missing[0]}: 2 }.`,
    );
  }
  const width = headers.findLastIndex(Boolean) + 1;
  const wide = csv.rows.find(({ cells }) => width > 0 && cells.findLastIndex(Boolean) >= width);
  if (wide)
    refuse(
      `${spec.file}:${wide.line}`,
      `This row has more cells than the ${width} headers. With decimal commas, separate the columns by semicolons.`,
    );

  const numbers = numericColumns(
    csv,
    found.map(({ index }) => index),
  );
  const order = indices(csv.rows.length).sort((a, b) => numbers[0][a] - numbers[0][b]);
  const table: LineTable = realZo ? { zoIm: order.map(() => 0) } : {};
  found.forEach(({ column, factor, index }, at) => {
    table[column] = order.map((row, rank) => {
      const value = tidy(numbers[at][row] * factor);
      const cell = `${spec.file}:${csv.rows[row].line}:${index + 1}`;
      if (column === "frequency" && rank > 0 && numbers[0][row] === numbers[0][order[rank - 1]]) {
        refuse(cell, `${hertz(value)} stands twice. Keep one row for each frequency.`);
      }
      if (value < 0 && ["frequency", "beta", "zoRe", "l", "c"].includes(column)) {
        refuse(
          cell,
          `${column} is negative. zolab uses e^(+jωt), with β and Re Zo above 0: change the sign or remove the row.`,
        );
      }
      return value;
    });
  });
  const perMetre = found.filter((one) => one.perMetre).map(({ column }) => column.toUpperCase());
  const warnings = sentences(
    realZo && "The table has no imaginary part of Zo, so Zo is taken as real.",
    perMetre.length > 0 &&
      `The table gives no length in the units of ${listed(perMetre)}, so they are taken as per metre. If they are not, give the units under line.columns.`,
  );
  return { table, warnings };
}
