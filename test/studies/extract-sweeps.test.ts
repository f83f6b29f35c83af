/** Kits of one line that were measured in several bands, and a measured R at DC. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { compare, correct, exportLine, extract, fit, loadKit, writeReport } from "../../src/index.js";
import { scale } from "../../src/math/complex.js";
import { caseKit, casePath, truthOf } from "../support/cases.js";
import { folderWith } from "../support/files.js";
import {
  arraysOf,
  CAUSAL_LINE,
  chain,
  holds,
  kitOfArrays,
  measureKit,
  scattering,
  series,
  shunt,
  symmetricPad,
} from "../support/lab.js";
import { distance, expectNear, relative, spaced, worst, z } from "../support/numbers.js";
import { exportsOf, said, WITHOUT_IMAGES } from "../support/results.js";

describe("the case two-sweeps", async () => {
  const result = await extract(caseKit("two-sweeps", ["at=[50GHz, 125GHz, 200GHz]"]));
  const truth = ["low", "high"].flatMap((band) => truthOf(`two-sweeps/${band}`));

  test("is one result that holds the truth in both bands", () => {
    expect([result.points.length, result.warnings]).toEqual([truth.length, []]);
    for (const sweep of [0, 1]) {
      const own = result.points.flatMap((point, at) =>
        point.sweep === sweep ? [{ ...point, truth: truth[at].zo }] : [],
      );
      expect(own.filter((point) => point.zoTrusted && holds(point.zoInterval, point.truth)).length).toBeGreaterThan(
        0.9 * own.length,
      );
      expect(worst(own.map((point) => relative(point.zo, point.truth)))).toBeLessThan(0.015);
    }
  });

  test("knows the upper band better than that band does alone", async () => {
    const widthOf = ({ points }) => points.at(-1).zoInterval.re[1] - points.at(-1).zoInterval.re[0];
    expect(widthOf(result)).toBeLessThan(0.7 * widthOf(await extract(caseKit("two-sweeps/high"))));
  });

  test("claims nothing in its gap", () => {
    expect(result.at.map(({ zoReason }) => zoReason)).toEqual([null, "outside-sweep", null]);
    expect(said(result)).toMatch(/1 to 110 GHz and 140 to 220 GHz.*None of them covers 110 to 140 GHz/s);
    const curve = presenterOf(result).plots(result)[0].series.at(-1);
    expect(curve.y.filter((value) => value === null)).toHaveLength(1);
  });

  test("exports a model that has 1,800 Ω/m at DC", async () => {
    const { text, band, warnings } = await exportLine(result, { length: 1e-3, format: "touchstone" });
    const [frequency, s11] = text
      .split("\n")
      .find((row) => /^\d/.test(row))
      .split(/\s+/)
      .map(Number);
    // A series resistor R between 50 Ω ports reflects R/(R + 100 Ω).
    expect([frequency, band.from]).toEqual([0, 0]);
    expectNear((100 * s11) / (1 - s11), 1.8, 0.02);
    expect(warnings.join()).toMatch(/No sweep covers 110 to 140 GHz/);
    expect((await exportLine(result, { length: 1e-3, format: "w-element" })).text).toMatch(/\+ 0 1\.[78]\d+e\+3/);
    expect((await exportLine(result, { length: 1e-3, format: "spice" })).error).toBeLessThan(0.01);
  });

  test("writes each sweep's error boxes, and a kit that loads again", async () => {
    expect(Object.keys(exportsOf(result))).toEqual(
      expect.arrayContaining(["error-box-a-sweep1.s2p", "error-box-b-sweep2.s2p", "rlgc.csv"]),
    );
    expect(loadKit(JSON.parse(JSON.stringify(result.scenario)))).toEqual(result.scenario);
    const folder = join(folderWith(), "report");
    await writeReport(result, folder, WITHOUT_IMAGES);
    const page = readFileSync(join(folder, "index.html"), "utf8");
    expect([page.includes("Sweep 2: The transition"), page.includes("placement: 0")]).toEqual([true, false]);
  });
});

const LENGTHS = [2e-4, 5e-4, 13e-4, 33e-4];
const PADS = [symmetricPad(20e-15, 8e-12), symmetricPad(8e-15, 3e-12)];
const BANDS = [spaced(1e9, 60e9, 60), spaced(50e9, 110e9, 61)];
const sweepOf = (at, more = {}) =>
  kitOfArrays(
    measureKit({
      ...CAUSAL_LINE,
      frequencies: BANDS[at],
      lengths: LENGTHS,
      padA: PADS[at],
      noise: 2e-4,
      seed: at,
      ...more,
    }),
  );

describe("sweeps that overlap", async () => {
  const kit = { sweeps: [sweepOf(1), sweepOf(0)] };
  const result = await extract(loadKit(kit));

  test("keep all their points, and give one for each frequency to other tools", async () => {
    const frequencies = result.points.map(({ frequency }) => frequency);
    expect(frequencies).toEqual(BANDS.flat().sort((a, b) => a - b));
    expect([result.warnings, result.lines.length]).toEqual([[], 8]);
    expect(exportsOf(result)["rlgc.csv"].trim().split("\n")).toHaveLength(1 + 110);
    expect((await compare([result, result])).quantities[0].x).toHaveLength(110);
    expect(said(result)).not.toMatch(/None of them covers/);
  });

  test("correct each device with the probes of its own band", async () => {
    const device = chain(series(z(20, 15)), shunt(z(0.004, 0.003)));
    const rowsOf = (at, frequencies) =>
      frequencies.map((f) => ({ f, s: scattering(chain(PADS[at](f), device, PADS[at](f))) }));
    const whole = [...rowsOf(0, BANDS[0]), ...rowsOf(1, spaced(70e9, 80e9, 11))];
    const data = [rowsOf(0, BANDS[0]), rowsOf(1, BANDS[1]), whole, rowsOf(1, [55e9])].map(arraysOf);
    const { devices, warnings } = await correct(loadKit({ ...kit, correct: { data } }));
    expect(devices.map(({ points }) => points.filter(({ trusted }) => trusted).length).slice(1)).toEqual([
      61,
      devices[0].points.filter(({ trusted }) => trusted).length + 11,
      1,
    ]);
    const errors = devices.flatMap(({ points }) =>
      points.filter(({ trusted }) => trusted).map(({ s11 }) => distance(s11, scattering(device).s11)),
    );
    expect(worst(errors)).toBeLessThan(0.01);
    expect(warnings.filter((warning) => /where sweeps overlap/.test(warning))).toHaveLength(1);
  });

  test("fit one model", async () => {
    const line = { model: "rlgc", r: 200, skin: 600, skinAt: 1e10, l: 4e-7, c: 1.5e-10 };
    const { parameters, fittedAt } = await fit(loadKit({ ...kit, fit: { line, vary: ["l", "c", "r", "skin"] } }));
    expectNear(parameters.c.value / 1.41e-10, 1, 0.005);
    expect(fittedAt.gamma.at(-1).to).toBe(110e9);
  });
});

test.each([
  ["ε_eff", { gamma: (f) => scale(CAUSAL_LINE.gamma(f), 1.03) }],
  ["|Zo|", { zo: (f) => scale(CAUSAL_LINE.zo(f), 1.08) }],
])("sweeps that differ in %s are said not to be one line, and each keeps its own Zo", async (quantity, other) => {
  const { warnings, points } = await extract(loadKit({ sweeps: [sweepOf(0), sweepOf(1, other)] }));
  expect(warnings[0]).toContain(`Sweeps 1 and 2 cannot be one line: ${quantity} is`);
  expect(relative(points.at(-1).zo, (other.zo ?? CAUSAL_LINE.zo)(110e9))).toBeLessThan(0.01);
});

test("a DC resistance that the sweep contradicts is named and not used, and a true one is kept", async () => {
  const [wrong, right] = await Promise.all(
    [4000, 400].map((value) => extract(loadKit({ ...sweepOf(0), dcResistance: { value, sigma: 4 } }))),
  );
  expect([wrong.dcResistance, right.warnings]).toEqual([undefined, []]);
  expect(wrong.warnings.join()).toMatch(/dcResistance is 4000 Ω\/m, but the sweep points to/);
  const tooLow = await extract(caseKit("two-sweeps", ["dcResistance={value: 18, sigma: 0.2}"]));
  expect(tooLow.warnings).toEqual([expect.stringMatching(/dcResistance was not used/)]);
  expectNear(right.dcResistance.value, 400, 4);
  expectNear(right.dcResistance.interval[1] - right.dcResistance.value, 1.96 * 4, 1);
});

describe("a kit file with sweeps", () => {
  const low = casePath("two-sweeps/low/kit.yaml");
  const loaded = (text, files = {}, set = []) =>
    loadKit(join(folderWith({ "kit.yaml": text, ...files }), "kit.yaml"), { set });

  test.each([
    [`sweeps: [${low}]\nlines: [{ file: a.s2p, length: 1 mm }]`, /kit.yaml:2:\d+ +lines cannot be given beside sweeps/],
    [`sweeps: [${low}, missing.yaml]`, /kit.yaml:1:\d+ +Cannot read .*missing.yaml/],
    ["sweeps: [kit.yaml]", /not a kit file with lines of its own/],
    ["sweeps: [line.s2p]", /holds S-parameters/],
    ["sweeps: [typo.yaml]", /typo.yaml:2:1 +sweeps.0.eref is not a known key/],
    ["sweeps: [{ lines: [{ file: a.s2p, length: 1 mm }] }]", /every sweep needs two different lengths/],
    ["title: Nothing", /lines is missing or empty/],
  ])("is refused for %s", (text, message) => {
    const typo = "lines: [{ file: a.s2p, length: 1 mm }, { file: b.s2p, length: 2 mm }]\neref: 4";
    expect(() => loaded(text, { "typo.yaml": typo })).toThrow(message);
  });

  test("takes a folder for its kit file, but not the same sweep twice", async () =>
    expect(extract(loaded(`sweeps: [${low}, ${casePath("two-sweeps/low")}]`))).rejects.toThrow(
      /Sweep 2 has the same data as sweep 1/,
    ));

  test("passes its keys on to sweeps that lack them, and takes --set within a sweep", async () => {
    const kit = loaded(`sweeps: [${low}]\nreferenceSigma: 0.5`, {}, ["sweeps.0.band.stop=30GHz"]);
    const { points } = await extract(kit);
    expect(points.at(-1).frequency).toBeLessThanOrEqual(30e9);
    expectNear(points.at(-1).zoBudget.reference.re / points.at(-1).zo.re, 0.01, 5e-4);
  });
});
