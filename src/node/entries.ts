/** The scenarios and kit files on offer. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { oneLine } from "../base/text.js";
import { studiesOf } from "../catalogue/index.js";
import { parseSource } from "../scenario/document.js";
import { isKitData } from "../scenario/kit-schema.js";
import { isMapping } from "../schema/fields.js";
import { bundledNames, bundledPath, readSettingsText } from "./input-files.js";

export interface Entry {
  name: string;
  path: string;
  title: string;
  /** The commands that the file has what it takes for, or a block of its own. */
  commands: string[];
  bundled: boolean;
}

function entriesFor(name: string, path: string, bundled: boolean): Entry[] {
  try {
    const { data } = parseSource(readSettingsText(path), path);
    if (!isMapping(data) || !(isKitData(data) || "line" in data)) return [];
    const complete = isKitData(data) || (isMapping(data.line) && "length" in data.line);
    const commands = studiesOf(isKitData(data) ? "kit" : "scenario")
      .filter(({ name, schema }) => (schema ? name in data : complete))
      .map(({ name }) => name);
    return [{ name, path, title: typeof data.title === "string" ? oneLine(data.title) : "", commands, bundled }];
  } catch (error) {
    // A folder holds other people's YAML too.
    if (error instanceof InputError) return [];
    throw error;
  }
}

export const bundledEntries = (): Entry[] =>
  bundledNames().flatMap((name) => entriesFor(name, bundledPath(name), true));

export function folderEntries(folder: string): Entry[] {
  return readdirSync(folder)
    .filter((name) => /\.(ya?ml|json)$/i.test(name) && !/lock/.test(name.split(/[-.]/).at(-2) ?? ""))
    .sort()
    .flatMap((name) => entriesFor(oneLine(name), join(folder, name), false));
}
