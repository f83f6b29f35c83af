/** Puts files into a folder all at once or not at all, and never takes away one that zolab did not write. */

import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { causeOf, isInputError, refuse } from "../../base/errors.js";
import { firstFree } from "../../base/lists.js";
import { pacer } from "../../base/pacer.js";
import { headOf } from "../disk.js";
import { evenAtExit, makeFolder } from "../files.js";
import { whileLocked } from "./folder-lock.js";

/** Contents by path within the folder. A long text comes in pieces. */
export type Files = Record<string, string | Uint8Array | Iterable<string>>;

/** Lists what zolab wrote into a folder, with a digest of each file. */
const MANIFEST = ".zolab-files.json";
/** A corrected device keeps its user's name, so this allows any that stays in the folder or in zolab's own below it. */
const OWN_NAME = /^(figures\/|[^./\\][^/\\]*_Support\/(Covariance\/)?)?[^./\\][^/\\]*$/;

function digestOf(path: string): string {
  const [hash, file, bytes] = [createHash("sha256"), openSync(path, "r"), Buffer.allocUnsafe(2 ** 20)];
  try {
    for (let count = readSync(file, bytes); count > 0; count = readSync(file, bytes))
      hash.update(bytes.subarray(0, count));
    return hash.digest("hex");
  } finally {
    closeSync(file);
  }
}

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
  /^(\{\s*"format":\s*"zolab-result"|$)/.test(Buffer.from(headOf(path)).toString());

/** The path itself, or the nearest one above it that exists. */
function nearestExisting(path: string): string {
  if (existsSync(path)) return path;
  // On Windows a drive may be missing, and has nothing above it.
  if (dirname(path) === path) refuse("", `${path} does not exist. Choose another folder with --out.`);
  return nearestExisting(dirname(path));
}

/** Only a trial shows it for sure: permissions, a read-only disk and a quota all have their own rules. */
function requireAccess(folder: string): void {
  const nearest = nearestExisting(resolve(folder));
  try {
    rmdirSync(mkdtempSync(join(nearest, ".zolab-")));
  } catch (error) {
    refuse("", `Cannot write to ${folder}: ${causeOf(error)}. Choose another folder with --out.`);
  }
}

/** Refuses a folder that cannot be written, or in which writing these files would replace something of the user's. */
export function requireWritable(folder: string, names: string[]): void {
  for (const target of new Set(names.map((name) => dirname(resolve(folder, name))))) {
    const nearest = nearestExisting(target);
    if (!statSync(nearest).isDirectory())
      refuse("", `${nearest} is a file, so nothing can be written into it. Choose another folder with --out.`);
  }
  requireAccess(folder);
  if (existsSync(folder)) whileLocked(folder, () => requireOwn(folder, names));
}

function requireOwn(folder: string, names: string[]): void {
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

const freeName = (path: string): string =>
  firstFree(
    (count) => `${path}.edited-${count}`,
    (name) => Boolean(entryAt(name)),
  );

/** Returns the file's digest. */
async function stage(path: string, contents: Files[string], pause: () => Promise<void>): Promise<string> {
  const [hash, file] = [createHash("sha256"), openSync(path, "wx")];
  try {
    for (const piece of typeof contents === "string" || contents instanceof Uint8Array ? [contents] : contents) {
      const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
      hash.update(bytes);
      writeFileSync(file, bytes);
      await pause();
    }
    return hash.digest("hex");
  } finally {
    closeSync(file);
  }
}

/** Removes the folders below `folder` that held these files, if they now hold nothing. */
function removeEmptied(folder: string, names: string[]): void {
  const parents = new Set(names.flatMap((name) => [dirname(name), dirname(dirname(name))]));
  for (const parent of [...parents].filter((name) => name !== ".").sort((a, b) => b.length - a.length)) {
    try {
      rmdirSync(join(folder, parent));
    } catch {
      // It still holds something.
    }
  }
}

/** Moves the staged files, `new-0` and so on in the order of their digests, into place. On a failure it moves all back. */
function commit(
  folder: string,
  aside: string,
  digests: Map<string, string>,
  outdated?: (name: string) => boolean,
): string[] {
  const names = [...digests.keys()];
  requireOwn(folder, names);
  const [written, kept] = [readManifest(folder), [] as string[]];
  const stale = [...written.keys()].filter((name) => outdated?.(name));
  const staying = [...written].filter(([name]) => !stale.includes(name));
  const manifest = Object.fromEntries([...staying, ...names.toSorted().map((name) => [name, digests.get(name)])]);
  writeFileSync(join(aside, `new-${names.length}`), `${JSON.stringify(manifest, null, 1)}\n`);
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string): void => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
    moves.unshift([from, to]);
  };
  try {
    for (const [index, name] of [...new Set([...names, ...stale, MANIFEST])].entries()) {
      const path = join(folder, name);
      if (!entryAt(path)?.isFile()) continue;
      // A file that the user has changed is the user's: it stays, or moves aside if its name is needed.
      if (!written.has(name) || written.get(name) === digestOf(path)) move(path, join(aside, `old-${index}`));
      else if (digests.has(name)) move(path, kept[kept.push(freeName(path)) - 1]);
    }
    for (const [index, name] of [...names, MANIFEST].entries()) move(join(aside, `new-${index}`), join(folder, name));
    removeEmptied(folder, stale);
    return kept;
  } catch (error) {
    for (const [from, to] of moves) renameSync(to, from);
    throw error;
  }
}

/**
 * Everything is written aside first and then moved into place, so a full disk or Ctrl-C leaves an earlier report whole.
 * Earlier files of zolab's that are `outdated` go too. Returns where any edited files were put.
 */
export async function writeFolder(
  folder: string,
  files: Files,
  outdated?: (name: string) => boolean,
  signal?: AbortSignal,
): Promise<string[]> {
  requireWritable(folder, Object.keys(files));
  const [pause, undo] = [pacer(signal), [] as (() => void)[]];
  const tidyUp = evenAtExit(() => {
    for (const step of undo.toReversed()) step();
  });
  try {
    undo.push(makeFolder(folder));
    const [aside, digests] = [mkdtempSync(join(folder, ".zolab-")), new Map<string, string>()];
    undo.push(() => rmSync(aside, { recursive: true, force: true }));
    for (const [name, contents] of Object.entries(files))
      digests.set(name, await stage(join(aside, `new-${digests.size}`), contents, pause));
    return whileLocked(folder, () => commit(folder, aside, digests, outdated));
  } catch (error) {
    if (isInputError(error) || signal?.aborted) throw error;
    throw new Error(`Cannot write to ${folder}: ${causeOf(error)}. What was there is unchanged.`);
  } finally {
    tidyUp();
  }
}
