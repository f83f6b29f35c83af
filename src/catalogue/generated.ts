/** The files and the help that the build derives from the declarations. */

import { editorSchema } from "../schema/json-schema.js";
import type { KeyHelp } from "../schema/key-help.js";
import { keyHelpOf } from "../schema/key-help.js";
import type { StudyName } from "./index.js";
import { STUDIES } from "./index.js";
import { kitFileSchema, scenarioSchema } from "./load.js";
import type { Study } from "./study.js";

/** What the command line needs to know of a study. It reads this in place of the studies, so that it starts quickly. */
export type CommandEntry = Pick<
  Study<StudyName>,
  "name" | "summary" | "input" | "flags" | "files" | "resumes" | "examples"
> & { checkHelp?: string };

/** The help of every key of each input format, for the published types. */
export const formatHelp = (): Record<"scenario" | "kit", KeyHelp> => ({
  scenario: keyHelpOf(scenarioSchema),
  kit: keyHelpOf(kitFileSchema),
});

export function generatedFiles(): Record<string, object> {
  return {
    "scenario.schema.json": editorSchema("scenario", scenarioSchema),
    "kit.schema.json": editorSchema("kit", kitFileSchema),
    "commands.json": STUDIES.map(
      ({ name, summary, input, flags, files, resumes, examples, check }): CommandEntry => ({
        name,
        summary,
        input,
        flags,
        files,
        resumes,
        examples,
        checkHelp: check?.help,
      }),
    ),
  };
}
