/** The uncertainties that a kit file declares, each against a closed form or a value from NumPy. */

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadKit, loadScenario, synth } from "../../src/index.js";
import { folderWith, reference } from "../support/files.js";
import { extractKit, gammaOf, measureKit, shunt, symmetricPad, touchstone } from "../support/lab.js";
import { expectNear, normalDeviations, QUARTZ_LINE, size, z } from "../support/numbers.js";

const halfWidths = ({ re, im }) => z((re[1] - re[0]) / 2, (im[1] - im[0]) / 2);
/** 1.96 is the coverage factor to this fraction. */
const ROUNDING = 1e-4;

describe("what the kit file declares is in the intervals", () => {
  /** NumPy's RMS errors from one source alone, and exact measurements of the kit that it simulated. */
  function simulated(key) {
    const { scenario, rms } = reference("kit-sources.json").find((one) => key in one.scenario.kit);
    const lab = measureKit({
      frequencies: scenario.frequency,
      lengths: scenario.kit.lengths,
      zo: () => z(65),
      gamma: (f) => z(50 / (20 / Math.LN10), gammaOf(5.2)(f).im),
      padA: (f) => shunt(z(0, 2 * Math.PI * f * 15e-15)),
    });
    return { lab, sigma: scenario.kit[key], rms };
  }
  // The reference has 40,000 trials, so its RMS is good to 1/√80,000.
  const tolerance = 4 / Math.sqrt(80_000);

  test.each(["repeatability", "lengthSigma", "placement"])("%s, as NumPy finds it", async (key) => {
    const { lab, sigma, rms } = simulated(key);
    const { points } = await extractKit(lab, { [key]: sigma, trials: 1 });
    expect(points).toHaveLength(rms.length);
    for (const [at, { budget, gamma, gammaBudget }] of points.entries()) {
      // The reference also holds the square of each side's error, which first order leaves out.
      const secondOrder = Math.SQRT2 * rms[at].comparisonA ** 2;
      expectNear(size(budget.declared) / 65 / 1.96, rms[at].comparison, tolerance * rms[at].comparison + secondOrder);
      expectNear(size(gammaBudget[key === "lengthSigma" ? "length" : key]) / size(gamma) / rms[at].gamma, 1, tolerance);
    }
  });

  // This error leaves γ alone, and cancels in the mean of the two sides. So its size shows only in each side's own Zo.
  test("reflectAsymmetry, as NumPy finds it", async () => {
    const { lab, sigma, rms } = simulated("reflectAsymmetry");
    // Contacts that are declared to be perfect leave little else in the intervals, and that little is subtracted.
    const quiet = { contact: { capacitance: 0, inductance: 0, resistance: 0 }, placement: 1e-12, trials: 1 };
    const { points } = await extractKit(lab, { ...quiet, reflectAsymmetry: sigma });
    const without = (await extractKit(lab, quiet)).points;
    expect(points).toHaveLength(rms.length);
    for (const [at, point] of points.entries()) {
      for (const side of ["comparisonA", "comparisonB"]) {
        const [whole, rest] = [point, without[at]].map(({ estimators }) => size(halfWidths(estimators[side].interval)));
        expectNear(Math.sqrt(whole ** 2 - rest ** 2) / 65 / 1.96 / rms[at].comparisonA, 1, tolerance);
      }
      expectNear(point.budget.declared, without[at].budget.declared, 1e-9);
      expectNear(point.gammaBudget.reflectAsymmetry ?? z(0), z(0), 1e-9);
    }
  });
});

test("a tolerance on the given capacitance is uniform", async () => {
  const lab = measureKit({
    frequencies: [20e9, 21e9],
    zo: () => z(50),
    gamma: (f) => z(0, 2 * Math.PI * f * 50 * 150e-12),
  });
  const { points } = await extractKit(lab, { capacitance: { value: 150e-12, tolerance: 0.03 }, trials: 1 });
  expectNear(
    halfWidths(points[0].estimators.capacitance.interval).re / ((1.96 * 50 * 0.03) / Math.sqrt(3)),
    1,
    ROUNDING,
  );
});

describe("the resistor estimate", () => {
  const lab = measureKit({ frequencies: [20e9, 21e9], zo: () => z(50), padB: symmetricPad(30e-15, 40e-12) });
  const load = lab.load(() => z(48));

  test("uses the port that the kit file names", async () => {
    const onlyAtPort2 = load.map(({ f, s }) => ({ f, s: { ...s, s11: z(0.9) } }));
    const kit = { resistor: { file: "load.s2p", resistance: 48, port: 2 } };
    expectNear(
      (await extractKit(lab, kit, { "load.s2p": touchstone(onlyAtPort2) })).points[0].estimators.resistor.zo,
      z(50),
      1e-9,
    );
  });

  test("has an interval that holds how well the load is known", async () => {
    // The estimate is Zo·R/(R + δR + jωL).
    const resistor = { file: "load.s2p", resistance: 48, resistanceSigma: 0.048, inductanceSigma: 1e-12 };
    const { points } = await extractKit(lab, { resistor, trials: 1 }, { "load.s2p": touchstone(load) });
    const exact = { file: "load.s2p", resistance: 48 };
    const without = (await extractKit(lab, { resistor: exact, trials: 1 }, { "load.s2p": touchstone(load) })).points;
    const [whole, rest] = [points, without].map(([{ estimators }]) => halfWidths(estimators.resistor.interval));
    const [re, im] = ["re", "im"].map((part) => Math.sqrt(whole[part] ** 2 - rest[part] ** 2));
    expectNear(re / (1.96 * 0.05), 1, ROUNDING);
    expectNear(im / ((1.96 * 50 * 2 * Math.PI * 20e9 * 1e-12) / 48), 1, ROUNDING);
  });
});

test("synth writes every uncertainty of its kit into the kit file", async () => {
  const sizes = { noise: 1e-3, repeatability: 2e-3, lengthSigma: 3e-7, reflectAsymmetry: 4e-3 };
  const kitOf = async (discontinuities) => {
    const scenario = loadScenario({
      frequency: [9e9],
      line: QUARTZ_LINE,
      discontinuities,
      kit: { lengths: [0, 1e-3], ...sizes },
      resistor: { resistanceSigma: 0.2, inductanceSigma: 1e-12 },
    });
    return loadKit(join(folderWith((await synth(scenario)).files), "kit.yaml"));
  };
  const a = { e11: { sigma: 0.003 }, e22: { distribution: "disc", radius: 0.008 } };
  expect(await kitOf({ a })).toMatchObject({
    ...sizes,
    asymmetry: 0.005,
    resistor: { resistanceSigma: 0.2, inductanceSigma: 1e-12 },
  });
  expectNear((await kitOf({ a, b: "same" })).asymmetry, 0.005 * Math.SQRT2, 1e-8);
  expect((await kitOf(normalDeviations(0.01, { symmetric: true }))).asymmetry).toBe(0);
});
