/** The library. Every export must keep working in later releases. */
export { InputError } from "./base/errors.js";
export type * from "./catalogue/public-types.js";
export { createExecutor } from "./node/execution/shared-threads.js";
export {
  compare,
  correct,
  design,
  exportLine,
  extract,
  fit,
  rehearse,
  run,
  sensitivity,
  sweep,
  synth,
  validate,
} from "./node/library.js";
export { loadKit, loadScenario } from "./node/load.js";
export { readResult } from "./node/read-result.js";
export { type WrittenReport, writeReport } from "./node/report/write.js";
