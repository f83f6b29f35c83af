/** Each part of the interval, each doubt and each claim about them, on kits made for it. */

import { join } from "node:path";
import { median } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { withInterval } from "../../src/base/uncertain-text.js";
import { presenterOf } from "../../src/catalogue/index.js";
import { loadScenario, run } from "../../src/index.js";
import { add, polar, scale } from "../../src/math/complex.js";
import { folderWith } from "../support/files.js";
import {
  behindConnectors,
  CAUSAL_LINE,
  chain,
  extractKit,
  gammaOf,
  holds,
  lineAbcd,
  measureKit,
  series,
  shunt,
  symmetricPad,
} from "../support/lab.js";
import { at, C, expectNear, randomNumbers, range, relative, size, spaced, worst, z } from "../support/numbers.js";
import { exportsOf } from "../support/results.js";

const said = (result) =>
  [...presenterOf(result).findings(result), ...presenterOf(result).notes(result), ...result.warnings].join("\n");
const half = ([low, high]) => (high - low) / 2;
const jw = (f, value) => z(0, 2 * Math.PI * f * value);
const NO_PAD = symmetricPad(0, 0);
const INTERVALS = { trials: 400 };

describe("the budget", () => {
  test("lets the comparison's interval reach over its known bias, and its parts add up to that interval", {
    tags: "thorough",
  }, async () => {
    // Behind a shunt Y and a series Z, shunt-series gives Zo, and symmetric gives Zo/(1 + YZ).
    const lab = measureKit({ zo: () => z(50), padA: (f) => chain(shunt(jw(f, 10e-15)), series(jw(f, 8e-12))) });
    for (const transition of ["symmetric", "shunt-series"]) {
      const { frequency, budget, estimators } = (
        await extractKit(lab, { ...INTERVALS, transition, referenceSigma: 0.1 })
      ).points.at(-1);
      const { zo, interval } = estimators.comparison;
      const biasOfSymmetric = 50 / (1 - (2 * Math.PI * frequency) ** 2 * 10e-15 * 8e-12) - 50;
      expectNear(zo.re - 50, transition === "symmetric" ? biasOfSymmetric : 0, 1e-6);
      expect(half(interval.re)).toBeGreaterThan(Math.abs(zo.re - 50));
      // The two one-sided models lie that bias to either side of the symmetric one, and no pad is further off.
      expect(budget.transition.re).toBeLessThan(2 * biasOfSymmetric);
      expectNear(Math.hypot(...Object.values(budget).map(({ re }) => re)), half(interval.re), 1e-12);
    }
  });

  test("carries referenceSigma into Zo, L and C, and not into γ", { tags: "thorough" }, async () => {
    const lab = measureKit({ ...CAUSAL_LINE, padA: NO_PAD, noise: 1e-5 });
    const { zo, estimators, zoBudget, gammaBudget, budget, rlgc, rlgcInterval } = (
      await extractKit(lab, { ...INTERVALS, referenceSigma: "0.5 ohm" })
    ).points[50];
    expectNear(budget.reference.re / estimators.comparison.zo.re, 1.96 * 0.01, 1e-5);
    // The priors on R and L take a little of it.
    expectNear(zoBudget.reference.re / zo.re, 0.01, 1e-4);
    for (const key of ["l", "c"]) expectNear(half(rlgcInterval[key]) / rlgc[key], 1.96 * 0.01, 2e-4);
    expect(gammaBudget.reference).toBeUndefined();
  });

  test("takes the first calibration from the gap between the sides, and at least −70 dB", async () => {
    // An ideal transformer of ratio n on side B is a step Γ = (n² − 1)/(n² + 1). Both reflections between the boxes then
    // have the variance Γ², and ln Zo gets twice that, half of it in its real part.
    const sidesWith = async (n) => {
      const lab = measureKit({
        frequencies: [30e9],
        zo: () => z(50),
        padA: NO_PAD,
        padB: () => [z(n), z(0), z(0), z(1 / n)],
      });
      return (await extractKit(lab, INTERVALS)).points[0].budget.sides.re / (1.96 * 50);
    };
    expectNear((await sidesWith(1.005)) / 0.005, 1, 0.01);
    expectNear((await sidesWith(1)) / 3e-4, 1, 1e-3);
  });

  test("does not take pads that differ by design for a poor first calibration", async () => {
    const lab = measureKit({
      ...CAUSAL_LINE,
      padA: symmetricPad(5e-15, 0),
      padB: symmetricPad(25e-15, 0),
      noise: 1e-4,
    });
    // The boxes differ by a reflection of 0.2 at the top of the band.
    expect((await extractKit(lab, INTERVALS)).points.at(-1).budget.sides.re).toBeLessThan(0.01 * 55);
  });

  test("with noise alone is that noise's own closed form", async () => {
    // On matched lines the mean of the sides has the sigma Zo·σ·D/√2, with D² = 2N/(N² − |Σe^(2jβl)|²).
    const lab = measureKit({
      frequencies: spaced(10e9, 60e9, 200),
      zo: () => z(50),
      gamma: gammaOf(5),
      padA: NO_PAD,
      noise: 1e-3,
    });
    const ratios = (await extractKit(lab, INTERVALS)).points.map(({ frequency, budget }) => {
      const overlap = size(lab.lengths.map((length) => polar(1, 2 * lab.gamma(frequency).im * length)).reduce(add));
      return (
        Math.hypot(budget.noise.re, budget.scatter.re) /
        ((1.96 * 50 * 1e-3 * Math.sqrt(12 / (36 - overlap ** 2))) / Math.SQRT2)
      );
    });
    // The noise is found from 34 degrees of freedom at each point. What the contacts might still be adds under a tenth.
    expect(median(ratios)).toBeGreaterThan(1 - 4 / Math.sqrt(2 * 34 * 200));
    expect(median(ratios)).toBeLessThan(1.1);
  });
});

describe("behind connectors", () => {
  test("the comparison stays untrusted where the models meet again, and Zo is quoted and exported throughout", async () => {
    const result = await extractKit(behindConnectors(), INTERVALS);
    const trusted = result.points.filter(({ estimators }) => estimators.comparison.trusted);
    expect(trusted.at(-1).frequency).toBeLessThan(2e9);
    const again = result.points.filter(({ frequency, budget }) => frequency > 10e9 && size(budget.transition) < 4.8);
    expect(again.length).toBeGreaterThan(0);
    for (const { leading, estimators } of result.points) expect(holds(estimators[leading].interval, z(48))).toBe(true);

    const files = exportsOf(result);
    expect(
      files["rlgc.csv"]
        .trim()
        .split("\n")
        .slice(1)
        .map((row) => row.split(",").map(Number).filter(Number.isFinite).length),
    ).toEqual(range(200).map(() => 5));
    // Its error boxes are left out where the kit is too weak to give them.
    const strong = result.points.filter(({ flags }) => !flags.includes("weak-kit")).map(({ frequency }) => frequency);
    expect(loadScenario(join(folderWith(files), "scenario.yaml")).frequency).toEqual(expect.arrayContaining(strong));
    expect(presenterOf(result).findings(result).slice(0, 2).join("\n")).toMatch(
      /^At [\d.]+ GHz, Re Zo is 4[78]\.\d+ ± [\d.]+ Ω.*\nZo and γ are trusted at every frequency, 100 MHz to 20 GHz/,
    );
    expect(said(result)).toMatch(
      /comparison estimate by itself is not trusted at 1\.\d to 20 GHz, since the transitions/,
    );
  });

  test("the interval holds a Zo that dispersion raises through L, where the comparison cannot see it", async () => {
    // C is constant, so Zo rises as √ε_eff does: by 3 % at the top of the band.
    const rise = (f) => 1 + 0.03 * (f / 20e9) ** 2;
    const plain = gammaOf(3.3, 1.1);
    const gamma = (f) => z(plain(f).re, plain(f).im * rise(f));
    const { points } = await extractKit(behindConnectors({ gamma, zo: (f) => z(48 * rise(f)) }), INTERVALS);
    const top = points.filter(({ frequency, estimators }) => frequency > 15e9 && estimators.broadband.trusted);
    expect(top.length).toBeGreaterThan(40);
    for (const { frequency, estimators } of top)
      expect(estimators.broadband.interval.re[1]).toBeGreaterThan(48 * rise(frequency));
  });

  test("a band in which the connectors are half a wavelength long is not fooled", async () => {
    const { points } = await extractKit(behindConnectors({ frequencies: spaced(13.5e9, 15.5e9, 41) }), {
      ...INTERVALS,
      ereff: 3.3,
    });
    expect(
      points.filter(({ estimators }) => estimators.comparison.trusted && !holds(estimators.comparison.interval, z(48))),
    ).toEqual([]);
    expect(points.filter(({ zoTrusted, zoInterval }) => zoTrusted && !holds(zoInterval, z(48)))).toEqual([]);
  });
});

test.each([
  ["shunt-series", (f) => chain(shunt(jw(f, 25e-15)), series(jw(f, 15e-12)))],
  ["series-shunt", (f) => chain(series(jw(f, 15e-12)), shunt(jw(f, 25e-15)))],
  ["symmetric", symmetricPad(25e-15, 15e-12)],
])("the advice names %s for a pad of that kind", async (model, padA) => {
  expect(
    (await extractKit(measureKit({ zo: () => z(55), padA, noise: 2e-4 }), INTERVALS)).transitionAdvice,
  ).toMatchObject({
    flattest: model,
    verdict: "fits",
  });
});

test("no model is said to fit a pad that lies between two, and none is discussed where they agree", async () => {
  const padA = (f) => chain(shunt(jw(f, 19e-15)), series(jw(f, 15e-12)), shunt(jw(f, 6e-15)));
  const between = await extractKit(measureKit({ zo: () => z(55), gamma: gammaOf(5, 1), padA, noise: 2e-4 }), INTERVALS);
  expect(said(between)).toMatch(/None of the transition models suits this pad/);
  const plain = await extractKit(
    measureKit({ zo: () => z(55), padA: symmetricPad(10e-15, 0), noise: 2e-4 }),
    INTERVALS,
  );
  expect(plain.transitionAdvice).toBeNull();
  expect(said(plain)).toMatch(/trusted at every frequency/);
});

test("without a reflect, Zo is exact behind equal transitions, far above DC too", async () => {
  const lab = measureKit({ frequencies: spaced(140e9, 220e9, 81), padA: (f) => lineAbcd(z(50), jw(f, 4e-12)) });
  const result = await extractKit(lab, { reflect: undefined });
  expect(worst(result.points.map(({ estimators }) => relative(estimators.comparison.zo, lab.zo())))).toBeLessThan(1e-8);
});

test("what is outside the intervals is named until its key is given", async () => {
  const two = measureKit({ lengths: [2e-4, 1e-3], noise: 1e-4 });
  expect(said(await extractKit(two, INTERVALS))).toMatch(/Outside the intervals.*\(referenceSigma\).*\(asymmetry\)/);
  expect(
    said(
      await extractKit(two, { ...INTERVALS, referenceSigma: 0.1, referenceInductanceSigma: 1e-12, asymmetry: 1e-3 }),
    ),
  ).not.toMatch(/Outside the intervals/);
});

test("band cuts the sweep, and is refused if it leaves nothing", async () => {
  const { points } = await extractKit(measureKit(), { band: { start: "10 GHz", stop: "20 GHz" } });
  expect([points[0].frequency, points.at(-1).frequency]).toEqual([10e9, 20e9]);
  await expect(extractKit(measureKit(), { band: { start: "70 GHz" } })).rejects.toThrow(
    /kit.json:\d+:\d+ +band holds none .* 1 to 60 GHz/,
  );
});

test("a line drops out where it falls under 30 times the noise", async () => {
  const lab = measureKit({
    lengths: [0, 1e-3, 2.3e-3, 20e-3],
    zo: () => z(50),
    gamma: gammaOf(5, 150),
    padA: NO_PAD,
    noise: 1e-3,
  });
  for (const { frequency, lines, gammaTrusted } of (await extractKit(lab)).points) {
    const margin = Math.exp(-20e-3 * lab.gamma(frequency).re) / 1e-3;
    // Its noise is known to 15 %, and this is three times that.
    if (Math.abs(Math.log(margin / 30)) > 0.45) expect(lines[3].used).toBe(margin > 30);
    expect(gammaTrusted).toBe(true);
  }
});

describe("a hollow guide", () => {
  const beta = (f) => ((2 * Math.PI) / C) * Math.sqrt(f ** 2 - 6.557e9 ** 2);
  const guide = (lengths) =>
    measureKit({
      frequencies: spaced(8.2e9, 12.4e9, 43),
      lengths,
      zo: (f) => z((50 * 2 * Math.PI * f) / C / beta(f)),
      gamma: (f) => z(0.02, beta(f)),
      padA: NO_PAD,
      noise: 1e-4,
    });

  test("leaves the wraps of one length difference in doubt, until a guess chooses", async () => {
    const lab = guide([0, 0.1]);
    expect((await extractKit(lab)).points.filter(({ gammaTrusted }) => gammaTrusted)).toEqual([]);
    const { points } = await extractKit(lab, { ereff: 0.5 });
    expect(worst(points.map(({ frequency, gamma }) => relative(gamma, lab.gamma(frequency))))).toBeLessThan(1e-3);
  });

  test("is not taken for a quasi-TEM line", async () => {
    const { points } = await extractKit(guide([0, 9e-3]), { ereff: 0.5 });
    expect(
      points.every(
        ({ estimators }) => estimators.comparison.trusted && estimators.broadband.reason === "not-quasi-tem",
      ),
    ).toBe(true);
  });
});

test.each([[[0, 10e-3]], [[0, 10e-3, 20e-3]]])(
  "dispersion that fakes a wrap leaves the lengths %j in doubt",
  { tags: "thorough" },
  async (lengths) => {
    // With β ∝ f^1.05 and 20 wraps at the start, the group delay points to one wrap more.
    const gamma = (f) => z(5, (2 * Math.PI * 20 * (f / 200e9) ** 1.05) / 10e-3);
    const lab = measureKit({ frequencies: spaced(200e9, 220e9, 101), lengths, gamma, padA: NO_PAD });
    const blind = await extractKit(lab);
    expect(new Set(blind.points.map(({ gammaReason }) => gammaReason))).toEqual(new Set(["wraps"]));
    expect(said(blind)).toMatch(/Give a rough guess/);
    for (const kit of [{ ereff: 9 }, { ereff: 9, trustEreff: true }]) {
      const { points } = await extractKit(lab, kit);
      expect(worst(points.map((point) => relative(point.gamma, gamma(point.frequency))))).toBeLessThan(1e-9);
    }
  },
);

test("on random dispersive pairs of lines, a trusted γ never has a wrong wrap", { tags: "thorough" }, async () => {
  const { uniform } = randomNumbers(7);
  let trusted = 0;
  for (const seed of range(80)) {
    const [start, ereff, rise, power] = [
      10 ** (9.5 + 1.5 * uniform()),
      2 + 7 * uniform(),
      0.1 * uniform(),
      1 + uniform(),
    ];
    const [stop, step] = [start * (1.3 + 2 * uniform()), (C / start) * 10 ** (1.5 * uniform() - 0.7)];
    const gamma = (f) => gammaOf(ereff * (1 + rise * (f / stop) ** power), 0.3 / step / Math.sqrt(stop / 1e10))(f);
    const lab = measureKit({
      frequencies: spaced(start, stop, 11 + 20 * (seed % 4)),
      lengths: [0, step],
      gamma,
      padA: symmetricPad(1e-4 / stop, 0),
      noise: 1e-3,
      seed,
    });
    const { points } = await extractKit(lab).catch((error) =>
      /rough guess/.test(error.message) ? { points: [] } : Promise.reject(error),
    );
    const errors = points
      .filter(({ gammaTrusted }) => gammaTrusted)
      .map((point) => Math.abs(point.gamma.im - gamma(point.frequency).im) * step);
    expect(worst(errors), `seed ${seed}`).toBeLessThan(1);
    trusted += Number(errors.length > 0);
  }
  expect(trusted).toBeGreaterThan(40);
});

describe("raw data", () => {
  const cable = (impedance, delay) => (f) =>
    chain(series(z(4)), lineAbcd(z(impedance), jw(f, delay)), shunt(jw(f, 200e-15)));
  const isRaw = ({ points }) => points.every(({ estimators }) => estimators.comparison.reason === "raw");

  test("are recognized by their unlike sides, with no header to say so", async () => {
    const result = await extractKit(behindConnectors({ padA: cable(40, 1.1e-9), padB: cable(62, 1.7e-9) }));
    expect(isRaw(result)).toBe(true);
    expect(said(result)).toMatch(/look raw: sides A and B differ/);
  });

  test("are recognized by their unequal paths", async () => {
    expect(isRaw(await extractKit(measureKit({ alter: (_, __, s) => ({ ...s, s12: scale(s.s12, 0.8) }) })))).toBe(true);
  });

  test("are taken as corrected, despite an old header, if the kit file says so", async () => {
    const option = "! VAR MeasName=S-Parameters (RAW_DATA)\n# Hz S RI R 50";
    expect(isRaw(await extractKit(measureKit(), {}, {}, option))).toBe(true);
    expect(isRaw(await extractKit(measureKit(), { trustCorrected: true }, {}, option))).toBe(false);
  });
});

test("the exported scenario keeps the noise's dependence on frequency, and predicts the scatter", {
  tags: "thorough",
}, async () => {
  const { normal } = randomNumbers(3);
  const noisy = (_, f, s) =>
    Object.fromEntries(
      Object.entries(s).map(([key, value]) => [key, add(value, scale(z(normal(), normal()), 1e-4 * (f / 1e9) ** 0.8))]),
    );
  const result = await extractKit(
    measureKit({ ...CAUSAL_LINE, frequencies: spaced(1e9, 60e9, 240), padA: NO_PAD, alter: noisy }),
    {
      trials: 2000,
    },
  );
  const noiseAlone = { set: ["kit.contact=null", "kit.mismatch=null", "kit.placement=0"] };
  const { points } = await run(loadScenario(join(folderWith(exportsOf(result)), "scenario.yaml"), noiseAlone));
  const ratios = points.map(
    ({ frequency, estimators }) => half(estimators.comparison.zoInterval.re) / at(result, frequency).budget.noise.re,
  );
  // Each of the two half-widths has a standard error of 2.2 %.
  for (const part of [ratios.slice(0, 30), ratios.slice(-30)]) expectNear(median(part), 1, 4 * 0.031);
});

test.each([
  [48.1234, [47.69, 48.55], "48.12 ± 0.43"],
  [47.22, [46.1, 51.0], "47.2 +3.8/−1.1"],
  [-0.004, [-0.3, 0.3], "0.00 ± 0.30"],
  [1234.5, [1134.9, 1334.1], "1230 ± 100"],
  [48, [48, 48], "48.0000 ± 0.0001"],
  [-3.14259, null, "−3.143"],
])("%f within %j reads %s", (value, interval, expected) => expect(withInterval(value, interval)).toBe(expected));
