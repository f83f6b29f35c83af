import { comparePresenter } from "../report/presenters/compare.js";
import { compare } from "../studies/compare/compare.js";
import { study } from "./study.js";

export const compareStudy = study({
  name: "compare",
  summary: "several results in one report",
  input: "result",
  examples: ["compare wafer1 wafer2", "compare measured/result.json simulated/result.json"],
  files: { usage: "[more...]", help: "the others", path: "members" },
  run: compare,
  presenter: comparePresenter,
});
