/** Written against release 8e5acad, and never edited. Every later release must compile it and run it. */
import type { Executor, Kit, Scenario } from "zolab";
import { compare, correct, createExecutor, exportLine, extract, fit, loadKit, loadScenario, run } from "zolab";

const scenario: Scenario = {
  version: 1,
  frequency: [5e9, 10e9],
  reference: { re: 50, im: 0 },
  line: { model: "ideal", length: 2e-3, zo: { re: 55, im: 0 }, ereff: 4.5, loss: 5 },
  discontinuities: { a: { reciprocal: false, symmetric: false } },
  transition: "symmetric",
  trials: 100,
  digits: 1,
  seed: 1,
  kit: {
    lengths: [0, 2e-3],
    reflect: "short",
    noise: 1e-4,
    repeatability: 0,
    lengthSigma: 0,
    reflectAsymmetry: 0,
    placement: 1e-6,
    crosstalk: 0,
  },
};

const kit: Kit = {
  version: 1,
  lines: [
    { file: "lab/thru-200um.s2p", length: 200e-6 },
    { file: "lab/line2-2000um.s2p", length: 2e-3 },
  ],
  reflect: { file: "lab/short.s2p", type: "short", offset: 0 },
  resistor: { file: "lab/load.s1p", resistance: 50, port: 1, resistanceSigma: 0, inductanceSigma: 0 },
  trustEreff: false,
  corrected: true,
  trustCorrected: false,
  transition: "symmetric",
  repeatability: 0,
  lengthSigma: 0,
  reflectAsymmetry: 0,
  placement: 0,
  crosstalk: 0,
  asymmetry: 0,
  referenceSigma: 0,
  trials: 1000,
  seed: 1,
};

const executor: Executor = createExecutor({ workers: 1 });
const measured = await extract(kit, { executor });
const fitted = await fit(loadKit({ ...kit, fit: { line: scenario.line, vary: ["zo", "ereff", "loss"] } }), {
  executor,
});
await correct(loadKit({ ...kit, correct: { files: ["lab/line1-900um.s2p"] } }), { executor });
await compare([measured, await run(scenario, { executor })], ["measured", "simulated"]);
await executor.close();
exportLine(scenario, { format: "touchstone" });

// What zolab returns has every default filled in.
const sigmas: number[] = [
  loadKit(kit).referenceSigma,
  measured.scenario.placement,
  loadScenario(scenario).kit?.crosstalk ?? 1,
];
if (sigmas.some((sigma) => sigma !== 0)) throw new Error("A sigma of 0 was not kept.");
if (Math.abs(fitted.parameters.zo.value - 60) > 0.1) throw new Error("fit did not find the 60 Ω line.");
