/** The script of a Web Worker. It calls what the command line calls. */

import { draftOf, forTab, withEdit } from "../../catalogue/editing/draft.js";
import { fieldsOf, typedText } from "../../catalogue/editing/fields.js";
import type { StudyName } from "../../catalogue/index.js";
import { studyNamed } from "../../catalogue/index.js";
import { loadersOn } from "../../catalogue/load.js";
import type { StudyOptions } from "../../execution/task.js";
import { NO_FILES } from "../../formats/file-system.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Scenario } from "../../scenario/schema.js";
import { changeOf, parseOverride, schemaOf } from "../../scenario/settings.js";
import { descriptionAt } from "../../schema/lookup.js";
import { pathText } from "../../schema/paths.js";
import { synth } from "../../studies/synth.js";
import type { Input, JobName, Output, Reply, Report, Request, SettingsText } from "../messages.js";
import { fileSystemOn } from "./dropped-files.js";
import { faultsOf } from "./faults.js";
import { kitFileOf, openFiles, overridesOf } from "./kits.js";
import { KeptResult } from "./reports.js";

let kept: KeptResult;

async function reportOf(
  study: StudyName,
  settings: Scenario | Kit,
  input: SettingsText,
  options: StudyOptions,
): Promise<Report> {
  kept = new KeptResult(await studyNamed(study).run(settings, options), input);
  return kept.shown();
}

function formOf({ scenario, study, edit }: Input<"form">): Output<"form"> {
  let draft = forTab(draftOf(scenario.text, scenario.path, NO_FILES), study);
  const field = edit && fieldsOf(draft, study).find(({ path }) => pathText(path) === edit.path);
  if (field) {
    const override = parseOverride(`${edit.path}=${typedText(field, edit.typed) || "null"}`, edit.path);
    const { value } = changeOf(schemaOf(draft.settings), draft.settings, { ...override, path: field.path });
    draft = withEdit(draft, field.path, value);
  }
  const { text, settings } = draft;
  return {
    scenario: { path: scenario.path, text },
    fields: fieldsOf(draft, study).map(({ path, text: written, choices }) => ({
      path: pathText(path),
      text: written,
      choices,
      help: descriptionAt(schemaOf(settings), settings, path),
    })),
  };
}

const scenarioOf = ({ text, path }: SettingsText): Scenario => loadersOn(NO_FILES).scenarioFromText(text, path);

const JOBS: { [Name in JobName]: (input: Input<Name>, options: StudyOptions) => Output<Name> | Promise<Output<Name>> } =
  {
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
      return reportOf("correct", kitFromText(input.text, input.path, [named, ...overridesOf(keys)]), input, options);
    },
    form: formOf,
    simulate: ({ scenario, study }, options) => reportOf(study, scenarioOf(scenario), scenario, options),
    file: (input) => kept.file(input),
    model: (input) => kept.model(input),
    report: (input) => kept.report(input),
  };

const reply = (message: Reply): void => postMessage(message);

async function answer<Name extends JobName>({ id, name, input }: Request<Name>): Promise<void> {
  try {
    reply({ id, output: await JOBS[name](input, { onProgress: (progress) => reply({ id, progress }) }) });
  } catch (error) {
    reply({ id, faults: faultsOf(error, input as object) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void answer(data));
