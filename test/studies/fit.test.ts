import { readdirSync } from "node:fs";
import { join } from "node:path";
import { mean } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { fit, loadKit, loadScenario, readResult, run, synth, writeReport } from "../../src/index.js";
import { estimateTask } from "../../src/studies/fit/estimate.js";
import { folderWith, hasShared, shared } from "../support/files.js";
import { expectNear, range, spaced, z } from "../support/numbers.js";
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

test("on silicon it finds three materials from a third off, and its intervals hold them", async () => {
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
  const points = (count, half) =>
    spaced(1e9, 10e9, count).map((frequency) => ({
      frequency,
      gamma: null,
      zo: { value: z(50), interval: { re: [50 - half, 50 + half], im: [-half, half] } },
    }));
  const estimated = (block, measured) =>
    estimateTask.run(
      { spec: loadKit({ lines: [{ file: "a", length: 1 }], fit: block }).fit, points: measured },
      () => {},
    );

  test.each([2, 200])("does not shrink with %i points that share one error", (count) => {
    const { zo } = estimated({ line: { zo: 40, ereff: 4 }, vary: ["zo"] }, points(count, 0.5)).parameters;
    expectNear(zo.value - zo.interval[0], 0.5, 1e-3);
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
  expect(said(both)).toMatch(/cannot tell the roughness from the substrate loss tangent/);
  const apart = await fitted(BOARD, { vary: ["substrate.permittivity", "substrate.lossTangent"] }, band);
  expect(said(apart)).toMatch(/^The substrate permittivity is 3\.6\d+ ± .* at 95 %\.\nThe model typically follows/);
});

test("a model that does not fit is said not to, first", async () => {
  const result = await fitted(SILICON, { line: IDEAL, vary: ["zo", "ereff", "loss"] });
  expect(result.fits).toBe(false);
  expect(said(result)).toMatch(/^The model does not fit, so do not rely on its values/);
});

test("the report opens again, and its scenario is the fitted line", async () => {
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

test.skipIf(!hasShared)(
  "the measured FR-4 has the permittivity and loss tangent that scikit-rf's model gives it",
  async () => {
    const { parameters } = await fit(loadKit(shared("scenarios", "fr4-fit.yaml")));
    expectNear(parameters["substrate.permittivity"].value, 4.402, 0.05);
    expectNear(parameters["substrate.lossTangent"].value, 0.0158, 0.002);
  },
);
