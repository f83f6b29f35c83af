/** Written against release 977b8f9, and never edited. Every later release must compile it and run it. */
import type { Kit, NetworkData, RehearseResult, Scenario } from "zolab";
import { extract, loadKit, loadScenario, rehearse } from "zolab";
import * as core from "zolab/core";

/** A matched line without loss, with an effective permittivity of 4. */
function matchedLine(length: number): NetworkData {
  const frequency = [5e9, 10e9, 15e9];
  const zero = { re: 0, im: 0 };
  const s = frequency.map((hertz) => {
    const phase = (-2 * Math.PI * hertz * 2 * length) / 299_792_458;
    const passed = { re: Math.cos(phase), im: Math.sin(phase) };
    return [
      [zero, passed],
      [passed, zero],
    ];
  });
  return { frequency, s, reference: { re: 50, im: 0 } };
}

const kit: Kit = {
  version: 1,
  lines: [1e-3, 3e-3].map((length) => ({ file: "", data: matchedLine(length), length })),
  trustEreff: false,
  corrected: true,
  trustCorrected: false,
  transition: "symmetric",
  repeatability: 0,
  lengthSigma: 0,
  reflectAsymmetry: 0,
  placement: 0,
  crosstalk: 0,
  contact: { capacitance: 0.3e-15 },
  fitContacts: false,
  asymmetry: 0,
  referenceSigma: 0,
  at: [10e9],
  trials: 0,
  seed: 1,
};

// With --declaration, the compiler has to find a public name for each of these types.
export const loadedKit = loadKit("lab/kit.yaml");
export const loadedScenario = loadScenario("lab.yaml");

const inMemory: core.ExtractResult = await core.extract(kit);
const fromFiles = await extract(loadKit("lab/kit.yaml"), { workers: 1 });
const scenario: Scenario = { ...loadScenario("lab.yaml", { set: ["kit.noise=1e-4"] }), rehearse: { kits: 2 } };
const rehearsed: RehearseResult = await rehearse(scenario, { workers: 1 });

// What zolab returns has every default filled in.
const fitsContacts: boolean[] = [
  loadKit("lab/kit.yaml").fitContacts,
  fromFiles.scenario.fitContacts,
  core.loadKit(kit).fitContacts,
];
if (fitsContacts.join() !== "true,true,false") throw new Error("fitContacts is not true by default.");
if (rehearsed.kits !== 2) throw new Error("rehearse did not simulate two kits.");
if (Math.abs((inMemory.points[0].ereff?.re ?? 0) - 4) > 1e-6) throw new Error("extract did not find an ε_eff of 4.");
