import { existsSync, readdirSync, statSync } from "node:fs";
import { extname } from "node:path";
import { refuse } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { packagePath } from "../base/paths.js";
import { nearest, quoted } from "../base/text.js";
import { readText } from "../formats/text-file.js";
import { parseSource } from "./document.js";
import { isMapping } from "./fields.js";
import { type Kit, kitSchema } from "./kit-schema.js";
import { type Scenario, scenarioSchema } from "./schema.js";
import { checkSettings, type Origin, type Override, parseOverride, placeOf } from "./settings.js";

export interface LoadOptions {
  /** Overrides as `--set` takes them, such as `"line.length=5mm"`. */
  set?: string[];
}

export const bundledNames = (): string[] =>
  readdirSync(packagePath("scenarios"))
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => name.slice(0, -5))
    .sort();

export const bundledPath = (name: string): string => packagePath("scenarios", `${name}.yaml`);

/** A file of the user's own comes before a bundled scenario of the same name. */
export function scenarioPath(nameOrPath: string): string {
  if (existsSync(nameOrPath) && !statSync(nameOrPath).isDirectory()) return nameOrPath;
  const name = nameOrPath.replace(/\.ya?ml$/, "");
  if (bundledNames().includes(name)) return bundledPath(name);
  if (/[/\\]/.test(nameOrPath) || existsSync(nameOrPath)) return nameOrPath;
  const guess = nearest(name, bundledNames());
  const fix = guess ? `Did you mean ${guess}?` : '"zolab list" shows the bundled ones.';
  return refuse("", `${quoted(nameOrPath)} is neither a file nor a bundled scenario. ${fix}`);
}

export const readSettingsText = (path: string): string => readText(path, LIMITS.settingsBytes);
export const isKitData = (data: unknown): boolean => isMapping(data) && "lines" in data && !("line" in data);
export const isTouchstonePath = (path: string): boolean => /^\.([syzhg]\d+p|ts)$/i.test(extname(path));

export function scenarioFromText(text: string, file: string, overrides: Override[] = []): Scenario {
  const { data, locate } = parseSource(text, file);
  if (isKitData(data) || isTouchstonePath(file))
    refuse(file, 'This holds measurements, not a scenario. Use "zolab extract".');
  if (isMapping(data) && data.format === "zolab-result")
    refuse(file, 'This is a result, not a scenario. Use "zolab report".');
  return checkSettings(scenarioSchema, data, overrides, { kind: "scenario", locate, file });
}

export function kitFromText(text: string, file: string, overrides: Override[] = []): Kit {
  const { data, locate } = parseSource(text, file);
  if (isMapping(data) && "line" in data && "frequency" in data) {
    refuse(file, 'This is a scenario, not a kit file. "zolab synth" turns a scenario into a kit.');
  }
  return checkSettings(kitSchema, data, overrides, { kind: "kit file", locate, file });
}

const overridesOf = ({ set = [] }: LoadOptions): Override[] => set.map((assignment) => parseOverride(assignment));
const inCode = (kind: Origin["kind"], data: object): Origin => ({
  kind,
  locate: (path) => placeOf(data, path),
  file: ".",
});

export const checkScenario = (data: object, overrides: Override[] = []): Scenario =>
  checkSettings(scenarioSchema, data, overrides, inCode("scenario", data));

export const checkKit = (data: object, overrides: Override[] = []): Kit =>
  checkSettings(kitSchema, data, overrides, inCode("kit file", data));

/** From a YAML or JSON file, the name of a bundled scenario, or an object shaped like a scenario file. */
export function loadScenario(source: string | object, options: LoadOptions = {}): Scenario {
  if (typeof source !== "string") return checkScenario(source, overridesOf(options));
  const path = scenarioPath(source);
  return scenarioFromText(readSettingsText(path), path, overridesOf(options));
}

/** From a kit file, or an object shaped like one. */
export function loadKit(source: string | object, options: LoadOptions = {}): Kit {
  if (typeof source !== "string") return checkKit(source, overridesOf(options));
  return kitFromText(readSettingsText(source), source, overridesOf(options));
}
