import { sensitivityPresenter } from "../report/presenters/sensitivity/presenter.js";
import { budgetTask } from "../studies/sensitivity/budget.js";
import { factorTask } from "../studies/sensitivity/factor-search.js";
import { remediesTask } from "../studies/sensitivity/remedies.js";
import { sensitivity, sensitivitySchema } from "../studies/sensitivity/sensitivity.js";
import { upgradeSensitivity } from "../studies/upgrades.js";
import { study } from "./study.js";

export const sensitivityStudy = study({
  name: "sensitivity",
  summary: "which inputs cause the error, and their tolerances",
  input: "scenario",
  examples: ["sensitivity one-percent --target 1%"],
  schema: {
    sensitivity: sensitivitySchema
      .optional()
      .describe(
        "Settings for the study sensitivity, which finds the inputs that cause the error of Zo, and a tolerance for each.",
      ),
  },
  flags: [
    { usage: "--target <error>", help: "the 95 % error to stay under (default: 2%)", path: "sensitivity.target" },
    { usage: "--samples <N>", help: "base sample of the Sobol indices (default: 50000)", path: "sensitivity.samples" },
  ],
  starter: () => ({ target: "2 %" }),
  tasks: [budgetTask, factorTask, remediesTask],
  run: sensitivity,
  upgrade: upgradeSensitivity,
  presenter: sensitivityPresenter,
});
