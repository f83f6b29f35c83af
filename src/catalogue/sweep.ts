import { lengthText } from "../base/text.js";
import { sweepPresenter } from "../report/presenters/sweep.js";
import { curveTask } from "../studies/sweep/curve.js";
import { casesSchema, sweepSchema, targetSchema } from "../studies/sweep/schema.js";
import { sweep } from "../studies/sweep/sweep.js";
import { upgradeSweep } from "../studies/upgrades.js";
import { STARTER_LENGTH, study } from "./study.js";

export const sweepStudy = study({
  name: "sweep",
  summary: "the error as one or two scenario values vary",
  input: "scenario",
  examples: [
    "sweep sweep-length --target 5%",
    "sweep microstrip-width",
    'sweep big.yaml --slurm="--partition=main --time=30"',
  ],
  schema: {
    sweep: sweepSchema
      .optional()
      .describe(
        "The one or two keys that the study sweep varies. Each is named by its path, such as line.length, and has a list or a range of values.",
      ),
    cases: casesSchema.optional(),
    target: targetSchema.optional(),
  },
  flags: [{ usage: "--target <error>", help: "the 95 % error that a cell must stay under", path: "target" }],
  starter: ({ line: { length = STARTER_LENGTH } }) => ({
    "line.length": { start: lengthText(length / 4), stop: lengthText(length), points: 16 },
  }),
  resumes: true,
  tasks: [curveTask],
  run: sweep,
  upgrade: upgradeSweep,
  presenter: sweepPresenter,
});
