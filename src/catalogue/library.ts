/** The studies as the library offers them. Each checks its input again, since a caller may have changed a copy. */

import type { StudyOptions } from "../execution/task.js";
import type { Kit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";
import type { CompareResult } from "../studies/compare/compare.js";
import type { CorrectResult } from "../studies/correct/result.js";
import type { DesignResult } from "../studies/design/result.js";
import type { ExportedLine } from "../studies/export/export.js";
import type { ExtractResult } from "../studies/extract/result.js";
import type { FitResult } from "../studies/fit/result.js";
import type { RunResult } from "../studies/run.js";
import type { SensitivityResult } from "../studies/sensitivity/sensitivity.js";
import type { SweepResult } from "../studies/sweep/sweep.js";
import type { SynthResult } from "../studies/synth.js";
import { synth as synthesize } from "../studies/synth.js";
import type { ValidateResult } from "../studies/validate/validate.js";
import { compareStudy } from "./compare.js";
import { correctStudy } from "./correct.js";
import { designStudy } from "./design.js";
import type { ExportOptions } from "./export.js";
import { lineExport } from "./export.js";
import { extractStudy } from "./extract.js";
import { fitStudy } from "./fit.js";
import type { Result } from "./index.js";
import { checkKit, checkScenario } from "./load.js";
import { comparable } from "./read-result.js";
import { runStudy } from "./run.js";
import { sensitivityStudy } from "./sensitivity.js";
import { sweepStudy } from "./sweep.js";
import { validateStudy } from "./validate.js";

/** Monte Carlo of every estimator beside the linear formulas. */
export const run = async (scenario: Scenario, options: StudyOptions = {}): Promise<RunResult> =>
  runStudy.run(checkScenario(scenario), options);

/** Where and how well the linear formulas (6) to (14) hold. */
export const validate = async (scenario: Scenario, options: StudyOptions = {}): Promise<ValidateResult> =>
  validateStudy.run(checkScenario(scenario), options);

/** Which inputs cause the error, and how good they must be to meet a target. */
export const sensitivity = async (scenario: Scenario, options: StudyOptions = {}): Promise<SensitivityResult> =>
  sensitivityStudy.run(checkScenario(scenario), options);

/** The error as one or two scenario values vary. Every cell takes the same draws. */
export const sweep = async (scenario: Scenario, options: StudyOptions = {}): Promise<SweepResult> =>
  sweepStudy.run(checkScenario(scenario), options);

/** Line lengths that avoid half-wave points, or an audit of existing ones. */
export const design = async (scenario: Scenario, options: StudyOptions = {}): Promise<DesignResult> =>
  designStudy.run(checkScenario(scenario), options);

/** γ, Zo and RLGC from measured lines. A kit of one line gets the conventional method alone. */
export const extract = async (kit: Kit, options: StudyOptions = {}): Promise<ExtractResult> =>
  extractStudy.run(checkKit(kit), options);

/** The values of a line model that match a measurement, as the kit's `fit` block asks. */
export const fit = async (kit: Kit, options: StudyOptions = {}): Promise<FitResult> =>
  fitStudy.run(checkKit(kit), options);

/** The devices of the kit's `correct` block, with its error boxes removed. */
export const correct = async (kit: Kit, options: StudyOptions = {}): Promise<CorrectResult> =>
  correctStudy.run(checkKit(kit), options);

/** A line of any length as the text of a SPICE subcircuit or a Touchstone file. */
export const exportLine = (source: Scenario | Result, options: ExportOptions): ExportedLine =>
  lineExport(source, options);

/** Results of the same quantities side by side. Each is called by its name here, or else by its title. */
export const compare = async (results: Result[], names: string[] = []): Promise<CompareResult> =>
  compareStudy.run(
    {
      members: results.map((result, at) => ({
        name: names[at] ?? result.scenario.title ?? `Result ${at + 1}`,
        result: comparable(result, ""),
      })),
    },
    {},
  );

/** One simulated trial as Touchstone files and a kit file. */
export const synth = async (scenario: Scenario): Promise<SynthResult> => synthesize(checkScenario(scenario));
