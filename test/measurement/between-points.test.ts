/** The sigma of an interpolated value, against the error that the interpolation really makes. */
import { rootMeanSquare } from "simple-statistics";
import { expect, test } from "vitest";
import { interpolated } from "../../src/measurement/devices/between-points.js";
import { expectNear, randomNumbers, range, z } from "../support/numbers.js";

/** The distance of each point from the wanted frequency, in steps of the sweep. The nearest come first. */
const STEPS = [-0.5, 0.5, -1.5, 1.5, -2.5];
const HALFWAY = { frequency: 10e9, knots: STEPS.map((steps) => 10e9 + steps * 1e9) };

test("for values that vary at random, the sigma is the scatter of the interpolated value", () => {
  const [count, noise] = [20_000, 1e-3];
  const { normal } = randomNumbers(1);
  const found = range(count).map(() =>
    interpolated(
      HALFWAY,
      STEPS.map(() => z(noise * normal(), noise * normal())),
    ),
  );
  // Halfway between its middle points, a cubic weighs its four points by −1/16, 9/16, 9/16 and −1/16.
  const scatter = (noise * Math.hypot(1, 9, 9, 1)) / 16;
  // An RMS of N complex values is good to 1/√(4N).
  const tolerance = 4 / Math.sqrt(4 * count);
  expectNear(rootMeanSquare(found.flatMap(({ value }) => [value.re, value.im])) / scatter, 1, tolerance);
  // The sigma is a rule of thumb. It may be up to a tenth too large, but it must not be too small.
  const ratio = rootMeanSquare(found.map(({ sigma }) => sigma)) / scatter;
  expect(ratio).toBeGreaterThan(1 - tolerance);
  expect(ratio).toBeLessThan(1.1 + tolerance);
});
