import { readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { causeOf, refuse } from "../base/errors.js";
import type { FolderListing } from "../studies/draft/draft.js";
import { DISK } from "./disk.js";

/** A folder of measurements, to draft a kit file from. */
export function listFolder(path: string): FolderListing {
  try {
    return {
      path,
      title: basename(resolve(path)),
      fileNames: readdirSync(path),
      readText: (name) => DISK.readText(join(path, name), ""),
    };
  } catch (error) {
    return refuse(
      "",
      `Cannot read the folder ${path}: ${causeOf(error)}. Name the folder that holds the Touchstone files.`,
    );
  }
}
