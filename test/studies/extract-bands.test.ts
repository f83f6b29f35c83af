/** The bands of `extract`, each against a closed form or a value from NumPy. */

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadKit, loadScenario, synth } from "../../src/index.js";
import { folderWith, reference } from "../support/files.js";
import { extractKit, gammaOf, measureKit, shunt, symmetricPad, touchstone } from "../support/lab.js";
import { expectNear, normalDeviations, QUARTZ_LINE, size, z } from "../support/numbers.js";

const halfWidths = ({ re, im }) => z((re[1] - re[0]) / 2, (im[1] - im[0]) / 2);
const TRIALS = 20_000;
/** Four standard errors of a half-width, which is the mean of two ends, over the half-width. */
const SAMPLING = (4 * 2.67) / Math.sqrt(2 * TRIALS) / 1.96;

describe("what the kit file declares is in the bands", () => {
  const cases = reference("kit-sources.json").slice(0, 3);
  test.each(cases.map((one) => [Object.keys(one.scenario.kit)[1], one]))(
    "%s, as NumPy finds it",
    async (key, { scenario, rms }) => {
      const lab = measureKit({
        frequencies: scenario.frequency,
        lengths: scenario.kit.lengths,
        zo: () => z(65),
        gamma: (f) => z(50 / (20 / Math.LN10), gammaOf(5.2)(f).im),
        padA: (f) => shunt(z(0, 2 * Math.PI * f * 15e-15)),
      });
      const { points } = await extractKit(lab, { [key]: scenario.kit[key], noise: 0, trials: TRIALS });
      // The reference has 40,000 trials, so its RMS is good to 1/√80,000 or better.
      const tolerance = Math.hypot(SAMPLING, 4 / Math.sqrt(80_000));
      for (const [at, { estimators, gamma, gammaInterval }] of points.entries()) {
        expectNear(size(halfWidths(estimators.comparisonA.interval)) / 65 / 1.96 / rms[at].comparisonA, 1, tolerance);
        expectNear(
          size(halfWidths(gammaInterval)) / size(gamma) / 1.96,
          rms[at].gamma,
          tolerance * rms[at].gamma + 1e-12,
        );
      }
    },
  );
});

test("a skewed band is the scatter mirrored", async () => {
  // With C uniform within ±40 %, the trials run from Zo/1.38 to Zo/0.62. The truth lies as far on the other side.
  const lab = measureKit({
    frequencies: [20e9, 21e9],
    zo: () => z(50),
    gamma: (f) => z(0, 2 * Math.PI * f * 50 * 150e-12),
  });
  const { points } = await extractKit(lab, {
    capacitance: { value: 150e-12, tolerance: 0.4 },
    noise: 0,
    trials: TRIALS,
  });
  const [low, high] = points[0].estimators.capacitance.interval.re;
  const ofQuantile = 4 * 0.8 * Math.sqrt((0.025 * 0.975) / TRIALS);
  expectNear(low, 100 - 50 / 0.62, (50 * ofQuantile) / 0.62 ** 2);
  expectNear(high, 100 - 50 / 1.38, (50 * ofQuantile) / 1.38 ** 2);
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

  test("has a band that holds how well the load is known", async () => {
    // The estimate is Zo·R/(R + δR + jωL).
    const resistor = { file: "load.s2p", resistance: 48, resistanceSigma: 0.048, inductanceSigma: 1e-12 };
    const { points } = await extractKit(lab, { resistor, noise: 0, trials: TRIALS }, { "load.s2p": touchstone(load) });
    const { re, im } = halfWidths(points[0].estimators.resistor.interval);
    expectNear(re / (1.96 * 0.05), 1, SAMPLING);
    expectNear(im / ((1.96 * 50 * 2 * Math.PI * 20e9 * 1e-12) / 48), 1, SAMPLING);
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
