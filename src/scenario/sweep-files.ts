/** Replaces the paths under a kit file's `sweeps` by the keys of the kit files that they name. */

import { refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import type { FileSystem } from "../formats/file-system.js";
import { fileName } from "../formats/file-system.js";
import { isNetworkPath } from "../formats/networks.js";
import type { Path } from "../schema/fields.js";
import { isMapping } from "../schema/fields.js";
import { parseSource } from "./document.js";
import { SWEEP_KEYS } from "./kit-schema.js";

/** Makes every `file` and `files` absolute, so that the settings hold wherever they are saved. They start at the file `from`. */
export function resolveFiles(node: unknown, fileSystem: FileSystem, from: string): void {
  if (typeof node !== "object" || node === null) return;
  const block = node as Record<string, unknown>;
  const absolute = (file: unknown): unknown =>
    typeof file === "string" && file ? fileSystem.resolve(file, from) : file;
  if ("file" in block) block.file = absolute(block.file);
  if (Array.isArray(block.files)) block.files = block.files.map(absolute);
  for (const [key, child] of Object.entries(block)) if (key !== "data") resolveFiles(child, fileSystem, from);
}

interface Located {
  data: unknown;
  locate(path: Path): string;
}

/** `allKeys` are those of a whole kit file. Such of them as do not describe a sweep, as `spec`, are for that file alone. */
export function withSweepFiles(
  { data, locate }: Located,
  fileSystem: FileSystem,
  from: string,
  allKeys: string[],
): Located {
  if (!isMapping(data) || !Array.isArray(data.sweeps) || data.sweeps.length > LIMITS.sweeps) return { data, locate };
  const ofWholeKit = allKeys.filter((key) => key !== "title" && !SWEEP_KEYS.some((own) => own === key));
  const opened = data.sweeps.map((entry: unknown, at): Located | undefined => {
    if (typeof entry !== "string") return undefined;
    const place = locate(["sweeps", at]);
    // A name without an ending is that of a folder, as it is on the command line.
    const file = fileSystem.resolve(/\.\w+$/.test(fileName(entry)) ? entry : `${entry}/kit.yaml`, from);
    if (isNetworkPath(file))
      refuse(place, `${entry} holds S-parameters, but each of sweeps is a kit file. List such files under lines.`);
    const source = parseSource(fileSystem.readText(file, place), file);
    if (!isMapping(source.data) || !("lines" in source.data) || "sweeps" in source.data)
      return refuse(place, `${entry} is not a kit file with lines of its own. Name the kit file of one band.`);
    const keys = Object.fromEntries(Object.entries(source.data).filter(([key]) => !ofWholeKit.includes(key)));
    resolveFiles(keys, fileSystem, file);
    return { data: keys, locate: source.locate };
  });
  return {
    data: { ...data, sweeps: data.sweeps.map((entry, at) => opened[at]?.data ?? entry) },
    locate: (path) =>
      (path[0] === "sweeps" && path.length > 2 && opened[Number(path[1])]?.locate(path.slice(2))) || locate(path),
  };
}
