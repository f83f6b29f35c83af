import { runPresenter } from "../report/presenters/run.js";
import { run } from "../studies/run.js";
import { DIGITS_FLAG, study } from "./study.js";

export const runStudy = study({
  name: "run",
  summary: "Monte Carlo of every estimator beside the linear formulas",
  input: "scenario",
  examples: ["run quartz --open", "run quartz --set line.length=5mm --figures column"],
  flags: [DIGITS_FLAG],
  run,
  presenter: runPresenter,
});
