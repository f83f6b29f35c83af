/** The commands that compute. */
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { refuse } from "../base/errors.js";
import { counted, oneLine } from "../base/text.js";
import { isReportFolder, writeFolder } from "../report/folder.js";
import { resultText } from "../report/result-text.js";
import { defaultFolder } from "../report/write.js";
import type { Kit } from "../scenario/kit-schema.js";
import {
  checkKit,
  isTouchstonePath,
  kitFromText,
  readSettingsText,
  scenarioFromText,
  scenarioPath,
} from "../scenario/load.js";
import type { Scenario } from "../scenario/schema.js";
import { type Override, parseOverride } from "../scenario/settings.js";
import { STUDIES, type StudyName } from "../studies/index.js";
import { keptWarnings, present, warn } from "./present.js";
import type { Flags } from "./program.js";

/** The flags that stand for a path of the input. */
const SHORTHANDS = {
  trials: "trials",
  seed: "seed",
  digits: "digits",
  target: "sensitivity.target",
  samples: "sensitivity.samples",
  audit: "design.audit",
  length: "lines.0.length",
  ereff: "ereff",
} as const;

function overridesOf(flags: Flags): Override[] {
  const shorthands = Object.entries(SHORTHANDS).flatMap(([flag, path]) => {
    const value = flags[flag as keyof typeof SHORTHANDS];
    if (value === undefined) return [];
    return [
      parseOverride(
        `${path}=${flag === "audit" && !value.startsWith("[") ? `[${value}]` : value}`,
        `--${flag} ${oneLine(value)}`,
      ),
    ];
  });
  return [...(flags.set ?? []).map((assignment) => parseOverride(assignment)), ...shorthands];
}

function scenarioOf(source: string, flags: Flags): Scenario {
  const path = scenarioPath(source);
  return scenarioFromText(readSettingsText(path), path, overridesOf(flags));
}

export function studyCommand(name: StudyName, source: string, flags: Flags): Promise<void> {
  const scenario = scenarioOf(source, flags);
  return present((options) => STUDIES[name](scenario, options), defaultFolder(source, name), flags);
}

function kitOf(source: string, flags: Flags): Kit {
  if (isTouchstonePath(source) || (flags.length !== undefined && !/\.(ya?ml|json)$/i.test(source))) {
    if (flags.length === undefined) refuse(source, "A single line needs its length. Add it, as in --length 5mm.");
    return checkKit({ title: basename(source), lines: [{ file: source }] }, overridesOf(flags));
  }
  if (flags.length !== undefined)
    refuse("--length", "This flag is for a single .s2p file. A kit file gives its own lengths.");
  const path = existsSync(source) && statSync(source).isDirectory() ? join(source, "kit.yaml") : source;
  return kitFromText(readSettingsText(path), path, overridesOf(flags));
}

export async function extractCommand(source: string, flags: Flags): Promise<void> {
  const { extract } = await import("../studies/extract/extract.js");
  const kit = kitOf(source, flags);
  return present((options) => extract(kit, options), defaultFolder(source, "extract"), flags);
}

export async function synthCommand(source: string, flags: Flags): Promise<void> {
  const { synth } = await import("../studies/synth.js");
  const result = await synth(scenarioOf(source, flags));
  const folder = flags.out ?? (flags.json ? undefined : defaultFolder(source, "synth"));
  warn([...result.warnings, ...keptWarnings(folder ? writeFolder(folder, result.files) : [])]);
  if (flags.json) process.stdout.write(resultText(result));
  else if (folder)
    console.log(
      `Wrote ${counted(Object.keys(result.files).length - 1, "Touchstone file")} and the kit file for "zolab extract": ${oneLine(join(folder, "kit.yaml"))}`,
    );
}

export async function reportCommand(source: string, flags: Flags): Promise<void> {
  const { readResult } = await import("../report/read-result.js");
  const result = readResult(source);
  const home = statSync(source).isDirectory()
    ? source
    : basename(source) === "result.json"
      ? dirname(source)
      : undefined;
  return present(
    async () => result,
    home && isReportFolder(home) ? home : defaultFolder(source, result.command),
    flags,
  );
}
