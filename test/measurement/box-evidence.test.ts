import { test } from "vitest";
import { BoxEvidence } from "../../src/measurement/bench/box-evidence.js";
import { ANALYZER_FLOOR } from "../../src/measurement/judgements.js";
import { expectNear, range, z } from "../support/numbers.js";

const box = { a: z(1), b: z(0), c: z(0), d: z(1) };
const [COUNT, NOISE_GAIN, READINGS] = [6, 3, 1e-7];

/** Equal boxes, once errors of these sizes have been removed. Error 0 moves one real number, and error 1 two. */
function weighed(sizes, covariance?) {
  const slopes = [
    [0.01, 0.02],
    [0, 0.03],
    [0, 0],
    [0, 0],
  ].map((row) => Float64Array.from(row));
  const points = range(COUNT).map(() => ({
    model: { boxes: { a: box, b: box } },
    omega: 1,
    skew: 0,
    slopes,
    noiseGain: NOISE_GAIN,
  }));
  const mean = Float64Array.from(sizes);
  return new BoxEvidence(points, mean).weigh({ mean, covariance }, { span: 1, variances: points.map(() => READINGS) });
}

/** The weight of one real number, which has half of the variance of a complex one. */
const weightAt = (ripple) => 2 / (2 * ripple + NOISE_GAIN * READINGS);

test("boxes that the errors explain give the normal equations of their least ripple and the readings' noise", () => {
  const { matrix, vector } = weighed([1, -2]).equations;
  const weight = COUNT * weightAt(ANALYZER_FLOOR ** 2);
  const found = [matrix[0][0], matrix[1][0], matrix[1][1], ...vector];
  for (const [at, product] of [1e-4, 2e-4, 13e-4, 1e-4 - 4e-4, 2e-4 - 26e-4].entries())
    expectNear(found[at] / (weight * product), 1, 1e-12);
});

test("what is still unknown of the errors counts as ripple", () => {
  const covariance = [Float64Array.of(4, 1), Float64Array.of(1, 2)];
  // sᵀ·C·s is 16e-4 for the first real number and 18e-4 for the second, and there are two complex ones.
  const ripple = (16e-4 + 18e-4) / 2 - NOISE_GAIN * READINGS;
  expectNear(weighed([0, 0], covariance).equations.matrix[0][0] / (COUNT * weightAt(ripple) * 1e-4), 1, 1e-12);
});
