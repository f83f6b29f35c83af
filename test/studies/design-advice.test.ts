import { mean, sum } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { largest, smallest } from "../../src/base/lists.js";
import { design, loadScenario, run } from "../../src/index.js";
import { C, expectNear, range } from "../support/numbers.js";
import { said } from "../support/results.js";

const LINE = { length: "5 mm", zo: "73 ohm", ereff: 5, loss: "0.5 dB/cm", lossAt: "10 GHz" };
const WEAK = {
  frequency: { start: "1 GHz", stop: "40 GHz", points: 118 },
  line: LINE,
  design: { lines: 4, thru: "200 um", maxLength: "5 mm" },
};
const audited = (lengths, more = {}) => design(loadScenario({ ...WEAK, design: { audit: lengths }, ...more }));
const LIMIT = 1 / Math.sin(Math.PI / 9);

describe("a best set that is still weak", async () => {
  const result = await design(loadScenario(WEAK));
  const { bands, obstacle, narrower } = result.weakness;

  test("is said to be, with where and why", () => {
    expect(result.worst.value).toBeGreaterThan(LIMIT);
    expect(bands[0].from).toBe(1e9);
    expect(said(result)).toMatch(
      /weak at 1 GHz.*The maximum length prevents a better set. A maxLength of 5\.\d+ mm would be enough/,
    );
    expect(said(result)).toMatch(/This is for a Zo of 73 Ω and an ε_eff of 5\./);
  });

  test("gets a room that is enough, and not much more", async () => {
    expect((await audited(obstacle.lengths)).worst.value).toBeLessThanOrEqual(LIMIT);
    const less = await design(loadScenario(WEAK, { set: [`design.maxLength=${0.95 * obstacle.enough}`] }));
    expect(less.worst.value).toBeGreaterThan(LIMIT);
  });

  test("gets a set for the band that can be covered", async () => {
    expect(largest(narrower.lengths)).toBeLessThanOrEqual(5e-3);
    expect(narrower.band).toEqual({ from: result.frequencies[1], to: 40e9 });
    expect(
      (await audited(narrower.lengths, { frequency: result.frequencies.slice(1) })).worst.value,
    ).toBeLessThanOrEqual(LIMIT);
  });
});

test("a strong set is not called weak", async () => {
  const result = await design(loadScenario(WEAK, { set: ["frequency.start=4GHz", "design.grid=100um"] }));
  expect([result.weakness, /weak/.test(said(result))]).toEqual([null, false]);
});

test.each([1, 2, 3, 4])("of kits that tie at their worst, the best on average is taken (seed %i)", async (seed) => {
  // In steps of 1 mm the phases at these frequencies are multiples of 15°, so that many sets tie.
  const frequency = [2, 3, 10].map((multiple) => (multiple * C) / 24e-3);
  const curveOf = (steps) =>
    [2, 3, 10].map((multiple) => {
      // Without loss the variance is N over the sum, over all pairs, of 2·sin² of their phase difference.
      const sines = steps.flatMap((a) => steps.map((b) => Math.sin((multiple * (a - b) * Math.PI) / 12) ** 2));
      return Math.sqrt(steps.length / sum(sines));
    });
  const curves = range(14 ** 2)
    .map((code) => [0, code % 14, Math.floor(code / 14)])
    .filter((steps) => steps.every((step, at) => at === 0 || step > steps[at - 1]))
    .map(curveOf);
  const least = smallest(curves.map(largest));
  const tied = curves.filter((curve) => largest(curve) < least * (1 + 1e-9)).map((curve) => mean(curve));
  expect(largest(tied)).toBeGreaterThan(1.001 * smallest(tied));
  const { values } = await design(
    loadScenario({ frequency, seed, line: { ereff: 1 }, design: { lines: 3, maxLength: "13 mm", grid: "1 mm" } }),
  );
  expectNear(mean(values), smallest(tied), 1e-9);
});

test("the conventional method's free lines go where they lower the mean error most", async () => {
  const scenario = {
    frequency: { start: "0.5 GHz", stop: "40 GHz", points: 40 },
    line: LINE,
    trials: 100,
    design: { for: "conventional", lines: 3, maxLength: "5 mm", grid: "500 um" },
  };
  const result = await design(loadScenario(scenario));
  const lengths = range(10).map((step) => (step + 1) * 5e-4);
  const singles = [];
  for (const length of lengths)
    singles.push(
      (await design(loadScenario({ ...scenario, design: { for: "conventional", audit: [length] } }))).values,
    );
  const sets = range(1000).map((code) => [code % 10, Math.floor(code / 10) % 10, Math.floor(code / 100)]);
  const curves = sets.map((rows) => singles[0].map((_, at) => smallest(rows.map((row) => singles[row][at]))));
  const tied = curves.filter((curve) => largest(curve) <= result.worst.value * (1 + 1e-9)).map((curve) => mean(curve));
  expect(largest(tied)).toBeGreaterThan(1.05 * smallest(tied));
  expectNear(mean(result.values), smallest(tied), 1e-12);
});

test("only a multiline design can do without Zo", async () => {
  const bare = { ...WEAK, frequency: [10e9, 20e9], line: { length: "1 mm", ereff: 5 } };
  expect(said(await design(loadScenario(bare)))).toMatch(
    /This is for an ε_eff of 5. The lengths do not depend on Zo\.$/m,
  );
  await expect(run(loadScenario(bare))).rejects.toThrow(/line.zo is missing/);
  expect(() => loadScenario(bare, { set: ["design.for=conventional"] })).toThrow(/line.zo is missing/);
  expect(said(await design(loadScenario({ ...bare, kit: { noise: 1e-3 }, trials: 200 })))).toMatch(
    /takes it as Zr, 50 Ω/,
  );
});

test("with a kit, the headline has the errors of Zo and ε_eff", async () => {
  // With a thru and one line, ε_eff is off by 2·√2·σ/span, and 95 % of such errors are within 1.96 times that.
  const [sigma, trials] = [2e-6, 40_000];
  const result = await design(
    loadScenario({
      ...WEAK,
      frequency: [10e9],
      design: { lines: 2, maxLength: "2 mm" },
      kit: { lengthSigma: sigma },
      trials,
    }),
  );
  const expected = (1.96 * 2 * Math.SQRT2 * sigma) / result.lengths[1];
  expectNear(result.confirmation[0].worstEreffP95 / expected, 1, (4 * 0.95) / Math.sqrt(trials));
  expect(said(result)).toMatch(
    /^Draw 0, 2000 µm; with this kit, expect a 95 % error of up to .* in Zo and 0.5\d % in ε_eff/,
  );
});
