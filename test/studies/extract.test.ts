import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { median } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { extract, loadKit, loadScenario, run, synth } from "../../src/index.js";
import { rlgcOf } from "../../src/lines/line.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { folderWith, readTouchstone } from "../support/files.js";
import { chain, extractKit, gammaOf, measureKit, series, shunt, symmetricPad, touchstone } from "../support/lab.js";
import { at, expectNear, range, relative, spaced, worst, z } from "../support/numbers.js";
import { hasPublicDataReferences, publicDataInput, publicDataReference } from "../support/public-data.js";
import { exportsOf } from "../support/results.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });

describe.skipIf(!hasPublicDataReferences)("measured kits, against scikit-rf's two solvers", () => {
  const PLAIN = { set: ["fitContacts=false"] };
  const table = (name) =>
    readFileSync(publicDataReference(name), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));
  const gaps = (points, rows, read, column) =>
    points.map((point, index) => relative(read(point), z(rows[index][column], rows[index][column + 1])));

  test("the Cascade kit gives γ, Zo and C", { tags: "thorough" }, async () => {
    const [result, rows] = [await extract(loadKit(publicDataInput("cascade-kit.yaml"), PLAIN)), table("cascade.csv")];
    expect(result.points).toHaveLength(750);
    for (const solver of [0, 2]) {
      expect(worst(gaps(result.points, rows, ({ gamma }) => gamma, 1 + solver))).toBeLessThan(1e-3);
      const ofZo = gaps(result.points, rows, ({ estimators }) => estimators.comparison.zo, 5 + solver);
      expect(median(ofZo)).toBeLessThan(0.0015);
      expect(worst(ofZo)).toBeLessThan(0.025);
    }
    expectNear(median(result.points.map(({ estimators }) => estimators.comparison.rlgc.c)), 151e-12, 1e-12);
    expectNear(at(result, 100e9).estimators.comparison.zo.re, 50.7, 0.1);
    expectNear(at(result, 100e9).estimators.conventional.zo.re, 42.7, 0.1);
  });

  test("the raw MPI kit gives γ and claims no Zo", { tags: "thorough" }, async () => {
    const { points } = await extract(loadKit(publicDataInput("mpi-kit.yaml"), PLAIN));
    for (const column of [1, 3])
      expect(worst(gaps(points, table("mpi.csv"), ({ gamma }) => gamma, column))).toBeLessThan(2e-3);
    expect(
      new Set(
        points.flatMap(({ estimators, rlgc }) => [
          ...Object.values(estimators).map(({ zo }) => zo),
          ...Object.values(rlgc),
        ]),
      ),
    ).toEqual(new Set([null]));
  });
});

test("random lines, kits and symmetric transitions come back to 1e-8", { tags: "thorough" }, async () => {
  const labs = fc.record({
    zo: fc.record({ size: between(15, 150), angle: between(-0.7, 0.2) }),
    ereff: between(1, 14),
    decibels: fc.oneof(fc.constant(0), between(0, 50)),
    dispersion: between(0, 0.03),
    thru: between(0, 1e-3),
    steps: fc.array(between(0.2e-3, 3e-3), { minLength: 1, maxLength: 5 }),
    start: fc.constantFrom(0.3e9, 2e9, 40e9),
    pads: fc.array(fc.tuple(between(0, 25e-15), between(0, 40e-12)), { minLength: 2, maxLength: 2 }),
    open: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(labs, async ({ zo, ereff, decibels, dispersion, thru, steps, start, pads, open }) => {
      const lengths = [thru, ...steps.map((_, index) => thru + steps.slice(0, index + 1).reduce((a, b) => a + b))];
      const alpha = decibels / 8.686 / lengths.at(-1) / Math.sqrt(7.03);
      const lab = measureKit({
        frequencies: spaced(start, 70.3e9, 90),
        lengths,
        zo: () => z(zo.size * Math.cos(zo.angle), zo.size * Math.sin(zo.angle)),
        gamma: (f) => gammaOf(ereff * (1 + (dispersion * f) / 70e9), alpha)(f),
        padA: symmetricPad(...pads[0]),
        padB: symmetricPad(...pads[1]),
        reflect: () => (open ? z(0.95, -0.2) : z(-0.95, 0.2)),
      });
      const { points } = await extractKit(lab, { reflect: { file: "reflect.s2p", type: open ? "open" : "short" } });
      expect(worst(points.map(({ frequency, gamma }) => relative(gamma, lab.gamma(frequency))))).toBeLessThan(1e-8);
      expect(worst(points.map(({ estimators }) => relative(estimators.comparison.zo, lab.zo())))).toBeLessThan(1e-8);
    }),
    { numRuns: 50 },
  );
});

test("a strongly dispersive line on silicon needs no guess", async () => {
  const { model } = lineOf(loadScenario("fig3-5"));
  const lab = measureKit({
    frequencies: range(80).map((step) => 2e7 * 1.1 ** step),
    zo: (f) => model(f).zo,
    gamma: (f) => model(f).gamma,
  });
  for (const { frequency, gamma, rlgc } of (await extractKit(lab)).points) {
    expect(relative(gamma, model(frequency).gamma)).toBeLessThan(1e-8);
    expectNear(rlgc.c / rlgcOf(model(frequency), frequency).c, 1, 1e-7);
  }
});

test("it asks for a guess only when the data cannot decide", async () => {
  const lab = measureKit({ frequencies: [100e9], lengths: [0, 5e-3] });
  await expect(extractKit(lab)).rejects.toThrow(/cannot decide.*ε_eff could be .*5\.2.*Give a rough guess/);
  expect(relative((await extractKit(lab, { ereff: 5 })).points[0].gamma, lab.gamma(100e9))).toBeLessThan(1e-10);
  const wide = measureKit();
  expect(relative((await extractKit(wide, { ereff: 1 })).points.at(-1).gamma, wide.gamma(60e9))).toBeLessThan(1e-10);
});

test("a coarse sweep of a dispersive line is not taken for a far slower wave", { tags: "thorough" }, async () => {
  for (const ereff of spaced(2, 6, 21)) {
    const gamma = (f) => gammaOf(ereff * (1 + 0.03 * (f / 330e9) ** 2), 1)(f);
    const lab = measureKit({
      frequencies: spaced(224.4e9, 330e9, 11),
      lengths: [0, 3e-3],
      gamma,
      padA: symmetricPad(0, 0),
    });
    expect(relative((await extractKit(lab)).points[5].gamma, gamma(277.2e9))).toBeLessThan(1e-9);
  }
});

test("the chosen transition model and the files' own reference are used", async () => {
  const padA = (f) => chain(shunt(z(0, 2 * Math.PI * f * 20e-15)), series(z(1, 2 * Math.PI * f * 15e-12)));
  const lab = measureKit({ padA, reference: z(75) });
  const { estimators, transitions } = (
    await extractKit(lab, { transition: "shunt-series" }, {}, "# Hz S RI R 75")
  ).points.at(-1);
  expect(relative(estimators.comparison.zo, lab.zo())).toBeLessThan(1e-10);
  expect(relative(transitions.symmetric, lab.zo())).toBeGreaterThan(0.01);
});

test("files in different references are brought to the thru's", async () => {
  const [lab, other] = [measureKit(), measureKit({ reference: z(30, 4) })];
  const files = {
    "line2.s2p": touchstone(other.lines[2], "# Hz S RI R (30+4j)"),
    "reflect.s2p": touchstone(other.reflect, "# Hz S RI R (30+4j)"),
  };
  expect(relative((await extractKit(lab, {}, files)).points[40].estimators.comparison.zo, lab.zo())).toBeLessThan(
    1e-10,
  );
});

test("the capacitance and resistor estimates are their closed forms", async () => {
  const lab = measureKit({ zo: () => z(50), gamma: (f) => z(0, 2 * Math.PI * f * 50 * 150e-12) });
  const load = touchstone(lab.load(() => z(48, 6)));
  const { estimators } = (
    await extractKit(
      lab,
      { capacitance: "150 pF/m", resistor: { file: "load.s2p", resistance: 48 } },
      { "load.s2p": load },
    )
  ).points[30];
  expectNear(estimators.capacitance.zo, z(50), 1e-9);
  expectNear(estimators.resistor.zo, z((50 * 48 * 48) / 2340, (-50 * 48 * 6) / 2340), 1e-9);
});

describe("95 % intervals", () => {
  test("with noise alone hold the truth 92 to 98 % of the time on six-line kits, and the noise is found", {
    tags: "thorough",
  }, async () => {
    const hits = {};
    const hit = (name, isHeld) => {
      hits[name] = (hits[name] ?? 0) + Number(isHeld) / 2400;
    };
    const noises = [];
    for (const seed of range(16)) {
      const lab = measureKit({
        frequencies: spaced(2e9, 70e9, 150),
        noise: 0.002,
        seed,
        zo: () => z(45 + 4 * seed, -2),
        padA: symmetricPad(8e-15, 0),
      });
      for (const point of (await extractKit(lab, { trials: 1000, seed })).points) {
        const truth = { zo: lab.zo(), gamma: lab.gamma(point.frequency) };
        for (const part of ["re", "im"]) {
          // All but the noise is perfect here, which zolab cannot know. So each value is judged by the noise's parts.
          const ofZo = Math.hypot(point.budget.noise[part], point.budget.scatter[part]);
          hit(`zo.${part}`, Math.abs(point.estimators.comparison.zo[part] - truth.zo[part]) <= ofZo);
          const ofGamma =
            1.96 * Math.hypot(...["noise", "leftover"].map((name) => point.gammaBudget[name]?.[part] ?? 0));
          hit(`gamma.${part}`, Math.abs(point.gamma[part] - truth.gamma[part]) <= ofGamma);
        }
        noises.push(point.noise ** 2);
      }
    }
    for (const coverage of Object.values(hits)) expectNear(coverage, 0.95, 0.03);
    // The pooled variance has 34 degrees of freedom from each of 2,400 points.
    expectNear(noises.reduce((a, b) => a + b) / noises.length / 0.002 ** 2, 1, 4 * Math.sqrt(2 / (34 * 2400)));
  });

  test("leave out the transitions' asymmetry unless its size is given", async () => {
    const lab = measureKit({ zo: () => z(50), padA: symmetricPad(0, 0) });
    const partOf = async (more) => (await extractKit(lab, { trials: 1, ...more })).points[20].budget.declared.re;
    expect(await partOf({})).toBe(0);
    expectNear(await partOf({ asymmetry: 0.004 }), (1.96 * 50 * 0.004) / Math.SQRT2, 1e-4);
  });
});

describe("round trips", () => {
  test.each([
    ["with a kit", ["kit={ lengths: [200um, 900um, 3mm], reflect: open }"]],
    ["without a kit", ["kit=null"]],
  ])("synth then extract returns the scenario's line, %s", async (_, set) => {
    const scenario = loadScenario("fig2", {
      set: [
        ...set,
        "discontinuities={ a: { all: { sigma: 0.05 }, symmetric: true } }",
        "reference=45+3j",
        "resistor={ resistance: 50 }",
      ],
    });
    const { points } = await extract(loadKit(join(folderWith((await synth(scenario)).files), "kit.yaml")));
    for (const [index, { zo, gamma }] of lineOf(scenario).points.entries()) {
      expect(relative(points[index].gamma, gamma)).toBeLessThan(1e-9);
      for (const id of ["comparison", "resistor"])
        expect(relative(points[index].estimators[id].zo, zo)).toBeLessThan(1e-9);
    }
  });

  test("the exported table, error boxes and scenario reproduce the measurement", async () => {
    const lab = measureKit({ padB: symmetricPad(3e-15, 20e-12), noise: 1e-12 });
    const result = await extractKit(lab);
    const folder = folderWith(exportsOf(result));
    const { points } = await run(loadScenario(join(folder, "scenario.yaml"), { set: ["trials=2"] }));
    for (const [index, { zo, gamma, estimators }] of points.entries()) {
      expect(Math.max(relative(zo, lab.zo()), relative(gamma, lab.gamma(result.points[index].frequency)))).toBeLessThan(
        1e-8,
      );
      expect(relative(estimators.conventional.zo, result.points[index].estimators.conventional.zo)).toBeLessThan(1e-7);
    }
    const box = readTouchstone(join(folder, "error-box-b.s2p")).points.at(-1);
    expectNear(box.references[1], lab.zo(), 1e-7);
  });
});
