import { readdirSync } from "node:fs";
import { join } from "node:path";
import { mean, median, rootMeanSquare } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { fit, loadKit, loadScenario, readResult, run, synth, writeReport } from "../../src/index.js";
import { estimate } from "../../src/studies/fit/estimate.js";
import { UNCERTAIN, uncertain } from "../../src/uncertainty/uncertain.js";
import { folderWith } from "../support/files.js";
import { boardKit, LAMINATE, microstripOn } from "../support/fitted-kits.js";
import { behindConnectors, kitOfArrays } from "../support/lab.js";
import { expectNear, randomNumbers, range, spaced, z } from "../support/numbers.js";
import { hasPublicData, publicDataInput } from "../support/public-data.js";
import { said } from "../support/results.js";

async function fitted(line, block, more = {}) {
  const scenario = loadScenario({
    frequency: { start: "0.2 GHz", stop: "20 GHz", points: 30, spacing: "log" },
    line: { ...line, length: "7 mm" },
    discontinuities: { a: { ladder: [{ shuntC: "6 fF" }] } },
    kit: { lengths: ["0.5 mm", "1.4 mm", "3.2 mm", "7 mm"], noise: 1e-3 },
    ...more,
  });
  const kit = join(folderWith((await synth(scenario)).files), "kit.yaml");
  return fit(loadKit(kit, { set: [`fit=${JSON.stringify({ line, ...block })}`, "trials=300"] }));
}

const SILICON = {
  model: "cpw",
  width: "73 um",
  gap: "49 um",
  thickness: "1.5 um",
  metalResistivity: 2.44e-8,
  substrate: { permittivity: 11.7, resistivity: 0.1 },
  insulator: { thickness: "0.5 um" },
};

test("on silicon it finds three materials from a third off, and its intervals hold them", {
  tags: "thorough",
}, async () => {
  const truths = { "substrate.resistivity": 0.1, "substrate.permittivity": 11.7, metalResistivity: 2.44e-8 };
  const held = [];
  for (const seed of range(20)) {
    const off = (bit) => (seed & bit ? 4 / 3 : 2 / 3);
    const line = {
      ...SILICON,
      metalResistivity: 2.44e-8 * off(1),
      substrate: { permittivity: 11.7 * off(2), resistivity: 0.1 * off(4) },
    };
    const kit = {
      lengths: ["0.5 mm", "1.4 mm", "3.2 mm", "7 mm"],
      noise: 1e-3,
      repeatability: 1e-3,
      placement: "2 um",
    };
    const result = await fitted(SILICON, { line, vary: Object.keys(truths) }, { seed, kit });
    expect([result.fits, result.settled, result.confounded]).toEqual([true, true, []]);
    for (const [key, truth] of Object.entries(truths)) {
      const [low, high] = result.parameters[key].interval;
      // An interval as wide as the start was off would have found nothing.
      expect((high - low) / 2).toBeLessThan(truth / 3);
      held.push(Number(low <= truth && truth <= high));
    }
  }
  expect(mean(held)).toBeGreaterThanOrEqual(0.9);
});

const IDEAL = { zo: 62, ereff: 5.2, loss: 30, lossAt: 1e10 };

test("exact data give the exact values of any model", async () => {
  const { parameters } = await fitted(
    IDEAL,
    { line: { ...IDEAL, zo: 45, ereff: 7, loss: 3 }, vary: ["zo", "ereff", "loss"] },
    { kit: { lengths: [0, 1e-3, 7e-3] }, discontinuities: {} },
  );
  for (const key of ["zo", "ereff", "loss"]) expectNear(parameters[key].value / IDEAL[key], 1, 1e-6);
});

describe("an interval", () => {
  /** A Zo of 50 Ω, with one sigma that all points share and one of noise in each part. */
  const points = (count, shared, noise = 0) => ({
    names: ["reference", "noise", "noise"],
    spans: { leftover: 1, firstCalibration: 1 },
    gamma: [],
    zo: spaced(1e9, 10e9, count).map((frequency, index) => ({
      index,
      frequency,
      measured: uncertain(z(50), 0, [z(shared), z(noise), z(0, noise)]),
    })),
  });
  const estimated = (block, measured) =>
    estimate(loadKit({ lines: [{ file: "a", length: 1 }], fit: block }).fit, measured, () => {});
  const ONLY_ZO = { line: { zo: 40, ereff: 4 }, vary: ["zo"] };

  test.each([2, 200])("of %i points shrinks with their noise, and not with the error that they share", (count) => {
    const { zo } = estimated(ONLY_ZO, points(count, 0.1, 0.5)).parameters;
    // Neighbours with a span of 1 are still a little alike, which adds half as much again to the variance of their mean.
    const [least, most] = [1, 1.6].map((more) => 1.96 * Math.hypot(0.1, 0.5 * Math.sqrt(more / count)));
    expect(zo.value - zo.interval[0]).toBeGreaterThan(least);
    expect(zo.value - zo.interval[0]).toBeLessThan(most);
  });

  test("allows for a misfit, which the shared error cannot hide", () => {
    // Zo tilts by ±0.5 Ω. That is within a sigma of the shared error, but only the noise could tilt it.
    const tilted = points(50, 0.5, 0.01);
    for (const [at, sample] of tilted.zo.entries())
      sample.measured = UNCERTAIN.mul(sample.measured, z(1 + (at / 49 - 0.5) / 50));
    const { fits, missed, parameters } = estimated(ONLY_ZO, tilted);
    expect([fits, missed]).toEqual([false, ["zoRe"]]);
    expectNear(parameters.zo.value, 50, 0.1);
    // A misfit of the same size could lie in the mean too: its RMS is 0.29 Ω, and its peak 0.5 Ω.
    const allowance = Math.sqrt((parameters.zo.budget.bands / 1.96) ** 2 - 0.5 ** 2);
    expect(allowance).toBeGreaterThan(0.29 / 2);
    expect(allowance).toBeLessThan(0.5);
  });

  test("grows with a scatter that the errors of the points do not explain, for which the model is not blamed", () => {
    const [rough, { normal }] = [points(100, 0, 0.01), randomNumbers(3)];
    for (const sample of rough.zo) sample.measured = UNCERTAIN.add(sample.measured, z(0.1 * normal(), 0.1 * normal()));
    const { fits, parameters } = estimated(ONLY_ZO, rough);
    expect(fits).toBe(true);
    expect(parameters.zo.budget.bands).toBeGreaterThan((1.96 * 0.1) / Math.sqrt(100));
    expect(parameters.zo.budget.bands).toBeLessThan((3 * 1.96 * 0.1) / Math.sqrt(100));
  });

  test("holds the tolerance of a value that is held", () => {
    // Zo = √(L/C), so L moves with C: by 1.96/√3 of a uniform tolerance, and by 1.96 sigma.
    const line = { model: "rlgc", l: 2e-7, c: 1e-10 };
    for (const [block, expected] of [
      [{ tolerance: { c: "3 %" } }, (1.96 * 0.03) / Math.sqrt(3)],
      [{ sigma: { c: "1 pF/m" } }, 0.0196],
    ]) {
      const { l } = estimated({ line, vary: ["l"], ...block }, points(5, 1e-3)).parameters;
      expectNear((l.value - l.interval[0]) / 2.5e-7, expected, 1e-4);
    }
  });

  test("says nothing of values that act only together", () => {
    const { parameters, confounded } = estimated(
      { line: { model: "rlgc", l: 2e-7, c: 1e-10 }, vary: ["l", "c"] },
      points(5, 0.1),
    );
    expect([parameters.l.determined, confounded.map(({ keys }) => keys)]).toEqual([false, [["l", "c"]]]);
  });
});

const BOARD = {
  model: "microstrip",
  width: "540 um",
  thickness: "18 um",
  roughness: "0.4 um",
  substrate: { height: "254 um", permittivity: 3.66, lossTangent: 0.004, at: "10 GHz" },
};

test("roughness and loss tangent are said to be confounded, and permittivity and loss tangent are not", async () => {
  const band = {
    frequency: { start: "8 GHz", stop: "20 GHz", points: 25 },
    kit: { lengths: [0, 2e-3, 7e-3, 40e-3], noise: 1e-3 },
  };
  const both = await fitted(BOARD, { vary: ["roughness", "substrate.lossTangent"] }, band);
  expect(said(both)).toMatch(/cannot tell the roughness from Df/);
  const apart = await fitted(BOARD, { vary: ["substrate.permittivity", "substrate.lossTangent"] }, band);
  expect(said(apart)).toMatch(/^Dk at 10 GHz is 3\.6\d+ ± .* and Df at 10 GHz is .* at 95 %\.\n.*\nThe model follows/);
});

describe("a laminate", () => {
  const vary = ["substrate.permittivity", "substrate.lossTangent"];
  const fitBoard = (kit, block = {}) =>
    fit(loadKit({ ...kit, fit: { line: microstripOn({ permittivity: 4, lossTangent: 0.01 }), vary, ...block } }));

  test("is held by its intervals in 88 of 100 kits, which are under twice the real scatter", {
    tags: "thorough",
  }, async () => {
    const results = await Promise.all(
      range(100).map((seed) => fitBoard(boardKit(seed, undefined, [8e-3, 13e-3, 24e-3, 45e-3]))),
    );
    expect(results.filter(({ fits }) => !fits).length).toBeLessThanOrEqual(2);
    for (const [key, truth] of Object.entries(LAMINATE)) {
      const found = results.map(({ parameters }) => parameters[`substrate.${key}`]);
      const held = found.filter(({ interval: [low, high] }) => low <= truth && truth <= high).length;
      const scatter = 1.96 * rootMeanSquare(found.map(({ value }) => value - truth));
      const width = median(found.map(({ interval: [low, high] }) => (high - low) / 2)) / scatter;
      if (process.env.ZOLAB_TRIAL) console.log(key, { held, width, scatter: scatter / truth });
      expect(held, key).toBeGreaterThanOrEqual(88);
      expect(width, key).toBeLessThan(2);
    }
  });

  test("that is fitted without the roughness of its copper is rejected for the shape of its loss", async () => {
    const result = await fitBoard(boardKit(1, microstripOn(LAMINATE, { roughness: "1.5 um" })));
    expect(result.fits).toBe(false);
    expect(said(result)).toMatch(/cannot explain how it misses the loss/);
  });

  test.each([
    ["0.1 um", 0.001, {}],
    ["3 um", 0.02, { tolerance: { width: "10 um" } }],
  ])(
    "is told from its roughness, starting at %s and %f",
    { tags: "thorough" },
    async (roughness, lossTangent, more) => {
      const kit = boardKit(3, microstripOn(LAMINATE, { roughness: "1 um" }));
      const line = microstripOn({ permittivity: 4, lossTangent }, { roughness });
      const { fits, parameters } = await fitBoard(kit, { line, vary: [...vary, "roughness"], ...more });
      expect(fits).toBe(true);
      expectNear(parameters.roughness.value, 1e-6, 2 * (1e-6 - parameters.roughness.interval[0]));
      expectNear(parameters["substrate.lossTangent"].value, 0.004, 0.001);
    },
  );

  test("is found with a width that is off, if that has a tolerance, and the line then has the true width", {
    tags: "thorough",
  }, async () => {
    const kit = boardKit(2, microstripOn(LAMINATE, { width: "580 um" }));
    expect((await fitBoard(kit)).fits).toBe(false);
    const result = await fitBoard(kit, { sigma: { width: "30 um" } });
    const [low, high] = result.parameters["substrate.permittivity"].interval;
    expect([result.fits, low < 3.66, high > 3.66]).toEqual([true, true, true]);
    expectNear(result.line.width, 580e-6, 10e-6);
    expect(said(result)).toMatch(/The data suggest a width of 5[78]\d.* µm in place of 540 µm, and/);
    expect(said(await fitBoard(kit, { tolerance: { width: "30 um" } }))).toMatch(/further than its tolerance allows/);
  });
});

test("behind connectors the fit rests on the quoted Zo, and not only on the comparison", async () => {
  const block = { line: { zo: 50, ereff: 3, loss: 1, lossAt: 1e10 }, vary: ["zo", "ereff", "loss"] };
  const result = await fit(loadKit(kitOfArrays(behindConnectors(), { fit: block })));
  expect(result.points.at(-1).zo).not.toBeNull();
  expect(said(result)).toMatch(/rests on γ at .* to 20 GHz and on Zo at .* to 20 GHz\./);
});

test("a model that does not fit is said not to, first", async () => {
  const result = await fitted(SILICON, { line: IDEAL, vary: ["zo", "ereff", "loss"] });
  expect(result.fits).toBe(false);
  expect(said(result)).toMatch(/^The model does not fit, so do not rely on its values/);
});

test("the report opens again, and its scenario is the fitted line", { tags: "thorough" }, async () => {
  const result = await fitted(SILICON, { vary: ["substrate.resistivity"] });
  const folder = folderWith();
  await writeReport(result, folder);
  expect(readResult(folder).parameters).toEqual(result.parameters);
  expect(readdirSync(join(folder, "figures"))).toEqual(
    expect.arrayContaining(["residuals.png", "cross-section.png", "zo-real.png"]),
  );
  const { points } = await run(loadScenario(join(folder, "scenario.yaml"), { set: ["trials=1"] }));
  expectNear(points.at(-1).zo, result.points.at(-1).model.zo, 1e-9);
});

test.each([
  [
    { vary: ["permittivity"] },
    /fit.vary.0 is "permittivity", which is not a number .* Did you mean substrate.permittivity\?/,
  ],
  [{ vary: ["substrate.lossTangent"] }, /starts at 0/],
  [{ vary: ["width", "Width"] }, /listed twice/],
  [{ vary: ["width"], sigma: { width: "1 um" } }, /also has a sigma or a tolerance/],
  [{ vary: ["width"], tolerance: { gap: "1 GHz" } }, /fit.tolerance.gap/],
  [{ vary: ["substrate.height"] }, /Give line.substrate.height a value/],
])("the fit block %j is refused", (block, message) =>
  expect(() => loadKit({ lines: [{ file: "a", length: 1 }], fit: { line: SILICON, ...block } })).toThrow(message),
);

test.skipIf(!hasPublicData)(
  "the measured FR-4 has the permittivity and loss tangent that scikit-rf's model gives it",
  async () => {
    const { parameters } = await fit(loadKit(publicDataInput("fr4-fit.yaml")));
    expectNear(parameters["substrate.permittivity"].value, 4.402, 0.05);
    expectNear(parameters["substrate.lossTangent"].value, 0.0158, 0.002);
  },
);
