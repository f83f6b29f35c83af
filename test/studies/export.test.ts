import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { largest, smallest } from "../../src/base/lists.js";
import { parseNetwork } from "../../src/formats/networks.js";
import { exportLine, extract, loadKit, loadScenario, readResult } from "../../src/index.js";
import { scale, sub } from "../../src/math/complex.js";
import { largestGain } from "../../src/network/two-port.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { boardLine, couponKit } from "../support/boards.js";
import { caseKit, truthOf } from "../support/cases.js";
import { findProgram, folderWith, ROOT } from "../support/files.js";
import { FAMILY_NAMES, imperfectKit } from "../support/imperfect-kits.js";
import { extractKit, gammaOf, halfWidth, lineAbcd, measureKit, scattering, symmetricPad } from "../support/lab.js";
import { C, expectNear, range, size, spaced, z } from "../support/numbers.js";

const ngspice = findProgram("ngspice");

/** Rows of numbers from a deck that drives the line from 50 Ω with 2 V, and ends it in 50 Ω. */
function simulate(subcircuit, analysis) {
  const deck = [
    "test",
    ".include line.cir",
    "V1 s 0 dc 0 ac 2 pulse(0 2 0 20p)",
    "R1 s a 50",
    "X1 a b 0 zolab_line",
    "R2 b 0 50",
    ".control",
    analysis,
    "wrdata out.txt v(a) v(b)",
    "quit",
    ".endc",
    ".end",
  ];
  const folder = folderWith({ "line.cir": subcircuit, "deck.cir": `${deck.join("\n")}\n` });
  execFileSync(ngspice, ["-b", "deck.cir"], { cwd: folder, stdio: "ignore", timeout: 40_000 });
  return readFileSync(join(folder, "out.txt"), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.trim().split(/\s+/).map(Number));
}

describe.skipIf(!ngspice).each([
  ["a board", "microstrip-width", 10e-3, 2e9],
  ["silicon", "fig3-5", 2e-3, 50e6],
])("in ngspice, a line on %s", (_, name, length, lowest) => {
  const scenario = loadScenario(name);
  const { text, error } = exportLine(scenario, { format: "spice", length });

  test("is within its stated error of the line", () => {
    const { model } = lineOf(scenario);
    const gaps = simulate(text, `ac dec 40 ${lowest} 40e9`).map(([f, aRe, aIm, , bRe, bIm]) => {
      const { s11, s21 } = scattering(lineAbcd(model(f).zo, scale(model(f).gamma, length)));
      return Math.max(size(sub(z(aRe - 1, aIm), s11)), size(sub(z(bRe, bIm), s21)));
    });
    expect(largest(gaps)).toBeLessThan(Math.min(0.015, 1.05 * error));
    expect(largest(gaps)).toBeGreaterThan(error / 2);
  });

  test("settles after a step", () => {
    const late = simulate(text, "tran 10p 15n")
      .filter(([time]) => time > 12e-9)
      .map((row) => row[3]);
    expect(largest(late) - smallest(late)).toBeLessThan(2e-3);
    expectNear(late.at(-1), 1, 0.05);
  });

  test("has only positive R, L and C", () => {
    const rows = text.split("\n").filter((row) => /^[^*.]/.test(row));
    expect(rows.filter((row) => !/^[RLC]\d+ \w+ \w+ \d\.\d+e[-+]\d+$/.test(row))).toEqual([]);
    expect(text).toMatch(/^\.subckt zolab_line in out ref$/m);
  });
});

const RLGC = { frequency: spaced(1e9, 20e9, 20), line: { model: "rlgc", r: 40, l: 4e-7, c: 1e-10 } };

test("a scenario's Touchstone file holds the line's own values", () => {
  const scenario = loadScenario(RLGC);
  const { text, error } = exportLine(scenario, { format: "touchstone", length: "25 mm" });
  const { model } = lineOf(scenario);
  for (const { frequency, s } of parseNetwork(text, "line.s2p").points) {
    const expected = scattering(lineAbcd(model(frequency).zo, scale(model(frequency).gamma, 0.025)));
    for (const key of ["s11", "s21"]) expectNear(s[key], expected[key], 1e-12);
  }
  expect(error).toBe(0);
});

test("a line that no passive model follows gets a passive one, and a warning", () => {
  const active = { ...RLGC, line: { zo: "50+15j", ereff: 4 } };
  const { text, warnings } = exportLine(loadScenario(active), { format: "touchstone", length: 0.02 });
  expect(largest(parseNetwork(text, "l.s2p").points.map(({ s }) => largestGain(s)))).toBeLessThan(1 + 1e-12);
  expect(warnings.join()).toMatch(/The model is up to 0\.\d+ from/);
  expect(exportLine(loadScenario(RLGC), { format: "spice", length: 0.02 }).warnings).toEqual([]);
});

test("a noisy measurement gives a passive model that is nearer the truth than its bands allow", async () => {
  const { model } = lineOf(loadScenario("fig2"));
  const lab = measureKit({
    frequencies: spaced(1e9, 40e9, 79),
    zo: (f) => model(f).zo,
    gamma: (f) => model(f).gamma,
    noise: 2e-3,
  });
  const result = await extractKit(lab, { trials: 300 });
  expect(result.points.some(({ estimators }) => estimators.comparison.rlgc.g < 0)).toBe(true);
  const { text, uncertainty } = exportLine(result, { format: "touchstone", length: 5e-3 });
  for (const { frequency, s } of parseNetwork(text, "l.s2p").points) {
    expect(largestGain(s)).toBeLessThan(1);
    expectNear(
      s.s21,
      scattering(lineAbcd(model(frequency).zo, scale(model(frequency).gamma, 5e-3))).s21,
      Math.min(0.01, uncertainty),
    );
  }
  const raw = await extractKit(lab, { corrected: false });
  expect(() => exportLine(raw, { format: "spice", length: 1e-3 })).toThrow(/its Zo, which is trusted nowhere/);
});

describe("the error that an export of a measurement states", () => {
  /** The largest true error of a Touchstone export, and the one that it states. */
  function errorsOf(result, truthAt, length) {
    const { text, error, uncertainty } = exportLine(result, { format: "touchstone", length });
    const gaps = parseNetwork(text, "l.s2p").points.flatMap(({ frequency, s }) => {
      const { zo, gamma } = truthAt(frequency);
      const truth = scattering(lineAbcd(zo, scale(gamma, length)));
      return [size(sub(s.s11, truth.s11)), size(sub(s.s21, truth.s21))];
    });
    return { actual: largest(gaps), stated: error + uncertainty };
  }

  test("holds Zo's uncertainty: a quarter wave of Zo = 50·(1 + x) reflects x", async () => {
    const lab = measureKit({
      frequencies: spaced(10e9, 40e9, 16),
      zo: () => z(50),
      gamma: gammaOf(4),
      padA: symmetricPad(0, 0),
    });
    const result = await extractKit(lab, { trials: 1, referenceSigma: 0.5 });
    const { uncertainty } = exportLine(result, { format: "touchstone", length: C / 2 / 20e9 / 4 });
    expectNear(uncertainty, (1.96 * 0.5) / 50, 2e-4);
  });

  test("uses the correlation of γ and Zo, which an earlier result lacks", async () => {
    // With C given, Zo = γ/jωC. On a short line S11 follows ωL = γ·Zo, so their errors add, and not in quadrature.
    const lab = measureKit({ frequencies: spaced(10e9, 40e9, 16), zo: () => z(50), gamma: gammaOf(4), noise: 1e-4 });
    const kit = { trials: 1, corrected: false, capacitance: 2 / C / 50, lengthSigma: 30e-6 };
    const result = await extractKit(lab, kit);
    const [{ gamma, gammaInterval, correlations }, length] = [result.points.at(-1), 20e-6];
    expectNear(correlations[2], 1, 1e-3);
    const { uncertainty } = exportLine(result, { format: "touchstone", length, reference: 25 });
    // An error δ of β changes only the series impedance, by 2δ·β·Zo·l, and S11 by that over twice the reference.
    expectNear(uncertainty / ((2 * halfWidth(gammaInterval.im) * 50 * length) / (2 * 25)), 1, 3 * gamma.im * length);
    const earlier = { ...result, points: result.points.map((point) => ({ ...point, correlations: undefined })) };
    expect(exportLine(earlier, { format: "touchstone", length, reference: 25 }).uncertainty).toBeLessThan(
      0.9 * uncertainty,
    );
  });

  test("is kept over many imperfect kits, without being idle", { tags: "thorough" }, async () => {
    const ratios = [];
    for (const family of FAMILY_NAMES)
      for (const seed of range(8)) {
        const { lab, kit } = imperfectKit(family, seed);
        const truthAt = (f) => ({ zo: lab.zo(f), gamma: lab.gamma(f) });
        const { actual, stated } = errorsOf(await extractKit(lab, kit), truthAt, lab.lengths.at(-1) / 2);
        ratios.push(actual / stated);
      }
    // Of 24 kits 1.2 may miss, and four is beyond two standard errors. A normal error's median is 0.34 of its 95 % bound.
    expect(ratios.filter((ratio) => ratio > 1).length).toBeLessThan(4);
    expect(median(ratios)).toBeGreaterThan(0.34 / 2);
  });

  test.each(["lopsided-zo", "microstrip-dispersion"])("is kept in the case %s", async (name) => {
    const [result, truth] = [await extract(caseKit(name)), truthOf(name)];
    const truthAt = (f) => truth[result.points.findIndex(({ frequency }) => frequency === f)];
    const { actual, stated } = errorsOf(result, truthAt, 10e-3);
    expect(actual).toBeLessThan(stated);
  });
});

test.each([
  [{ length: 10 }, /wavelengths long, too many for a subcircuit/],
  [{}, /needs a length/],
  [{ length: "-1 mm" }, /The length is "-1 mm", but/],
])("the export %j is refused", (options, message) =>
  expect(() => exportLine(loadScenario(RLGC), { format: "spice", ...options })).toThrow(message),
);

describe("a W-element", () => {
  const tablesOf = (text) =>
    Object.fromEntries(
      [...text.matchAll(/^\.model zolab_line_([rlgc]) sp N=1 .*DATA=(\d+)\n((?:\+ .*\n)+)/gm)].map(
        ([, key, count, rows]) => {
          const values = rows
            .trim()
            .split("\n")
            .map((row) => row.split(" ").slice(1).map(Number));
          expect(values).toHaveLength(Number(count));
          return [key, values];
        },
      ),
    );

  test("of a model holds its R, L, G and C at rising frequencies, from 0", () => {
    const line = { ...RLGC.line, skin: 30, skinAt: 1e9, lossTangent: 0.01 };
    const { text, error } = exportLine(loadScenario({ ...RLGC, line }), { format: "w-element", length: "1 in" });
    expect(text).toMatch(
      /^\.subckt zolab_line in out ref length=2\.540+e-2\nW1 in ref out ref N=1 L=length TABLEMODEL=zolab_line_w$/m,
    );
    expect(text).toMatch(
      /MODELTYPE=table N=1 RMODEL=zolab_line_r LMODEL=zolab_line_l GMODEL=zolab_line_g CMODEL=zolab_line_c$/m,
    );
    const truths = {
      r: (f) => 40 + 30 * Math.sqrt(f / 1e9),
      l: (f) => 4e-7 + (30 * Math.sqrt(f / 1e9)) / (2 * Math.PI * f),
      g: (f) => 2 * Math.PI * f * 1e-12,
      c: () => 1e-10,
    };
    for (const [key, truth] of Object.entries(truths)) {
      const rows = tablesOf(text)[key];
      expect([rows[0], error]).toEqual([[0, rows[1][1]], 0]);
      expect(rows.every(([f], at) => at === 0 || f > rows[at - 1][0])).toBe(true);
      for (const [f, value] of rows.slice(1)) expectNear(value / truth(f), 1, 1e-8);
    }
  });

  test("of a measurement holds what extract quotes, and states its uncertainty", async () => {
    const result = await extract(loadKit(couponKit(boardLine(), {}, { seed: 1, frequencies: spaced(1e9, 10e9, 12) })));
    const { text, uncertainty } = exportLine(result, { format: "w-element", length: 0.1 });
    for (const [key, rows] of Object.entries(tablesOf(text)))
      for (const [at, [, value]] of rows.slice(1).entries()) expectNear(value / result.points[at].rlgc[key], 1, 1e-8);
    expect(uncertainty).toBeGreaterThan(0);
  });
});

test("a stored fit of rough metal is exported with a warning, since its roughness had no inductance", () => {
  const stored = readResult(join(ROOT, "test/fixtures/v1/geometry-fit.json"));
  const warningsOf = (result) => exportLine(result, { format: "touchstone", length: 0.01 }).warnings.join();
  expect(warningsOf(stored)).toMatch(/has been corrected since/);
  const { model } = lineOf(loadScenario({ frequency: [1e9], line: stored.line }));
  const points = stored.points.map((point) => ({ ...point, model: model(point.frequency) }));
  expect(warningsOf({ ...stored, points })).toBe("");
});
