import { correctPresenter } from "../report/presenters/correct.js";
import { correct } from "../studies/correct/correct.js";
import { correctionTask } from "../studies/correct/correction.js";
import { correctSchema } from "../studies/correct/schema.js";
import { study } from "./study.js";

export const correctStudy = study({
  name: "correct",
  summary: "devices with the kit's error boxes removed",
  input: "kit",
  schema: { correct: correctSchema.optional() },
  files: { usage: "[devices...]", help: "Touchstone files, measured as the kit's were", path: "correct.files" },
  flags: [
    { usage: "--reference <ohms>", help: "a real impedance, or line (default: 50)", path: "correct.reference" },
    { usage: "--shift <length>", help: "moves both planes into the line, as in 100um", path: "correct.shift" },
  ],
  tasks: [correctionTask],
  run: correct,
  presenter: correctPresenter,
});
