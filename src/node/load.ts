/** Scenarios and kit files whose paths are on this computer's disks. */

import type { LoadOptions } from "../catalogue/load.js";
import { loadersOn, overridesOf } from "../catalogue/load.js";
import type { Kit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";
import { DISK } from "./disk.js";
import { readSettingsText, scenarioPath } from "./input-files.js";

export const { scenarioFromText, kitFromText, checkScenario, checkKit } = loadersOn(DISK);

/**
 * Reads and checks a scenario, which describes a measurement to simulate. The source is the path of a YAML or JSON file,
 * the name of a bundled scenario, or an object with the same keys as such a file. Values may carry units, as in "5 mm".
 * The scenario is returned in SI units, with every default filled in. Bad input throws an `InputError`.
 */
export function loadScenario(source: string | object, options: LoadOptions = {}): Scenario {
  if (typeof source !== "string") return checkScenario(source, overridesOf(options));
  const path = scenarioPath(source);
  return scenarioFromText(readSettingsText(path), path, overridesOf(options));
}

/**
 * Reads and checks a kit, which lists measured standards. The source is the path of a YAML or JSON kit file, or an object
 * with the same keys. Paths start at the kit file's folder or, in an object, at the working folder. The kit is returned in
 * SI units, with every default filled in. Bad input throws an `InputError`. The measured files are read later, by a study.
 */
export function loadKit(source: string | object, options: LoadOptions = {}): Kit {
  if (typeof source !== "string") return checkKit(source, overridesOf(options));
  return kitFromText(readSettingsText(source), source, overridesOf(options));
}
