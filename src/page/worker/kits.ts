/** From dropped files to a checked kit. */

import { stringify } from "yaml";
import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { kitFileSchema } from "../../catalogue/load.js";
import { fileName } from "../../formats/file-system.js";
import { isNetworkPath } from "../../formats/networks.js";
import { parseSource } from "../../scenario/document.js";
import { isKitData } from "../../scenario/kit-schema.js";
import type { Override } from "../../scenario/settings.js";
import { changeOf } from "../../scenario/settings.js";
import { isMapping } from "../../schema/fields.js";
import { fieldAt } from "../../schema/lookup.js";
import { parseNumber } from "../../schema/numbers.js";
import { parsePath, withValue } from "../../schema/paths.js";
import type { Dimension } from "../../schema/units.js";
import { DIMENSIONS } from "../../schema/units.js";
import { planKit } from "../../studies/draft/draft.js";
import { kitText } from "../../studies/draft/plan.js";
import type { JobInput, KitInPage, SettingsText } from "../messages.js";
import { fileSystemOn } from "./dropped-files.js";

export const DRAFT_PATH = "kit.yaml";

const depthOf = ({ path }: { path: string }): number => path.split("/").length;

/** A file that is called kit is one even if it is damaged, so that its fault is shown. */
function isKitFile({ path, text }: SettingsText): boolean {
  if (/^kit\./i.test(fileName(path)) || /^(lines|sweeps)\s*:/im.test(text)) return true;
  try {
    const { data } = parseSource(text, path);
    return isKitData(data) && isMapping(data) && data.format !== "zolab-result";
  } catch {
    return false;
  }
}

/** The kit file that is nearest the top, or else a draft of the measurements that are. */
export function openFiles({ title, files }: JobInput<"open">): KitInPage {
  const { readText } = fileSystemOn(files);
  const rank = (one: { path: string }): number => depthOf(one) - (/^kit\./i.test(fileName(one.path)) ? 0.5 : 0);
  for (const { path, file } of files.toSorted((a, b) => rank(a) - rank(b))) {
    if (!/\.(ya?ml|json)$/i.test(path) || file.size > LIMITS.settingsBytes) continue;
    const settings = { path, text: readText(path, "") };
    if (isKitFile(settings)) return settings;
  }
  const measured = files.filter(({ path }) => isNetworkPath(path));
  if (measured.length === 0)
    refuse("", "None of these files is a kit file or holds S-parameters. Add Touchstone files, such as .s2p.");
  const top = Math.min(...measured.map(depthOf));
  const fileNames = measured.filter((one) => depthOf(one) === top).map(({ path }) => path);
  return {
    plan: planKit({ path: "What you added", title, fileNames, readText: (name) => readText(name, "") }),
    keys: {},
  };
}

/** In a file a bare number is in SI. In a form it is far more likely to lack its unit. */
const isBareNumber = (typed: string): boolean => Math.abs(parseNumber(typed.trim())) > 0;

export function requireUnit(name: string, dimension: Dimension, typed: string): void {
  if (isBareNumber(typed)) refuse(name, `${name} needs a unit, as in ${DIMENSIONS[dimension].example}.`);
}

/** The values of a form's fields that are filled in. A list is typed without its brackets. */
export function overridesOf(keys: Record<string, string>): Override[] {
  return Object.entries(keys).flatMap(([key, typed]) => {
    if (!typed.trim()) return [];
    const [path, isList] = [parsePath(key), key === "at"];
    const { dimension } = fieldAt(kitFileSchema, {}, isList ? [...path, 0] : path);
    if (dimension && dimension !== "resistance" && DIMENSIONS[dimension].symbol)
      for (const entry of isList ? typed.split(",") : [typed]) requireUnit(key, dimension, entry);
    return [{ path, written: isList ? `[${typed}]` : typed.trim(), place: key }];
  });
}

export function kitFileOf(kit: KitInPage): SettingsText {
  if (!("plan" in kit)) return kit;
  const lines = kit.plan.files.filter(({ role }) => role === "line");
  if (lines.length === 0) refuse("", "No file is a line. Choose that role for at least one.");
  for (const { name, length = "" } of lines)
    if (!length.trim() || isBareNumber(length)) refuse(name, "This line needs a length with its unit, as in 450 um.");
  const more = overridesOf(kit.keys).reduce<unknown>((soFar, override) => {
    const { path, value, place } = changeOf(kitFileSchema, soFar, override);
    return withValue(soFar, path, value, place);
  }, undefined);
  return { path: DRAFT_PATH, text: kitText(kit.plan) + (more ? stringify(more) : "") };
}
