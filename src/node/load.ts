/** Scenarios and kit files whose paths are on this computer's disks. */

import type { LoadOptions } from "../catalogue/load.js";
import { loadersOn, overridesOf } from "../catalogue/load.js";
import type { Kit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";
import { DISK } from "./disk.js";
import { readSettingsText, scenarioPath } from "./input-files.js";

export const { scenarioFromText, kitFromText, checkScenario, checkKit } = loadersOn(DISK);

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
