/** A file of S-parameters in any format that zolab reads. */

import { sum } from "simple-statistics";
import { isInputError, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { grouped, listed, quoted } from "../base/text.js";
import { parseNumber, plainSigns } from "../schema/numbers.js";
import { isTouchstonePath } from "./file-system.js";
import { citiTables } from "./instrument/citi.js";
import { csvTables } from "./instrument/csv.js";
import { mdifTables } from "./instrument/mdif.js";
import { mdmTables } from "./instrument/mdm.js";
import type { InstrumentTable, NumberedLine } from "./instrument/table.js";
import { networkOf, TOO_MANY_BLOCKS } from "./instrument/table.js";
import { noteComment, type Remarks } from "./touchstone/comments.js";
import type { FourPort } from "./touchstone/four-port.js";
import type { Network } from "./touchstone/network.js";
import { parseTouchstone } from "./touchstone/read.js";

interface InstrumentFormat {
  /** A line that only this format has. */
  mark: RegExp;
  endings: string[];
  tables(lines: NumberedLine[], file: string): InstrumentTable[];
}

const INSTRUMENT_FORMATS: InstrumentFormat[] = [
  { mark: /^[ \t]*citifile\b/im, endings: ["cti", "citi"], tables: citiTables },
  { mark: /^[ \t]*begin_(header|db)\b/im, endings: ["mdm"], tables: mdmTables },
  { mark: /^[ \t]*begin\b.*\n(?:\s*[!#].*\n)*\s*%/im, endings: ["mdf", "mdif"], tables: mdifTables },
  { mark: /^(?=[^!\n]*freq)[^!\n]*(?<![a-z])s[dc]{0,2}\W?\d\W?\d/im, endings: ["csv"], tables: csvTables },
];

/** The mark of a format is looked for in this many characters, which is enough for any header. */
const HEADER_CHARACTERS = 50_000;

const formatOf = (text: string): InstrumentFormat | undefined =>
  INSTRUMENT_FORMATS.find(({ mark }) => mark.test(text.slice(0, HEADER_CHARACTERS)));

export const isInstrumentText = (text: string): boolean => formatOf(text) !== undefined;

const hasInstrumentEnding = (path: string): boolean =>
  INSTRUMENT_FORMATS.some(({ endings }) => endings.some((ending) => path.toLowerCase().endsWith(`.${ending}`)));

export const isNetworkPath = (path: string): boolean => isTouchstonePath(path) || hasInstrumentEnding(path);

/** One sweep of a file. */
export interface Block {
  /** The variables in which it differs from the file's other blocks, as in "vg=0.8". Empty for an only block. */
  label: string;
  network: Network | FourPort;
}

/** The same for every way of writing one value, such as 1e-3 and 0.001. */
const canonical = (value: string): string =>
  Number.isNaN(parseNumber(value)) ? value.toLowerCase() : String(parseNumber(value));

function labelsOf(tables: InstrumentTable[]): string[] {
  if (tables.length === 1) return [""];
  const valueIn = ({ variables }: InstrumentTable, name: string): string => canonical(variables.get(name) ?? "");
  const names = [...new Set(tables.flatMap(({ variables }) => [...variables.keys()]))].filter((name) =>
    tables.some((table) => valueIn(table, name) !== valueIn(tables[0], name)),
  );
  const labels = tables.map((table) => names.map((name) => `${name}=${valueIn(table, name)}`).join(", "));
  return new Set(labels).size === labels.length ? labels : tables.map((_, at) => `number=${at + 1}`);
}

function instrumentBlocks({ tables: read }: InstrumentFormat, text: string, file: string): Block[] {
  const lines = plainSigns(text)
    .split("\n")
    .flatMap((content, at) => (content.trim() ? [{ line: at + 1, text: content.trim() }] : []));
  const tables = read(lines, file);
  if (tables.length === 0) refuse(`${file}:${lines.at(-1)?.line}`, "The file holds no block of data. Copy it again.");
  if (tables.length > LIMITS.blocks) refuse(`${file}:${tables[LIMITS.blocks].line}`, TOO_MANY_BLOCKS);
  if (sum(tables.map(({ rows }) => rows.length)) > LIMITS.measuredPoints)
    refuse(`${file}:1`, `The file has more than ${grouped(LIMITS.measuredPoints)} points in all. Export fewer.`);
  const remarks: Remarks = {};
  for (const { line, text: content } of lines)
    if (/^([!#]|name\b|comment\b)/i.test(content)) noteComment(remarks, content, line);
  return labelsOf(tables).map((label, at) => ({
    label,
    network: { ...networkOf(tables[at], file, label ? `${file} (${label})` : file), rawComment: remarks.raw },
  }));
}

/** The format is told from the content. The ending only says which to try first. */
export function parseBlocks(text: string, file: string): Block[] {
  const format = formatOf(text);
  try {
    if (!format || !hasInstrumentEnding(file)) return [{ label: "", network: parseTouchstone(text, file) }];
  } catch (error) {
    // A Touchstone file may have a title that looks like a table's header, and its own fault is then the one to name.
    const hasOptionLine = isTouchstonePath(file) && /^\s*#\s*[kmg]?hz\b/im.test(text);
    if (!format || !isInputError(error) || (hasOptionLine && format.tables === csvTables)) throw error;
  }
  return instrumentBlocks(format, text, file);
}

/** `wanted` is as in "vg=0.8, vd=1.2", and need name only enough variables to pick one block. */
export function chosenBlock(
  blocks: Block[],
  wanted: string | undefined,
  file: string,
  place: string,
): Network | FourPort {
  if (blocks.length === 1 && !wanted) return blocks[0].network;
  if (blocks.length === 1) refuse(place, `${file} has only one block, so there is none to choose. Remove block.`);
  const settings = (wanted ?? "").split(/,(?!\d)/).map((setting) =>
    setting
      .split("=")
      .map((word) => canonical(word.trim()))
      .join("="),
  );
  const chosen = blocks.filter(({ label }) => settings.every((setting) => label.split(", ").includes(setting)));
  if (wanted && chosen.length === 1) return chosen[0].network;
  const labels = blocks.map(({ label }) => quoted(label));
  return refuse(
    place,
    `${file} has the blocks ${listed(labels)}${wanted ? `, and ${quoted(wanted)} does not pick one` : ""}. Choose one beside the file's name, as in block: ${labels[0]}, or with --block for a single line.`,
  );
}

/** A file that must hold just one network, of one or two ports. */
export function parseNetwork(text: string, file: string): Network {
  const blocks = parseBlocks(text, file);
  if (blocks.length > 1)
    refuse(file, `This file has ${blocks.length} blocks, where one belongs. Export that one by itself.`);
  const [{ network }] = blocks;
  return network.ports === 4
    ? refuse(file, "This file has 4 ports, where one or two belong. Export those as an .s2p file.")
    : network;
}
