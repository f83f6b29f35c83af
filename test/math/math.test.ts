import fc from "fast-check";
import { expect, test } from "vitest";
import { exp, log, sqrt, square } from "../../src/math/complex.js";
import { ComplexQr } from "../../src/math/complex-qr.js";
import { numericalTolerance, student95 } from "../../src/math/coverage.js";
import { covers, expand, interpolate } from "../../src/math/grid.js";
import { randomStream } from "../../src/math/random.js";
import { expectNear, range, relative, size, z } from "../support/numbers.js";

const part = fc.double({ min: -50, max: 50, noNaN: true });

test("the square root has Re ≥ 0 and the logarithm inverts the exponential", () => {
  fc.assert(
    fc.property(
      fc.record({ re: part, im: part }).filter((value) => size(value) > 1e-6),
      (value) => {
        expect(sqrt(value).re).toBeGreaterThanOrEqual(0);
        expect(relative(square(sqrt(value)), value)).toBeLessThan(1e-14);
        expect(relative(exp(log(value)), value)).toBeLessThan(1e-14);
      },
    ),
  );
  expect(sqrt(z(-4))).toEqual(z(0, 2));
});

// One and two degrees of freedom have closed forms. The others are from printed tables of Student's t.
test.each([
  [1, Math.tan(0.475 * Math.PI)],
  [2, 0.95 / Math.sqrt(2 * 0.975 * 0.025)],
  [5, 2.5706],
  [30, 2.0423],
])("Student's t with %i degrees of freedom", (freedom, expected) => expectNear(student95(freedom), expected, 5e-5));

test.each([
  [0.00035, 2, 0.000005],
  [0.00035, 1, 0.00005],
  [0.096, 1, 0.05],
  [2, 1, 0.5],
])("an uncertainty of %f to %i digits has the tolerance %f", (u, digits, expected) =>
  expectNear(numericalTolerance(u, digits), expected, 1e-18),
);

test("ranges hit their ends and round values", () => {
  expect(expand({ start: 0.1, stop: 0.4, points: 4, spacing: "linear" })).toEqual([0.1, 0.2, 0.3, 0.4]);
  expect(expand({ start: 1, stop: 1000, points: 4, spacing: "log" })).toEqual([1, 10, 100, 1000]);
});

test("a table forgives rounding at its ends and nothing more", () => {
  expect([0.9999999, 3.000001, 3.001].map((x) => covers([1, 3], x))).toEqual([true, true, false]);
  expect([2, 3.000001].map((x) => interpolate([1, 3], [10, 30], x))).toEqual([20, 30]);
});

test("the residual of a fit by a constant is the departure from the mean", () => {
  const vector = Float64Array.of(1, 1, 2, 0, 6, 2);
  // The second column is a multiple of the first, and so adds nothing.
  new ComplexQr([Float64Array.of(0, 1, 0, 1, 0, 1), Float64Array.of(2, 0, 2, 0, 2, 0)]).reduceToResidual(vector);
  for (const [index, expected] of [-2, 0, -1, -1, 3, 1].entries()) expectNear(vector[index], expected, 1e-15);
});

test("streams of neighbouring seeds and similar names do not correlate", () => {
  const count = 20_000;
  const draws = [
    [0, "a"],
    [1, "a"],
    [11, "a"],
    [1, "aa"],
  ].map(([seed, name]) => range(count).map(randomStream(seed, name)));
  for (const [index, first] of draws.entries()) {
    for (const second of draws.slice(index + 1)) {
      const correlation = (12 * first.reduce((sum, value, at) => sum + (value - 0.5) * (second[at] - 0.5), 0)) / count;
      expectNear(correlation, 0, 4 / Math.sqrt(count));
    }
  }
});
