/** The fit of a bench's contacts, on kits whose errors are known. */

import { mean, median, rootMeanSquare, sampleStandardDeviation } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { extract, loadKit } from "../../src/index.js";
import { rlgcOf } from "../../src/lines/line.js";
import { scale } from "../../src/math/complex.js";
import {
  arraysOf,
  CAUSAL_LINE,
  chain,
  gammaOf,
  halfWidth,
  holds,
  kitOfArrays,
  measureKit,
  randomContacts,
  series,
  shunt,
  symmetricPad,
} from "../support/lab.js";
import { expectNear, randomNumbers, range, relative, spaced, worst, z } from "../support/numbers.js";
import { said } from "../support/results.js";

const SIGMAS = { capacitance: 0.3e-15, inductance: 1e-12, resistance: 0.02, placement: 2e-6 };
const { placement, ...CONTACT } = SIGMAS;
const FOUR_LINES = [2e-4, 5e-4, 13e-4, 33e-4];

const labWith = (seed, more = {}) =>
  measureKit({
    ...CAUSAL_LINE,
    frequencies: spaced(2e9, 100e9, 40),
    lengths: FOUR_LINES,
    noise: 3e-4,
    seed,
    contact: randomContacts(seed, SIGMAS).contact,
    ...more,
  });
const extractLab = (lab, more) => extract(loadKit(kitOfArrays(lab, more)));
const benchText = (result) => presenterOf(result).sections(result).at(-1).statements.join("\n");
const sigmaOf = (interval) => halfWidth(interval) / 1.96;

describe("against a Monte Carlo of whole kits", () => {
  const KITS = 100;
  /** Four standard errors of an RMS over the kits. A kit's errors hold across its band, so it counts as one draw. */
  const TOLERANCE = 4 / Math.sqrt(2 * KITS);

  /** Each line's own errors, at the medians of their priors, and the first calibration's, at its least. */
  function wholeKit(seed) {
    const { normal } = randomNumbers(50_000 + seed);
    const lines = FOUR_LINES.map(() => [Math.sqrt(1 + 2e-3 * normal()), 1 + 3.5e-4 * normal()]);
    const ownLine = (line, f) => ({
      zo: scale(CAUSAL_LINE.zo(f), lines[line][1] / lines[line][0]),
      gamma: scale(CAUSAL_LINE.gamma(f), lines[line][0]),
    });
    return labWith(seed, { frequencies: spaced(4e9, 100e9, 25), padA: symmetricPad(8e-15, 0), ownLine });
  }

  test.each([
    ["with the contacts fitted", true],
    ["for the plain multiline TRL", false],
  ])("the uncertainty is neither too small nor too large, %s", { tags: "thorough" }, async (_, fitContacts) => {
    const results = await Promise.all(range(KITS).map((seed) => extractLab(wholeKit(seed), { fitContacts })));
    const scores = (read) => rootMeanSquare(results.flatMap(({ points }) => points.map(read)));
    for (const part of ["re", "im"]) {
      const ofGamma = scores(
        ({ frequency, gamma, gammaInterval }) =>
          (gamma[part] - CAUSAL_LINE.gamma(frequency)[part]) / sigmaOf(gammaInterval[part]),
      );
      expectNear(ofGamma, 1, TOLERANCE);
      // These kits have a perfect first calibration and a pad that every model fits, so those two parts are left out.
      const ofZo = scores(
        ({ frequency, estimators: { comparison }, budget }) =>
          (1.96 * (comparison.zo[part] - CAUSAL_LINE.zo(frequency)[part])) /
          Math.hypot(budget.noise[part], budget.scatter[part]),
      );
      expectNear(ofZo, 1, TOLERANCE);
    }
  });

  test("the fit makes Zo more accurate than the plain multiline TRL does", { tags: "thorough" }, async () => {
    const errorOf = async (fitContacts) => {
      const results = await Promise.all(range(12).map((seed) => extractLab(labWith(seed), { fitContacts })));
      return rootMeanSquare(
        results.flatMap(({ points }) =>
          points.map(({ frequency, estimators }) => relative(estimators.comparison.zo, CAUSAL_LINE.zo(frequency))),
        ),
      );
    };
    expect(await errorOf(true)).toBeLessThan((await errorOf(false)) / 2);
  });
});

describe("the fit", () => {
  test("is repeatable, whatever the seed and the trials", async () => {
    const [first, second] = await Promise.all([{}, { seed: 9, trials: 5 }].map((more) => extractLab(labWith(1), more)));
    expect([second.points, second.bench]).toEqual([first.points, first.bench]);
  });

  test("leaves only the noise, and finds the sizes of 32 lines' contacts", { tags: "thorough" }, async () => {
    const { contact, draws } = randomContacts(3, SIGMAS);
    const lengths = range(32).map((line) => 2e-4 + 1.1e-4 * line);
    const result = await extractLab(labWith(3, { lengths, contact, frequencies: spaced(4e9, 100e9, 25) }));
    // The residual has 121 of its 128 complex numbers free, at each of 25 points.
    const after = rootMeanSquare(result.points.map(({ residual }) => residual.after));
    expectNear(after / (3e-4 * Math.sqrt((2 * 121) / 128)), 1, 4 / Math.sqrt(4 * 121 * 25) + 460 / (4 * 121 * 25));
    expect(result.bench.explained).toBeGreaterThan(0.99);
    for (const [kind, key] of [
      ["resistance", "r"],
      ["placement", "x"],
    ]) {
      const drawn = sampleStandardDeviation(draws.slice(0, 33).flatMap((sides) => sides.map((side) => side[key])));
      const { interval, from } = result.bench.sizes[kind];
      expect([interval[0] < drawn, drawn < interval[1], interval[1] < 3 * interval[0], from]).toEqual([
        true,
        true,
        true,
        "data",
      ]);
    }
    expect(said(result)).toMatch(/fitted and removed. They explain 99 %/);
  });

  test.each([
    ["without a reflect", { reflect: undefined }],
    ["on raw data", { corrected: false }],
    ["on raw data without a reflect", { corrected: false, reflect: undefined }],
  ])("works %s", async (_, kit) => {
    const { bench, points } = await extractLab(labWith(2), kit);
    expect(bench.explained).toBeGreaterThan(0.95);
    // Four standard uncertainties.
    for (const { frequency, gamma, gammaInterval } of points)
      for (const part of ["re", "im"])
        expectNear(gamma[part], CAUSAL_LINE.gamma(frequency)[part], 4 * sigmaOf(gammaInterval[part]));
  });

  test("does not explain the noise of two short lines by huge errors", { tags: "thorough" }, async () => {
    // At the low end such a kit magnifies its noise a hundredfold.
    const more = { lengths: [2e-4, 6.5e-4], frequencies: spaced(0.5e9, 40e9, 101), noise: 6e-4 };
    for (const seed of range(6)) {
      const { frequency, gamma, gammaInterval } = (await extractLab(labWith(seed, more))).points[80];
      expectNear(gamma.im, CAUSAL_LINE.gamma(frequency).im, 4 * sigmaOf(gammaInterval.im));
    }
  });

  test("keeps its priors when band narrows the sweep", async () => {
    const lab = labWith(1, { lengths: [2e-4, 9e-4], contact: undefined, noise: 0 });
    const sizeOf = async (more) => (await extractLab(lab, more)).bench.sizes.placement.value;
    // Two lines show little of placement, so its size stays near the prior's 1.5 µm. From the band alone it would be 15.
    expect(await sizeOf({ band: { stop: 10e9 } })).toBeLessThan(3e-6);
  });

  test("takes a declared size as it is, and finds no second one beside it", async () => {
    const { sizes } = (await extractLab(labWith(1), { contact: { ...CONTACT, resistance: 0 }, placement })).bench;
    expect(sizes.capacitance).toEqual({ value: 0.3e-15, interval: [0.3e-15, 0.3e-15], from: "kit file" });
    expect(Object.keys(sizes)).toEqual([
      "capacitance",
      "inductance",
      "placement",
      "permittivity",
      "width",
      "unlikeSides",
      "sideResistance",
    ]);
  });

  test("says what it did, and only that", async () => {
    const [exact, plain, two] = await Promise.all([
      extractLab(labWith(1, { contact: undefined, noise: 0 })),
      extractLab(labWith(1), { fitContacts: false }),
      extractLab(labWith(1, { lengths: [2e-4, 9e-4] })),
    ]);
    expect(exact.bench).toMatchObject({ removed: false, explained: null });
    expect(said(exact)).toMatch(/to within rounding, so no error of a contact was removed/);
    expect(said(plain)).toMatch(/plain multiline TRL.*would explain 99 %/);
    expect(said(two)).toMatch(/Two lines leave no residual/);
    expect(benchText(two)).toMatch(/It takes 4 lines to tell/);
    for (const result of [exact, plain, two]) expect(said(result)).not.toMatch(/fitted and removed/);
  });
});

describe("a standard that stands out", () => {
  const FIVE_LINES = [...FOUR_LINES, 2e-3];

  test("by a bad contact is named, with its port and its size", async () => {
    const { contact, draws } = randomContacts(4, SIGMAS);
    draws[2][1].r = 1.5;
    const result = await extractLab(labWith(4, { contact, lengths: FIVE_LINES }));
    expect(result.bench.standouts).toMatchObject([{ files: ["lines.2.data"], kind: "resistance", port: 2 }]);
    expectNear(result.bench.standouts[0].value, 1.5, 4 * SIGMAS.resistance);
    expect(result.warnings.join()).toMatch(/lines.2.data stands out at port 2, by 1.5 Ω.*Probe it again/);
    expect(result.bench.sizes.resistance.value).toBeLessThan(0.1);
  });

  test("by its own Zo is named, and does not pull the result", async () => {
    const ownLine = (line, f) => ({ zo: scale(CAUSAL_LINE.zo(f), line === 3 ? 1.04 : 1), gamma: CAUSAL_LINE.gamma(f) });
    const result = await extractLab(labWith(5, { ownLine, lengths: FIVE_LINES }));
    expect(result.bench.standouts).toMatchObject([{ files: ["lines.3.data"], kind: "width", port: null }]);
    // Counted as one of five ordinary lines, it would raise Zo by 0.8 %.
    expect(median(result.points.map(({ frequency, zo }) => relative(zo, CAUSAL_LINE.zo(frequency))))).toBeLessThan(
      0.003,
    );
  });

  test("is not found among ordinary contacts", { tags: "thorough" }, async () => {
    const results = await Promise.all(range(8).map((seed) => extractLab(labWith(seed, { lengths: FIVE_LINES }))));
    expect(results.flatMap(({ bench }) => bench.standouts)).toEqual([]);
    expect(benchText(results[0])).toMatch(/No standard's fitted error stands out/);
  });
});

describe("a line that is probed again", () => {
  const [THREE, TIMES] = [[2e-4, 9e-4, 26e-4], 4];
  const lab = labWith(6, { lengths: THREE.flatMap((length) => range(TIMES).map(() => length)) });
  const probings = (line) => lab.lines.slice(TIMES * line, TIMES * (line + 1)).map(arraysOf);
  const declared = { contact: CONTACT, placement, lengthSigma: 3e-6 };
  const extractLines = (lines) => extractLab(lab, { lines, ...declared, fitContacts: false });
  const budgetOf = ({ points }) => points[20].gammaBudget;
  const once = THREE.map((length, line) => ({ length, data: probings(line)[0] }));
  const separately = (more) =>
    THREE.flatMap((length, line) => probings(line).map((data) => ({ length, data, ...more })));

  test("averages its contacts, and not its own error", async () => {
    const [single, repeated] = (await Promise.all([once, separately({})].map(extractLines))).map(budgetOf);
    expectNear(repeated.placement.im / single.placement.im, 1 / Math.sqrt(TIMES), 0.01);
    expectNear(repeated.length.im / single.length.im, 1, 0.01);
  });

  test("is the same under one entry, and another line if it is distinct", async () => {
    const grouped = THREE.map((length, line) => ({ length, data: probings(line) }));
    const [together, equal, distinct] = await Promise.all(
      [grouped, separately({}), separately({ distinct: true })].map(extractLines),
    );
    expect(together.points).toEqual(equal.points);
    expectNear(budgetOf(distinct).length.im / budgetOf(equal).length.im, 1 / Math.sqrt(TIMES), 0.01);
  });

  test("adds nothing if it is the same data, and gets a warning", async () => {
    const [single, twice] = await Promise.all([once, [...once, once[1]]].map(extractLines));
    expect(twice.points.map(({ gammaInterval }) => gammaInterval)).toEqual(
      single.points.map(({ gammaInterval }) => gammaInterval),
    );
    expect(twice.warnings.join()).toMatch(/lines.3.data is listed twice, or a copy/);
    expect(single.warnings.join()).not.toMatch(/twice/);
    expect(twice.points[0].lines[3]).toEqual(single.points[0].lines[1]);
  });

  test("is counted as one line in the report, and a copy as nothing", async () => {
    const [repeated, copied] = await Promise.all(
      [separately({}), [once[0], once[2], once[2]]].map((lines) => extractLab(lab, { lines })),
    );
    expect(presenterOf(repeated).basis(repeated)).toMatch(/from 12 measurements of 3 lines/);
    expect(presenterOf(copied).basis(copied)).toMatch(/from 2 lines/);
    expect(benchText(copied)).toMatch(/Two lines leave no residual.*It takes 4 lines/s);
    expect(Object.values(copied.bench.sizes).filter(({ from }) => from === "data")).toEqual([]);
  });

  test("is not called ordinary if one of its files is another line's", async () => {
    const lines = [{ length: THREE[0], data: [probings(0)[0], probings(1)[1]] }, once[1], once[2]];
    expect(benchText(await extractLab(lab, { lines }))).not.toMatch(/No standard's fitted error/);
  });

  test("is no calibration by itself", () =>
    expect(() => loadKit({ lines: [{ length: 1e-3, data: probings(0) }] })).toThrow(/all have the same length/));
});

test.each(["capacitance", "inductance"])("a contact's %s that lacks its unit is refused", (key) =>
  expect(() => loadKit(kitOfArrays(labWith(1), { contact: { [key]: 0.5 } }))).toThrow(`contact.${key}`),
);

describe("the one Zo", () => {
  test("is one estimator's throughout, gives RLGC that is never negative, and has a budget that adds up", async () => {
    const result = await extractLab(labWith(7, { noise: 2e-3 }));
    expect(new Set([result.rlgcFrom, ...result.points.map(({ leading }) => leading)])).toEqual(new Set(["broadband"]));
    expect(result.points.some(({ estimators }) => estimators.comparison.rlgc.g < 0)).toBe(true);
    for (const point of result.points) {
      const { frequency, zo, gamma, rlgc, rlgcInterval } = point;
      expect(Math.min(rlgc.r, rlgc.g, rlgcInterval.r[0], rlgcInterval.g[0])).toBeGreaterThanOrEqual(0);
      const expected = rlgcOf({ zo, gamma }, frequency);
      for (const key of ["r", "l", "g", "c"])
        expectNear(rlgc[key], expected[key], 1e-9 * Math.abs(expected[key]) + 1e-20);
      for (const name of ["zo", "gamma", "ereff"])
        for (const part of ["re", "im"]) {
          const combined = Math.hypot(...Object.values(point[`${name}Budget`]).map((source) => source[part]));
          expectNear((combined * result.bands.coverageFactor) / halfWidth(point[`${name}Interval`][part]), 1, 1e-9);
        }
    }
  });

  test("is far nearer the truth than the comparison behind a lopsided pad, and holds it", async () => {
    const padA = (f) => chain(shunt(z(0, 2 * Math.PI * f * 12e-15)), series(z(0, 2 * Math.PI * f * 9e-12)));
    const { frequency, zo, zoInterval, estimators } = (await extractLab(labWith(8, { padA }))).points.at(-1);
    const truth = CAUSAL_LINE.zo(frequency);
    expect(relative(estimators.comparison.zo, truth)).toBeGreaterThan(0.03);
    expect(halfWidth(zoInterval.re)).toBeLessThan(0.005 * truth.re);
    expectNear(zo.re, truth.re, 4 * sigmaOf(zoInterval.re));
  });

  test("is the comparison throughout where no smooth line can follow it", async () => {
    const zo = (f) => z(55 * (1 + 0.03 * Math.sin(f / 8e9)));
    const { rlgcFrom, points } = await extractLab(labWith(9, { zo, contact: undefined, padA: symmetricPad(0, 0) }));
    expect(rlgcFrom).toBe("comparison");
    expect(new Set(points.map(({ estimators }) => estimators.broadband.reason))).toEqual(new Set(["not-quasi-tem"]));
    expect(mean(points.map((point) => Number(holds(point.zoInterval, zo(point.frequency)))))).toBeGreaterThan(0.8);
  });

  test("follows a line whose loss brings no inductance", async () => {
    const line = { zo: () => z(55), gamma: gammaOf(5.4, 30) };
    const { points } = await extractLab(labWith(10, { ...line, contact: undefined, padA: symmetricPad(8e-15, 0) }));
    for (const { zo, zoInterval } of points)
      for (const part of ["re", "im"]) expectNear(zo[part], z(55)[part], 4 * sigmaOf(zoInterval[part]));
  });

  test("of exact data is exact, and is warned of only if the line is not passive", async () => {
    for (const [line, warned] of [
      [CAUSAL_LINE, false],
      [{ zo: () => z(62, -3), gamma: gammaOf(5, 2) }, true],
    ]) {
      const { points, warnings } = await extractLab(measureKit(line));
      expect(worst(points.map(({ frequency, zo }) => relative(zo, line.zo(frequency))))).toBeLessThan(1e-9);
      expect(/give R or G below 0/.test(warnings.join())).toBe(warned);
    }
  });

  test("still holds a noisy line that is not passive, though its own value is", async () => {
    const { points } = await extractLab(measureKit({ zo: () => z(62, -1.5), noise: 1e-4 }));
    expect(points.at(-1).zo.im).toBeGreaterThan(-1);
    expect(points.every(({ rlgc, zoInterval }) => rlgc.g >= 0 && zoInterval.im[0] < -1.48)).toBe(true);
  });
});
