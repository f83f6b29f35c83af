/** Studies that spare trials, against the same studies with all of them. */

import { quantile, sampleStandardDeviation } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/experiment/compile.js";
import { linearEffect, linearize, linearizeAtMeans } from "../../src/experiment/propagate.js";
import { loadScenario } from "../../src/index.js";
import { SCALAR } from "../../src/math/arithmetic.js";
import { errorsAt, errorsNear } from "../../src/studies/sensitivity/band-error.js";
import { indicesAt } from "../../src/studies/sensitivity/indices.js";
import { mapOf, pairedError } from "../../src/studies/validate/map.js";
import { checkFormulas } from "../../src/studies/validate/verdict.js";
import { expectNear, randomNumbers, range, z } from "../support/numbers.js";

const idle = () => {};
const experimentOf = (name, ...set) => compile(loadScenario(name, { set })).experiment;

describe("Sobol indices", () => {
  const half = ({ interval }) => (interval[1] - interval[0]) / 2;

  test("of a kit take few samples, and are as precise as the plain ones and agree with them", () => {
    const experiment = experimentOf("noisy-kit", "frequency=[16GHz, 100GHz]");
    const quick = indicesAt(experiment, linearizeAtMeans(experiment), 50_000, idle);
    // With no linear budget there is no control, and all samples are taken.
    const plain = indicesAt({ ...experiment, seed: 7 }, [{}, {}], 50_000, idle);
    expect(plain.map(({ samples }) => samples)).toEqual([50_000, 50_000]);
    for (const [at, { samples, indices }] of quick.entries()) {
      expect(samples).toBeLessThan(5000);
      for (const [place, own] of indices.flat().entries()) {
        for (const kind of ["first", "total"]) {
          const other = plain[at].indices.flat()[place][kind];
          expectNear(own[kind].value, other.value, (4 / 1.96) * Math.hypot(half(own[kind]), half(other)) + 1e-12);
          // The pilot knows the plain width from 600 products of normal numbers: to 8 %, and three times that is allowed.
          expect(half(own[kind])).toBeLessThan(Math.max(1.24 * half(other), 0.001002));
        }
      }
    }
  });

  test("take all samples at a half-wave point, where the budget is no guide", () => {
    const experiment = experimentOf("quartz", "frequency=[13.6GHz]");
    expect(indicesAt(experiment, linearizeAtMeans(experiment), 20_000, idle)[0].samples).toBe(20_000);
  });
});

describe("a kit's band is searched by its outline", () => {
  const question = { experiment: experimentOf("noisy-kit", "frequency.points=60"), id: "conventional", trials: 2000 };
  const all = errorsAt(question, range(60), idle);
  const exact = all.toSorted((a, b) => a.at - b.at).map(({ p95 }) => p95);

  test.each([
    ["true", (p95) => p95],
    ["three times too low", (p95) => p95 / 3],
    ["ever lower across the band", (p95, at) => p95 / (1 + at / 20)],
    ["missing", () => 0],
  ])("and the highest point is found with one that is %s", (_, distort) => {
    const near = (level) => errorsNear(question, level * all[0].p95, exact.map(distort), idle)[0];
    expect(near(0.999)).toEqual(all[0]);
    expect(near(1.001)).toEqual(all[0]);
  });
});

describe("the linearity map", () => {
  test("allows for the noise that shared draws leave", () => {
    const [{ normal }, trials, remainder, runs] = [randomNumbers(1), 1600, 0.1, 200];
    const gaps = range(runs).map(() => {
      const linear = range(trials).map(normal);
      return (
        quantile(
          linear.map((x) => x + remainder * normal()),
          0.975,
        ) - quantile(linear, 0.975)
      );
    });
    // A normal remainder's E|r| is √(2/π) of its standard deviation.
    const expected = (2 / Math.PI) ** 0.25 * pairedError(z(1, 1), z(remainder, 0), trials).re;
    expectNear(sampleStandardDeviation(gaps) / expected, 1, 4 / Math.sqrt(2 * runs));
  });

  test.each([
    ["quartz", 12, 100_000],
    ["noisy-kit", 4, 5000],
  ])("of %s contradicts no verdict of a longer, plain Monte Carlo, and is no less decided", (name, points, trials) => {
    const [experiment, spreads] = [experimentOf(name, `frequency.points=${points}`), [0.03, 0.25, 1, 2.5, 10]];
    const plain = (count, seed) =>
      spreads.flatMap((spread) => {
        const scaled = { ...experiment, spread, seed };
        return checkFormulas({ experiment: scaled, trials: count, digits: 1 }, linearize(scaled), idle).flatMap(
          (checks) => Object.values(checks).map(({ verdict }) => verdict),
        );
      });
    const map = mapOf({ experiment, spreads, trials, digits: 1 }, linearize(experiment), idle);
    const found = spreads.flatMap((_, level) => map.flatMap((point) => Object.values(point).map((row) => row[level])));
    const pairs = plain(4 * trials, 99).map((verdict, at) => [verdict, found[at]].sort().join());
    expect(pairs).toEqual(expect.arrayContaining(["valid,valid", "invalid,invalid"]));
    expect(pairs).not.toContain("invalid,valid");
    const open = (verdicts) => verdicts.filter((verdict) => verdict === "inconclusive").length;
    // A cell at the edge may fall either way, so the counts may differ as two Poisson counts do.
    const before = open(plain(trials, experiment.seed));
    expect(open(found)).toBeLessThanOrEqual(before + 2 * Math.sqrt(before));
  });
});

test("a linear effect follows each axis of a draw by its own slope", () => {
  const slopes = [{ part: "", along: [z(1, 2), z(3, 5)] }];
  const effect = linearEffect({ math: SCALAR, draw: () => z(10, 100) }, { source: { name: "x" }, slopes });
  expectNear(effect, z(1 * 10 + 3 * 100, 2 * 10 + 5 * 100), 1e-12);
});

test("a kit that fails at one frequency does not decide the map at the others", () => {
  // The two lossless lines differ by half a wavelength at 10 GHz.
  const set = [
    "frequency=[10GHz, 15GHz]",
    "line={ length: 5mm, zo: 85, ereff: 1 }",
    "kit={ lengths: [0, 0.0149896229] }",
  ];
  const experiment = experimentOf("quartz", ...set);
  const map = mapOf({ experiment, spreads: [0.01], trials: 10_000, digits: 1 }, linearize(experiment), idle);
  expect(map.map(({ comparisonA }) => comparisonA[0])).toEqual(["invalid", "valid"]);
});
