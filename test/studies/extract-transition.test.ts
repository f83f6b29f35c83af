/** Zo behind transitions that are more than a pad of L and C. */
import { mean } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { correct, extract, loadKit } from "../../src/index.js";
import { add, div, mul, scale, sqrt } from "../../src/math/complex.js";
import { briefOf } from "../../src/report/brief.js";
import { caseKit, casePath, truthOf } from "../support/cases.js";
import { readTouchstone } from "../support/files.js";
import {
  CAUSAL_LINE,
  chain,
  halfWidth,
  holds,
  kitOfArrays,
  lineAbcd,
  measureKit,
  series,
  shunt,
} from "../support/lab.js";
import { distance, expectNear, range, relative, size, spaced, worst, z } from "../support/numbers.js";
import { said } from "../support/results.js";

const jw = (f, value) => z(0, 2 * Math.PI * f * value);
const inside = ({ interval: [low, high] }, truth) => low <= truth && truth <= high;
const labWith = (more) =>
  measureKit({
    ...CAUSAL_LINE,
    frequencies: spaced(1e9, 100e9, 60),
    lengths: [2e-4, 5e-4, 13e-4, 33e-4],
    noise: 2e-4,
    ...more,
  });
const extracted = (lab, keys) => extract(loadKit(kitOfArrays(lab, keys)));
const heldShare = ({ points }, truthAt = ({ frequency }) => CAUSAL_LINE.zo(frequency)) =>
  mean(points.map((point, at) => Number(point.zoTrusted && holds(point.zoInterval, truthAt(point, at)))));

const RESISTIVE_PAD = (f) => chain(series(z(1)), shunt(jw(f, 18e-15)), series(jw(f, 6e-12)));
/** 1.2 mm of a line of 0.8 times the Zo, which the lengths include. */
const NECK = (f) => {
  const [zo, gamma] = [CAUSAL_LINE.zo(f), CAUSAL_LINE.gamma(f)];
  return chain(lineAbcd(scale(zo, 0.8), scale(gamma, 1.2e-3)), lineAbcd(zo, scale(gamma, -1.2e-3)));
};

describe("the case", () => {
  test.each([
    ["launch-in-length", 0.006],
    ["contact-resistance", 0.012],
    ["two-sweeps/high", 0.023],
  ])("%s has its truth inside intervals of at most %d", async (name, widest) => {
    const [result, truth] = [await extract(caseKit(name)), truthOf(name)];
    expect(heldShare(result, (_, at) => truth[at].zo)).toBeGreaterThan(0.9);
    const top = result.points.at(-1);
    expect(halfWidth(top.zoInterval.re) / size(top.zo)).toBeLessThan(widest);
    const compared = result.points.flatMap(({ estimators: { comparison } }, at) =>
      comparison.trusted ? [holds(comparison.interval, truth[at].zo)] : [],
    );
    expect(compared.filter((isHeld) => !isHeld).length).toBeLessThanOrEqual(0.1 * compared.length);
  });

  test("launch-in-length passes as a coupon", async () =>
    expect((await extract(caseKit("launch-in-length", [], "coupon.yaml"))).spec.verdict).toBe("pass"));

  test("long-fixture is trusted at every point, and right", async () => {
    const file = casePath("long-fixture", "dut.s2p");
    const { devices } = await correct(caseKit("long-fixture", [`correct={files: ["${file}"], reference: line}`]));
    const truth = readTouchstone(casePath("long-fixture", "truth-dut.s2p")).points;
    expect(devices[0].points.map(({ trusted }) => trusted)).toEqual(truth.map(() => true));
    const errors = devices[0].points.flatMap((point, at) =>
      ["s11", "s21", "s22"].map((key) => distance(point[key], truth[at].s[key])),
    );
    expect(worst(errors)).toBeLessThan(0.003);
  });
});

describe("a pad", async () => {
  const result = await extracted(labWith({ padA: RESISTIVE_PAD }));

  test("is reported with its totals", () => {
    const { kind, resistance, inductance, capacitance } = result.transition;
    expect([kind, inside(resistance, 1), inside(inductance, 6e-12), inside(capacitance, 18e-15)]).toEqual([
      "pad",
      true,
      true,
      true,
    ]);
    expect(halfWidth(capacitance.interval)).toBeLessThan(0.5e-15);
    const section = presenterOf(result)
      .sections(result)
      .find(({ id }) => id === "transition");
    expect(section.tables[0].rows[0][2]).toMatch(/^1[78]\.\d+ ± 0\.\d+$/);
    expect(section.statements.join()).not.toMatch(/below 0/);
  });

  test("leaves the paper's comparison as it is, inside an interval that is just wide enough", () => {
    const {
      frequency,
      estimators: { comparison },
    } = result.points.at(-1);
    // The symmetric model gives Zo·A/D, and this pad has A = 1 + R·jωC and D = 1 − ω²LC.
    const [a, , , d] = RESISTIVE_PAD(frequency);
    const truth = CAUSAL_LINE.zo(frequency);
    expectNear(size(comparison.zo) / size(truth), size(a) / size(d), 2e-3);
    expect([comparison.trusted, holds(comparison.interval, truth)]).toEqual([true, true]);
    expect(halfWidth(comparison.interval.re)).toBeLessThan(1.3 * (comparison.zo.re - truth.re));
  });

  test("gives the same result twice, and whatever the transition model", async () => {
    const again = await extracted(labWith({ padA: RESISTIVE_PAD }), { transition: "series-shunt" });
    expect(again.points.map(({ zo }) => zo)).toEqual(result.points.map(({ zo }) => zo));
    expect(said(result)).not.toMatch(/to improve the quoted Zo/);
  });

  test("puts the smooth fit and its frequencies on the first screen", () => {
    expect(briefOf(result, presenterOf(result)).findings.join(" ")).toMatch(
      /quoted Zo is a smooth fit.*rests mostly on the data at [\d.]+ to [\d.]+ GHz/,
    );
    // A pad's effect grows with frequency, so the top of the band says least about the level.
    expect(result.transition.restsOn.to).toBeLessThan(90e9);
  });
});

test("a neck inside the lengths is reported as a launch of its impedance and its length", async () => {
  const result = await extracted(
    labWith({ padA: NECK, frequencies: spaced(1e9, 60e9, 60), lengths: [3e-3, 3.4e-3, 4.3e-3, 7e-3] }),
  );
  expect(heldShare(result)).toBeGreaterThan(0.9);
  const { kind, pieces, planeDelay } = result.transition;
  expect(kind).toBe("launch");
  const neckDelay = (1.2e-3 * CAUSAL_LINE.gamma(60e9).im) / (2 * Math.PI * 60e9);
  const within = pieces.filter(({ delay }) => delay > 0.2 * neckDelay && delay < 0.7 * neckDelay);
  expectNear(mean(within.map(({ impedance }) => impedance.value)) / (0.8 * size(CAUSAL_LINE.zo(30e9))), 1, 0.04);
  expect(Math.abs(planeDelay)).toBeLessThan(0.2 * neckDelay);
  // At the top the comparison reads the neck, or passes through the truth by chance.
  expect(result.points.slice(20).map(({ estimators }) => estimators.comparison.reason)).toEqual(
    range(40).map(() => "transition"),
  );
  expect(
    presenterOf(result)
      .figures(result)
      .map(({ id }) => id),
  ).toContain("launch");
});

test.each([
  ["two lines", { lengths: [2e-4, 7e-4] }, {}],
  ["no reflect", {}, { reflect: undefined }],
  ["32 lines", { lengths: range(32).map((at) => 2e-4 + at * 1.1e-4), frequencies: spaced(1e9, 100e9, 12) }, {}],
])("a kit of %s holds behind a resistive pad", async (_, lab, keys) =>
  expect(heldShare(await extracted(labWith({ padA: RESISTIVE_PAD, ...lab }), keys))).toBeGreaterThan(0.85),
);

test("exact data behind a resistive pad give the line, and not the comparison", async () => {
  const { points, rlgcFrom } = await extracted(labWith({ padA: RESISTIVE_PAD, noise: 0 }));
  expect(rlgcFrom).toBe("broadband");
  // The comparison is 4 % off. The smooth terms do not hold this line's R exactly, which leaves a twentieth of that.
  expect(worst(points.map(({ frequency, zo }) => relative(zo, CAUSAL_LINE.zo(frequency))))).toBeLessThan(0.04 / 20);
});

test("exact data of a line that the smooth terms hold give it to a hundredth of a percent", async () => {
  const line = {
    zo: (f) => sqrt(div(z(900, 2 * Math.PI * f * 4e-7), jw(f, 1.4e-10))),
    gamma: (f) => mul(sqrt(z(900, 2 * Math.PI * f * 4e-7)), sqrt(jw(f, 1.4e-10))),
  };
  const { points } = await extracted(labWith({ ...line, padA: RESISTIVE_PAD, noise: 0 }));
  expect(worst(points.map(({ frequency, zo }) => relative(zo, line.zo(frequency))))).toBeLessThan(1e-4);
});

test("boxes that no network can follow give no trusted Zo, and no comparison either", async () => {
  // An echo of 0.3 that comes far too late for any launch that is tried.
  const padA = (f) => chain(series(add(z(15), scale(z(Math.cos(f / 1e9), -Math.sin(f / 1e9)), 15))));
  const { points, transition } = await extracted(labWith({ padA }));
  const wrong = points.filter(
    ({ frequency, zoTrusted, zoInterval }) => zoTrusted && !holds(zoInterval, CAUSAL_LINE.zo(frequency)),
  );
  expect([wrong, transition]).toEqual([[], null]);
  expect(points.filter(({ gammaTrusted }) => gammaTrusted)).toHaveLength(points.length);
});

test("sides that differ by a few femtofarads do not count as the first calibration's error", async () => {
  const padOf = (capacitance) => (f) => chain(shunt(jw(f, capacitance)), series(jw(f, 6e-12)));
  const [alike, unlike] = await Promise.all(
    [0, 1.5e-15].map((more) => extracted(labWith({ padA: padOf(12e-15 - more), padB: padOf(12e-15 + more) }))),
  );
  const shareOf = ({ points }) => points.at(-1).budget.sides.re;
  expect(shareOf(unlike)).toBeLessThan(1.5 * shareOf(alike));
  expect(heldShare(unlike)).toBeGreaterThan(0.85);
  // The boxes keep their difference: at 100 GHz, 3 fF in 50 Ω reflects 0.047.
  const { a, b } = unlike.points.at(-1).errorBoxes;
  expectNear(distance(a.s11, b.s11), Math.PI * 100e9 * 3e-15 * 50, 0.005);
});

describe("with a given capacitance", () => {
  const raw = (capacitance) => extracted(labWith(), { corrected: false, capacitance });

  test("G is said to be assumed, and the intervals reach to where G explains all the loss", async () => {
    const result = await raw({ value: 1.41e-10, sigma: 1e-12 });
    expect(said(result)).toMatch(/G was assumed to be 0/);
    const { gamma, zo, rlgcInterval } = result.points.at(-1);
    expectNear(rlgcInterval.g[1] / ((2 * gamma.re) / size(zo)), 1, 0.05);
    expect(rlgcInterval.r[0]).toBeLessThan(0.05 * rlgcInterval.r[1]);
  });

  test("a conductance of 0 that the kit file gives is taken as known", async () => {
    const result = await raw({ value: 1.41e-10, sigma: 1e-12, conductance: 0 });
    expect(said(result)).not.toMatch(/G was assumed/);
    const { r } = result.points.at(-1).rlgcInterval;
    expect(r[0]).toBeGreaterThan(0.8 * r[1]);
  });
});
