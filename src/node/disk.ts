/** Reading the user's files. */

import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, InputError, refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import type { FileSystem } from "../formats/file-system.js";
import { decodeText } from "../formats/text.js";

/** Reads a file that is known to be regular and not too large. `place` is where the user named it. */
export function readChecked<T>(path: string, maxBytes: number, place: string, read: (size: number) => T): T {
  try {
    const stats = statSync(path);
    if (!stats.isFile())
      refuse(place, `${path} is ${stats.isDirectory() ? "a folder" : "not a regular file"}. Name a file.`);
    if (stats.size > maxBytes) {
      refuse(
        place,
        `${path} is ${Math.ceil(stats.size / 1e6)} MB, over the limit of ${maxBytes / 1e6} MB for its kind. Check that it is the right file.`,
      );
    }
    return read(stats.size);
  } catch (error) {
    if (error instanceof InputError) throw error;
    return refuse(place, `Cannot read ${path}: ${causeOf(error)}. Check the path.`);
  }
}

export const readText = (path: string, maxBytes: number, place = ""): string =>
  readChecked(path, maxBytes, place, () => decodeText(readFileSync(path)));

/** The first bytes of a file. */
export function headOf(path: string): Uint8Array {
  const [file, head] = [openSync(path, "r"), Buffer.alloc(400)];
  try {
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

export const DISK: FileSystem = {
  resolve: (path, settingsFile) => resolve(dirname(settingsFile), path.replaceAll("\\", "/")),
  readText: (path, place) => readText(path, LIMITS.dataBytes, place),
};
