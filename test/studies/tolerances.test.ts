import { describe, expect, test } from "vitest";
import { largest } from "../../src/base/lists.js";
import { presenterOf } from "../../src/catalogue/index.js";
import { loadScenario, run, sensitivity } from "../../src/index.js";
import { scale, sub } from "../../src/math/complex.js";
import { C, expectNear, normalDeviations, QUARTZ_LINE } from "../support/numbers.js";
import { said } from "../support/results.js";

const worstOf = async (scenario, set, id = "comparison") =>
  largest((await run(loadScenario(scenario, { set }))).points.map(({ estimators }) => estimators[id].monteCarlo.p95));

const padded = (more) => ({
  frequency: { start: "10 GHz", stop: "110 GHz", points: 21 },
  line: { length: "1 mm", zo: 50, ereff: 6.5, loss: "5 dB/cm", lossAt: "10 GHz" },
  discontinuities: {
    a: {
      ladder: [
        { shuntC: "30 fF", tolerance: "5 %" },
        { seriesL: "10 pH", tolerance: "10 %" },
      ],
    },
  },
  trials: 2000,
  sensitivity: { samples: 4000, target: "5 %" },
  ...more,
});

describe("with a pad of 30 fF and 10 pH", async () => {
  const result = await sensitivity(loadScenario(padded()));

  test("the shares are those of the slopes at the mean pad", () => {
    const shares = Object.values(result.points.at(-1).estimators.conventional.inputs).map(({ share }) => share);
    for (const [at, expected] of [0.32, 0.28, 0.03, 0.37].entries()) expectNear(shares[at], expected, 0.006);
    expect(said(result)).toMatch(/The linear budget holds across the band for the conventional and comparison/);
  });

  test("a slope is the difference of two whole runs", async () => {
    const errorWith = async (capacitance) => {
      const ladder = [{ shuntC: capacitance }, { seriesL: 10e-12 }];
      const { points } = await run(loadScenario(padded({ frequency: [110e9], discontinuities: { a: { ladder } } })));
      return scale(points[0].estimators.comparisonA.zo, 1 / 50);
    };
    const [above, below] = await Promise.all([30.01e-15, 29.99e-15].map(errorWith));
    const { coefficient } = result.points.at(-1).estimators.comparisonA.inputs["a.ladder.0"];
    expectNear(scale(coefficient, 0.02e-15), sub(above, below), 1e-9);
  });

  test("the pad's fixed effect is named as the error, and no input is blamed", () => {
    expect(Object.values(result.tolerances.comparison)).toEqual([null, null, null, null]);
    expect(result.verdicts.comparison.bias.cause).toBe("transitions");
    expect(said(result)).toMatch(
      /No tolerance brings the comparison estimate within 5 %: the fixed effect of the pads/,
    );
    expect(said(result)).not.toMatch(/comes mostly from/);
  });

  test("each remedy does what it says", async () => {
    const [model, pads] = result.verdicts.comparison.remedies;
    expect(model).toMatchObject({ kind: "transition", model: "shunt-series" });
    expect(await worstOf(padded(), ["transition=shunt-series"])).toBeLessThan(1e-12);
    const scaled = (factor) => [
      `discontinuities.a.ladder.0.shuntC=${30e-15 * factor}`,
      `discontinuities.a.ladder.1.seriesL=${10e-12 * factor}`,
    ];
    expectNear(await worstOf(padded(), scaled(pads.factor)), pads.p95, 1e-9);
    const { scale: factor } = result.requirements.comparison;
    expectNear(await worstOf(padded(), scaled(factor)), 0.04995, 0.00005);
  });

  test("under its own model the comparison is exact for any such pad", async () => {
    const exact = await sensitivity(loadScenario(padded({ transition: "shunt-series" })));
    expect(exact.requirements.comparison.outcome).toBe("unlimited");
    expect(said(exact)).toMatch(/The comparison estimate is exact for any pad of this kind/);
    expect(said(result)).not.toMatch(/exact for any pad/);
  });
});

test("a budget is not said to hold where the error is of second order", async () => {
  const result = await sensitivity(
    loadScenario({
      frequency: [6.8e9, 13.6e9],
      line: QUARTZ_LINE,
      discontinuities: normalDeviations(0.01),
      trials: 500,
      sensitivity: { samples: 20_000 },
    }),
  );
  expect(said(result)).toMatch(
    /holds across the band for the comparison estimate:.*conventional estimate's linear budget fails at 13.6 GHz/,
  );
});

test("a prior's tolerance is that of the normal quantile", async () => {
  // Zo = γ/(jωC), so the error is −δC/C to first order, and 95 % of them are within 1.96 sigma.
  const capacitance = Math.sqrt(4) / (C * 50);
  const { tolerances, inputs } = await sensitivity(
    loadScenario({
      frequency: [5e9],
      line: { length: "5 mm", zo: 50, ereff: 4 },
      capacitance: { value: capacitance, sigma: 1e-12 },
      trials: 100_000,
      sensitivity: { samples: 100, target: "0.1 %" },
    }),
  );
  expectNear((1.96 * tolerances.capacitance.capacitance) / capacitance / 0.001, 1, 0.002 + (4 * 0.95) / Math.sqrt(1e5));
  expect(tolerances.comparison.capacitance).toBeNull();
  expect(inputs[0]).toMatchObject({ words: "the assumed capacitance", dimension: "c", measure: "sigma" });
});

test("probe placement is answered in µm, and the conventional error is the pad's", async () => {
  const scenario = {
    frequency: { start: "110 GHz", stop: "325 GHz", points: 12 },
    line: { length: "500 um", zo: 45, ereff: 3.9, loss: "1 dB/mm", lossAt: "200 GHz" },
    discontinuities: { a: { ladder: [{ shuntC: "8 fF" }] } },
    kit: { lengths: ["100 um", "235 um", "365 um", "500 um"], lengthSigma: "2 um" },
    trials: 4000,
    sensitivity: { samples: 500, target: "1 %" },
  };
  const text = said(await sensitivity(loadScenario(scenario)));
  expect(text).toMatch(/^For 1 %, the comparison estimate needs line lengths within 0\.8\d* µm \(sigma\)/);
  expect(text).toMatch(/conventional estimate's 95 % error reaches .* mostly the fixed effect of the pads/);
  expect(text).not.toMatch(/ε/);
});

describe("on a wafer with every source", async () => {
  const quick = ["frequency.points=12", "trials=3000", "sensitivity.samples=500"];
  const sizes = {
    "kit.placement": "3 um",
    "kit.noise": 1e-3,
    "kit.mismatch.zo": "0.15 ohm",
    "kit.mismatch.ereff": 0.01,
    "kit.crosstalk": "0.1 fF",
  };
  const settings = [...quick, ...Object.entries(sizes).map(([path, size]) => `${path}=${size}`)];
  const result = await sensitivity(loadScenario("one-percent", { set: [...settings, "sensitivity.target=2%"] }));

  test.each(Object.keys(sizes))(
    "a run at the tolerance of %s meets the target, and one at 1.2 times it does not",
    async (path) => {
      const tolerance = result.tolerances.comparison[path];
      expect(await worstOf("one-percent", [...settings, `${path}=${tolerance}`])).toBeLessThanOrEqual(0.02);
      expect(await worstOf("one-percent", [...settings, `${path}=${1.2 * tolerance}`])).toBeGreaterThan(0.02);
    },
  );

  test("so does a run with all inputs at the common factor", async () => {
    const all = (factor) => [
      ...settings,
      ...result.inputs.flatMap(({ name, size }) => (name in sizes ? [`${name}=${factor * size}`] : [])),
      `discontinuities.a.ladder.0.tolerance=${0.05 * factor}`,
    ];
    const { size: factor } = result.verdicts.comparison.common;
    expectNear(await worstOf("one-percent", all(factor)), 0.01998, 0.00002);
    expect(said(result)).toMatch(/^As things stand, the comparison estimate meets 2 %/);
  });

  test("the first table has every estimator, and every input in words", () => {
    const [{ header, rows }] = presenterOf(result).tables(result);
    expect(header.slice(2)).toEqual(["Conventional", "Comparison, side A", "Comparison, side B", "Comparison"]);
    expect(rows.map(([name]) => name).join()).toMatch(
      /Pad capacitance on side A.*Probe placement.*Effective permittivity from line to line/,
    );
  });
});

test("crosstalk alone is a bias with a tolerance of its own", async () => {
  const kit = { lengths: [2e-4, 5e-4, 1.3e-3], crosstalk: "2 fF" };
  const result = await sensitivity(
    loadScenario(
      padded({
        frequency: [90e9],
        discontinuities: {},
        kit,
        line: { length: 1e-3, zo: 65, ereff: 5 },
        sensitivity: { target: "0.1 %" },
      }),
    ),
  );
  expect(result.verdicts.comparison.bias.cause).toBe("crosstalk");
  expect(said(result)).toMatch(/comparison estimate needs probe crosstalk within [\d.]+ [af]F\./);
});

test("a kit that is too short is told which line to add", async () => {
  const scenario = padded({ frequency: [1e9, 2e9], discontinuities: {}, kit: { lengths: [0, 5e-4], noise: 1e-3 } });
  const { remedies, p95 } = (await sensitivity(loadScenario(scenario))).verdicts.comparison;
  const added = remedies.find(({ kind }) => kind === "added-line");
  expect(added.p95).toBeLessThan(p95 / 2);
  expectNear(await worstOf(scenario, [`kit.lengths.2=${added.length}`]), added.p95, 1e-12);
});

test("a tolerance is confirmed by other draws than those that found it", async () => {
  const scenario = (sigma, seed) => ({
    frequency: "5 GHz",
    line: QUARTZ_LINE,
    discontinuities: { a: { e11: { distribution: "normal", sigma } }, b: "same" },
    trials: 1000,
    seed,
    sensitivity: { samples: 200, target: "1 %" },
  });
  const { size, confirmedP95 } = (await sensitivity(loadScenario(scenario(0.01, 7)))).verdicts.comparison.inputs[
    "a.e11"
  ];
  const [searched, fresh] = [await worstOf(scenario(size, 7), []), await worstOf(scenario(size, 8), [])];
  expectNear(confirmedP95, fresh, 1e-12);
  // The 95 % point of 1,000 trials scatters by about 2 % of itself.
  expect(Math.abs(confirmedP95 / searched - 1)).toBeGreaterThan(1e-3);
});
