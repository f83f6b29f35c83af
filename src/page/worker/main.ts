/** The script of a Web Worker. It calls what the command line calls. */

import type { StudyName } from "../../catalogue/index.js";
import { studyNamed } from "../../catalogue/index.js";
import { loadersOn } from "../../catalogue/load.js";
import type { StudyOptions } from "../../execution/task.js";
import { NO_FILES } from "../../formats/file-system.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Scenario } from "../../scenario/schema.js";
import { synth } from "../../studies/synth.js";
import type { JobInput, JobName, JobOutput, PageReply, PageRequest, Report, SettingsText } from "../messages.js";
import { fileSystemOn } from "./dropped-files.js";
import { faultsOf } from "./faults.js";
import { formOf } from "./form.js";
import { kitFileOf, openFiles, overridesOf } from "./kits.js";
import { KeptResult } from "./reports.js";

let kept: KeptResult;

async function reportOf(
  study: StudyName,
  settings: Scenario | Kit,
  input: SettingsText | undefined,
  options: StudyOptions,
): Promise<Report> {
  kept = new KeptResult(await studyNamed(study).run(settings, options), input);
  return kept.shown();
}

const scenarioOf = ({ text, path }: SettingsText): Scenario => loadersOn(NO_FILES).scenarioFromText(text, path);

const JOBS: {
  [Name in JobName]: (input: JobInput<Name>, options: StudyOptions) => JobOutput<Name> | Promise<JobOutput<Name>>;
} = {
  open: openFiles,
  example: ({ scenario }) => synth(scenarioOf(scenario)).files,
  extract({ files, kit }, options) {
    const input = kitFileOf(kit);
    return reportOf("extract", loadersOn(fileSystemOn(files)).kitFromText(input.text, input.path), input, options);
  },
  correct({ files, kit, devices, keys }, options) {
    const input = kitFileOf(kit);
    const { kitFromText } = loadersOn(fileSystemOn(files));
    const all = new Set([...(kitFromText(input.text, input.path).correct?.files ?? []), ...devices]);
    const named = { path: ["correct", "files"], value: [...all].map((path) => `/${path}`), place: "" };
    return reportOf("correct", kitFromText(input.text, input.path, [named, ...overridesOf(keys)]), undefined, options);
  },
  form: formOf,
  simulate: ({ scenario, study }, options) => reportOf(study, scenarioOf(scenario), scenario, options),
  file: (input) => kept.file(input),
  model: (input) => kept.model(input),
  report: (input) => kept.report(input),
};

const reply = (message: PageReply): void => postMessage(message);

async function answer<Name extends JobName>({ id, name, input }: PageRequest<Name>): Promise<void> {
  try {
    reply({ id, output: await JOBS[name](input, { onProgress: (progress) => reply({ id, progress }) }) });
  } catch (error) {
    reply({ id, faults: faultsOf(error, input as object) });
  }
}

addEventListener("message", ({ data }: MessageEvent<PageRequest>) => void answer(data));
