import { validatePresenter } from "../report/presenters/validate.js";
import { algebraTask } from "../studies/validate/algebra.js";
import { checksTask } from "../studies/validate/checks.js";
import { validate, validateSchema } from "../studies/validate/validate.js";
import { DIGITS_FLAG, study } from "./study.js";

export const validateStudy = study({
  name: "validate",
  summary: "where and how well the linear formulas hold",
  input: "scenario",
  examples: ["validate quartz", "validate quartz --digits 2 --trials auto"],
  schema: {
    validate: validateSchema
      .optional()
      .describe(
        "Settings for the study validate, which tests the first-order formulas for the error of Zo against Monte Carlo trials.",
      ),
  },
  flags: [DIGITS_FLAG],
  tasks: [algebraTask, checksTask],
  run: validate,
  presenter: validatePresenter,
});
