import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { mean, variance } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { SCALAR } from "../../src/math/arithmetic.js";
import { add, scale, sub } from "../../src/math/complex.js";
import { independentSources, regrouped } from "../../src/uncertainty/covariance.js";
import { SweepFitter } from "../../src/uncertainty/least-squares.js";
import { budgetOf, intervalOf, radius95, standardUncertainty } from "../../src/uncertainty/summary.js";
import { correlationSpan, smoothed } from "../../src/uncertainty/sweep-statistics.js";
import { slopeOf, UNCERTAIN, uncertain } from "../../src/uncertainty/uncertain.js";
import { averageOverSigmas } from "../../src/uncertainty/unknown-sigmas.js";
import { expectNear, randomNumbers, range, size, spaced, z } from "../support/numbers.js";

const rows = (matrix) => matrix.map((row) => Float64Array.from(row));
const sumOf = (values) => values.reduce((a, b) => a + b, 0);

describe("an uncertain value", () => {
  test("has the slopes of any formula, as central differences find them", () => {
    const formula = ({ add, sub, mul, div, sqrt, exp, log, conj }, a, b) =>
      div(add(sqrt(a), mul(conj(b), exp(a))), sub(log(b), z(4, 1)));
    const number = fc.record({
      re: fc.double({ min: 0.5, max: 2, noNaN: true }),
      im: fc.double({ min: -1, max: 1, noNaN: true }),
    });
    fc.assert(
      fc.property(number, number, number, number, (a, b, da, db) => {
        const found = slopeOf(formula(UNCERTAIN, uncertain(a, 1, [da]), uncertain(b, 0, [z(1), db])), 1);
        const moved = (step) => formula(SCALAR, add(a, scale(da, step)), add(b, scale(db, step)));
        expectNear(found, scale(sub(moved(1e-6), moved(-1e-6)), 5e5), 1e-7);
      }),
    );
  });

  test("gives the GUM's example H.2: resistance and reactance from correlated V, I and φ", () => {
    // JCGM 100, tables H.2 and H.3.
    const [sigmas, correlation] = [
      [0.0032, 0.0095e-3, 0.00075],
      [
        [1, -0.36, 0.86],
        [-0.36, 1, -0.65],
        [0.86, -0.65, 1],
      ],
    ];
    const sources = independentSources(rows(correlation.map((row, a) => row.map((r, b) => r * sigmas[a] * sigmas[b]))));
    const [volts, amperes, phase] = [4.999, 19.661e-3, 1.04446].map((value, at) =>
      uncertain(
        z(value),
        0,
        sources.map((source) => z(source[at])),
      ),
    );
    const { mul, div, exp } = UNCERTAIN;
    const impedance = mul(div(volts, amperes), exp(mul(z(0, 1), phase)));
    expectNear(impedance.value, z(127.732, 219.847), 1e-3);
    // The table's inputs are rounded to two digits.
    expectNear(standardUncertainty(impedance), z(0.071, 0.295), 0.002);
  });

  test("has a budget by name that adds up to its interval", () => {
    const quantity = uncertain(z(10, 1), 0, [z(3, 0), z(0, 2), z(4, 0), z(0, 0), z(12, 0)]);
    expect(budgetOf(quantity, ["a", "b", "a", "none", "c", "c"])).toEqual({ a: z(5, 0), b: z(0, 2), c: z(12, 0) });
    expectNear(intervalOf(quantity).re[1], 10 + 1.96 * 13, 1e-3);
    expectNear(intervalOf(quantity).im[0], 1 - 1.96 * 2, 1e-3);
    expect(intervalOf(uncertain(z(1), 0, [z(Number.NaN)]))).toBeNull();
  });

  test("keeps its correlations on fewer sources", () => {
    const { normal } = randomNumbers(1);
    const [a, b] = range(2).map(() =>
      uncertain(
        z(1),
        0,
        range(30).map(() => z(normal(), normal())),
      ),
    );
    const before = [a, b, UNCERTAIN.mul(a, z(2, 1))];
    const after = regrouped(before, [3], [range(3), range(26).map((at) => at + 4)]);
    const mixed = ([p, q, r]) => standardUncertainty(UNCERTAIN.add(UNCERTAIN.mul(p, z(0.3, -1)), UNCERTAIN.sub(q, r)));
    expectNear(mixed(after), mixed(before), 1e-6);
    expect(after[2].slopes.length).toBe(2 * (1 + 6 + 6));
    expect(after[1].slopes.slice(0, 2)).toEqual(b.slopes.slice(6, 8));
  });
});

test.each([0, 0.3, 0.6, 1])(
  "the 95 %% radius of an error with axes of 1 and %f holds that much, turned any way",
  (minor) => {
    const radius = radius95(UNCERTAIN.mul(uncertain(z(0), 0, [z(1), z(0, minor)]), z(0.6, 0.8)));
    const { normal } = randomNumbers(5);
    const held = range(40_000).filter(() => Math.hypot(normal(), minor * normal()) < radius).length / 40_000;
    // The standard error is 0.0011, and a radius that is 5 % too large holds 0.961.
    expect(held).toBeGreaterThan(0.95 - 0.0035);
    expect(held).toBeLessThan(0.961 + 0.0035);
  },
);

describe("along a sweep", () => {
  test.each([0, 0.8])("errors with a lag-one correlation of %f count as (1 + ρ)/(1 − ρ) points", (rho) => {
    const { normal } = randomNumbers(2);
    let last = Float64Array.from(range(200), normal);
    const points = range(2000).map(() => {
      last = last.map((value) => rho * value + Math.sqrt(1 - rho ** 2) * normal());
      return last;
    });
    // Each lag's correlation has a standard error of 0.005 at most, and some 25 lags count twice.
    expectNear(correlationSpan(points), (1 + rho) / (1 - rho), 4 * 2 * 0.005 * 25 * rho);
  });

  test("smoothing keeps a straight line inside the sweep, and follows the weights", () => {
    expectNear(smoothed(range(101), 0.05)[40], 40, 1e-9);
    expectNear(smoothed([1, 3], 1e6, [3, 1])[0], 1.5, 1e-9);
  });

  test("a constant through correlated errors has the variance that a plain inverse gives", () => {
    // With the correlation matrix R, a constant has the information 1ᵀR⁻¹1/σ².
    const [count, span, prior] = [40, 6, 0.2];
    const correlation = range(count).map((a) =>
      range(count).map((b) =>
        mean([2.5, 0.45, 0.05].map((length) => Math.exp((-2 * Math.abs(a - b)) / (length * span)))),
      ),
    );
    const information = inverse(new Matrix(correlation)).sum() / 0.5 ** 2;
    const fitter = new SweepFitter(
      range(count),
      [0.3, 0.4].map((sigma) => ({ sigmas: range(count).map(() => sigma), span })),
    );
    const columns = [fitter.whitened(range(count).map(() => z(0, prior)))];
    const fit = fitter.fit(columns, fitter.whitened(range(count).map(() => z(0, 1))));
    const variance = 1 / (1 + prior ** 2 * information);
    expectNear(fit.covariance[0][0], variance, 1e-12);
    expectNear(fit.unknowns[0], prior * information * variance, 1e-12);
  });
});

describe("errors of unknown sigma", () => {
  test("with known sigmas are the Gaussian posterior", () => {
    // The precision is [[4, 1], [1, 3]], whose inverse is [[3, −1], [−1, 4]]/11.
    const equations = {
      matrix: rows([
        [3, 0],
        [1, 2],
      ]),
      vector: Float64Array.of(1, 2),
    };
    const { mean, covariance } = averageOverSigmas(equations, [{ members: [0, 1], logWidth: 0, maxSigma: 1 }], 3);
    expectNear(z(...mean), z(1 / 11, 7 / 11), 1e-12);
    expectNear(z(...covariance[0]), z(3 / 11, -1 / 11), 1e-12);
  });

  test("share one datum between two rival groups as a quadrature over both sigmas does", () => {
    // The datum is u₀ + u₁ + noise. Given the sigmas it has the variance σ₀² + σ₁² + 0.01.
    const [datum, noise, widths] = [3, 0.01, [1, 0.5]];
    const cases = spaced(-6, Math.log(6), 300).flatMap((a) =>
      spaced(-6, Math.log(6), 300).map((b) => {
        const [first, total] = [Math.exp(2 * a), Math.exp(2 * a) + Math.exp(2 * b) + noise];
        const weight =
          Math.exp(-((a / widths[0]) ** 2 + (b / widths[1]) ** 2 + datum ** 2 / total) / 2) / Math.sqrt(total);
        return { weight, mean: (datum * first) / total, variance: first * (1 - first / total) };
      }),
    );
    const average = (read) =>
      sumOf(cases.map((one) => one.weight * read(one))) / sumOf(cases.map(({ weight }) => weight));
    const expected = average((one) => one.mean);
    const spread = average((one) => (one.mean - expected) ** 2);

    const sweeps = 2000;
    const found = averageOverSigmas(
      {
        matrix: rows([
          [1 / noise, 0],
          [1 / noise, 1 / noise],
        ]),
        vector: Float64Array.of(datum / noise, datum / noise),
      },
      widths.map((logWidth, at) => ({ members: [at], logWidth, maxSigma: 6 })),
      sweeps,
    );
    // Four standard errors, with every second sweep counted as independent.
    const error = 4 / Math.sqrt(sweeps / 2);
    expectNear(found.mean[0], expected, error * Math.sqrt(spread));
    expectNear(found.covariance[0][0] / (average((one) => one.variance) + spread), 1, error);
  });

  test("find the sigma of many errors that are measured well, within χ²'s interval", () => {
    const { normal } = randomNumbers(5);
    const errors = range(50).map(() => 3 * normal());
    const equations = {
      matrix: rows(errors.map((_, a) => errors.map((_, b) => (a === b ? 1e6 : 0)))),
      vector: Float64Array.from(errors, (error) => 1e6 * error),
    };
    const [{ interval }] = averageOverSigmas(
      equations,
      [{ members: range(50), logWidth: 100, maxSigma: 100 }],
      2,
    ).sigmas;
    // χ² with 50 degrees of freedom has the quantiles 32.357 and 71.420. The grid's cells are 10 % wide.
    const squares = 50 * (variance(errors) + mean(errors) ** 2);
    expectNear(size(sub(z(...interval), z(Math.sqrt(squares / 71.42), Math.sqrt(squares / 32.357)))) / 3, 0, 0.05);
  });
});
