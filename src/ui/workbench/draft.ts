/** A scenario or kit file being edited. Its text is the truth, so saving keeps the user's comments and units. */
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { causeOf, refuse } from "../../base/errors.js";
import { lengthText } from "../../base/text.js";
import { parseSource } from "../../scenario/document.js";
import { editedText } from "../../scenario/edit.js";
import type { Path } from "../../scenario/fields.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { isKitData, kitFromText, scenarioFromText } from "../../scenario/load.js";
import type { Scenario } from "../../scenario/schema.js";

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
export function forTab(draft: Draft, tab: string): Draft {
  const { settings } = draft;
  if (isKit(settings)) return draft;
  const { line, kit } = settings;
  const length = line.length ?? 5e-3;
  if (tab === "sensitivity" && !settings.sensitivity) return withEdit(draft, [tab], { target: "2 %" });
  if (tab === "sweep" && !settings.sweep)
    return withEdit(draft, [tab], {
      "line.length": { start: lengthText(length / 4), stop: lengthText(length), points: 16 },
    });
  if (tab !== "design" || settings.design) return draft;
  const block = kit?.lengths
    ? {
        for: "multiline",
        lines: kit.lengths.length,
        thru: lengthText(Math.min(...kit.lengths)),
        maxLength: lengthText(Math.max(...kit.lengths)),
      }
    : { for: "conventional", lines: 1, maxLength: lengthText(length) };
  return withEdit(draft, [tab], block);
}

/** Replaces a file whole or not at all, and keeps its line endings. */
export function saveText(file: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const aside = `${target}.${process.pid}.saving`;
  try {
    const old = existsSync(target)
      ? { crlf: readFileSync(target).includes(13), mode: statSync(target).mode }
      : undefined;
    writeFileSync(aside, old?.crlf ? text.replaceAll("\n", "\r\n") : text, { mode: old?.mode });
    renameSync(aside, target);
  } catch (error) {
    rmSync(aside, { force: true });
    refuse("", `Cannot save ${file}: ${causeOf(error)}. Your edits are still here.`);
  }
}
