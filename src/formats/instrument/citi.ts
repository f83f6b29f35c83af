/** CITI files: one or more packages, each with its variables and then a list of values for each array that it names. */

import { LIMITS } from "../../base/limits.js";
import { indices } from "../../base/lists.js";
import { grouped, quoted } from "../../base/text.js";
import type { Fail } from "../number-rows.js";
import { numbersOf } from "../number-rows.js";
import { columnOf, PARTS_OF_FORM } from "./columns.js";
import type { InstrumentTable, NumberedLine } from "./table.js";
import { failAt, linesUpTo, TOO_MANY_BLOCKS, TOO_MANY_FREQUENCIES } from "./table.js";

interface Package {
  line: number;
  name: string;
  /** The last one changes fastest along an array. */
  variables: { name: string; count: number; values?: number[] }[];
  arrays: { name: string; form: string; line: number; entries?: NumberedLine[] }[];
}

/** If commas alone part a line into `count` numbers, they are CITI's own separator and cannot be decimal commas. */
function numbersIn({ line, text }: NumberedLine, count: number, file: string): number[] {
  const isSeparated = !/[\s;]/.test(text) && text.split(",").length === count;
  return numbersOf(isSeparated ? text.replaceAll(",", " ") : text, failAt(file, line));
}

/** Each segment is "SEG start stop count". */
function segmentValues(segments: NumberedLine[], file: string): number[] {
  let total = 0;
  return segments.flatMap(({ line, text }) => {
    const fail: Fail = failAt(file, line);
    const [start, stop, count, ...more] = numbersIn({ line, text: text.replace(/^seg\W?/i, "") }, 3, file);
    if (!Number.isInteger(count) || count < 1 || more.length > 0)
      fail("A segment needs its start, its stop and its count of points. Fix the line.");
    total += count;
    if (total > LIMITS.frequencies) fail(TOO_MANY_FREQUENCIES);
    return indices(count).map((at) => start + ((stop - start) * at) / Math.max(1, count - 1));
  });
}

function packagesOf(lines: NumberedLine[], file: string): Package[] {
  const packages: Package[] = [];
  for (let at = 0; at < lines.length; at++) {
    const { line, text } = lines[at];
    const fail: Fail = failAt(file, line);
    const [keyword, name = "", form = "", count] = text.toLowerCase().split(/[\s;]+/);
    if (keyword === "citifile") packages.push({ line, name: "", variables: [], arrays: [] });
    const own = packages.at(-1);
    if (!own) continue;
    const inside = (end: RegExp): NumberedLine[] => {
      const body = linesUpTo(lines, at, end, file);
      at += body.length + 1;
      return body.filter((one) => !/^[#!]/.test(one.text));
    };
    if (keyword === "name") own.name = name;
    else if (keyword === "var") own.variables.push({ name, count: Number(count) });
    else if (keyword === "data") own.arrays.push({ name, form, line });
    else if (keyword === "begin") {
      const array = own.arrays.find(({ entries }) => !entries) ?? fail("No DATA line names this list. Add one above.");
      array.entries = inside(/^end$/i);
    } else if (keyword === "var_list_begin" || keyword === "seg_list_begin") {
      const variable =
        own.variables.find(({ values }) => !values) ?? fail("No VAR line names this list. Add one above.");
      variable.values =
        keyword === "seg_list_begin"
          ? segmentValues(inside(/^seg_list_end$/i), file)
          : inside(/^var_list_end$/i).flatMap((one) => numbersOf(one.text, failAt(file, one.line)));
      if (variable.values.length !== variable.count)
        fail(
          `This list has ${grouped(variable.values.length)} values, which is not what its VAR line says. Fix one of them.`,
        );
    } else if (/^[-+.\d]/.test(keyword)) fail("These numbers stand outside any list. Check for a missing BEGIN.");
  }
  return packages;
}

function pairOf({ line, text }: NumberedLine, file: string): number[] {
  const pair = numbersIn({ line, text }, 2, file);
  return pair.length === 2 ? pair : failAt(file, line)("A value needs two numbers. Fix the line.");
}

function tablesOf({ line, name, variables, arrays }: Package, file: string): InstrumentTable[] {
  const fail: Fail = failAt(file, line);
  const sweep = variables.find((one) => columnOf(one.name)?.holds === "frequency");
  if (!sweep || variables.some(({ values }) => !values))
    fail("This package does not list its frequencies, or the values of another variable. Save it with them.");
  const total = variables.reduce((product, { count }) => product * count, 1);
  if (total / sweep.count > LIMITS.blocks) fail(TOO_MANY_BLOCKS);
  const used = arrays
    .filter((array) => columnOf(array.name, "re"))
    .map(({ name: written, form, line: own, entries }) => {
      const failHere: Fail = failAt(file, own);
      const parts =
        PARTS_OF_FORM.get(form) ?? failHere(`The form ${quoted(form)} is not RI, MAGANGLE or DBANGLE. Save it as one.`);
      if (entries?.length !== total)
        failHere(
          `This array has ${grouped(entries?.length ?? 0)} values where ${grouped(total)} belong. Copy the file again.`,
        );
      return { columns: parts.map((part) => columnOf(written, part)), entries };
    });
  if (used.length === 0) fail("No DATA line of this package names an S-parameter, such as S[2,1]. Save those.");
  const columns = [columnOf(sweep.name), ...used.flatMap((array) => array.columns)];
  const sweepStride = variables.slice(variables.indexOf(sweep) + 1).reduce((product, { count }) => product * count, 1);
  const tables = new Map<string, InstrumentTable>();
  for (const entry of indices(total)) {
    let stride = total;
    const values = variables.map((one) => {
      stride /= one.count;
      return (one.values as number[])[Math.floor(entry / stride) % one.count];
    });
    const others = variables.flatMap((one, at): [string, string][] =>
      one === sweep ? [] : [[one.name, String(values[at])]],
    );
    // By position, so that a value that is listed twice still has two blocks.
    const key = `${Math.floor(entry / (sweepStride * sweep.count))} ${entry % sweepStride}`;
    if (!tables.has(key)) tables.set(key, { line, variables: new Map([["name", name], ...others]), columns, rows: [] });
    tables.get(key)?.rows.push({
      line: used[0].entries[entry].line,
      numbers: [values[variables.indexOf(sweep)], ...used.flatMap(({ entries }) => pairOf(entries[entry], file))],
    });
  }
  return [...tables.values()];
}

export const citiTables = (lines: NumberedLine[], file: string): InstrumentTable[] =>
  packagesOf(lines, file).flatMap((one) => tablesOf(one, file));
