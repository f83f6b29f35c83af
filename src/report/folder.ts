/** Puts files into a folder all at once or not at all, and never takes away one that zolab did not write. */
import { createHash } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { causeOf, refuse } from "../base/errors.js";

/** Contents by path within the folder. */
export type Files = Record<string, string | Uint8Array>;

/** Lists what zolab wrote into a folder, with a digest of each file. */
const MANIFEST = ".zolab-files.json";
/** A corrected device keeps its user's name, so this allows any that stays in the folder. */
const OWN_NAME = /^(figures\/)?[^./\\][^/\\]*$/;

const digestOf = (contents: string | Uint8Array): string => createHash("sha256").update(contents).digest("hex");
const entryAt = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });

function readManifest(folder: string): Map<string, unknown> {
  try {
    return new Map(
      Object.entries(JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"))).filter(([name]) => OWN_NAME.test(name)),
    );
  } catch {
    return new Map();
  }
}

export const isReportFolder = (folder: string): boolean => readManifest(folder).has("result.json");

/** A result saved from `--json`, or the empty file that a shell makes for one. */
const isSavedResult = (path: string): boolean =>
  /^(\{\s*"format":\s*"zolab-result"|$)/.test(readFileSync(path, "utf8").slice(0, 60));

/** The path itself, or the nearest one above it that exists. */
function nearestExisting(path: string): string {
  if (existsSync(path)) return path;
  // On Windows a drive may be missing, and has nothing above it.
  if (dirname(path) === path) refuse("", `${path} does not exist. Choose another folder with --out.`);
  return nearestExisting(dirname(path));
}

/** Only a trial shows it for sure: permissions, a read-only disk and a quota all have their own rules. */
export function requireAccess(folder: string): void {
  const nearest = nearestExisting(resolve(folder));
  try {
    rmdirSync(mkdtempSync(join(nearest, ".zolab-")));
  } catch (error) {
    refuse("", `Cannot write to ${folder}: ${causeOf(error)}. Choose another folder with --out.`);
  }
}

/** Refuses a folder in which writing these files would replace something of the user's. */
export function requireWritable(folder: string, names: string[]): void {
  for (const target of new Set(names.map((name) => dirname(resolve(folder, name))))) {
    const nearest = nearestExisting(target);
    if (!statSync(nearest).isDirectory())
      refuse("", `${nearest} is a file, so nothing can be written into it. Choose another folder with --out.`);
  }
  const written = readManifest(folder);
  for (const name of names) {
    const path = join(folder, name);
    const entry = entryAt(path);
    if (entry && !(entry.isFile() && (written.has(name) || (name === "result.json" && isSavedResult(path))))) {
      refuse(
        "",
        `${path} was not written by zolab, and would be replaced. Move it, or choose another folder with --out.`,
      );
    }
  }
}

function freeName(path: string): string {
  let count = 1;
  while (entryAt(`${path}.edited-${count}`)) count++;
  return `${path}.edited-${count}`;
}

/**
 * Everything is written aside first and then moved into place, so a full disk leaves an earlier report whole. It all
 * happens in one turn of the event loop, which Ctrl-C cannot split. Earlier files of zolab's that are `outdated`
 * go too. Returns where any edited files were put.
 */
export function writeFolder(folder: string, files: Files, outdated?: (name: string) => boolean): string[] {
  const names = Object.keys(files);
  requireWritable(folder, names);
  const [written, kept] = [readManifest(folder), [] as string[]];
  const stale = [...written.keys()].filter((name) => outdated?.(name));
  const staying = [...written].filter(([name]) => !stale.includes(name));
  const manifest = `${JSON.stringify(Object.fromEntries([...staying, ...names.toSorted().map((name) => [name, digestOf(files[name])])]), null, 1)}\n`;
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string): void => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
    moves.unshift([from, to]);
  };
  let [made, aside]: (string | undefined)[] = [];
  try {
    made = mkdirSync(folder, { recursive: true });
    aside = mkdtempSync(join(folder, ".zolab-"));
    const staged = Object.entries({ ...files, [MANIFEST]: manifest }).map(([name, contents], index) => {
      const path = join(aside as string, `new-${index}`);
      writeFileSync(path, contents);
      return [path, join(folder, name)];
    });
    for (const [index, name] of [...new Set([...names, ...stale, MANIFEST])].entries()) {
      const path = join(folder, name);
      if (!entryAt(path)?.isFile()) continue;
      // A file that the user has changed is the user's: it stays, or moves aside if its name is needed.
      if (!written.has(name) || written.get(name) === digestOf(readFileSync(path)))
        move(path, join(aside, `old-${index}`));
      else if (name in files) move(path, kept[kept.push(freeName(path)) - 1]);
    }
    for (const [from, to] of staged) move(from, to);
  } catch (error) {
    for (const [from, to] of moves) renameSync(to, from);
    if (aside) rmSync(aside, { recursive: true, force: true });
    if (made && moves.length === 0) rmdirSync(folder);
    throw new Error(`Cannot write to ${folder}: ${causeOf(error)}. What was there is unchanged.`);
  }
  rmSync(aside, { recursive: true, force: true });
  return kept;
}
