/** The user's files as a file system. */

import { causeOf, refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { FileSystem } from "../../formats/file-system.js";
import { fileName } from "../../formats/file-system.js";
import { decodeText } from "../../formats/text.js";
import type { DroppedFile } from "../messages.js";

/** Only a worker has it, so the compiler's types for a page lack it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

function joined(folder: string[], path: string): string {
  const parts = [...folder];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/**
 * A browser hands over loose files without their folders. So if a kit's path, such as data/a.s2p, names no file, it stands
 * for the only file called a.s2p. Should old/a.s2p then claim that file too, one of them must be wrong, and it is refused.
 * The page itself names devices by a path that starts with a slash, which counts from the top and claims nothing.
 */
export function fileSystemOn(files: DroppedFile[]): FileSystem {
  const byPath = new Map(files.map(({ path, file }) => [path, file]));
  const claims = new Map<string, string>();
  return {
    resolve(written, settingsFile) {
      const path = written.replaceAll("\\", "/");
      const wanted = joined(path.startsWith("/") ? [] : settingsFile.split("/").slice(0, -1), path);
      const namesakes = files.filter((one) => fileName(one.path).toLowerCase() === fileName(path).toLowerCase());
      const found = byPath.has(wanted) || namesakes.length !== 1 ? wanted : namesakes[0].path;
      if (path.startsWith("/") && found === wanted) return found;
      const earlier = claims.get(found) ?? wanted;
      if (earlier !== wanted)
        refuse(
          found,
          `This one file cannot stand for both ${earlier} and ${wanted}. Add the whole folder that holds them.`,
        );
      claims.set(found, wanted);
      return found;
    },
    readText(path, place) {
      const file =
        byPath.get(path) ?? refuse(place, `${path} is not among your files. Add it, or the folder that holds it.`);
      if (file.size > LIMITS.dataBytes)
        refuse(path, `This file is over the limit of ${LIMITS.dataBytes / 1e6} MB. Check that it is the right one.`);
      try {
        return decodeText(new Uint8Array(new FileReaderSync().readAsArrayBuffer(file)));
      } catch (error) {
        return refuse(path, `This file cannot be read, perhaps since it has changed. Add it again. ${causeOf(error)}`);
      }
    },
  };
}
