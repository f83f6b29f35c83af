import { correctPresenter } from "../report/presenters/correct/presenter.js";
import { correct } from "../studies/correct/correct.js";
import { correctionTask } from "../studies/correct/correction.js";
import { correctSchema } from "../studies/correct/schema.js";
import { study } from "./study.js";

export const correctStudy = study({
  name: "correct",
  summary: "devices with the kit's error boxes removed",
  input: "kit",
  examples: ["correct lab/kit.yaml dut.s2p", "correct lab/kit.yaml dut.s2p --reference line --shift 100um"],
  schema: {
    correct: correctSchema
      .optional()
      .describe(
        "Settings for the study correct, which removes the kit's error boxes from devices that were measured in the same way.",
      ),
  },
  files: { usage: "[devices...]", help: "Touchstone files, measured as the kit's were", path: "correct.files" },
  flags: [
    { usage: "--reference <ohms>", help: "a real impedance, or line (default: 50)", path: "correct.reference" },
    { usage: "--shift <length>", help: "moves both planes into the line, as in 100um", path: "correct.shift" },
    {
      usage: "--covariance <formats>",
      help: "also writes the uncertainty as sdatcv, meas or sdatcv,meas",
      path: "correct.covariance",
      isList: true,
    },
  ],
  starter: ({ lines, corrected }) => ({
    ...(lines.at(-1)?.data ? { data: lines.at(-1)?.data } : { files: lines.at(-1)?.files ?? [lines.at(-1)?.file] }),
    ...(corrected ? {} : { reference: "line" }),
  }),
  tasks: [correctionTask],
  run: correct,
  presenter: correctPresenter,
});
