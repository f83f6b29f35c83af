/** The commands that compute. */

import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { sum } from "simple-statistics";
import { refuse } from "../base/errors.js";
import { counted, oneLine } from "../base/text.js";
import type { StudyName } from "../catalogue/index.js";
import { studyNamed } from "../catalogue/index.js";
import { comparable } from "../catalogue/library.js";
import type { StudyFlag } from "../catalogue/study.js";
import { isInstrumentText, isNetworkPath } from "../formats/networks.js";
import { DISK } from "../node/disk.js";
import { collectSooner } from "../node/execution/tuning.js";
import { readSettingsText, scenarioPath } from "../node/input-files.js";
import { checkKit, kitFromText, scenarioFromText } from "../node/load.js";
import { readResult, resultPath, takeFromResult } from "../node/read-result.js";
import { isReportFolder, requireWritable, writeFolder } from "../node/report/folder.js";
import { defaultFolder } from "../node/report/write.js";
import type { Kit } from "../scenario/kit-schema.js";
import { filesOfKit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";
import { checkSettings, inCode, type Override, parseOverride } from "../scenario/settings.js";
import { parsePath } from "../schema/paths.js";
import type { Comparison } from "../studies/compare/compare.js";
import { compareSchema } from "../studies/compare/compare.js";
import { comparedKeysIn } from "../studies/compare/curves.js";
import { digester } from "../studies/compare/references.js";
import type { Flags } from "./flags.js";
import { COMMON_FLAGS } from "./flags.js";
import { interruptibly } from "./interrupts.js";
import { keptWarnings, present, printJson, warn } from "./present.js";
import { chooseThreadsForOneTask } from "./start-threads.js";

function overridesOf(flags: Flags, own: StudyFlag[] = []): Override[] {
  const shorthands = [...COMMON_FLAGS, ...own].flatMap(({ usage, path, isList }) => {
    const [flag] = usage.split(" ");
    const value: string | undefined = Reflect.get(flags, flag.slice(2));
    if (value === undefined) return [];
    return [
      parseOverride(`${path}=${isList && !value.startsWith("[") ? `[${value}]` : value}`, `${flag} ${oneLine(value)}`),
    ];
  });
  return [...(flags.set ?? []).map((assignment) => parseOverride(assignment)), ...shorthands];
}

function scenarioOf(source: string, overrides: Override[]): Scenario {
  const path = scenarioPath(source);
  return scenarioFromText(readSettingsText(path), path, overrides);
}

const NEEDS_LENGTH = "A single line needs its length. Add it, as in --length 5mm.";

function kitOf(source: string, flags: Flags, overrides: Override[]): Kit {
  if (isNetworkPath(source) || (flags.length !== undefined && !/\.(ya?ml|json)$/i.test(source))) {
    if (flags.length === undefined) refuse(source, NEEDS_LENGTH);
    return checkKit({ title: basename(source), lines: [{ file: source }] }, overrides);
  }
  if (flags.length !== undefined)
    refuse("--length", "This flag is for a single .s2p file. A kit file gives its own lengths.");
  const path = existsSync(source) && statSync(source).isDirectory() ? join(source, "kit.yaml") : source;
  if (path !== source && !existsSync(path))
    refuse(source, `This folder has no kit.yaml. "zolab init --kit ${source}" drafts one from its Touchstone files.`);
  const text = readSettingsText(path);
  if (!/\.(ya?ml|json)$/i.test(path) && isInstrumentText(text)) refuse(source, NEEDS_LENGTH);
  return kitFromText(text, path, overrides);
}

/** Each result is called by its title if those tell them apart, and else by its folder or file. */
function comparisonOf(sources: string[], overrides: Override[]): Comparison {
  mindSizeOf(sources.map(resultPath));
  const digest = digester();
  const digests = sources.map((source) =>
    takeFromResult(source, (result) => digest(comparable(result, source)), comparedKeysIn),
  );
  const titles = digests.map(({ title }) => title ?? "");
  const byTitle =
    new Set(titles).size === titles.length && titles.every(({ length }) => length > 0 && length <= LONGEST_NAME);
  const placeName = (source: string): string =>
    basename(resolve(basename(source) === "result.json" ? dirname(source) : source), ".json");
  const settings = checkSettings(compareSchema, {}, overrides, inCode("scenario", {}, DISK));
  return {
    ...settings,
    members: digests.map((one, at) => ({ ...one, name: byTitle ? titles[at] : placeName(sources[at]) })),
  };
}

/** A longer title would crowd a legend. */
const LONGEST_NAME = 30;

/** Files are read in one go, so memory must be minded from the start if they are this large. */
const LARGE_BYTES = 20e6;

/** Returns whether they are large. */
function mindSizeOf(files: string[]): boolean {
  const isLarge = sum(files.map((file) => (existsSync(file) ? statSync(file).size : 0))) > LARGE_BYTES;
  if (isLarge) collectSooner();
  return isLarge;
}

/** The exit code of a result that does not pass under --check. */
const NOT_PASSED = 3;

export async function studyCommand(name: StudyName, source: string, more: string[], flags: Flags): Promise<void> {
  const { input, flags: own, files, resumes, check, run } = studyNamed(name);
  const overrides = overridesOf(flags, own);
  if (input === "result") {
    const comparison = interruptibly(() => comparisonOf([source, ...more], overrides));
    await present((options) => run(comparison, options), defaultFolder(comparison.members[0].name, name), flags);
    return;
  }
  if (files && more.length > 0)
    overrides.push({ path: parsePath(files.path), value: more.map((file) => resolve(file)), place: "" });
  const settings = interruptibly(() =>
    input === "kit" ? kitOf(source, flags, overrides) : scenarioOf(source, overrides),
  );
  if (input === "kit") {
    // A second thread would take 100 MB, to save a second or two of drawing after a minute or more of other work.
    if (mindSizeOf(filesOfKit(settings as Kit))) flags.workers ??= 1;
    chooseThreadsForOneTask(flags);
  }
  const judge = flags.check ? check?.judgeOf(settings) : undefined;
  const result = await present((options) => run(settings, options), defaultFolder(source, name), flags, resumes);
  if (judge && !judge.passes(result)) process.exitCode = NOT_PASSED;
}

export async function synthCommand(source: string, flags: Flags): Promise<void> {
  const { synth } = await import("../studies/synth.js");
  const scenario = interruptibly(() => scenarioOf(source, overridesOf(flags)));
  const folder = flags.out ?? (flags.json ? undefined : defaultFolder(source, "synth"));
  if (folder) requireWritable(folder, ["kit.yaml"]);
  collectSooner();
  const result = interruptibly(() => synth(scenario));
  warn([...result.warnings, ...keptWarnings(folder ? await writeFolder(folder, result.files) : [])]);
  if (flags.json) await printJson(result);
  else if (folder)
    console.log(
      `Wrote ${counted(Object.keys(result.files).length - 1, "Touchstone file")} and the kit file for "zolab extract": ${oneLine(join(folder, "kit.yaml"))}`,
    );
}

export async function reportCommand(source: string, flags: Flags): Promise<void> {
  const result = interruptibly(() => readResult(source));
  const home = statSync(source).isDirectory()
    ? source
    : basename(source) === "result.json"
      ? dirname(source)
      : undefined;
  await present(async () => result, home && isReportFolder(home) ? home : defaultFolder(source, result.command), flags);
}
