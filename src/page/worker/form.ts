/** A scenario as the fields of a form, with the user's edits made. */

import { lengthText } from "../../base/text.js";
import type { Draft } from "../../catalogue/editing/draft.js";
import { draftOf, forTab, withEdit } from "../../catalogue/editing/draft.js";
import { fieldsOf, typedText } from "../../catalogue/editing/fields.js";
import { STARTER_LENGTH } from "../../catalogue/study.js";
import { NO_FILES } from "../../formats/file-system.js";
import { changeOf, parseOverride, schemaOf } from "../../scenario/settings.js";
import { descriptionAt } from "../../schema/lookup.js";
import { pathText, valueAt } from "../../schema/paths.js";
import type { JobInput, JobOutput, PageFault, Simulation } from "../messages.js";
import { faultsOf } from "./faults.js";

/** A form cannot add a field, so an emptied one is refused and not removed. */
function edited(draft: Draft, study: Simulation, key: string, typed: string): Draft {
  const field = fieldsOf(draft, study).find(({ path }) => pathText(path) === key);
  if (!field) return draft;
  const override = { ...parseOverride(`${key}=${typedText(field, typed) || '""'}`, key), path: field.path };
  return withEdit(draft, field.path, changeOf(schemaOf(draft.settings), draft.settings, override).value);
}

export function formOf({ scenario, study, edits }: JobInput<"form">): JobOutput<"form"> {
  let draft = forTab(draftOf(scenario.text, scenario.path, NO_FILES), study);
  if (study === "run" && valueAt(draft.settings, ["line", "length"]) === undefined)
    draft = withEdit(draft, ["line", "length"], lengthText(STARTER_LENGTH));
  const refused: PageFault[] = [];
  // The newest edit goes first, since it may make an earlier one possible, as a higher stop does a higher start.
  for (const [key, typed] of Object.entries(edits).reverse()) {
    try {
      draft = edited(draft, study, key, typed);
    } catch (error) {
      refused.push(...faultsOf(error, {}).map(({ text }) => ({ text, key })));
    }
  }
  const { text, settings } = draft;
  const fields = fieldsOf(draft, study).map(({ path, text: written, choices }) => ({
    path: pathText(path),
    text: written,
    choices,
    help: descriptionAt(schemaOf(settings), settings, path),
  }));
  return { scenario: { path: scenario.path, text }, fields, refused };
}
