// The types that both zolab and zolab/core export. Each must keep working in later releases.
// A comment on a line that exports one type becomes that type's help, in place of any on its declaration.

export type { Executor, Progress, StudyOptions } from "../execution/task.js";
/** A complex number, re + j·im. */
export type { Complex } from "../math/complex.js";
/** Measured S-parameters as arrays. A kit takes them under `data`, in place of a file. */
export type { NetworkData } from "../scenario/network-data.js";
/** The result of `compare`: for each quantity, the curve of every result and the differences between them. */
export type { CompareResult } from "../studies/compare/compare.js";
/** The result of `correct`: each device's corrected S-parameters, with their 95 % intervals. */
export type { CorrectResult } from "../studies/correct/result.js";
/** The result of `design`: the chosen line lengths, and how good they are at each frequency. */
export type { DesignResult } from "../studies/design/result.js";
/** The result of `extract`: the measured γ, Zo, R, L, G and C at each frequency, with their 95 % intervals. */
export type { ExtractResult } from "../studies/extract/result.js";
/** The result of `fit`: the fitted values with their 95 % intervals, and how well the model matches the measurement. */
export type { FitResult } from "../studies/fit/result.js";
/** The result of `rehearse`: the errors that `extract` makes on simulated kits, and how often its intervals hold. */
export type { RehearseResult } from "../studies/rehearse/result.js";
/** The result of `run`: the error of each method of finding Zo at each frequency, by Monte Carlo and to first order. */
export type { RunResult } from "../studies/run.js";
/** The result of `sensitivity`: each input's share of the error of Zo, and the tolerance that meets the target. */
export type { SensitivityResult } from "../studies/sensitivity/sensitivity.js";
/** The result of `sweep`: the error of Zo for each case of the swept values, and a ranking of the cases. */
export type { SweepResult } from "../studies/sweep/sweep.js";
/** The result of `synth`: the text of each file of one simulated measurement. */
export type { SynthResult } from "../studies/synth.js";
/** The result of `validate`: whether each first-order formula for the error of Zo holds, at each frequency. */
export type { ValidateResult } from "../studies/validate/validate.js";
/** The result of any study but `synth`, as `writeReport` saves it. Its key `command` names the study. */
export type { Result } from "./index.js";
export type { KitInput as Kit, LoadedKit, LoadedScenario, ScenarioInput as Scenario } from "./input-types.js";
/** The options of `loadScenario` and `loadKit`. */
export type { LoadOptions } from "./load.js";
