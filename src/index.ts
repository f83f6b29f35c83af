/** The library. Every name here is a promise: it keeps working in later releases. */
export { InputError } from "./base/errors.js";
export type { Progress, StudyOptions } from "./engine/task.js";
export type { Complex } from "./math/complex.js";
export type { Result } from "./report/presenters/index.js";
export { readResult } from "./report/read-result.js";
export { type WrittenReport, writeReport } from "./report/write.js";
export type { Kit } from "./scenario/kit-schema.js";
export { type LoadOptions, loadKit, loadScenario } from "./scenario/load.js";
export type { Scenario } from "./scenario/schema.js";
export { design } from "./studies/design/design.js";
export type { DesignResult } from "./studies/design/result.js";
export { extract } from "./studies/extract/extract.js";
export type { ExtractResult } from "./studies/extract/result.js";
export { type RunResult, run } from "./studies/run.js";
export { type SensitivityResult, sensitivity } from "./studies/sensitivity/sensitivity.js";
export { type SweepResult, sweep } from "./studies/sweep/sweep.js";
export { type SynthResult, synth } from "./studies/synth.js";
export { type ValidateResult, validate } from "./studies/validate/validate.js";
