/** A scenario or kit file being edited. Edits are made to its text, so saving keeps the user's comments and units. */

import type { FileSystem } from "../../formats/file-system.js";
import { parseSource } from "../../scenario/document.js";
import { editedText } from "../../scenario/edit.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { isKitData } from "../../scenario/kit-schema.js";
import type { Scenario } from "../../scenario/schema.js";
import { fileSystemOf } from "../../scenario/settings.js";
import type { Path } from "../../schema/fields.js";
import type { StudyName } from "../index.js";
import { studyNamed } from "../index.js";
import { loadersOn } from "../load.js";

/** Text that has passed its checks. */
export interface Draft {
  file: string;
  text: string;
  settings: Scenario | Kit;
}

export const isKit = (settings: Scenario | Kit): settings is Kit => "lines" in settings;

export function draftOf(text: string, file: string, fileSystem: FileSystem): Draft {
  const { kitFromText, scenarioFromText } = loadersOn(fileSystem);
  return {
    file,
    text,
    settings: isKitData(parseSource(text, file).data) ? kitFromText(text, file) : scenarioFromText(text, file),
  };
}

export const withEdit = ({ file, text, settings }: Draft, path: Path, value: unknown): Draft =>
  draftOf(editedText(text, file, settings, path, value), file, fileSystemOf(settings));

/** The draft with a block for a tab that needs one. It reaches the file only if the user edits it. */
export function forTab(draft: Draft, tab: StudyName): Draft {
  const [{ settings }, { starter }] = [draft, studyNamed(tab)];
  return starter && !(tab in settings) ? withEdit(draft, [tab], starter(settings)) : draft;
}
