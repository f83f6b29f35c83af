import { expect, test } from "vitest";
import { fallOfEreff, riseOfInductance } from "../../src/measurement/line/dispersion.js";
import { lift } from "../../src/uncertainty/uncertain.js";
import { C, expectNear, spaced, z } from "../support/numbers.js";

/** A constant loss tangent makes a causal ε_eff fall as f^(−2·tanδ/π). On top of that it rises as f². */
const lineWith = (tangent, rise) =>
  spaced(0.2e9, 20e9, 100).map((frequency) => {
    const ereff = 3.5 * (frequency / 1e9) ** ((-2 * tangent) / Math.PI) * Math.exp(rise * (frequency / 20e9) ** 2);
    const beta = (2 * Math.PI * frequency * Math.sqrt(ereff)) / C;
    return { frequency, gamma: lift(z((beta * tangent) / 2, beta)) };
  });

test.each([
  [0.02, 0.03],
  [0.03, 0.015],
  [0, 0.03],
])("with a loss tangent of %f, a rise of %f is found although the loss hides some or all of it", (tangent, rise) => {
  // The fall is known to a fifth, and at this loss tangent it is about 0.8·tanδ. The rise's shape is a little off too.
  expectNear(
    riseOfInductance(lineWith(tangent, rise), true, { mean: 1, sigma: 0 }).mean,
    rise,
    0.2 * 0.8 * tangent + 0.06 * rise,
  );
});

test("a lossy line whose ε_eff falls is causal", () => expect(fallOfEreff(lineWith(0.02, 0.01))).toBe("causal"));
