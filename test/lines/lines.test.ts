import { describe, expect, test } from "vitest";
import { loadScenario, run, sweep } from "../../src/index.js";
import { rlgcOf } from "../../src/lines/line.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { C, expectNear, z } from "../support/numbers.js";

const lineAt = (line, frequency) => lineOf(loadScenario({ frequency: [frequency], line })).points[0];

test("an ideal line's loss is flat, or grows as √f", () => {
  const line = { zo: 50, ereff: 4, loss: "1 dB/cm" };
  expectNear(lineAt(line, 40e9).gamma, z(5 * Math.LN10, (160e9 * Math.PI) / C), 1e-9);
  expectNear(lineAt({ ...line, lossAt: "10 GHz" }, 40e9).gamma.re, 10 * Math.LN10, 1e-9);
  expectNear(lineAt({ zo: 50, gamma: "3.5+324j", gammaAt: "10 GHz" }, 20e9).gamma, z(3.5, 648), 1e-9);
});

test("a distortionless RLGC line has Zo = √(L/C) and α = √(RG)", () => {
  const { zo, gamma } = lineAt({ model: "rlgc", r: 250, l: "250 nH/m", g: 0.1, c: "100 pF/m" }, 1e9);
  expectNear(zo, z(50), 1e-12);
  expectNear(gamma, z(5, 10 * Math.PI), 1e-12);
});

test("(15) and (16) give back an RLGC line's skin effect and loss tangent", () => {
  const point = lineAt({ model: "rlgc", r: 10, l: 4e-7, c: 1e-10, skin: 300, skinAt: "1 GHz", lossTangent: 0.01 }, 4e9);
  const [omega, { r, l, g, c }] = [8e9 * Math.PI, rlgcOf(point, 4e9)];
  for (const [actual, expected] of [
    [r, 610],
    [l, 4e-7 + 600 / omega],
    [g, omega * 1e-12],
    [c, 1e-10],
  ])
    expectNear(actual / expected, 1, 1e-10);
});

describe("the paper's findings, by simulated calibration comparison", async () => {
  const { cases } = await sweep(loadScenario("fig3-5", { set: ["trials=20", "frequency.points=30"] }));
  const [gaAs, high, ...lower] = cases.map(({ points }) => points.map(({ rlgc }) => rlgc));
  // The same metal on quartz has 60.98 pF/m, of which each unit of the substrate's permittivity gives 2ε0·K(k)/K(k′).
  const quasiStatic = 60.98e-12 + (11.7 - 3.78) * 2 * 8.854e-12 * 0.708;

  test("R and L hardly depend on the substrate", () => {
    for (const silicon of [high, ...lower]) {
      for (const [at, { r, l }] of silicon.entries())
        expect(Math.max(Math.abs(r / gaAs[at].r - 1), Math.abs(l / gaAs[at].l - 1))).toBeLessThan(0.01);
    }
  });
  test("R tends to its DC value, and at 50 MHz is the reference's", () => {
    expectNear(high[0].r / 264.86, 1, 0.002);
    expectNear(high[0].r / ((2.44e-8 / 1.5e-6) * (1 / 73e-6 + 1 / 500e-6)), 1, 0.04);
  });
  test("C is near its quasi-static value on high-resistivity silicon", () => {
    for (const { c } of high) expectNear(c / quasiStatic, 1, 0.02);
  });
  test("C rises at low frequency on low-resistivity silicon", () => {
    expect(lower.at(-1)[0].c).toBeGreaterThan(10 * quasiStatic);
    expectNear(lower.at(-1).at(-1).c / quasiStatic, 1, 0.02);
  });
  test("G grows with conductivity", () => {
    const conductances = [gaAs, high, ...lower].map((curve) => curve.at(-1).g);
    expect(conductances).toEqual(conductances.toSorted((a, b) => a - b));
    expectNear(conductances.at(-1) / conductances.at(-2), 5, 0.2);
  });
  test("the resistor estimate's imaginary part degrades with frequency", async () => {
    const { points } = await run(loadScenario("fig2", { set: ["trials=20", "frequency=[1GHz, 10GHz, 40GHz]"] }));
    // The estimate is Zo·R/(R + jωL).
    for (const { frequency, estimators } of points) {
      const x = (2 * Math.PI * frequency * 12e-12) / 50;
      expectNear(estimators.resistor.linear.error, z(-(x ** 2) / (1 + x ** 2), -x / (1 + x ** 2)), 1e-10);
    }
  });
});
