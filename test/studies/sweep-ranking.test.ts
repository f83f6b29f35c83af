import { expect, test } from "vitest";
import { loadScenario, sweep } from "../../src/index.js";
import { expectNear, normalDeviations, spaced } from "../support/numbers.js";
import { said } from "../support/results.js";

const swept = (more) =>
  sweep(
    loadScenario({
      line: { length: "5 mm", zo: 50, ereff: 1 },
      discontinuities: normalDeviations(0.001),
      trials: 4000,
      ...more,
    }),
  );

test("the cells that meet a target are those of Rayleigh's closed form", async () => {
  // The comparison's 95 % error is sigma·√(2 ln 20) = 2.45 sigma, which passes 1 % between 0.003 and 0.005.
  const result = await swept({
    frequency: [15e9],
    target: "1 %",
    sweep: { "discontinuities.a.all.sigma": [0.003, 0.001, 0.005, 0.002] },
  });
  expect(result.ranking.comparison).toEqual({
    target: 0.01,
    by: "worst",
    best: 1,
    meeting: [0, 1, 3],
    usable: [1, 1, 0, 1],
  });
  expect(result.ranking.conventional.by).toBe("worst");
  expect(said(result)).toMatch(
    /best cell, 0.001, to .* It meets 1 % across the band for sigma of the deviations on side A of 0.001 to 0.003\./,
  );
});

test("where every cell holds a half-wave point, the usable share decides", async () => {
  const frequency = spaced(0.1e9, 29.9e9, 150);
  const result = await swept({ frequency, target: "1 %", sweep: { "line.length": ["0.1 mm", "2.5 mm", "5 mm"] } });
  const { by, usable, meeting } = result.ranking.conventional;
  expect([by, meeting, usable[0]]).toEqual(["usable", [], 0]);
  // A quarter wave and a half wave at the top of the band lose the same range of phase, and so the same share.
  expectNear(usable[1], usable[2], 0.03);
  expect(usable[1]).toBeGreaterThan(0.5);
  expect(said(result)).toMatch(
    /the best cell is [\d.]+ mm, where \d+ % of the frequencies meet 1 %. Every cell holds a half-wave point/,
  );
});

test("a half-wave point between two frequencies counts, and a cell without one ends that rule", async () => {
  const result = await swept({ frequency: [15e9, 45e9], sweep: { "line.length": ["5 mm", "2.5 mm"] } });
  expect(result.cases.map(({ halfWave }) => halfWave)).toEqual([true, false]);
  expect(said(result)).not.toMatch(/Every cell holds/);
});

test("a target that nothing meets is said to be that", async () => {
  const result = await swept({ frequency: [15e9], target: "0.01 %", sweep: { "line.zo": [40, 50] } });
  expect(said(result)).toMatch(/No cell meets 0.01 % at any frequency/);
});
