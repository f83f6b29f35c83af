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

/** The build copies each comment here to the function that zolab and zolab/core export, and a test runs each example. */
export interface Library {
  /**
   * Simulates a measurement of the scenario's line many times, with random transitions and calibration errors, and
   * gives the error of each method of finding Zo at each frequency. The first-order formulas for that error are given
   * beside the Monte Carlo statistics.
   *
   * @example
   * import { loadScenario, run } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: "5 GHz",
   *   line: { length: "5 mm", zo: "70 ohm", ereff: 5, loss: "0.5 dB/cm" },
   *   discontinuities: { a: { all: { sigma: 0.005 } } },
   * });
   * const { points } = await run(scenario);
   * // The relative error of Zo that 95 % of the trials stay under:
   * console.log(points[0].estimators.conventional?.monteCarlo.p95?.toFixed(3)); // 0.020
   */
  run(scenario: ScenarioInput, options?: StudyOptions): Promise<RunResult>;
  /**
   * Tests the first-order formulas for the error of Zo against Monte Carlo trials of the exact equations. It gives a
   * verdict at each frequency, and the largest deviations of the transitions for which each formula holds. The scenario
   * needs something random.
   *
   * @example
   * import { loadScenario, validate } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: "5 GHz",
   *   line: { length: "5 mm", zo: "70 ohm", ereff: 5, loss: "0.5 dB/cm" },
   *   discontinuities: { a: { all: { sigma: 0.001 } } },
   * });
   * const { points } = await validate(scenario);
   * console.log(points[0].verdicts.conventional); // valid
   */
  validate(scenario: ScenarioInput, options?: StudyOptions): Promise<ValidateResult>;
  /**
   * Divides the error of Zo among the scenario's random inputs, and finds how large each input may be if the error is
   * to stay under `sensitivity.target`.
   *
   * @example
   * import { loadScenario, sensitivity } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: "5 GHz",
   *   line: { length: "5 mm", zo: "70 ohm", ereff: 5, loss: "0.5 dB/cm" },
   *   discontinuities: { a: { e11: { sigma: 0.01 }, e22: { sigma: 0.001 } }, b: {} },
   *   sensitivity: { target: "1 %" },
   * });
   * const { ranking, tolerances } = await sensitivity(scenario);
   * // The input that matters most, and the largest sigma of it that meets the target:
   * console.log(ranking.conventional?.[0].input); // a.e11
   * console.log(tolerances.conventional?.["a.e11"]?.toFixed(3)); // 0.004
   */
  sensitivity(scenario: ScenarioInput, options?: StudyOptions): Promise<SensitivityResult>;
  /**
   * Finds the error of Zo as one or two keys of the scenario take the values that its `sweep` block lists. Every case
   * uses the same random numbers, so the cases differ only by those values.
   *
   * @example
   * import { loadScenario, sweep } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: "5 GHz",
   *   line: { length: "5 mm", zo: "70 ohm", ereff: 5, loss: "0.5 dB/cm" },
   *   discontinuities: { a: { all: { sigma: 0.005 } } },
   *   sweep: { "line.length": ["1 mm", "6 mm"] },
   * });
   * const { cases } = await sweep(scenario);
   * // For each length, the relative error of Zo that 95 % of the trials stay under:
   * console.log(cases.map(({ estimators }) => estimators.conventional?.worstP95?.toFixed(2)).join(" ")); // 0.08 0.02
   */
  sweep(scenario: ScenarioInput, options?: StudyOptions): Promise<SweepResult>;
  /**
   * Chooses line lengths for the scenario's frequencies, as its `design` block asks. A calibration is weak where its
   * lines differ by a multiple of half a wavelength, and the chosen lengths avoid that. With `design.audit` it judges
   * lengths that you already have.
   *
   * @example
   * import { design, loadScenario } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: { start: "5 GHz", stop: "40 GHz", points: 36 },
   *   line: { ereff: 5 },
   *   design: { lines: 3, maxLength: "5 mm", grid: "0.1 mm" },
   * });
   * const { lengths } = await design(scenario);
   * // In metres, the thru first:
   * console.log(lengths.join(" ")); // 0 0.0014 0.0044
   */
  design(scenario: ScenarioInput, options?: StudyOptions): Promise<DesignResult>;
  /**
   * Shows what a planned measurement will give. It simulates many whole kits, runs `extract` on each, and compares the
   * values and their 95 % intervals with the true line. The scenario needs `kit.lengths` and a random error.
   *
   * @example
   * import { loadScenario, rehearse } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: { start: "5 GHz", stop: "40 GHz", points: 8 },
   *   line: { length: "5 mm", zo: "70 ohm", ereff: 5, loss: "0.5 dB/cm" },
   *   kit: { lengths: ["200 um", "1.5 mm", "5 mm"], noise: 0.001 },
   *   rehearse: { kits: 20 },
   * });
   * const { points } = await rehearse(scenario);
   * // The share of the kits in which extract trusts its Zo at 5 GHz:
   * console.log(points[0].fitted.zo.trusted); // 1
   */
  rehearse(scenario: ScenarioInput, options?: StudyOptions): Promise<RehearseResult>;
  /**
   * Finds a line's propagation constant γ, its characteristic impedance Zo, and its R, L, G and C from a measured kit,
   * by multiline TRL and calibration comparison. Each value has a 95 % interval, and γ and Zo are marked where they are
   * not trusted. A kit of one line gives only the conventional estimate, which ignores the pads and has no interval.
   *
   * @example
   * import { extract, loadKit } from "zolab";
   *
   * // Measurements of a 60 Ω line. In zolab/core, give data in place of each file.
   * const kit = loadKit({
   *   lines: [
   *     { file: "thru.s2p", length: "200 um" },
   *     { file: "line.s2p", length: "2 mm" },
   *   ],
   * });
   * const { points } = await extract(kit);
   * console.log(points[0].zo?.re.toFixed(1), points[0].zoTrusted); // 60.0 true
   */
  extract(kit: KitInput, options?: StudyOptions): Promise<ExtractResult>;
  /**
   * Finds a line's materials or sizes from a measured kit. It varies the keys that `fit.vary` names until the model in
   * `fit.line` matches the measured γ and Zo, and gives each value with its 95 % interval.
   *
   * @example
   * import { fit, loadKit } from "zolab";
   *
   * // Measurements of a line whose ε_eff is 5. In zolab/core, give data in place of each file.
   * const kit = loadKit({
   *   lines: [
   *     { file: "thru.s2p", length: "200 um" },
   *     { file: "line.s2p", length: "2 mm" },
   *   ],
   *   fit: { line: { zo: "50 ohm", ereff: 4, loss: "1 dB/cm" }, vary: ["zo", "ereff", "loss"] },
   * });
   * const { parameters } = await fit(kit);
   * console.log(parameters.ereff.value.toFixed(2)); // 5.00
   */
  fit(kit: KitInput, options?: StudyOptions): Promise<FitResult>;
  /**
   * Calibrates with a measured kit, and removes the pads or launches from the S-parameters of the devices that its
   * `correct` block names. Each corrected S-parameter has a 95 % interval. `writeReport` saves them as Touchstone files.
   *
   * @example
   * import { correct, loadKit } from "zolab";
   *
   * // The device is a piece of the same line, so it reflects nothing in the line's own Zo.
   * // In zolab/core, give data in place of each file.
   * const kit = loadKit({
   *   lines: [
   *     { file: "thru.s2p", length: "200 um" },
   *     { file: "line.s2p", length: "2 mm" },
   *   ],
   *   reflect: { file: "short.s2p", type: "short" },
   *   correct: { files: ["device.s2p"], reference: "line" },
   * });
   * const { devices } = await correct(kit);
   * const { s11 } = devices[0].points[0];
   * console.log(s11 && Math.hypot(s11.re, s11.im).toFixed(3)); // 0.000
   */
  correct(kit: KitInput, options?: StudyOptions): Promise<CorrectResult>;
  /**
   * Makes a model of a line of any length for a circuit simulator, and returns the file's `text`. The source is a
   * scenario, or a result of `extract` or `fit`. The format is a SPICE ladder (`spice`), an HSPICE W-element
   * (`w-element`) or S-parameters (`touchstone`).
   *
   * @example
   * import { exportLine, loadScenario } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: { start: "1 GHz", stop: "10 GHz", points: 10 },
   *   line: { model: "rlgc", r: "5 ohm/cm", l: "400 nH/m", c: "150 pF/m" },
   * });
   * const { text } = exportLine(scenario, { format: "spice", length: "10 mm", name: "feed" });
   * console.log(text.split("\n").find((row) => row.startsWith(".subckt"))); // .subckt feed in out ref
   */
  exportLine(source: ScenarioInput | Result, options: ExportOptions): ExportedLine;
  /**
   * Lays several results over each other, and gives their differences and how often those are within the 95 %
   * intervals. Results of `extract`, `fit` and `run` can be mixed, and any other study is compared with its own kind.
   * A result is called by its entry in `names`, or else by its title.
   *
   * @example
   * import { compare, loadScenario, run } from "zolab";
   *
   * const simulate = (zo: number) =>
   *   run(loadScenario({ frequency: ["4 GHz", "5 GHz"], line: { length: "5 mm", zo, ereff: 5 } }));
   * const { quantities } = await compare([await simulate(50), await simulate(52)], ["drawn", "etched"]);
   * // The real part of Zo, as the second result minus the first:
   * console.log(quantities[0].members[1].difference?.values[0]?.toFixed(1)); // 2.0
   */
  compare(results: Result[], names?: string[]): Promise<CompareResult>;
  /**
   * Simulates one measurement of the scenario's kit, and returns the text of its Touchstone files and of a kit file for
   * `extract`. It writes nothing to disk. A scenario without a `kit` gets a thru of no length, its own line and a short.
   *
   * @example
   * import { loadScenario, synth } from "zolab";
   *
   * const scenario = loadScenario({
   *   frequency: { start: "1 GHz", stop: "10 GHz", points: 10 },
   *   line: { length: "5 mm", zo: "70 ohm", ereff: 5, loss: "0.5 dB/cm" },
   * });
   * const { files } = await synth(scenario);
   * console.log(Object.keys(files).join(" ")); // thru-0um.s2p line1-5000um.s2p short.s2p kit.yaml
   */
  synth(scenario: ScenarioInput): Promise<SynthResult>;
}

/** The studies for one kind of host. `executorOf` chooses where their tasks run. */
export function libraryOn(fileSystem: FileSystem, executorOf: (options: StudyOptions) => Executor): Library {
  const { checkScenario, checkKit } = loadersOn(fileSystem);
  const offered =
    <Input, Output>(
      check: (input: object) => Input,
      study: { run(input: Input, options: StudyOptions): Promise<Output> },
    ): ((input: object, options?: StudyOptions) => Promise<Output>) =>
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
