import { fitPresenter } from "../report/presenters/fit.js";
import { estimateTask } from "../studies/fit/estimate.js";
import { fit } from "../studies/fit/fit.js";
import { fitSchema } from "../studies/fit/schema.js";
import { study } from "./study.js";
export const fitStudy = study({
  name: "fit",
  summary: "material and geometry values from a measurement",
  input: "kit",
  schema: { fit: fitSchema.optional() },
  flags: [
    {
      usage: "--vary <keys>",
      help: 'the keys of fit.line to find, as in "width, roughness"',
      path: "fit.vary",
      isList: true,
    },
  ],
  tasks: [estimateTask],
  run: fit,
  presenter: fitPresenter,
});
