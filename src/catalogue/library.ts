/** The studies as the library offers them. Each checks its input again, since a caller may have changed a copy. */

import { refuse } from "../base/errors.js";
import type { Executor, StudyOptions } from "../execution/task.js";
import type { FileSystem } from "../formats/file-system.js";
import type { Kit } from "../scenario/kit-schema.js";
import type { Scenario } from "../scenario/schema.js";
import type { CompareResult } from "../studies/compare/compare.js";
import type { Comparable } from "../studies/compare/curves.js";
import { digester } from "../studies/compare/references.js";
import type { CorrectResult } from "../studies/correct/result.js";
import type { DesignResult } from "../studies/design/result.js";
import type { ExportedLine } from "../studies/export/export.js";
import type { ExtractResult } from "../studies/extract/result.js";
import type { FitResult } from "../studies/fit/result.js";
import type { RehearseResult } from "../studies/rehearse/result.js";
import type { RunResult } from "../studies/run.js";
import type { SensitivityResult } from "../studies/sensitivity/sensitivity.js";
import type { SweepResult } from "../studies/sweep/sweep.js";
import type { SynthResult } from "../studies/synth.js";
import { synth } from "../studies/synth.js";
import type { ValidateResult } from "../studies/validate/validate.js";
import { compareStudy } from "./compare.js";
import { correctStudy } from "./correct.js";
import { designStudy } from "./design.js";
import type { ExportOptions } from "./export.js";
import { lineExport } from "./export.js";
import { extractStudy } from "./extract.js";
import { fitStudy } from "./fit.js";
import type { Result } from "./index.js";
import { upToDate } from "./index.js";
import type { KitInput, ScenarioInput } from "./input-types.js";
import { loadersOn } from "./load.js";
import { rehearseStudy } from "./rehearse.js";
import { runStudy } from "./run.js";
import { sensitivityStudy } from "./sensitivity.js";
import { sweepStudy } from "./sweep.js";
import { validateStudy } from "./validate.js";

export const comparable = (result: Result, place: string): Comparable =>
  result.command === "compare"
    ? refuse(place, "This is itself a comparison. Give the results that it was made from.")
    : result;

type StudyOf<Input, Output> = (input: Input, options?: StudyOptions) => Promise<Output>;

export interface Library {
  /** Monte Carlo of every estimator beside the linear formulas. */
  run: StudyOf<ScenarioInput, RunResult>;
  /** Where and how well the linear formulas (6) to (14) hold. */
  validate: StudyOf<ScenarioInput, ValidateResult>;
  /** Which inputs cause the error, and how good they must be to meet a target. */
  sensitivity: StudyOf<ScenarioInput, SensitivityResult>;
  /** The error as one or two scenario values vary. Every cell takes the same draws. */
  sweep: StudyOf<ScenarioInput, SweepResult>;
  /** Line lengths that avoid half-wave points, or an audit of existing ones. */
  design: StudyOf<ScenarioInput, DesignResult>;
  /** Simulates whole kits, runs `extract` on each, and compares with the truth. */
  rehearse: StudyOf<ScenarioInput, RehearseResult>;
  /** γ, Zo and RLGC from measured lines. A kit of one line gets the conventional method alone. */
  extract: StudyOf<KitInput, ExtractResult>;
  /** The values of a line model that match a measurement, as the kit's `fit` block asks. */
  fit: StudyOf<KitInput, FitResult>;
  /** The devices of the kit's `correct` block, with its error boxes removed. */
  correct: StudyOf<KitInput, CorrectResult>;
  /** A line of any length as the text of a SPICE ladder, a W-element or a Touchstone file. */
  exportLine(source: ScenarioInput | Result, options: ExportOptions): ExportedLine;
  /** Results of the same quantities side by side. Each is called by its name here, or else by its title. */
  compare(results: Result[], names?: string[]): Promise<CompareResult>;
  /** One simulated trial as Touchstone files and a kit file. */
  synth(scenario: ScenarioInput): Promise<SynthResult>;
}

/** The studies for one kind of host. `executorOf` chooses where their tasks run. */
export function libraryOn(fileSystem: FileSystem, executorOf: (options: StudyOptions) => Executor): Library {
  const { checkScenario, checkKit } = loadersOn(fileSystem);
  const offered =
    <Input, Output>(
      check: (input: object) => Input,
      study: { run(input: Input, options: StudyOptions): Promise<Output> },
    ): StudyOf<object, Output> =>
    async (input, options = {}) =>
      study.run(check(input), { ...options, executor: executorOf(options) });
  return {
    run: offered<Scenario, RunResult>(checkScenario, runStudy),
    validate: offered<Scenario, ValidateResult>(checkScenario, validateStudy),
    sensitivity: offered<Scenario, SensitivityResult>(checkScenario, sensitivityStudy),
    sweep: offered<Scenario, SweepResult>(checkScenario, sweepStudy),
    design: offered<Scenario, DesignResult>(checkScenario, designStudy),
    rehearse: offered<Scenario, RehearseResult>(checkScenario, rehearseStudy),
    extract: offered<Kit, ExtractResult>(checkKit, extractStudy),
    fit: offered<Kit, FitResult>(checkKit, fitStudy),
    correct: offered<Kit, CorrectResult>(checkKit, correctStudy),
    exportLine: (source, options) =>
      lineExport("command" in source ? upToDate(source) : source, options, checkScenario),
    async compare(results, names = []) {
      if (!Array.isArray(results) || results.some((result) => result?.format !== "zolab-result"))
        refuse("", "compare takes a list of results. Run a study on each scenario or kit first.");
      const digest = digester();
      const members = results.map((result, at) => ({
        name: names[at] ?? result.scenario.title ?? `Result ${at + 1}`,
        ...digest(comparable(upToDate(result), "")),
      }));
      return compareStudy.run({ members }, {});
    },
    synth: async (scenario) => synth(checkScenario(scenario)),
  };
}
