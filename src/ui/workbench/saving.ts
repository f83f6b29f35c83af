import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { causeOf, refuse } from "../../base/errors.js";
import { replaceFile } from "../../node/files.js";

/** Replaces a file whole or not at all, and keeps its line endings. */
export function saveText(file: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  try {
    const old = existsSync(target)
      ? { crlf: readFileSync(target).includes(13), mode: statSync(target).mode }
      : undefined;
    replaceFile(target, old?.crlf ? text.replaceAll("\n", "\r\n") : text, old?.mode);
  } catch (error) {
    refuse("", `Cannot save ${file}: ${causeOf(error)}. Your edits are still here.`);
  }
}
