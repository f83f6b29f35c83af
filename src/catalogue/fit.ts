import { fitPresenter } from "../report/presenters/fit.js";
import { fit, fitTask } from "../studies/fit/fit.js";
import { fitSchema } from "../studies/fit/schema.js";
import { study } from "./study.js";
export const fitStudy = study({
  name: "fit",
  summary: "material and geometry values from a measurement",
  input: "kit",
  examples: ["fit lab/kit.yaml", 'fit lab/kit.yaml --vary "substrate.permittivity, roughness"'],
  schema: { fit: fitSchema.optional() },
  flags: [
    {
      usage: "--vary <keys>",
      help: 'the keys of fit.line to find, as in "width, roughness"',
      path: "fit.vary",
      isList: true,
    },
  ],
  starter: () => ({
    line: { zo: "50 ohm", ereff: 4, loss: "1 dB/cm", lossAt: "10 GHz" },
    vary: ["zo", "ereff", "loss"],
  }),
  tasks: [fitTask],
  run: fit,
  presenter: fitPresenter,
});
