import { extractPresenter } from "../report/presenters/extract/presenter.js";
import type { Kit } from "../scenario/kit-schema.js";
import { refuseAt } from "../scenario/settings.js";
import { extract, extractTask } from "../studies/extract/extract.js";
import type { ExtractResult } from "../studies/extract/result.js";
import { upgradeExtract } from "../studies/extract/upgrade.js";
import { study } from "./study.js";

export const extractStudy = study({
  name: "extract",
  summary: "γ, Zo and RLGC from measurements",
  input: "kit",
  examples: [
    "extract lab/kit.yaml --open",
    "extract coupon --at 4GHz,8GHz --check",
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
    { usage: "--at <frequencies>", help: "quote the values there, as in 1GHz,10GHz", path: "at", isList: true },
    { usage: "--mode <mode>", help: "differential or common, for four-port files", path: "mode" },
    {
      usage: "--ereff <guess>",
      help: "a rough effective permittivity, if the data cannot decide the phase wraps",
      path: "ereff",
    },
  ],
  check: {
    help: "exit with code 3 unless the kit file's spec passes",
    judgeOf: (kit: Kit) =>
      kit.spec
        ? { passes: ({ spec }: ExtractResult) => spec?.verdict === "pass" }
        : refuseAt(
            kit,
            ["spec"],
            "is missing, so --check has nothing to check. Add limits, as in spec: { loss: [{ at: 8 GHz, max: 0.9 dB/in }] }.",
          ),
  },
  tasks: [extractTask],
  run: extract,
  upgrade: upgradeExtract,
  presenter: extractPresenter,
});
