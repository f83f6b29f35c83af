/** What every estimator must do. A new one is tested here as soon as it is listed. */

import { describe, expect, onTestFinished, test } from "vitest";
import { ESTIMATORS, estimatorOf } from "../../src/estimators/index.js";
import { compile } from "../../src/experiment/compile.js";
import { linearize } from "../../src/experiment/propagate.js";
import { sample } from "../../src/experiment/simulate.js";
import { runTrial } from "../../src/experiment/trial.js";
import { loadScenario, run } from "../../src/index.js";
import { div, mul, sqrt } from "../../src/math/complex.js";
import { extractKit, holds, measureKit, symmetricPad, touchstone } from "../support/lab.js";
import { distance, expectNear, normalDeviations, relative, size, spaced, worst, z } from "../support/numbers.js";

const FREQUENCY = 17e9;
const RLGC = { r: 300, l: 4.2e-7, g: 0.4, c: 1.1e-10 };
const seriesAt = (f) => z(RLGC.r, 2 * Math.PI * f * RLGC.l);
const shuntAt = (f) => z(RLGC.g, 2 * Math.PI * f * RLGC.c);
const ZO = sqrt(div(seriesAt(FREQUENCY), shuntAt(FREQUENCY)));

/** The true value of a prior is the line's own constant of that dimension. */
const priorOf = ({ id, prior }) =>
  prior && {
    [id]: {
      value: RLGC[prior.dimension],
      ...Object.fromEntries(Object.entries(prior.extras).map(([key, kind]) => [key, RLGC[kind]])),
    },
  };
const scenarioFor = (estimator, more) =>
  loadScenario({
    frequency: [FREQUENCY],
    reference: "45+3j",
    line: { model: "rlgc", length: 1.3e-3, ...RLGC },
    resistor: { resistance: 40 },
    trials: 20_000,
    ...priorOf(estimator),
    ...more,
  });

describe.each(ESTIMATORS)("the $id estimator", (estimator) => {
  const { id, needs } = estimator;

  test("recovers a line that was embedded by ABCD matrices", async () => {
    // An estimate from one line neglects the transitions, and every other must see through symmetric ones.
    const pads = needs.includes("line")
      ? [
          [0, 0],
          [0, 0],
        ]
      : [
          [9e-15, 14e-12],
          [21e-15, 5e-12],
        ];
    const lab = measureKit({
      frequencies: spaced(FREQUENCY, 1.5 * FREQUENCY, 8),
      zo: (f) => sqrt(div(seriesAt(f), shuntAt(f))),
      gamma: (f) => mul(sqrt(seriesAt(f)), sqrt(shuntAt(f))),
      padA: symmetricPad(...pads[0]),
      padB: symmetricPad(...pads[1]),
      reference: z(45, 3),
    });
    const option = "# Hz S RI R (45+3j)";
    const kit = { resistor: { file: "load.s2p", resistance: 40 }, trials: 1, ...priorOf(estimator) };
    const { points } = await extractKit(
      lab,
      kit,
      {
        "load.s2p": touchstone(
          lab.load(() => z(40)),
          option,
        ),
      },
      option,
    );
    // A fit across so narrow a sweep cannot tell a pad from dispersion. The Zo that is quoted is exact all the same.
    if (needs.includes("series")) expect(holds(points[0].estimators[id].interval, ZO)).toBe(true);
    expect(relative(needs.includes("series") ? points[0].zo : points[0].estimators[id].zo, ZO)).toBeLessThan(1e-10);
  });

  // A trial is of one frequency, so it has nothing that is fitted across a sweep.
  if (needs.includes("series")) return;

  test.each([undefined, { lengths: [0, 0.7e-3, 2e-3] }])("recovers it in simulation, with the kit %j", async (kit) => {
    expect(relative((await run(scenarioFor(estimator, { kit }))).points[0].estimators[id].zo, ZO)).toBeLessThan(1e-10);
  });

  test("has a linear scatter that is its Monte Carlo's", async () => {
    const more = { discontinuities: normalDeviations(1e-5), kit: { lengths: [0, 0.7e-3, 2e-3], noise: 1e-5 } };
    const { linear, monteCarlo } = (await run(scenarioFor(estimator, more))).points[0].estimators[id];
    expectNear(size(linear.std) / size(monteCarlo.std), 1, 4 / Math.sqrt(40_000));
  });

  test("gives the same by any shortcut", () => {
    const { experiment } = compile(scenarioFor(estimator, { discontinuities: normalDeviations(0.1) }));
    const observe = (context) => ({ quick: runTrial(context).errors[id], plain: runTrial(context, false).errors[id] });
    const [{ quick, plain }] = sample(experiment, observe, 50);
    expect(worst(quick.map((error, trial) => distance(error, plain[trial])))).toBeLessThan(1e-11);
  });
});

test("ids, labels and colours are each one estimator's own", () => {
  for (const key of ["id", "label", "color"])
    expect(new Set(ESTIMATORS.map((one) => one[key])).size).toBe(ESTIMATORS.length);
});

test("an estimator with no coefficients gets numerical slopes for the transitions", () => {
  const { experiment } = compile(scenarioFor({}, { discontinuities: { a: { e22: { sigma: 0.01 } }, b: {} } }));
  const side = estimatorOf("comparisonA");
  const { coefficients } = side;
  side.coefficients = undefined;
  onTestFinished(() => {
    side.coefficients = coefficients;
  });
  // (13): the error is ε11 − ε22.
  expectNear(linearize(experiment)[0].comparisonA.contributions[0].coefficient, z(-1), 1e-8);
});
