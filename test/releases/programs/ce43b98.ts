/** Written against release ce43b98, and never edited. Every later release must compile it and run it. */
import type { ExtractResult, Kit, RunResult, Scenario, StudyOptions } from "zolab";
import { design, extract, loadKit, loadScenario, run, synth } from "zolab";

const kit: Kit = {
  version: 1,
  lines: [
    { file: "lab/thru-200um.s2p", length: 200e-6 },
    { file: "lab/line2-2000um.s2p", length: 2e-3 },
  ],
  reflect: { file: "lab/short.s2p", type: "short", offset: 0 },
  resistor: { file: "lab/load.s1p", resistance: 50, port: 1 },
  trustEreff: false,
  corrected: true,
  transition: "symmetric",
  repeatability: 0,
  lengthSigma: 0,
  reflectAsymmetry: 0,
  asymmetry: 0,
  trials: 0,
  seed: 1,
};

const scenario: Scenario = {
  version: 1,
  frequency: { start: 5e9, stop: 10e9, points: 2, spacing: "linear" },
  reference: { re: 50, im: 0 },
  line: {
    model: "cpw",
    length: 2e-3,
    width: 73e-6,
    gap: 49e-6,
    groundWidth: 250e-6,
    thickness: 0,
    metalResistivity: 2.44e-8,
    substrate: { permittivity: 3.78, lossTangent: 0 },
  },
  discontinuities: { a: { reciprocal: false, symmetric: false } },
  transition: "symmetric",
  trials: 100,
  digits: 1,
  seed: 1,
  kit: { lengths: [0, 2e-3], reflect: "short", noise: 1e-4, repeatability: 0, lengthSigma: 0, reflectAsymmetry: 0 },
};

// The keys that this release filled in can be read from any Kit or Scenario without a test for undefined.
const reseeded = (input: Kit): Kit => ({ ...input, seed: input.seed + 1 });
const noiseOf = (input: Scenario): number => (input.kit ? input.kit.noise : input.reference.im);

const options: StudyOptions = { workers: 1, onProgress: ({ fraction }) => fraction.toFixed(2) };
const measured: ExtractResult = await extract(reseeded(kit), options);
const simulated: RunResult = await run(scenario, options);
await extract(reseeded(loadKit("lab/kit.yaml")), options);
await design({ ...scenario, design: loadScenario("design-kit", { set: ["design.lines=2"] }).design }, options);
await synth(scenario);

const zo = measured.points[0].estimators.comparison?.zo;
if (!zo || Math.abs(zo.re - 60) > 0.01) throw new Error("extract did not find the 60 Ω line.");
if (noiseOf(simulated.scenario) !== 1e-4) throw new Error("run did not keep the scenario's noise.");
