import { join } from "node:path";
import { sum } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { compile } from "../../src/experiment/compile.js";
import { SimulatedVna } from "../../src/experiment/simulated-vna.js";
import { runTrial } from "../../src/experiment/trial.js";
import { loadKit, loadScenario, run, sensitivity, sweep, synth, validate } from "../../src/index.js";
import { SCALAR } from "../../src/math/arithmetic.js";
import { scale } from "../../src/math/complex.js";
import { folderWith, reference } from "../support/files.js";
import { chain, lineAbcd, scattering, series, shunt } from "../support/lab.js";
import { expectNear, size, z } from "../support/numbers.js";
import { said } from "../support/results.js";

const cases = [...reference("kit-sources.json"), ...reference("kit-contacts.json")];

test.each(cases.map((one) => [JSON.stringify({ ...one.scenario.kit, lengths: undefined }), one]))(
  "%s alone gives the errors that NumPy finds",
  async (_, { scenario, rms }) => {
    // An RMS of N trials is good to 1/√(2N), and to √(2/N) where the error is of second order.
    const tolerance = 4 * Math.sqrt(2 / 20_000 + 2 / 40_000);
    for (const [at, { estimators, gammaError }] of (await run(loadScenario(scenario))).points.entries()) {
      const found = {
        comparisonA: estimators.comparisonA.monteCarlo,
        comparison: estimators.comparison.monteCarlo,
        gamma: gammaError,
      };
      for (const [key, summary] of Object.entries(found))
        expectNear(summary.rms, rms[at][key], tolerance * rms[at][key] + 1e-12);
    }
  },
);

test("γ from a lossy kit has the scatter of its weighted regression", async () => {
  // On matched lines, noise σ moves ln z² by √2·σ/|z| in each part. The weights are |z|²/(1 + |z|²).
  const [lengths, alpha, sigma] = [[0, 1e-3, 2.3e-3, 6e-3], 600, 1e-5];
  const powers = lengths.map((length) => Math.exp(-2 * alpha * length));
  const weights = powers.map((power) => power / (1 + power));
  const centre = sum(weights.map((weight, at) => weight * lengths[at])) / sum(weights);
  const leverage = weights.map((weight, at) => weight * (lengths[at] - centre));
  const slope =
    Math.sqrt(sum(leverage.map((part, at) => (2 * (part * sigma) ** 2) / powers[at]))) /
    sum(leverage.map((part, at) => part * lengths[at]));
  const line = { length: 1e-3, zo: 50, ereff: 5, loss: alpha };
  const [{ gamma, gammaError }] = (
    await run(loadScenario({ frequency: [30e9], line, kit: { lengths, noise: sigma }, trials: 40_000 }))
  ).points;
  expectNear((gammaError.rms * size(gamma)) / ((Math.SQRT2 * slope) / 2), 1, 4 / Math.sqrt(160_000));
});

test("a simulated fit finds the γ of its data, and does not stay near the true one that it starts from", () => {
  // Every line is a tenth longer than stated, so the data are those of 1.1·γ, behind symmetric transitions.
  const lengths = [0, 0.6e-3, 1.1e-3, 2.4e-3];
  const line = { length: 1e-3, zo: 70, ereff: 5, loss: 100 };
  const { experiment } = compile(
    loadScenario({ frequency: [40e9], line, kit: { lengths, lengthSigma: 1e-4, repeatability: 0.01 } }),
  );
  const [point] = experiment.points;
  const slip = (part) => (part === "kit2.a.e11" ? z(0.01) : z(0));
  const stretched = (source, part) =>
    source === "kit.lengthSigma" ? z(0.1 * (lengths[part.slice(3)] ?? 0)) : slip(part);
  const found = runTrial({ math: SCALAR, experiment, point, draw: stretched });
  // The same measurements, from a line whose γ is that to begin with.
  const exact = { ...point, gamma: scale(point.gamma, 1.1) };
  const expected = runTrial({
    math: SCALAR,
    experiment,
    point: exact,
    draw: (source, part) => (source === "kit.lengthSigma" ? z(0) : slip(part)),
  });
  expect(size(expected.errors.comparisonA)).toBeGreaterThan(1e-3);
  // What is left is of third order in the slip.
  expectNear(found.errors.comparisonA, expected.errors.comparisonA, 1e-5);
});

describe("a kit's contacts", () => {
  const contact = { capacitance: "0.3 fF", inductance: "1 pH", resistance: "0.02 ohm" };
  const scenario = (more = {}) =>
    loadScenario({
      frequency: [20e9, 50e9, 90e9],
      line: { length: 3.3e-3, zo: 65, ereff: 5.2, loss: 6 },
      discontinuities: { a: { ladder: [{ shuntC: 15e-15 }] } },
      kit: { lengths: [2e-4, 5e-4, 1.3e-3, 3.3e-3], contact },
      trials: 2000,
      ...more,
    });

  test("are a shunt C and then a series R and L, in front of the transition", () => {
    const { experiment } = compile(scenario());
    const point = experiment.points[1];
    const sizes = { "kit.contact.capacitance": 9e-15, "kit.contact.inductance": 4e-11, "kit.contact.resistance": 7 };
    const draw = (source, part) => z(part === "kit1.a" ? sizes[source] : 0);
    const found = new SimulatedVna({ math: SCALAR, experiment, point, draw }).line("kit1", 5e-4);
    const omega = 2 * Math.PI * 50e9;
    const pad = shunt(z(0, omega * 15e-15));
    const circuit = [
      shunt(z(0, omega * 9e-15)),
      series(z(7, omega * 4e-11)),
      pad,
      lineAbcd(point.zo, scale(point.gamma, 5e-4)),
      pad,
    ];
    for (const [key, expected] of Object.entries(scattering(chain(...circuit))))
      expectNear(found[key], expected, 1e-12);
  });

  test("get tolerances in their own units, at which a run meets the target", async () => {
    const result = await sensitivity(scenario({ sensitivity: { target: "1 %", samples: 200 } }));
    for (const part of Object.keys(contact)) {
      const tolerance = result.tolerances.comparison[`kit.contact.${part}`];
      const { points } = await run(loadScenario(result.scenario, { set: [`kit.contact.${part}=${tolerance}`] }));
      expectNear(Math.max(...points.map(({ estimators }) => estimators.comparison.monteCarlo.p95)), 0.0099, 1.01e-4);
    }
    expect(JSON.stringify([said(result), presenterOf(result).tables(result)])).toMatch(
      /(?=.* [af]F)(?=.* pH)(?=.* m?Ω)/,
    );
  });

  test("can be swept, validated, and are declared in a synthesized kit", async () => {
    const kit = { lengths: [2e-4, 5e-4, 1.3e-3, 3.3e-3] };
    const swept = await sweep(scenario({ kit, sweep: { "kit.contact.inductance": ["0.5 pH", "1 pH"] } }));
    const [half, whole] = swept.cases.map(({ estimators }) => estimators.comparison.worstP95);
    expectNear(whole / half, 2, 0.02);
    const { points } = await validate(scenario({ validate: { mapTrials: 100 } }));
    expect(points[1].verdicts.comparisonA).not.toBe("invalid");
    const declared = loadKit(join(folderWith((await synth(scenario())).files), "kit.yaml")).contact;
    expect(declared).toEqual({ capacitance: 3e-16, inductance: 1e-12, resistance: 0.02 });
  });
});
