import { expect, test } from "vitest";
import { loadScenario, run, sweep } from "../../src/index.js";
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
