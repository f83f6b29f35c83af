/** Finds the file or the field that an error is about. */

import type { Problem } from "../../base/errors.js";
import { isInputError, messageOf } from "../../base/errors.js";
import type { DroppedFile, KitInPage, PageFault } from "../messages.js";
import { DRAFT_PATH, kitFileOf } from "./kits.js";

/** A problem's text starts with the dotted path of its value. */
const keyIn = (text: string): string | undefined => /^[a-z]\w*(\.\w+)*(?= )/.exec(text)?.[0];

function faultOf({ place, text }: Problem, files: DroppedFile[], kit?: KitInPage): PageFault {
  const [, path = place, line] = /^(.*?):(\d+)(?::\d+)?$/s.exec(place) ?? [];
  if (files.some((file) => file.path === path))
    return { file: path, text: line ? `Line ${line}: ${text}` : text, key: keyIn(text) };
  // The user has not seen a draft's text, so a fault in it belongs to the file that its row names.
  const row = kit && "plan" in kit && path === DRAFT_PATH && kitFileOf(kit).text.split("\n")[Number(line) - 1];
  const named = row ? files.find((file) => row.includes(JSON.stringify(file.path))) : undefined;
  return named
    ? { file: named.path, text: text.replace(/^lines\.\d+\.length/, "The length") }
    : { text, key: keyIn(text) ?? (place || undefined) };
}

export function faultsOf(error: unknown, { files = [], kit }: { files?: DroppedFile[]; kit?: KitInPage }): PageFault[] {
  return isInputError(error)
    ? error.problems.map((problem) => faultOf(problem, files, kit))
    : [{ text: messageOf(error) }];
}
