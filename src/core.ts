/** zolab/core: the library without files or threads, which also runs in a browser. Every export must keep working in later releases. */
import { refuse } from "./base/errors.js";
import { libraryOn } from "./catalogue/library.js";
import type { LoadOptions } from "./catalogue/load.js";
import { loadersOn, overridesOf } from "./catalogue/load.js";
import { executorIn } from "./execution/executors.js";
import { NO_FILES } from "./formats/file-system.js";
import type { Kit } from "./scenario/kit-schema.js";
import type { Scenario } from "./scenario/schema.js";

export { InputError } from "./base/errors.js";
export type * from "./catalogue/public-types.js";

export const {
  run,
  validate,
  sensitivity,
  sweep,
  design,
  rehearse,
  extract,
  fit,
  correct,
  exportLine,
  compare,
  synth,
} = libraryOn(NO_FILES, executorIn);

const { checkScenario, checkKit } = loadersOn(NO_FILES);

const objectOnly = (source: object): object =>
  typeof source === "string"
    ? refuse("", 'zolab/core reads no files, and has no bundled scenarios. Give an object, or import "zolab".')
    : source;

/**
 * Checks a scenario, which describes a measurement to simulate. The source is an object with the keys of a scenario file,
 * whose values may carry units, as in "5 mm". The scenario is returned in SI units, with every default filled in. Bad input
 * throws an `InputError`.
 */
export const loadScenario = (source: object, options: LoadOptions = {}): Scenario =>
  checkScenario(objectOnly(source), overridesOf(options));

/**
 * Checks a kit, which lists measured standards. The source is an object with the keys of a kit file, and with the arrays of
 * `data` in place of each `file`. The kit is returned in SI units, with every default filled in. Bad input throws an
 * `InputError`.
 */
export const loadKit = (source: object, options: LoadOptions = {}): Kit =>
  checkKit(objectOnly(source), overridesOf(options));
