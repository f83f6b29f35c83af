import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { design, loadScenario, run } from "../../src/index.js";
import { designPresenter } from "../../src/report/presenters/design.js";
import { golombRuler } from "../../src/studies/design/golomb.js";
import { worstOverLengths } from "../../src/studies/design/length-tolerance.js";
import { searchMultiline } from "../../src/studies/design/multiline-search.js";
import { C, expectNear, normalDeviations, QUARTZ_LINE, range, size, worst, z } from "../support/numbers.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const subsets = (items, count) =>
  count === 0
    ? [[]]
    : items.flatMap((item, at) => subsets(items.slice(at + 1), count - 1).map((rest) => [item, ...rest]));
const kit = (...set) => design(loadScenario("design-kit", { set }));

/** The covariance's determinant as a sum over pairs (Lagrange's identity), which the product does not use. */
function deviation({ re, im }, lengths) {
  const u = lengths.map((length) =>
    [Math.cos(2 * im * length), Math.sin(2 * im * length)].map((part) => part * Math.exp(-2 * re * length)),
  );
  const pairs = subsets(u, 2).reduce((sum, [a, b]) => sum + (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2, 0);
  return Math.sqrt(u.reduce((sum, [x, y]) => sum + 1 + x * x + y * y, 0) / pairs);
}

describe("a multiline kit", () => {
  test("design-kit reaches the optimum of exhaustive search, proved, and audits a commercial set", async () => {
    const result = await kit("design.audit=[0, 250um, 700um, 1600um, 3300um, 5050um]");
    expectNear(result.worst.value, 0.651506, 1e-6);
    expect(result).toMatchObject({
      optimal: true,
      lengths: [0, 400e-6, 750e-6, 1550e-6, 2850e-6, 4700e-6],
      warnings: [],
    });
    expectNear(result.audit.worst.value, 0.7777, 5e-5);
    expect(result.golomb.worst.value).toBeLessThanOrEqual(0.6745);
    const gammas = result.frequencies.map((f) => z(0, (2 * Math.PI * f * Math.sqrt(5.2)) / C));
    const additions = range(101).map((step) =>
      worst(gammas.map((gamma) => deviation(gamma, [...result.audit.lengths, (step + 1) * 50e-6]))),
    );
    expectNear(result.audit.add.worst.value, Math.min(...additions), 1e-9);
  });

  test("the search equals brute force on small random problems, lossy ones included", { tags: "thorough" }, () => {
    const gammas = fc.array(fc.record({ re: fc.oneof(fc.constant(0), between(0, 0.2)), im: between(0.05, 2.9) }), {
      minLength: 1,
      maxLength: 14,
    });
    fc.assert(
      fc.property(
        gammas,
        fc.integer({ min: 5, max: 16 }),
        fc.integer({ min: 1, max: 4 }),
        between(0, 2),
        fc.subarray([2.37, 7.9]),
        (columns, steps, count, thru, kept) => {
          const [fixed, candidates] = [
            [thru, ...kept.map((length) => thru + length)],
            range(steps).map((step) => thru + step + 1),
          ];
          const valueOfSet = (lengths) => worst(columns.map((gamma) => deviation(gamma, lengths)));
          const expected = Math.min(...subsets(candidates, count).map((chosen) => valueOfSet([...fixed, ...chosen])));
          // With next to no local search, the answer rests on the branch and bound.
          for (const effort of [1, 1e-4]) {
            const found = searchMultiline(
              { gammas: columns, fixed, candidates, count, lengthTolerance: 0, seed: 1, effort },
              () => {},
            );
            expect(found.optimal).toBe(true);
            expectNear(valueOfSet(found.lengths) / expected, 1, 1e-8);
            expect(new Set(found.lengths).size).toBe(fixed.length + count);
          }
        },
      ),
      { numRuns: 150 },
    );
  });

  test("the worst case over length errors is at least that of a dense scan, and hardly more", () => {
    fc.assert(
      fc.property(
        between(0, 0.1),
        between(0.3, 2),
        fc.tuple(between(0.8, 1.2), between(2, 3), between(4, 7)),
        between(0.005, 0.08),
        (re, im, others, tolerance) => {
          const lengths = [0, ...others];
          const scan = range(7 ** 4).map((code) =>
            deviation(
              { re, im },
              lengths.map((length, line) => length + tolerance * (((Math.floor(code / 7 ** line) % 7) - 3) / 3)),
            ),
          );
          fc.pre(worst(scan) < 3);
          expectNear(Math.sqrt(worstOverLengths({ re, im }, lengths, tolerance)) / worst(scan), 1.001, 0.00101);
        },
      ),
      { numRuns: 60 },
    );
  });

  test("tolerances are optimized over: one pair is as bad as its worst corner", async () => {
    const { lengths, worst: found } = await kit(
      "frequency=[10GHz, 20GHz]",
      "design.lines=2",
      "design.tolerance={ length: 20um, ereff: 10% }",
    );
    const valueOfLength = (length) =>
      worst(
        [10e9, 20e9].flatMap((f) =>
          [-1, 1].map(
            (side) =>
              1 /
              Math.abs(Math.sin(((2 * Math.PI * f * Math.sqrt(5.2 * (1 + 0.1 * side))) / C) * (length + side * 40e-6))),
          ),
        ),
      );
    expectNear(found.value, valueOfLength(lengths[1]), 1e-9);
    expectNear(found.value, Math.min(...range(55).map((step) => valueOfLength((step + 2) * 50e-6))), 1e-9);
  });

  test("past what can be proved, a seeded search repeats itself and beats the Golomb ruler", () => {
    const problem = {
      gammas: range(60).map((step) => z(0, 0.01 + step * 0.003)),
      fixed: [0],
      candidates: range(400).map((step) => step + 1),
      count: 9,
      lengthTolerance: 0,
      seed: 3,
      effort: 0.01,
    };
    const found = searchMultiline(problem, () => {});
    expect(found).toEqual(searchMultiline(problem, () => {}));
    expect(found.optimal).toBe(false);
    expect(found.value).toBeLessThan(found.golomb.value);
  });

  test("every Golomb ruler has all its distances different", () => {
    for (const marks of range(31).map((count) => count + 2))
      expect(new Set(subsets(golombRuler(marks), 2).map(([a, b]) => b - a)).size).toBe((marks * (marks - 1)) / 2);
  });

  test("lines: auto stops at the fewest that meet a phase margin, keeps what it must, and shows one more", async () => {
    const {
      lengths,
      progression,
      worst: found,
    } = await kit("design.lines=auto", "design.phaseMargin=50deg", "design.thru=200um", "design.keep=[1234um]");
    expect(lengths).toEqual(expect.arrayContaining([200e-6, 1234e-6]));
    expect(found.value).toBeLessThanOrEqual(1 / Math.sin((50 * Math.PI) / 180));
    expect(progression.map(({ value }) => value <= 1 / Math.sin((50 * Math.PI) / 180)).slice(-3)).toEqual([
      false,
      true,
      true,
    ]);
  });

  test("sparse frequencies get a warning", async () =>
    expect((await kit("frequency.points=9", "design.lines=3")).warnings.join()).toMatch(/too sparse/));

  test("a kit's noise confirms the lengths by simulation", async () => {
    const { confirmation } = await kit(
      "design.lines=3",
      "frequency.points=30",
      "kit={ noise: 0.001, lengths: [0, 1mm, 2mm] }",
      "trials=500",
    );
    expect(confirmation.map(({ name }) => name)).toEqual(["designed", "own"]);
    expect(confirmation[0].worstRms).toBeLessThan(confirmation[1].worstRms / 3);
  });

  test.each([
    [["design.maxLength=100um"], /design.maxLength has room for only 3 of the 6 lines.*A maxLength of 250 µm/],
    [["design.keep=[6mm]"], /design.keep holds 6 mm.*A maxLength of 6 mm would be enough/],
    [["design.lines=auto"], /needs a target/],
    [["design.lines=4", "design.target=0.8"], /design.lines is the constraint that prevents.* 5 lines would be enough/],
  ])("%j is impossible, and the message says why", (set, message) => expect(kit(...set)).rejects.toThrow(message));

  test("what the message calls enough is enough", async () => {
    const set = [
      "frequency={ start: 1GHz, stop: 4GHz, points: 20 }",
      "design.lines=3",
      "design.target=1.5",
      "design.maxLength=2mm",
    ];
    const message = await kit(...set).catch((error) => error.message);
    expect(
      (await kit(...set, `design.maxLength=${/A maxLength of (.*) would be enough/.exec(message)[1]}`)).worst.value,
    ).toBeLessThanOrEqual(1.5);
  });
});

describe("the conventional method", () => {
  const base = {
    frequency: { start: 8e9, stop: 40e9, points: 65 },
    line: QUARTZ_LINE,
    discontinuities: normalDeviations(0.002, { e11: { sigma: 0.002, mean: "0.003j" } }),
    trials: 20_000,
  };
  const choose = (more, block = {}) =>
    design(
      loadScenario({ ...base, ...more, design: { for: "conventional", maxLength: "6 mm", grid: "250 um", ...block } }),
    );
  const beta = (f) => (2 * Math.PI * f * Math.sqrt(2.39)) / C;

  test.each([1, 2, 3])("the best %i of the lengths is that of brute force over runs", async (lines) => {
    const curves = await Promise.all(
      range(24).map(async (step) => {
        const { points } = await run(
          loadScenario({ ...base, line: { ...QUARTZ_LINE, length: (step + 1) * 250e-6 }, trials: 2 }),
        );
        return points.map(({ estimators }) =>
          Math.hypot(size(estimators.conventional.linear.error), size(estimators.conventional.linear.std)),
        );
      }),
    );
    const result = await choose({}, { lines });
    expect(result.optimal).toBe(true);
    expect(result.lengths).toHaveLength(lines);
    expectNear(
      result.worst.value,
      Math.min(
        ...subsets(curves, lines).map((set) =>
          worst(range(65).map((at) => Math.min(...set.map((curve) => curve[at])))),
        ),
      ),
      1e-12,
    );
    expectNear(result.confirmation[0].worstRms / result.worst.value, 1, 0.03);
    expect(result.confirmation[1].worstRms).toBeGreaterThan(5 * result.worst.value);
  });

  test("the windows keep the margin from the zeroth half-wave point and from the others", async () => {
    const { windows } = await choose({ frequency: { start: 30e9, stop: 40e9, points: 21 } }, { phaseMargin: "15 deg" });
    // A third would start at 6.7 mm, past the longest length.
    expect(windows).toHaveLength(2);
    for (const [n, { from, to }] of windows.entries()) {
      expectNear(from, (Math.PI * (n + 1 / 12)) / beta(30e9), 1e-12);
      expectNear(to, Math.min(6e-3, (Math.PI * (n + 11 / 12)) / beta(40e9)), 1e-12);
    }
  });

  test("a band wider than 8 to 1 takes two lines, each within its margin", async () => {
    const result = await choose({ frequency: { start: 2e9, stop: 40e9, points: 191 } });
    expect(result.warnings.join()).toMatch(/No single line keeps 20°.*It takes 2 lines/);
    const served = result.frequencies.map(
      (f) => result.subBands.find(({ bands }) => bands.some(({ from, to }) => f >= from && f <= to)).length,
    );
    for (const [at, length] of served.entries())
      expect(Math.abs(Math.sin(beta(result.frequencies[at]) * length))).toBeGreaterThanOrEqual(
        Math.sin(Math.PI / 9) - 1e-9,
      );
  });

  test("a band that starts too low names the length that it needs", () =>
    // 20° at 1 GHz is 10.77 mm.
    expect(choose({ frequency: { start: 1e9, stop: 5e9, points: 9 } })).rejects.toThrow(
      /design.maxLength is the constraint that prevents.*A maxLength of 11 mm would be enough/,
    ));
});

test.each([
  ["design-kit", ["design.lines=3"], "3 lines on the grid does"],
  ["design-kit", ["design.lines=3", "design.keep=[1mm]"], "3 lines on the grid that holds the kept lengths does"],
  ["design-line", ["frequency.start=2GHz"], "2 lines on the grid that keeps the margin does"],
  ["design-line", ["design.keep=[0.3mm, 0.4mm]"], "that holds the kept lengths and keeps the margin does"],
])("the claim of a proof names its limits: %s with %j", async (name, set, claim) => {
  const result = await design(loadScenario(name, { set: [...set, "trials=200", "frequency.points=41"] }));
  expect(designPresenter.findings(result)[1]).toContain(claim);
});
