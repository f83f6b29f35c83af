import { describe, expect, test } from "vitest";
import { compile } from "../../src/experiment/compile.js";
import { linearize } from "../../src/experiment/propagate.js";
import { loadScenario, validate } from "../../src/index.js";
import { checkFormulas } from "../../src/studies/validate/verdict.js";
import { at, expectNear, normalDeviations, QUARTZ_LINE, range, relative, z } from "../support/numbers.js";

const scenario = (more) =>
  loadScenario({
    frequency: { start: 0.4e9, stop: 40e9, points: 100 },
    line: QUARTZ_LINE,
    discontinuities: normalDeviations(0.01),
    validate: { mapTrials: 100 },
    ...more,
  });
const verdicts = (more, digits, seeds, id) =>
  range(seeds).map((seed) => {
    const { experiment } = compile(scenario({ ...more, seed }));
    return checkFormulas({ experiment, trials: 10_000, digits }, linearize(experiment), () => {})[0][id].verdict;
  });

describe("on the quartz line", async () => {
  const result = await validate(scenario({ validate: { mapTrials: 40_000 } }));

  test("the corrected formulas leave a remainder of order 2, and the printed one of order 1", () => {
    for (const [id, order] of Object.entries({ conventional: 2, printed: 1, comparisonA: 2, comparisonB: 2 }))
      expectNear(result.formulas[id].order, order, 0.02);
  });

  test("each misprint shows by itself", () => {
    const { rows } = result.terms;
    const wrong = (form) => rows.filter(({ gaps }) => gaps[form] > 1e-6).map(({ input }) => input);
    expect(wrong("corrected")).toEqual([]);
    expect(wrong("termOnly")).toEqual(["a.e21", "b.e12"]);
    expect(wrong("divisorOnly")).toEqual(["a.e11", "a.e12", "a.e21", "a.e22", "b.e12", "b.e22"]);
    expect(relative(rows[0].divisorOnly, z(1.7 * rows[0].numerical.re, 1.7 * rows[0].numerical.im))).toBeLessThan(1e-8);
  });

  test("linearity holds to a far smaller sigma at the half-wave point", () => {
    expect(at(result, 6.8e9).verdicts).toMatchObject({
      conventional: "valid",
      printed: "invalid",
      comparisonA: "valid",
    });
    expect(at(result, 6.8e9).largestSigma.conventional).toBeGreaterThanOrEqual(0.01);
    expect(at(result, 13.6e9).largestSigma.conventional).toBeLessThan(0.002);
    expect(at(result, 6.8e9).largestSigma.printed).toBeNull();
  });
});

test.each([{ sigma: 1e-7 }, { distribution: "ring", radius: 1e-7 }])(
  "an exactly linear model, %o, is called invalid in at most 5 % of runs",
  (e11) => {
    for (const digits of [1, 2, 4]) {
      const found = verdicts({ frequency: [5e9], discontinuities: { a: { e11 } } }, digits, 100, "comparisonA");
      expect(found.filter((verdict) => verdict === "invalid").length).toBeLessThanOrEqual(5);
      if (digits === 4) expect(found).not.toContain("valid");
    }
  },
);

test("the quartz line at 13.6 GHz with sigma 0.01 is always invalid", () => {
  expect(new Set(verdicts({ frequency: [13.6e9] }, 1, 100, "conventional"))).toEqual(new Set(["invalid"]));
});

test("with Zo = Zr the printed formula is right too, and a symmetric transition has no remainder", async () => {
  const { formulas } = await validate(
    scenario({
      line: { ...QUARTZ_LINE, zo: 50 },
      discontinuities: normalDeviations(0.01, { symmetric: true }),
      trials: 200,
    }),
  );
  expectNear(formulas.printed.order, 2, 0.02);
  expect(formulas.comparisonA.order).toBeNull();
});

test("a kit's small noise is linear", async () => {
  const result = await validate(
    scenario({
      frequency: [20e9],
      discontinuities: {},
      kit: { lengths: [0, 1e-3, 2.5e-3], noise: 1e-4 },
      trials: "auto",
    }),
  );
  expect(result.points[0].verdicts).toMatchObject({
    conventional: "valid",
    comparisonA: "valid",
    comparisonB: "valid",
  });
});

test("a scenario with nothing random is refused", () =>
  expect(validate(loadScenario("fig1"))).rejects.toThrow(/fig1.yaml:\d+:1 .*nothing random/));
