import { rehearsePresenter } from "../report/presenters/rehearse.js";
import { rehearsalTask } from "../studies/rehearse/one-kit.js";
import { rehearse } from "../studies/rehearse/rehearse.js";
import { rehearseSchema } from "../studies/rehearse/result.js";
import { study } from "./study.js";

export const rehearseStudy = study({
  name: "rehearse",
  summary: "what extract will make of a kit, before it is measured",
  input: "scenario",
  examples: ["rehearse probe-station", "rehearse probe-station --kits 20 --set kit.placement=5um"],
  schema: {
    rehearse: rehearseSchema
      .optional()
      .describe("Settings for the study rehearse, which simulates whole kits and runs extract on each."),
  },
  flags: [{ usage: "--kits <N>", help: "how many kits to simulate (default: 100)", path: "rehearse.kits" }],
  // Each edit in the workbench extracts every kit again.
  starter: () => ({ kits: 20 }),
  tasks: [rehearsalTask],
  run: rehearse,
  presenter: rehearsePresenter,
});
