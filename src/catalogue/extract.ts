import { extractPresenter } from "../report/presenters/extract/presenter.js";
import { extract, extractTask } from "../studies/extract/extract.js";
import { study } from "./study.js";

export const extractStudy = study({
  name: "extract",
  summary: "γ, Zo and RLGC from measurements",
  input: "kit",
  examples: [
    "extract lab/kit.yaml --open",
    "extract line.s2p --length 5mm",
    "extract pair.s4p --length 12mm --mode common",
  ],
  flags: [
    { usage: "--length <length>", help: "the length of a single line, as in 5mm", path: "lines.0.length" },
    {
      usage: "--block <variable=value>",
      help: "which block of a single line's file, as in vg=0.8",
      path: "lines.0.block",
    },
    { usage: "--mode <mode>", help: "differential or common, for four-port files", path: "mode" },
    {
      usage: "--ereff <guess>",
      help: "a rough effective permittivity, if the data cannot decide the phase wraps",
      path: "ereff",
    },
  ],
  tasks: [extractTask],
  run: extract,
  presenter: extractPresenter,
});
