/** A kit file for the measurements in a folder, with every guess marked. */

import { InputError, refuse } from "../../base/errors.js";
import { isPresent, largest, maxBy } from "../../base/lists.js";
import { listed, oneLine, sentences } from "../../base/text.js";
import type { ReflectType } from "../../calibration/multiline.js";
import type { Block } from "../../formats/networks.js";
import { isInstrumentText, isNetworkPath, parseBlocks } from "../../formats/networks.js";
import type { FourPort } from "../../formats/touchstone/four-port.js";
import { portsOf } from "../../formats/touchstone/four-port.js";
import { abs } from "../../math/complex.js";
import { lengthsOf } from "./lengths.js";
import type { Standard } from "./standards.js";
import { standardOf } from "./standards.js";

export interface KitDraft {
  text: string;
  /** What the user should check, in sentences. */
  doubts: string[];
}

/** File names are users' text, so they are always quoted. */
const nameText = (name: string): string => JSON.stringify(name);
const IS_DEVICE = /(^|[^a-z])(dut|device)/i;
const IS_REVERSE = /rev|gamma_?(r|12)/i;

const namedType = (standard: Standard): ReflectType | undefined =>
  (["open", "short"] as const).find((type) => titleOf(standard).toLowerCase().includes(type));

/** Why a reflect is taken as its type, and what speaks against that. */
function groundsOf(reflect: Standard, isRaw: boolean): string {
  if (!namedType(reflect)) return isRaw ? "though neither its name nor its raw phase shows that" : "by its phase";
  if (isRaw) return "by its name";
  return namedType(reflect) === reflect.type
    ? "by its name and its phase"
    : "by its name, though its phase suggests the opposite";
}

/** A folder as the caller has listed it. */
export interface FolderListing {
  /** As the user gave it, for messages. */
  path: string;
  /** The folder's name, which becomes the kit's title. */
  title: string;
  fileNames: string[];
  readText(fileName: string): string;
}

/** Empty for a table that holds something else than S-parameters. */
function blocksIn(folder: FolderListing, name: string, doubts: string[]): Block[] {
  try {
    const text = folder.readText(name);
    return /\.csv$/i.test(name) && !isInstrumentText(text) ? [] : parseBlocks(text, name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    doubts.push(`${name} is left out, since it cannot be read: ${error.problems[0].text}`);
    return [];
  }
}

function readStandards(folder: FolderListing, doubts: string[]): Standard[] {
  const names = folder.fileNames.filter((name) => isNetworkPath(name) && !name.startsWith(".")).sort();
  const blocks = names.flatMap((name) => blocksIn(folder, name, doubts).map((block) => ({ name, block })));
  if (blocks.length + doubts.length === 0)
    refuse(
      "",
      `${folder.path} holds no Touchstone file, such as an .s2p, or other file of S-parameters. Name the folder that does.`,
    );
  // A reflect shows no order of ports, so all files take that of the one that passes most.
  const passed = ({ points: [{ s }] }: FourPort): number => largest(s.slice(1).map((row) => abs(row[0])));
  const pair = maxBy(
    blocks.flatMap(({ block: { network } }) => (network.ports === 4 ? [network] : [])),
    passed,
  );
  const standards = blocks.map(({ name, block }) => standardOf(name, block, pair && portsOf(pair).ports));
  // If every line is called a device, the word is only the lab's habit.
  const tellsApart = standards.some(({ kind, name }) => kind === "line" && !IS_DEVICE.test(name));
  return standards.map((one) => (tellsApart && IS_DEVICE.test(one.name) ? { ...one, kind: "other" } : one));
}

/** As messages call a standard. */
const titleOf = ({ name, block }: Standard): string => (block ? `${name} (${block})` : name);

function lineRows(standards: Standard[], doubts: string[]): { rows: string[]; used: Standard[] } {
  const candidates = standards.filter(({ kind }) => kind === "line");
  const lengths = lengthsOf(candidates);
  const lines = candidates
    .map((standard, at) => ({ standard, length: lengths[at] }))
    .filter(({ length }) => length || !lengths.some(isPresent))
    .sort((a, b) => (a.length?.metres ?? a.standard.delay) - (b.length?.metres ?? b.standard.delay));
  const rows = lines.map(({ standard, length }) => {
    if (length?.guess) doubts.push(`${titleOf(standard)} is taken as ${length.text} long: ${length.guess}.`);
    const note = length ? (length.guess ? ` # GUESSED: ${length.guess}` : "") : " # FILL IN: as in 450 um";
    return `  - { ${fileKey([standard])}, length: ${length?.text ?? "null"} }${oneLine(note) && ` ${oneLine(note)}`}`;
  });
  if (lines.some(({ length }) => !length)) doubts.push("The names give no lengths. Fill them in.");
  return { rows, used: lines.map(({ standard }) => standard) };
}

/** One two-port, or two one-ports. */
function filesOf(found: Standard[]): Standard[] {
  const whole = found.find(({ ports }) => ports > 1);
  return whole ? [whole] : found.length === 2 && found[0].block === found[1].block ? found : [];
}

const fileKey = (files: Standard[]): string =>
  (files.length === 1
    ? `file: ${nameText(files[0].name)}`
    : `files: [${files.map(({ name }) => nameText(name)).join(", ")}]`) +
  (files[0].block && `, block: ${nameText(files[0].block)}`);

export function draftKit(folder: FolderListing): KitDraft {
  const doubts: string[] = [];
  const standards = readStandards(folder, doubts);
  const { rows, used } = lineRows(standards, doubts);
  if (rows.length === 0)
    refuse(
      "",
      `No file in ${folder.path} passes a wave as a line does. ${doubts[0] ?? "Check that it is the right folder."}`,
    );
  const guessed = (row: string, doubt: string): string => {
    doubts.push(doubt);
    return `${row} # GUESSED: ${oneLine(doubt)}`;
  };

  const switchTerms = filesOf(standards.filter(({ kind }) => kind === "switch-terms")).toSorted(
    (one, other) => Number(IS_REVERSE.test(one.name)) - Number(IS_REVERSE.test(other.name)),
  );
  const isRaw = switchTerms.length > 0 || used.some((line) => line.isRaw);
  // The phase of raw data says nothing of the standard.
  const typeOf = (one: Standard): ReflectType => namedType(one) ?? (isRaw ? "short" : one.type);
  const reflects = standards.filter(({ kind }) => kind === "reflect");
  const named = reflects.filter((one) => /short|open|refl/i.test(titleOf(one)));
  const [reflect = []] = (["short", "open"] as const)
    .map((type) => filesOf((named.length > 0 ? named : reflects).filter((one) => typeOf(one) === type)))
    .filter((files) => files.length > 0);
  const type = reflect[0] && typeOf(reflect[0]);
  const unused = standards.filter((one) => ![...used, ...reflect, ...switchTerms].includes(one));
  if (unused.length > 0) doubts.push(`Not part of the kit: ${listed(unused.map(titleOf), "and", 12)}.`);

  const text = sentences(
    '# Drafted by "zolab init --kit". Check what is marked, then give this file to "zolab extract".',
    "version: 1",
    `title: ${nameText(oneLine(folder.title) || "Kit")}`,
    "# The thru first. Lengths run from probe tip to probe tip, and are from the file names.",
    "lines:",
    ...rows,
    type
      ? guessed(
          `reflect: { ${fileKey(reflect)}, type: ${type} }`,
          `The reflect is taken as ${type === "open" ? "an open" : "a short"}, ${groundsOf(reflect[0], isRaw)}${reflect.length > 1 ? ", with port 1 first" : ""}.`,
        )
      : "# No reflect was found. Corrected data give Zo without one.",
    switchTerms.length > 0 &&
      guessed(
        `switchTerms: { ${fileKey(switchTerms)} }`,
        `The switch terms are taken from ${listed(switchTerms.map(({ name }) => name))}, the forward one first.`,
      ),
    isRaw && guessed("corrected: false", "The data are taken as raw, so they give γ but no Zo."),
    used[0].ports === 4 &&
      guessed("mode: differential", "The four-ports are taken in their differential mode. The other is common."),
    ...unused.map(
      (one) =>
        `# Left out: ${oneLine(nameText(titleOf(one)))}${one.kind === "load" ? ", which looks like a load. It can serve as resistor" : one.kind === "line" ? ", whose name gives no length" : ""}`,
    ),
    "# Give the size of any error that you know, as in:",
    "# placement: 2 um",
    "# referenceSigma: 0.2 ohm",
  );
  return { text: `${text.join("\n")}\n`, doubts };
}
