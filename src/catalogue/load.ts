/** Scenarios and kit files, checked against all that the studies add to their formats. */

import type * as z from "zod";
import { refuse } from "../base/errors.js";
import type { FileSystem } from "../formats/file-system.js";
import { isNetworkPath } from "../formats/networks.js";
import { lacksZo, MISSING_ZO } from "../lines/index.js";
import { parseSource } from "../scenario/document.js";
import type { Kit } from "../scenario/kit-schema.js";
import { checkKitWhole, isKitData, kitSchema } from "../scenario/kit-schema.js";
import { readPerKey } from "../scenario/per-key-schema.js";
import type { Scenario } from "../scenario/schema.js";
import { benchSchema } from "../scenario/schema.js";
import type { Override } from "../scenario/settings.js";
import { checkSettings, inCode, parseOverride } from "../scenario/settings.js";
import type { Context } from "../schema/fields.js";
import { block, complain, isMapping } from "../schema/fields.js";
import { studiesOf } from "./index.js";
import type { InputKind } from "./study.js";

export interface LoadOptions {
  /** Overrides as `--set` takes them, such as `"line.length=5mm"`. */
  set?: string[];
}

function withStudyKeys<T>(shared: z.core.$ZodLooseShape, kind: InputKind): z.ZodType<T> {
  return block(
    Object.assign({ ...shared }, ...studiesOf(kind).map(({ schema }) => schema)),
  ) as z.ZodType as z.ZodType<T>;
}

/** The checks of a scenario that involve more than one of its blocks. */
function checkAcrossBlocks(scenario: Scenario, context: Context): Scenario {
  if (context.issues.length > 0) return scenario;
  const { line, kit, design } = scenario;
  if (lacksZo(line) && design?.for !== "multiline") complain(context, MISSING_ZO, "line", "zo");
  return kit?.mismatch
    ? { ...scenario, kit: { ...kit, mismatch: readPerKey(kit.mismatch, line, context, "kit", "mismatch") } }
    : scenario;
}

export const scenarioSchema = withStudyKeys<Scenario>(benchSchema.shape, "scenario").transform((scenario, context) =>
  checkAcrossBlocks(scenario, context as Context),
);
export const kitFileSchema = withStudyKeys<Kit>(kitSchema.shape, "kit").superRefine(checkKitWhole);

export const overridesOf = ({ set = [] }: LoadOptions): Override[] =>
  Array.isArray(set)
    ? set.map((assignment) => parseOverride(assignment))
    : refuse("", 'The option set must be a list, as in ["line.length=5mm"].');

/** The ways to check settings. `file` names the text in messages, and its relative paths start from there. */
export interface Loaders {
  scenarioFromText(text: string, file: string, overrides?: Override[]): Scenario;
  kitFromText(text: string, file: string, overrides?: Override[]): Kit;
  checkScenario(data: object, overrides?: Override[]): Scenario;
  checkKit(data: object, overrides?: Override[]): Kit;
}

/** A study of settings that these have checked reads its data files from `fileSystem`. */
export const loadersOn = (fileSystem: FileSystem): Loaders => ({
  scenarioFromText(text, file, overrides = []) {
    const { data, locate } = parseSource(text, file);
    if (isKitData(data) || isNetworkPath(file))
      refuse(file, 'This holds measurements, not a scenario. Use "zolab extract".');
    if (isMapping(data) && data.format === "zolab-result")
      refuse(file, 'This is a result, not a scenario. Use "zolab report".');
    return checkSettings(scenarioSchema, data, overrides, { kind: "scenario", locate, file, fileSystem });
  },
  kitFromText(text, file, overrides = []) {
    const { data, locate } = parseSource(text, file);
    if (isMapping(data) && "line" in data && "frequency" in data)
      refuse(file, 'This is a scenario, not a kit file. "zolab synth" turns a scenario into a kit.');
    return checkSettings(kitFileSchema, data, overrides, { kind: "kit file", locate, file, fileSystem });
  },
  checkScenario: (data, overrides = []) =>
    checkSettings(scenarioSchema, data, overrides, inCode("scenario", data, fileSystem)),
  checkKit: (data, overrides = []) =>
    checkSettings(kitFileSchema, data, overrides, inCode("kit file", data, fileSystem)),
});
