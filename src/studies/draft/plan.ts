/** What each file of a folder is taken for, and the kit file that follows from that. */

import { refuse } from "../../base/errors.js";
import { oneLine, sentences } from "../../base/text.js";
import { parseQuantity } from "../../schema/units.js";

export type Role = "line" | "short" | "open" | "switch-terms" | "device" | "unused";

export interface PlannedFile {
  name: string;
  /** Its label, if the file has several blocks. */
  block: string;
  role: Role;
  /** Of a line, as a kit file writes it. */
  length?: string;
  /** Why the role or the length is not certain. */
  guess?: string;
  /** Why it is left out. It finishes a sentence that starts with the name. */
  remark?: string;
  /** Why it cannot be read. */
  problem?: string;
}

export interface KitPlan {
  title: string;
  /** Two files of one standard are in the order of the ports. */
  files: PlannedFile[];
  /** Further keys of the kit file. */
  settings: Partial<Record<"corrected" | "mode", { value: string; guess?: string }>>;
}

/** As messages call a file, or one block of it. */
export const titleOf = ({ name, block }: Pick<PlannedFile, "name" | "block">): string =>
  block ? `${name} (${block})` : name;

/** File names are users' text, so they are always quoted. */
const nameText = (name: string): string => JSON.stringify(name);

const fileKey = (files: PlannedFile[]): string =>
  (files.length === 1
    ? `file: ${nameText(files[0].name)}`
    : `files: [${files.map(({ name }) => nameText(name)).join(", ")}]`) +
  (files[0].block && `, block: ${nameText(files[0].block)}`);

const marked = (row: string, guess?: string): string => (guess ? `${row} # GUESSED: ${oneLine(guess)}` : row);

function lineRow(line: PlannedFile): string {
  const { length, guess } = line;
  if (!length) return `  - { ${fileKey([line])}, length: null } # FILL IN: as in 450 um`;
  return marked(`  - { ${fileKey([line])}, length: ${/^\d[\w. ]*$/.test(length) ? length : nameText(length)} }`, guess);
}

/** A length that cannot be read sorts last. */
function metresOf({ length = "" }: PlannedFile): number {
  const read = parseQuantity(length, "length");
  return typeof read === "string" ? Number.MAX_VALUE : read.re;
}

export function kitText({ title, files, settings }: KitPlan): string {
  const withRole = (...roles: Role[]): PlannedFile[] => files.filter(({ role }) => roles.includes(role));
  const [reflect, switchTerms] = [withRole("short", "open"), withRole("switch-terms")];
  const second = reflect.find(({ role }) => role !== reflect[0].role);
  if (second)
    refuse(second.name, `A kit has one reflect, and ${titleOf(reflect[0])} is one too. Leave one of them out.`);
  const rows = sentences(
    '# Drafted by "zolab init --kit". Check what is marked, then give this file to "zolab extract".',
    "version: 1",
    `title: ${nameText(oneLine(title) || "Kit")}`,
    "# The thru first. Lengths run from probe tip to probe tip.",
    "lines:",
    ...withRole("line")
      .sort((a, b) => metresOf(a) - metresOf(b))
      .map(lineRow),
    reflect.length > 0
      ? marked(`reflect: { ${fileKey(reflect)}, type: ${reflect[0].role} }`, reflect[0].guess)
      : "# No reflect was found. Corrected data give Zo without one.",
    switchTerms.length > 0 && marked(`switchTerms: { ${fileKey(switchTerms)} }`, switchTerms[0].guess),
    ...Object.entries(settings).map(([key, { value, guess }]) => marked(`${key}: ${value}`, guess)),
    ...withRole("device", "unused")
      .filter(({ problem }) => !problem)
      .map((file) => `# Left out: ${oneLine(nameText(titleOf(file)))}${file.remark ? `, ${file.remark}` : ""}`),
    "# Give the size of any error that you know, as in:",
    "# placement: 2 um",
    "# referenceSigma: 0.2 ohm",
  );
  return `${rows.join("\n")}\n`;
}
