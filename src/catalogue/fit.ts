import { fitPresenter } from "../report/presenters/fit.js";
import { fit, fitTask } from "../studies/fit/fit.js";
import { fitSchema, STARTER_FIT } from "../studies/fit/schema.js";
import { upgradeFit } from "../studies/upgrades.js";
import { study } from "./study.js";
export const fitStudy = study({
  name: "fit",
  summary: "material and geometry values from a measurement",
  input: "kit",
  examples: ["fit lab/kit.yaml", 'fit lab/kit.yaml --vary "substrate.permittivity, roughness"'],
  schema: {
    fit: fitSchema
      .optional()
      .describe("Settings for the study fit, which varies a line model until it matches the measured γ and Zo."),
  },
  flags: [
    {
      usage: "--vary <keys>",
      help: 'the keys of fit.line to find, as in "width, roughness"',
      path: "fit.vary",
      isList: true,
    },
  ],
  starter: () => STARTER_FIT,
  tasks: [fitTask],
  run: fit,
  upgrade: upgradeFit,
  presenter: fitPresenter,
});
