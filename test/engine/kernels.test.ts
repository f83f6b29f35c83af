/** Each kernel against its readable twin. */
import fc from "fast-check";
import { mean, quantile, sampleCorrelation, sampleStandardDeviation } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { evaluate, summarize, summarizeBatches } from "../../src/engine/machine.js";
import { Program } from "../../src/engine/program.js";
import { compile } from "../../src/experiment/compile.js";
import { sample } from "../../src/experiment/simulate.js";
import { runTrial } from "../../src/experiment/trial.js";
import { loadScenario } from "../../src/index.js";
import { SCALAR } from "../../src/math/arithmetic.js";
import { streamLanes } from "../../src/math/random.js";
import { distance, expectNear, range, size, z } from "../support/numbers.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const idle = () => {};

test.each(["add", "sub", "mul", "div", "conj", "sqrt", "exp", "log"])("%s on columns equals %s on numbers", (name) => {
  const part = fc.oneof(between(-30, 30), fc.constantFrom(0, 1, -1));
  const value = fc.record({ re: part, im: part }).filter((candidate) => size(candidate) > 1e-9);
  const pairs = fc.sample(fc.tuple(value, value), 1000);
  const program = new Program();
  const [a, b] = [program.input(), program.input()];
  const inputs = new Map([
    [a, (trial) => pairs[trial][0]],
    [b, (trial) => pairs[trial][1]],
  ]);
  const [found] = evaluate(program, [program.math[name](a, b)], pairs.length, inputs);
  for (const [trial, pair] of pairs.entries()) {
    const expected = SCALAR[name](...pair);
    expect(distance(found[trial], expected)).toBeLessThanOrEqual(
      2e-14 * Math.max(size(expected), name === "log" ? 1 : 0),
    );
  }
});

test.each([
  ["normal", (u) => Math.sqrt(-2 * Math.log(u))],
  ["disc", Math.sqrt],
  ["ring", () => 1],
])("%s draws are seedrandom's own numbers, shaped", (shape, radiusOf) => {
  const program = new Program();
  const [found] = evaluate(program, [program.draw({ seed: 7, name: "x", shape, size: 3 })], 1000);
  const lanes = streamLanes(7, "x");
  for (const [trial, value] of found.entries()) {
    const [radius, angle] = [
      3 * radiusOf(lanes[trial % 2]() + 2 ** -33),
      2 * Math.PI * (lanes[2 + (trial % 2)]() + 2 ** -33),
    ];
    expectNear(value, z(radius * Math.cos(angle), radius * Math.sin(angle)), 1e-12);
  }
});

describe("statistics equal those of the stored trials", () => {
  const QUANTITIES = {
    normal: (_, x) => x,
    "heavy-tailed": ({ div }, x, y) => div(x, y),
    "far from zero": ({ add }, x) => add(x, z(1e6, -1e6)),
    // Adding and taking away 2⁵² rounds to whole numbers.
    "full of ties": ({ add, sub }, x) => sub(add(x, z(1.5 * 2 ** 52, 1.5 * 2 ** 52)), z(1.5 * 2 ** 52, 1.5 * 2 ** 52)),
    "partly failed": ({ add, sub, div }, x, y) =>
      div(x, sub(add(y, z(1.5 * 2 ** 52, 1.5 * 2 ** 52)), z(1.5 * 2 ** 52, 1.5 * 2 ** 52))),
  };

  function check(quantity, trials, seed, margin) {
    const program = new Program();
    const [x, y] = ["x", "y"].map((name) => program.draw({ seed, name, shape: "normal", size: 1 }));
    const output = quantity(program.math, x, y);
    const values = evaluate(program, [output], trials)[0].filter((value) => Number.isFinite(size(value)));
    const [[found]] = summarizeBatches(program, [output], trials, 1, idle, margin);
    expect(found.failed).toBe(trials - values.length);
    if (values.length < 2) return;
    const parts = { re: values.map(({ re }) => re), im: values.map(({ im }) => im) };
    const near = (actual, expected) => expectNear(actual, expected, 1e-9 * Math.max(1, Math.abs(expected)));
    for (const key of ["re", "im"]) {
      for (const [end, p] of [0.025, 0.975].entries())
        expectNear(found.interval[key][end], quantile(parts[key], p), 1e-13 * (1 + Math.abs(found.interval[key][end])));
      near(found.mean[key], mean(parts[key]));
      near(found.std[key], sampleStandardDeviation(parts[key]));
    }
    if (found.correlation !== null) near(found.correlation, sampleCorrelation(parts.re, parts.im));
    near(found.rms, Math.sqrt(mean(values.map((value) => size(value) ** 2))));
    for (const [key, p] of [
      ["p50", 0.5],
      ["p95", 0.95],
    ])
      expectNear(found[key], quantile(values.map(size), p), 1e-13 * (1 + found[key]));
  }

  test.each(Object.entries(QUANTITIES))("%s", (_, quantity) => {
    for (const trials of [2, 3, 199, 200, 201, 60_001]) check(quantity, trials, 0);
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 9000 }), fc.nat(), (trials, seed) => check(quantity, trials, seed)),
      { numRuns: 15 },
    );
  });

  test("also when the brackets are so narrow that they miss", () => {
    for (const seed of range(5)) for (const quantity of Object.values(QUANTITIES)) check(quantity, 20_000, seed, 0.05);
  });

  test("a quantity that always fails has no statistics", () => {
    const program = new Program();
    const failing = program.math.div(
      z(1),
      program.math.sub(
        program.math.conj(program.math.conj(program.draw({ seed: 0, name: "x", shape: "ring", size: 1 }))),
        program.draw({ seed: 0, name: "x", shape: "ring", size: 1 }),
      ),
    );
    expect(summarize(program, [failing], 450, idle)[0]).toEqual({
      mean: null,
      std: null,
      correlation: null,
      rms: null,
      interval: null,
      p50: null,
      p95: null,
      failed: 450,
    });
  });
});

test("a whole trial on columns, fused kernel and kit included, equals the same trial on numbers", () => {
  const scenarios = fc.record({
    frequency: fc.tuple(between(1e9, 6e10)),
    reference: fc.record({ re: between(25, 75), im: between(-10, 10) }),
    line: fc.record({
      length: between(1e-3, 9e-3),
      zo: fc.record({ re: between(15, 150), im: fc.oneof(fc.constant(0), between(-12, 12)) }),
      ereff: between(1, 9),
      loss: between(5, 100),
    }),
    discontinuities: fc.constantFrom(
      { a: { all: { sigma: 0.1 } } },
      { a: { e22: { distribution: "ring", radius: 0.2 } }, b: { all: "0.02j" } },
      {
        a: {
          ladder: [
            { shuntC: "20 fF", tolerance: 0.3 },
            { seriesL: "15 pH", sigma: "2 pH" },
          ],
          e11: { sigma: 0.01 },
        },
        b: "same",
      },
    ),
    kit: fc.constantFrom(undefined, {
      lengths: [2e-4, 7e-4, 2.3e-3],
      noise: 0.03,
      repeatability: 0.01,
      lengthSigma: 5e-6,
      reflectAsymmetry: 0.01,
    }),
    transition: fc.constantFrom("symmetric", "shunt-series", "series-shunt"),
    resistor: fc.constant({ inductance: 1e-11, inductanceSigma: 1e-12 }),
    capacitance: fc.constant({ value: 1e-10, tolerance: 0.02 }),
  });
  fc.assert(
    fc.property(scenarios, (scenario) => {
      const { experiment } = compile(loadScenario(scenario));
      const observe = (context) => {
        const draws = {};
        const draw = (source, part = "") => {
          draws[`${source}/${part}`] = context.draw(source, part);
          return draws[`${source}/${part}`];
        };
        const { errors } = runTrial({ ...context, draw });
        return { ...errors, ...draws };
      };
      const [columns] = sample(experiment, observe, 4);
      for (const trial of range(4)) {
        const { errors } = runTrial({
          math: SCALAR,
          experiment,
          point: experiment.points[0],
          draw: (source, part = "") => columns[`${source}/${part}`]?.[trial] ?? z(0),
        });
        for (const [id, error] of Object.entries(errors))
          expectNear(columns[id][trial], error, 1e-9 * (1 + size(error)));
      }
    }),
    { numRuns: 60 },
  );
});
