import { describe, expect, test } from "vitest";
import { loadScenario, sensitivity } from "../../src/index.js";
import { at, expectNear, normalDeviations, QUARTZ_LINE, size, z } from "../support/numbers.js";

const study = (more) =>
  sensitivity(
    loadScenario({
      frequency: [3e9, 6.8e9, 13.6e9],
      line: QUARTZ_LINE,
      discontinuities: normalDeviations(0.01),
      ...more,
    }),
  );

describe("on the quartz line", async () => {
  const result = await study({ trials: 100_000 });

  test("six of the eight ε enter the conventional method", () => {
    for (const { estimators } of result.points) {
      const idle = Object.entries(estimators.conventional.inputs).filter(
        ([, { coefficient }]) => size(coefficient) === 0,
      );
      expect(idle.map(([name, { sobolTotal }]) => [name, sobolTotal])).toEqual([
        ["b.e11", 0],
        ["b.e21", 0],
      ]);
    }
  });

  test("to first order the comparison ignores ε12 and ε21", () => {
    const { inputs } = result.points[0].estimators.comparisonA;
    expect(["a.e11", "a.e12", "a.e21", "a.e22"].map((name) => inputs[name].coefficient.re)).toEqual([1, 0, 0, -1]);
    expect(inputs["a.e12"].sobolTotal).toBeLessThan(0.001);
    expectNear(inputs["a.e11"].share, 0.5, 1e-15);
  });

  test("where the error is linear, the Sobol indices are the shares to 0.02", () => {
    for (const { inputs } of Object.values(at(result, 6.8e9).estimators)) {
      for (const { share, sobolFirst, sobolTotal } of Object.values(inputs))
        expect(Math.max(Math.abs(sobolFirst - share), Math.abs(sobolTotal - share))).toBeLessThan(0.02);
    }
  });

  test("at the half-wave point the inputs interact", () => {
    const inputs = Object.values(at(result, 13.6e9).estimators.conventional.inputs);
    expect(inputs.reduce((sum, { sobolFirst }) => sum + sobolFirst, 0)).toBeLessThan(0.6);
  });

  test("the comparison needs the sigma of Rayleigh's closed form", () => {
    // The mean of the sides has sigma in each part, so 95 % of its magnitudes are under sigma·√(2 ln 20).
    // That quantile's relative standard error is 0.73/√trials, and the search stops within 0.2 %.
    const { sigma, confirmedP95 } = result.requirements.comparison;
    expectNear((sigma * Math.sqrt(2 * Math.log(20))) / 0.02, 1, 0.002 + (4 * 0.73) / Math.sqrt(1e5));
    for (const found of [confirmedP95, result.requirements.conventional.confirmedP95])
      expectNear(found / 0.02, 1, 0.002 + (4 * 0.73 * Math.SQRT2) / Math.sqrt(1e5));
    expect(result.requirements.conventional.frequency).toBe(13.6e9);
  });
});

test("tied inputs are one group, whose coefficient is their sum", async () => {
  const result = await study({
    discontinuities: { ...normalDeviations(0.01, { reciprocal: true }), b: "same" },
    trials: 200,
    sensitivity: { samples: 200 },
  });
  expect(result.inputs.map(({ members }) => members)).toEqual([
    ["a.e11", "b.e11"],
    ["a.e12", "a.e21", "b.e12", "b.e21"],
    ["a.e22", "b.e22"],
  ]);
  expect(result.points[0].estimators.comparison.inputs["a.e11"].coefficient).toEqual(z(1));
});

test("a kit's sources are inputs too, and its noise can put a target out of reach", async () => {
  const kit = { lengths: [0, 1e-3, 4e-3], noise: 1e-4, repeatability: 1e-4, lengthSigma: 1e-7 };
  const result = await study({
    frequency: [10e9],
    discontinuities: normalDeviations(1e-4),
    kit,
    capacitance: { value: 6e-11, sigma: 1e-14 },
    trials: 1000,
    sensitivity: { target: 1e-5 },
  });
  for (const { inputs } of Object.values(result.points[0].estimators))
    for (const { share, sobolTotal } of Object.values(inputs)) expectNear(sobolTotal, share, 0.02);
  expect(result.points[0].estimators.comparison.inputs["kit.noise"].share).toBeGreaterThan(0.1);
  expect(result.requirements.comparison.outcome).toBe("unreachable");
});

test("a scenario with nothing random is refused", () =>
  expect(sensitivity(loadScenario("fig1"))).rejects.toThrow(/nothing random/));
