/** The types that both zolab and zolab/core export. Each must keep working in later releases. */

export type { Executor, Progress, StudyOptions } from "../execution/task.js";
export type { Complex } from "../math/complex.js";
export type { NetworkData } from "../scenario/network-data.js";
export type { CompareResult } from "../studies/compare/compare.js";
export type { CorrectResult } from "../studies/correct/result.js";
export type { DesignResult } from "../studies/design/result.js";
export type { ExtractResult } from "../studies/extract/result.js";
export type { FitResult } from "../studies/fit/result.js";
export type { RehearseResult } from "../studies/rehearse/result.js";
export type { RunResult } from "../studies/run.js";
export type { SensitivityResult } from "../studies/sensitivity/sensitivity.js";
export type { SweepResult } from "../studies/sweep/sweep.js";
export type { SynthResult } from "../studies/synth.js";
export type { ValidateResult } from "../studies/validate/validate.js";
export type { Result } from "./index.js";
export type { KitInput as Kit, ScenarioInput as Scenario } from "./input-types.js";
export type { LoadOptions } from "./load.js";
