import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadScenario, run } from "../../src/index.js";
import { div, sub } from "../../src/math/complex.js";
import { benchScenario, folderWith, reference } from "../support/files.js";
import { chain, scattering, series, shunt, touchstone } from "../support/lab.js";
import { at, C, expectNear, normalDeviations, QUARTZ_LINE, relative, size, spaced, z } from "../support/numbers.js";

const study = (more, options) =>
  run(loadScenario({ frequency: [3e9, 13.6e9, 20e9], line: QUARTZ_LINE, trials: 2000, ...more }), options);

describe("the paper's Fig. 1", async () => {
  const result = await run(loadScenario("fig1"));

  test("the comparison estimate is 85.00425 + 0.85002j Ω everywhere", () => {
    for (const { estimators } of result.points) expectNear(estimators.comparison.zo, z(85.00425, 0.85002), 1e-5);
  });
  test.each([
    [10e9, 20e9, 13.8e9, 0.71],
    [20e9, 35e9, 27.4e9, 0.52],
  ])("the conventional error between %f and %f Hz peaks where it should", (from, to, frequency, peak) => {
    const errors = result.points
      .filter((point) => point.frequency > from && point.frequency < to)
      .map((point) => [relative(point.estimators.conventional.zo, point.zo), point.frequency]);
    const [error, where] = errors.sort((a, b) => b[0] - a[0])[0];
    expect(where).toBe(frequency);
    expectNear(error, peak, 0.005);
  });
  test("the printed formula is 1.7 times the corrected one", () => {
    for (const { estimators } of result.points)
      expectNear(div(estimators.conventional.printed.error, estimators.conventional.linear.error), z(1.7), 1e-12);
  });
  test("the half-wave points are at multiples of c/(2l√ε)", () => {
    expect(result.halfWaveFrequencies).toHaveLength(2);
    for (const [index, frequency] of result.halfWaveFrequencies.entries())
      expectNear(frequency, ((index + 1) * C) / (2 * 7.115e-3 * Math.sqrt(2.39)), 1);
  });
});

test("the Monte Carlo agrees with NumPy's 4,000,000 trials within sampling error", async () => {
  const expected = reference("monte-carlo.json");
  const set = [`frequency=[${expected.map(({ frequency }) => frequency).join(", ")}]`];
  const statistics = ({ rms, p50, p95, interval }) => [rms, p50, p95, ...interval.re, ...interval.im];
  const ofSeed = async (seed) => {
    const { points } = await run(loadScenario(benchScenario("speed-run"), { set: [...set, `seed=${seed}`] }));
    return points.flatMap(({ estimators }) => [
      ...statistics(estimators.conventional.monteCarlo),
      ...statistics(estimators.comparison.monteCarlo),
    ]);
  };
  // The tails are far from normal, so each standard error comes from the spread of twenty further seeds.
  const [found, ...others] = await Promise.all(spaced(1, 21, 21).map(ofSeed));
  for (const [index, truth] of expected
    .flatMap((point) => [...statistics(point.conventional), ...statistics(point.comparison)])
    .entries()) {
    const centre = others.reduce((sum, values) => sum + values[index], 0) / 20;
    const error = Math.sqrt(others.reduce((sum, values) => sum + (values[index] - centre) ** 2, 0) / 19);
    const rounding = 5e-4 * Math.abs(truth);
    expectNear(found[index], truth, 4.5 * error * Math.sqrt(1 + 1 / 20) + rounding);
    expectNear(centre, truth, 4.5 * error * Math.sqrt(2 / 20) + rounding);
  }
});

test.each(["quartz", "noisy-kit"])("%s gives the same bytes on any number of workers", async (name) => {
  const scenario = loadScenario(name, { set: ["trials=1234", "frequency.points=23", "seed=0"] });
  const [one, two, five] = await Promise.all(
    [1, 2, 5].map(async (workers) => JSON.stringify(await run(scenario, { workers }))),
  );
  expect(two).toBe(one);
  expect(five).toBe(one);
  expect(JSON.stringify((await run({ ...scenario, seed: 1 })).points)).not.toBe(JSON.stringify(JSON.parse(one).points));
});

test("one trial has no standard deviation, and gets a warning", async () => {
  const { points, warnings } = await study({ frequency: [3e9], discontinuities: normalDeviations(0.01), trials: 1 });
  expect(points[0].estimators.conventional.monteCarlo.std).toBeNull();
  expect(warnings.join()).toMatch(/too few/);
});

test("adding a random source does not change another's draws", async () => {
  const a = { e11: { sigma: 0.01 } };
  const [before, after] = await Promise.all([
    study({ discontinuities: { a, b: {} } }),
    study({ discontinuities: { a, b: { all: { sigma: 0.02 } } }, capacitance: { value: 6e-11, sigma: 1e-12 } }),
  ]);
  expect(after.points[0].estimators.comparisonA.monteCarlo).toEqual(before.points[0].estimators.comparisonA.monteCarlo);
});

test.each([
  [{ distribution: "normal", sigma: 1e-4 }, 1e-4],
  [{ distribution: "disc", radius: 1e-4 }, 0.5e-4],
  [{ distribution: "ring", radius: 1e-4 }, Math.SQRT1_2 * 1e-4],
])("%o has the standard deviation of its closed form", async (e11, sigma) => {
  const { linear, monteCarlo } = (
    await study({ discontinuities: { a: { e11: { ...e11, mean: "2e-4j" } } }, trials: 40_000 })
  ).points[0].estimators.comparisonA;
  expectNear(linear.std, z(sigma, sigma), 1e-18);
  expectNear(monteCarlo.std, z(sigma, sigma), (4 * sigma) / Math.sqrt(40_000));
  expectNear(monteCarlo.mean, z(0, 2e-4), (5 * sigma) / Math.sqrt(40_000));
});

describe("ties", () => {
  test("symmetric transitions of any size give the comparison no error", async () => {
    for (const { estimators } of (await study({ discontinuities: normalDeviations(0.3, { symmetric: true }) }))
      .points) {
      expect(estimators.comparison.monteCarlo.rms).toBeLessThan(1e-14);
      expect(estimators.conventional.monteCarlo.rms).toBeGreaterThan(0.1);
    }
  });
  test("b: same takes the very same draw, so the mean of the sides gains nothing", async () => {
    const { estimators } = (await study({ discontinuities: { ...normalDeviations(0.01), b: "same" } })).points[0];
    expect(estimators.comparisonB.monteCarlo).toEqual(estimators.comparisonA.monteCarlo);
    expectNear(estimators.comparison.linear.std.re, 0.01 * Math.SQRT2, 1e-15);
  });
  test("reciprocal makes e12 and e21 one source", async () => {
    expect((await study({ discontinuities: normalDeviations(0.01, { reciprocal: true }) })).sources).toEqual([
      "a.e11",
      "a.e12",
      "a.e22",
      "b.e11",
      "b.e12",
      "b.e22",
    ]);
  });
});

describe.each([
  ["perfect", {}],
  ["fixed", { a: { e11: "0.01j" } }],
  ["random", normalDeviations(0.01)],
])("a lossless line at exactly half a wavelength, with %s transitions", (kind, discontinuities) => {
  test("is flagged, and has no NaN", async () => {
    const result = await study({
      frequency: [5e9, 10e9],
      line: { length: C / 4e10, zo: 85, ereff: 4 },
      discontinuities,
    });
    const [quarter, half] = result.points;
    expect(quarter.flags).toEqual([]);
    expect(half.flags).toEqual(expect.arrayContaining(["half-wave", "singular"]));
    expect(half.estimators.conventional.linear).toEqual({ error: null, std: null });
    expect(half.estimators.conventional.monteCarlo.failed).toBe(kind === "perfect" ? 2000 : 0);
    expect(result.warnings.join()).toMatch(/10 GHz/);
    expect(
      JSON.stringify(result, (_, value) =>
        typeof value === "number" && !Number.isFinite(value) ? "not finite" : value,
      ),
    ).not.toContain("not finite");
  });
});

test("the band in ohms of a complex Zo is that of the estimates themselves", async () => {
  // An error in C moves the estimate along itself, so its real part moves by the same fraction.

  for (const trials of [20_000, 30_000]) {
    const result = await study({
      line: { ...QUARTZ_LINE, zo: "60-30j" },
      capacitance: { value: 1e-10, sigma: 1e-13 },
      trials,
    });
    const { zo, zoInterval } = result.points[0].estimators.capacitance;
    const half = 1.96e-3 * zo.re;
    expectNear(zoInterval.re[1] - zo.re, half, (4 * 2.67e-3 * zo.re) / Math.sqrt(20_000) + 2e-3 * half);
  }
});

test("trials: auto runs until the statistics are stable, and says when it cannot", async () => {
  const [coarse, fine, hopeless] = await Promise.all(
    [1, 2, 4].map((digits) =>
      study({ frequency: [6.8e9], discontinuities: normalDeviations(0.006), trials: "auto", digits }),
    ),
  );
  // To two digits u = 0.0060 has the tolerance 5e-5, which an end's error of 2.67·u/√N reaches only past 10⁵ trials.
  expect(coarse.trials).toBeLessThanOrEqual(60_000);
  expect(fine.trials).toBeGreaterThan(100_000);
  expect([coarse.warnings, hopeless.trials]).toEqual([[], 1_000_000]);
  expect(hopeless.warnings.join()).toMatch(/ceiling/);
  expect(coarse.points).toEqual((await run({ ...coarse.scenario, trials: coarse.trials })).points);
});

describe("physical transitions", () => {
  const pad = (f) => scattering(chain(shunt(z(0, 2 * Math.PI * f * 15e-15)), series(z(0.5, 2 * Math.PI * f * 20e-12))));
  const ladder = [{ shuntC: "15 fF" }, { seriesL: "20 pH" }, { seriesR: 0.5 }];

  test("a ladder, a file in another reference and the same ε written out agree", async () => {
    const rows = [3e9, 13.6e9, 20e9].map((f) => ({
      f,
      s: scattering(chain(shunt(z(0, 2 * Math.PI * f * 15e-15)), series(z(0.5, 2 * Math.PI * f * 20e-12))), z(75)),
    }));
    const file = join(folderWith({ "pad.s2p": touchstone(rows, "# Hz S RI R 75") }), "pad.s2p");
    const { s11, s21, s22 } = pad(20e9);
    const written = { e11: s11, e12: sub(s21, z(1)), e21: sub(s21, z(1)), e22: s22 };
    const [expected, ...others] = await Promise.all(
      [written, { ladder }, { file }].map(async (a) => at(await study({ discontinuities: { a } }), 20e9).estimators),
    );
    for (const found of others)
      for (const id of ["conventional", "comparison"]) expectNear(found[id].zo, expected[id].zo, 1e-10);
  });

  test("a tolerance is uniform, and propagates", async () => {
    // A small shunt C has ε11 = ε22 = ε21 = −jωCZr/2. On a matched quarter-wave line, (6) makes that an error of ε11A − ε22B.
    const result = await study({
      frequency: [10e9],
      line: { length: C / 8e10, zo: 50, ereff: 4 },
      discontinuities: { a: { ladder: [{ shuntC: "0.1 fF", tolerance: "30 %" }] }, b: {} },
      trials: 40_000,
    });
    const { linear, monteCarlo } = result.points[0].estimators.conventional;
    const limit = Math.PI * 10e9 * 0.03e-15 * 50;
    expectNear(linear.std.im, limit / Math.sqrt(3), 1e-3 * limit);
    expectNear(monteCarlo.interval.im[1] - monteCarlo.interval.im[0], 1.9 * limit, 0.01 * limit);
  });
});

describe("with a kit", () => {
  const lengths = [200e-6, 900e-6, 2500e-6];

  test("the scatter is that of the reference, within 4 %", async () => {
    const expected = reference("kit-noise.json");
    const { points } = await run(
      loadScenario(benchScenario("speed-kit"), {
        set: [`frequency=[${expected.map(({ frequency }) => frequency).join(", ")}]`],
      }),
    );
    for (const [index, { gammaError, estimators }] of points.entries()) {
      expectNear(gammaError.rms / expected[index].gammaRms, 1, 0.04);
      for (const id of ["conventional", "comparison"]) {
        expectNear(estimators[id].monteCarlo.rms / expected[index][`${id}Rms`], 1, 0.04);
        expectNear(size(estimators[id].linear.std) / expected[index][`${id}Rms`], 1, 0.04);
      }
    }
  });

  test.each(["symmetric", "shunt-series", "series-shunt"])(
    "with every kit source at zero, the %s results are those without a kit",
    async (transition) => {
      const common = {
        discontinuities: normalDeviations(0.02),
        transition,
        resistor: { inductance: "9 pH", inductanceSigma: "1 pH" },
        capacitance: "60 pF/m",
      };
      const [bare, calibrated] = await Promise.all([
        study(common),
        study({ ...common, kit: { lengths, reflect: "open" } }),
      ]);
      const numbers = (value) =>
        typeof value === "object" && value
          ? Object.entries(value).flatMap(([key, child]) => (key === "correlation" ? [] : numbers(child)))
          : [value];
      const found = numbers(calibrated.points.map(({ estimators }) => estimators));
      for (const [index, expected] of numbers(bare.points.map(({ estimators }) => estimators)).entries())
        expectNear(found[index], expected, 1e-9);
    },
  );

  test("length errors give γ the scatter of a straight-line fit, and R, L, G and C follow", async () => {
    const result = await study({
      frequency: [20e9],
      line: { length: 1e-3, zo: 50, ereff: 4 },
      kit: { lengths: [0, 1e-3, 2e-3], lengthSigma: "1 um" },
      trials: 40_000,
    });
    const { gammaError, rlgcError } = result.points[0];
    const expected = 1e-6 / Math.sqrt(2e-6);
    for (const found of [gammaError.rms, rlgcError.l.relative.rms, rlgcError.c.relative.rms])
      expectNear(found / expected, 1, 4 / Math.sqrt(80_000));
    expect(rlgcError.r.relative).toBeNull();
  });

  test.each(["repeatability", "lengthSigma", "reflectAsymmetry"])(
    "linear propagation of a small %s matches its Monte Carlo",
    async (source) => {
      const result = await study({
        discontinuities: { a: { all: "0.02j" } },
        kit: { lengths, [source]: source === "lengthSigma" ? 1e-7 : 1e-4 },
        trials: 20_000,
      });
      for (const { estimators } of result.points)
        expectNear(
          size(estimators.comparisonA.monteCarlo.std) / size(estimators.comparisonA.linear.std),
          1,
          4 / Math.sqrt(40_000),
        );
    },
  );

  test("a calibration that fails is counted", async () => {
    const result = await study({
      frequency: [10e9],
      line: { length: 1e-3, zo: 85, ereff: 4 },
      kit: { lengths: [0, C / 4e10] },
    });
    expect(result.points[0].estimators.comparison.monteCarlo.failed).toBe(2000);
    expect(result.warnings.join()).toMatch(/2,000 of 2,000 trials/);
  });
});

test.each([
  [
    "a dispersive microstrip",
    { model: "microstrip", width: 1.1e-3, substrate: { height: 508e-6, permittivity: 3.66 } },
    "linear",
  ],
  ["a resistive line", { model: "rlgc", r: 2e5, l: 4e-7, c: 1.6e-10 }, "linear"],
  ["a logarithmic sweep", { zo: 50, ereff: 3 }, "log"],
])("the advice on how many points would do ends the warning on %s, and is not wasteful", async (_, line, spacing) => {
  const warningsAt = async (points) => {
    const frequency = { start: 1e9, stop: 40e9, points, spacing };
    return (await run(loadScenario({ frequency, line: { ...line, length: 0.05 }, trials: 1 }))).warnings.join();
  };
  const enough = Number(/About (\d+) \w+ spaced points would do/.exec(await warningsAt(100))[1]);
  expect(await warningsAt(enough)).not.toMatch(/too sparse/);
  expect(await warningsAt(Math.floor(0.95 * enough))).toMatch(/too sparse/);
});
