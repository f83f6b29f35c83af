import { sum } from "simple-statistics";
import { expect, test } from "vitest";
import { compile } from "../../src/experiment/compile.js";
import { runTrial } from "../../src/experiment/trial.js";
import { loadScenario, run } from "../../src/index.js";
import { SCALAR } from "../../src/math/arithmetic.js";
import { scale } from "../../src/math/complex.js";
import { reference } from "../support/files.js";
import { expectNear, size, z } from "../support/numbers.js";

const cases = reference("kit-sources.json");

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
