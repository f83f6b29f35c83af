/** A scenario or kit file being edited. Edits are made to its text, so saving keeps the user's comments and units. */

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { causeOf, refuse } from "../../base/errors.js";
import type { StudyName } from "../../catalogue/index.js";
import { studyNamed } from "../../catalogue/index.js";
import { replaceFile } from "../../node/files.js";
import { kitFromText, scenarioFromText } from "../../node/load.js";
import { parseSource } from "../../scenario/document.js";
import { editedText } from "../../scenario/edit.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { isKitData } from "../../scenario/kit-schema.js";
import type { Scenario } from "../../scenario/schema.js";
import type { Path } from "../../schema/fields.js";

/** Text that has passed its checks. */
export interface Draft {
  file: string;
  text: string;
  settings: Scenario | Kit;
}

export const isKit = (settings: Scenario | Kit): settings is Kit => "lines" in settings;

export function draftOf(text: string, file: string): Draft {
  return {
    file,
    text,
    settings: isKitData(parseSource(text, file).data) ? kitFromText(text, file) : scenarioFromText(text, file),
  };
}

export const withEdit = ({ file, text, settings }: Draft, path: Path, value: unknown): Draft =>
  draftOf(editedText(text, file, settings, path, value), file);

/** The draft with a block for a tab that needs one. It reaches the file only if the user edits it. */
export function forTab(draft: Draft, tab: StudyName): Draft {
  const [{ settings }, { starter }] = [draft, studyNamed(tab)];
  return starter && !(tab in settings) ? withEdit(draft, [tab], starter(settings)) : draft;
}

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
