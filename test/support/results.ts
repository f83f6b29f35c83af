import { join } from "node:path";
import { presenterOf } from "../../src/catalogue/index.js";
import {
  compare,
  correct,
  design,
  extract,
  fit,
  loadKit,
  loadScenario,
  rehearse,
  run,
  sensitivity,
  sweep,
  synth,
  validate,
} from "../../src/index.js";
import { boardLine, couponKit } from "./boards.js";
import { folderWith } from "./files.js";
import { behindConnectors, extractKit } from "./lab.js";
import { spaced } from "./numbers.js";

const small = (name, set, more = []) =>
  loadScenario(name, { set: ["trials=200", "frequency.points=40", ...more, ...set] });

async function extracted(set, edit = (kit) => kit, study = extract) {
  const folder = folderWith((await synth(small("fig2", set))).files);
  return study(loadKit({ ...edit(loadKit(join(folder, "kit.yaml"))), trials: 100 }));
}

/** A quick result of every kind that has figures of its own. `set` are further overrides. */
export const QUICK_STUDIES = {
  run: (set = []) => run(small("quartz", set)),
  "run with a kit": (set = []) => run(small("fig2", set)),
  "run with no error at one frequency": (set = []) =>
    run(small("quartz", set, ["discontinuities={}", "frequency=5GHz"])),
  "run at a singular point": (set = []) =>
    run(
      small("quartz", set, [
        "discontinuities={}",
        "line={ length: 0.0149896229, zo: 85, ereff: 1 }",
        "frequency=10GHz",
      ]),
    ),
  validate: (set = []) => validate(small("quartz", set)),
  sensitivity: (set = []) => sensitivity(small("pad-budget", set, ["sensitivity.samples=200"])),
  "sweep of one path": (set = []) => sweep(small("sweep-length", set, ["sweep.line.length.points=10"])),
  "sweep of two paths": (set = []) =>
    sweep(small("sweep-length", set, ["sweep.line.length.points=4", "sweep.line.zo=[30, 50, 90]"])),
  "sweep of cases": (set = []) => sweep(small("fig3-5", set)),
  "design of a kit": (set = []) =>
    design(small("design-fewest", set, ["design.tolerance={}", "design.audit=[200um, 1mm, 3mm]"])),
  "design of lines": (set = []) => design(small("design-line", set, ["frequency.start=2GHz", "design.grid=250um"])),
  audit: (set = []) => design(small("design-audit", set)),
  rehearse: (set = []) => rehearse(small("probe-station", set, ["rehearse.kits=3", "kit.lengths=[0.2mm, 0.7mm, 2mm]"])),
  extract: (set = []) => extracted(set),
  "extract of one line": (set = []) => extracted(set, ({ title, lines }) => ({ title, lines: [lines[2]] })),
  fit: (set = []) =>
    extracted(
      set,
      (kit) => ({
        ...kit,
        fit: { line: loadScenario("fig2").line, vary: ["substrate.permittivity", "metalResistivity"] },
      }),
      fit,
    ),
  correct: (set = []) => extracted(set, (kit) => ({ ...kit, correct: { files: [kit.lines[1].file] } }), correct),
  "compare of three": async (set = []) =>
    compare(await Promise.all([1, 2, 3].map((seed) => extracted([...set, `seed=${seed}`])))),
  "extract of a coupon": () => {
    const keys = { at: [4e9], tdr: { length: 0.1, riseTime: 1e-10 }, spec: { zo: { min: 45, max: 55 } } };
    return extract(loadKit(couponKit(boardLine(), keys, { seed: 1, frequencies: spaced(0.2e9, 12e9, 40) })));
  },
  "extract behind connectors": () => extractKit(behindConnectors(), { trials: 100 }),
  "extract of raw data": (set = []) => extracted(set, ({ title, lines }) => ({ title, lines, corrected: false })),
};

/** Every sentence of a result's report. */
export const said = (result) =>
  [...presenterOf(result).findings(result), ...presenterOf(result).notes(result)].join("\n");

/** Options for a report with no SVG, PNG or PDF files, which take most of its time. */
export const WITHOUT_IMAGES = {
  executor: { workers: 1, run: async () => [{ files: {}, missing: {}, warnings: [] }] },
};

export const isThorough = process.env.npm_lifecycle_event === "test:thorough";

/** `npm test` draws two kinds of report, and `npm run test:thorough` all of them. */
export const isDrawn = (kind) => isThorough || ["run", "extract"].includes(kind);

/** A result's further files, each as one text. */
export const exportsOf = (result) =>
  Object.fromEntries(
    Object.entries(presenterOf(result).exports(result)).map(([name, text]) => [
      name,
      typeof text === "string" ? text : [...text].join(""),
    ]),
  );
