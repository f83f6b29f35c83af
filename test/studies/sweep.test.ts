import { describe, expect, test } from "vitest";
import { loadScenario, run, sweep } from "../../src/index.js";
import { curveTask } from "../../src/studies/sweep/curve.js";
import { planSweep } from "../../src/studies/sweep/plan.js";
import { mergeSweep } from "../../src/studies/sweep/sweep.js";
import { expectNear, normalDeviations, QUARTZ_LINE, worst } from "../support/numbers.js";

const scenario = (more) =>
  loadScenario({
    frequency: [3e9, 6.8e9],
    line: QUARTZ_LINE,
    discontinuities: normalDeviations(0.01),
    trials: 1000,
    ...more,
  });

test("each cell is the run of its own values, with the same draws", async () => {
  const { cases } = await sweep(
    scenario({ sweep: { "line.zo": ["30 ohm", 85], "line.length": { start: "1 mm", stop: "3 mm", points: 3 } } }),
  );
  expect(cases.map(({ values }) => Object.values(values))).toEqual([
    [30, 0.001],
    [30, 0.002],
    [30, 0.003],
    [85, 0.001],
    [85, 0.002],
    [85, 0.003],
  ]);
  const { points } = await run(scenario({ line: { ...QUARTZ_LINE, zo: 85, length: 0.002 } }));
  expect(cases[4].estimators.conventional.worstP95).toBe(
    worst(points.map(({ estimators }) => estimators.conventional.monteCarlo.p95)),
  );
  expect(new Set(cases.map(({ estimators }) => estimators.comparison.worstP95)).size).toBe(1);
});

test("a small sigma scales the error exactly, since the draws are the same", async () => {
  const { cases } = await sweep(scenario({ sweep: { "discontinuities.a.all.sigma": [0, 1e-6, 3e-6] } }));
  expect(cases[0].estimators.comparison.worstP95).toBe(0);
  expectNear(cases[2].estimators.comparison.worstP95 / cases[1].estimators.comparison.worstP95, 3, 1e-4);
});

test("the conventional error is least where Zo = Zr", async () => {
  const { cases } = await sweep(loadScenario("sweep-impedance", { set: ["frequency.points=5"] }));
  expect(
    cases.toSorted((a, b) => a.estimators.conventional.worstP95 - b.estimators.conventional.worstP95)[0].values[
      "line.zo"
    ],
  ).toBe(50);
});

test("frequency itself can be swept", async () => {
  const { cases } = await sweep(scenario({ sweep: { frequency: ["1 GHz", "2 GHz"] } }));
  expect(cases.map(({ points }) => points.map(({ frequency }) => frequency))).toEqual([[1e9], [2e9]]);
});

test.each([
  [{ sweep: { "line.lenght": [1e-3] } }, /line.lenght is not a known key. Did you mean line.length\?/],
  [{ sweep: { "line.length": ["1 mm", "-1 mm"] } }, /line.length is "-0.001", but must be above 0/],
  [{ sweep: { "line.length": ["1 GHz"] } }, /unit "GHz"/],
  [{ sweep: { transition: [1] } }, /not a number/],
  [{ sweep: { "line.zo": [50] }, discontinuities: {} }, /nothing random/],
  [
    { sweep: { "line.zo": { start: 1, stop: 2, points: 200 }, "line.ereff": { start: 1, stop: 2, points: 200 } } },
    /40,000 cells, over the limit/,
  ],
  [{ sweep: { "line.zo": { start: 1, stop: 2, points: 10_000 } }, trials: 1e8 }, /over the limit of 1e12/],
  [{}, /sweep is missing/],
])("%j is refused before any work", async (more, message) => {
  const progress = [];
  await expect(sweep(scenario(more), { onProgress: (step) => progress.push(step) })).rejects.toThrow(message);
  expect(progress).toEqual([]);
});

describe("a cell at the scenario's own value equals run", () => {
  const padded = {
    frequency: { start: 10e9, stop: 110e9, points: 11 },
    line: { length: 1e-3, zo: 50, ereff: 6.5 },
    discontinuities: {
      a: { all: { sigma: 0.001, mean: "0.002j" }, ladder: [{ shuntC: "20 fF" }, { seriesL: "10 pH" }] },
    },
    capacitance: { value: "170 pF/m", sigma: "8 pF/m" },
  };
  const worstOf = ({ points }, id) => worst(points.map(({ estimators }) => estimators[id].monteCarlo.p95));

  test.each([
    ["discontinuities.b.all.sigma", 0.001, "comparisonB"],
    ["discontinuities.b.ladder.1.seriesL", 10e-12, "comparisonB"],
    ["discontinuities.a.e11.sigma", 0.001, "comparisonA"],
    ["capacitance", 170e-12, "capacitance"],
  ])("for %s", async (path, value, id) => {
    const own = scenario({ ...padded, sweep: { [path]: [value] } });
    expect((await sweep(own)).cases[0].estimators[id].worstP95).toBe(worstOf(await run(own), id));
  });

  test("whichever of two paths comes first", async () => {
    const paths = [
      ["discontinuities.b.all.sigma", [0.001]],
      ["discontinuities.a.ladder.0.shuntC", [5e-15]],
    ];
    const expected = await run(loadScenario(scenario(padded), { set: ["discontinuities.a.ladder.0.shuntC=5fF"] }));
    for (const order of [paths, paths.toReversed()]) {
      const { cases } = await sweep(scenario({ ...padded, sweep: Object.fromEntries(order) }));
      expect(cases[0].estimators.comparisonB.worstP95).toBe(worstOf(expected, "comparisonB"));
    }
  });
});

test("trials: auto takes the count of the cell that needs the most, wherever it stands", async () => {
  // To two digits, u = 0.0090 has a tolerance of a 180th of itself and u = 0.011 a 22nd.
  const common = { frequency: [6.8e9], line: { ...QUARTZ_LINE, zo: 50 }, trials: "auto", digits: 2 };
  const withSigma = (sigma) => ({ ...common, discontinuities: { a: { e11: { sigma } }, b: {} } });
  const [hard, easy] = await Promise.all([0.009, 0.024].map((sigma) => run(scenario(withSigma(sigma)))));
  expect(hard.trials).toBeGreaterThan(2 * easy.trials);
  const { cases } = await sweep(
    scenario({ ...withSigma(0.01), sweep: { "discontinuities.a.e11.sigma": [0.024, 0.024, 0.009] } }),
  );
  expect(cases.map(({ trials }) => trials)).toEqual([hard.trials, hard.trials, hard.trials]);
});

test("units merge to the same result in whatever order and place they ran", async () => {
  const own = scenario({ sweep: { "line.zo": [30, 85] } });
  const plan = await planSweep(own, { workers: 2 });
  const curves = plan.units.toReversed().map((unit) => curveTask.run(JSON.parse(JSON.stringify(unit)), () => {}));
  expect(JSON.stringify(mergeSweep(plan, curves.toReversed()))).toBe(JSON.stringify(await sweep(own)));
});
