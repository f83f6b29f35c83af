/** A kit file for the measurements in a folder, with every guess marked. */

import { InputError, refuse } from "../../base/errors.js";
import { isPresent, largest, maxBy } from "../../base/lists.js";
import { listed, sentences } from "../../base/text.js";
import type { ReflectType } from "../../calibration/multiline.js";
import type { Block } from "../../formats/networks.js";
import { isInstrumentText, isNetworkPath, parseBlocks } from "../../formats/networks.js";
import type { FourPort } from "../../formats/touchstone/four-port.js";
import { portsOf } from "../../formats/touchstone/four-port.js";
import { abs } from "../../math/complex.js";
import type { NamedLength } from "./lengths.js";
import { lengthsOf } from "./lengths.js";
import type { KitPlan, PlannedFile, Role } from "./plan.js";
import { kitText, titleOf } from "./plan.js";
import type { FoundStandard } from "./standards.js";
import { standardOf } from "./standards.js";

export interface KitDraft {
  text: string;
  /** What the user should check, in sentences. */
  doubts: string[];
}

const IS_DEVICE = /(^|[^a-z])(dut|device)/i;
const IS_REVERSE = /rev|gamma_?(r|12)/i;

const namedType = (standard: FoundStandard): ReflectType | undefined =>
  (["open", "short"] as const).find((type) => titleOf(standard).toLowerCase().includes(type));

/** Why a reflect is taken as its type, and what speaks against that. */
function groundsOf(reflect: FoundStandard, isRaw: boolean): string {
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
function blocksIn(folder: FolderListing, name: string, unreadable: PlannedFile[]): Block[] {
  try {
    const text = folder.readText(name);
    return /\.csv$/i.test(name) && !isInstrumentText(text) ? [] : parseBlocks(text, name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ place, text }] = error.problems;
    const [, line] = /:(\d+)(:\d+)?$/.exec(place) ?? [];
    unreadable.push({ name, block: "", role: "unused", problem: line ? `${text} (line ${line})` : text });
    return [];
  }
}

function readStandards(folder: FolderListing, unreadable: PlannedFile[]): FoundStandard[] {
  const names = folder.fileNames.filter((name) => isNetworkPath(name) && !name.startsWith(".")).sort();
  const blocks = names.flatMap((name) => blocksIn(folder, name, unreadable).map((block) => ({ name, block })));
  if (blocks.length + unreadable.length === 0)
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

const planned = ({ name, block }: FoundStandard, role: Role, more: Partial<PlannedFile> = {}): PlannedFile => ({
  name,
  block,
  role,
  ...more,
});

/** Those whose names give a length, or all of them if none does. The shortest comes first. */
function linesIn(standards: FoundStandard[]): { standard: FoundStandard; length?: NamedLength }[] {
  const candidates = standards.filter(({ kind }) => kind === "line");
  const lengths = lengthsOf(candidates);
  return candidates
    .map((standard, at) => ({ standard, length: lengths[at] }))
    .filter(({ length }) => length || !lengths.some(isPresent))
    .sort((a, b) => (a.length?.metres ?? a.standard.delay) - (b.length?.metres ?? b.standard.delay));
}

/** One two-port, or two one-ports. */
function filesOf(found: FoundStandard[]): FoundStandard[] {
  const whole = found.find(({ ports }) => ports > 1);
  return whole ? [whole] : found.length === 2 && found[0].block === found[1].block ? found : [];
}

const REMARKS: Partial<Record<FoundStandard["kind"], string>> = {
  load: "which looks like a load. It can serve as resistor",
  line: "whose name gives no length",
};

export function planKit(folder: FolderListing): KitPlan {
  const unreadable: PlannedFile[] = [];
  const standards = readStandards(folder, unreadable);
  const lines = linesIn(standards);
  const used = lines.map(({ standard }) => standard);
  const switchTerms = filesOf(standards.filter(({ kind }) => kind === "switch-terms")).toSorted(
    (one, other) => Number(IS_REVERSE.test(one.name)) - Number(IS_REVERSE.test(other.name)),
  );
  const isRaw = switchTerms.length > 0 || used.some((line) => line.isRaw);
  // The phase of raw data says nothing of the standard.
  const typeOf = (one: FoundStandard): ReflectType => namedType(one) ?? (isRaw ? "short" : one.type);
  const reflects = standards.filter(({ kind }) => kind === "reflect");
  const named = reflects.filter((one) => /short|open|refl/i.test(titleOf(one)));
  const [reflect = []] = (["short", "open"] as const)
    .map((type) => filesOf((named.length > 0 ? named : reflects).filter((one) => typeOf(one) === type)))
    .filter((files) => files.length > 0);
  const reflectGuess = (): string =>
    `The reflect is taken as ${typeOf(reflect[0]) === "open" ? "an open" : "a short"}, ${groundsOf(reflect[0], isRaw)}${reflect.length > 1 ? ", with port 1 first" : ""}.`;
  const switchGuess = `The switch terms are taken from ${listed(switchTerms.map(({ name }) => name))}, the forward one first.`;
  const unused = standards.filter((one) => ![...used, ...reflect, ...switchTerms].includes(one));
  const corrected = { value: "false", guess: "The data are taken as raw, so they give γ but no Zo." };
  const mode = {
    value: "differential",
    guess: "The four-ports are taken in their differential mode. The other is common.",
  };
  return {
    title: folder.title,
    files: [
      ...lines.map(({ standard, length }) => planned(standard, "line", { length: length?.text, guess: length?.guess })),
      ...reflect.map((one) => planned(one, typeOf(one), { guess: reflectGuess() })),
      ...switchTerms.map((one) => planned(one, "switch-terms", { guess: switchGuess })),
      ...unused.map((one) =>
        planned(one, IS_DEVICE.test(one.name) ? "device" : "unused", { remark: REMARKS[one.kind] }),
      ),
      ...unreadable,
    ],
    settings: { ...(isRaw ? { corrected } : {}), ...(used[0]?.ports === 4 ? { mode } : {}) },
  };
}

function doubtsOf({ files, settings }: KitPlan): string[] {
  const lines = files.filter(({ role }) => role === "line");
  const unused = files.filter(({ role, problem }) => (role === "unused" || role === "device") && !problem);
  return sentences(
    ...files.map(({ name, problem }) => problem && `${name} is left out, since it cannot be read: ${problem}`),
    ...lines.map((line) => line.guess && `${titleOf(line)} is taken as ${line.length} long: ${line.guess}.`),
    lines.some(({ length }) => !length) && "The names give no lengths. Fill them in.",
    lines.length > 0 && unused.length > 0 && `Not part of the kit: ${listed(unused.map(titleOf), "and", 12)}.`,
    ...new Set([...files.filter(({ role }) => role !== "line"), ...Object.values(settings)].map(({ guess }) => guess)),
  );
}

export function draftKit(folder: FolderListing): KitDraft {
  const plan = planKit(folder);
  const doubts = doubtsOf(plan);
  if (!plan.files.some(({ role }) => role === "line"))
    refuse(
      "",
      `No file in ${folder.path} passes a wave as a line does. ${plan.files.some(({ problem }) => problem) ? doubts[0] : "Check that it is the right folder."}`,
    );
  return { text: kitText(plan), doubts };
}
