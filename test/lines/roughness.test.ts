import { expect, test } from "vitest";
import { loadScenario } from "../../src/index.js";
import { roughnessFactor } from "../../src/lines/roughness.js";
import { expectNear } from "../support/numbers.js";

const HURAY = { model: "huray", radius: 0.5e-6, surfaceRatio: 1.5 };

test.each([0.01e-6, 0.4e-6, 1e-6, 50e-6])("at a skin depth of %f m, the loss is that of the real factors", (depth) => {
  const onResistance = (roughness) => {
    const { re, im } = roughnessFactor(roughness, depth);
    return re - im;
  };
  expectNear(onResistance(1e-6), 1 + (2 / Math.PI) * Math.atan(1.4 * (1e-6 / depth) ** 2), 1e-12);
  expectNear(onResistance(HURAY), 1 + 2.25 / (1 + depth / 0.5e-6 + depth ** 2 / 0.5e-12), 1e-12);
});

test("smooth metal has a factor of exactly 1, so stored seeds keep their numbers", () =>
  expect(roughnessFactor(0, 1e-6)).toEqual({ re: 1, im: 0 }));

test.each([
  [{ ...HURAY, radius: "20 um" }, /line.roughness.radius is more than the metal's thickness: 20 µm against 17 µm/],
  [{ model: "hammerstad", rms: "1 um" }, /line.roughness takes Hammerstad's model as a plain RMS height/],
  [{ model: "huray", radius: "1 um" }, /line.roughness.surfaceRatio is missing/],
])("a roughness that cannot be is refused: %#", (roughness, message) => {
  const substrate = { height: "300 um", permittivity: 4 };
  const line = { model: "stripline", width: "100 um", thickness: "17 um", roughness, substrate };
  expect(() => loadScenario({ frequency: [1e9], line })).toThrow(message);
});
