import { largest, smallest } from "../base/lists.js";
import { lengthText } from "../base/text.js";
import { designPresenter } from "../report/presenters/design.js";
import { confirmTask } from "../studies/design/confirm.js";
import { conventionalTask } from "../studies/design/conventional-search.js";
import { design } from "../studies/design/design.js";
import { multilineTask } from "../studies/design/multiline-search.js";
import { designSchema } from "../studies/design/schema.js";
import { rehearsalTask } from "../studies/rehearse/one-kit.js";
import { upgradeDesign } from "../studies/upgrades.js";
import { STARTER_LENGTH, study } from "./study.js";

export const designStudy = study({
  name: "design",
  summary: "line lengths that avoid half-wave points",
  input: "scenario",
  examples: ["design one-percent", 'design design-kit --audit "0, 250um, 700um, 1600um"'],
  schema: {
    design: designSchema
      .optional()
      .describe("Settings for the study design, which chooses line lengths or judges existing ones."),
  },
  flags: [
    {
      usage: "--audit <lengths>",
      help: 'existing lengths to judge, as in "0, 250um, 700um"',
      path: "design.audit",
      isList: true,
    },
  ],
  starter: ({ kit, line: { length = STARTER_LENGTH } }) =>
    kit?.lengths
      ? {
          for: "multiline",
          lines: kit.lengths.length,
          thru: lengthText(smallest(kit.lengths)),
          maxLength: lengthText(largest(kit.lengths)),
        }
      : { for: "conventional", lines: 1, maxLength: lengthText(length) },
  tasks: [multilineTask, conventionalTask, confirmTask, rehearsalTask],
  run: design,
  upgrade: upgradeDesign,
  presenter: designPresenter,
});
