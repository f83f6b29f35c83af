import { describe, expect, test } from "vitest";
import { largest } from "../../src/base/lists.js";
import { compare, design, loadScenario, run } from "../../src/index.js";
import { comparedKeysIn } from "../../src/studies/compare/curves.js";
import { between, correctKit, seen } from "../support/devices.js";
import { chain, extractKit, measureKit, series, shunt, symmetricPad } from "../support/lab.js";
import { expectNear, spaced, z } from "../support/numbers.js";
import { said } from "../support/results.js";

/** An extraction of a flat Zo, with an interval of ±half on it. */
async function wafer(ohms, half, frequencies = spaced(5e9, 40e9, 15)) {
  const result = await extractKit(measureKit({ frequencies, zo: () => z(ohms) }));
  const interval = { re: [ohms - half, ohms + half], im: [-half, half] };
  const points = result.points.map((point) => ({ ...point, zoInterval: interval }));
  return { ...result, points };
}

test.each([
  [
    50.49,
    1,
    /^"A" and "B" agree in Re Zo at every point: they differ typically by 0.49 Ω, where their 95 % intervals allow 0.5 Ω/,
  ],
  [
    50.51,
    0,
    /^"A" and "B" differ in Re Zo, typically by 0.51 Ω, where their 95 % intervals allow 0.5 Ω. They agree nowhere/,
  ],
])("intervals of 0.3 and 0.4 Ω combine to 0.5 Ω: 50 beside %f", async (ohms, agreement, sentence) => {
  const result = await compare([await wafer(50, 0.3), await wafer(ohms, 0.4)], ["A", "B"]);
  const { difference } = result.quantities[0].members[1];
  expectNear(z(difference.values[3], difference.bands[3]), z(ohms - 50, 0.5), 1e-8);
  expect(difference.agreement).toBe(agreement);
  expect(said(result)).toMatch(sentence);
});

test("many dies get their mean and spread, and one that stands apart is named", async () => {
  const dies = await Promise.all([49.9, 50, 50.1, 52].map((ohms) => wafer(ohms, 0.8)));
  const result = await compare(dies, ["a", "b", "c", "d"]);
  const [{ mean: means, spread, members }] = result.quantities;
  expectNear(z(means[0], spread[0]), z(50.5, Math.sqrt(3.02 / 3)), 1e-8);
  // A member is part of the mean, so its difference from it has √(1 − 1/N) of one band.
  expectNear(members[3].difference.bands[0], 0.8 * Math.sqrt(3 / 4), 1e-8);
  expect(said(result)).toMatch(/mean of 50.5 Ω and a standard deviation of 1 Ω. "d" lies further from the mean/);
});

test("results on different grids compare where they overlap, and not across an untrusted gap", async () => {
  const rising = async (frequencies) => extractKit(measureKit({ frequencies, zo: (f) => z(50 + f / 1e10) }));
  const [first, second] = [await rising(spaced(5e9, 30e9, 26)), await rising(spaced(10.5e9, 40.5e9, 16))];
  second.points[4].zoTrusted = false;
  const { quantities, warnings } = await compare([first, second]);
  const [{ x, members }] = quantities;
  expect([x[0], x.at(-1)]).toEqual([11e9, 30e9]);
  expect(x.filter((_, at) => members[1].difference.values[at] === null)).toEqual([17e9, 18e9, 19e9, 20e9]);
  expect(largest(members[1].difference.values.map(Math.abs))).toBeLessThan(1e-4);
  expect(warnings.join()).toMatch(/compared only from 11 to 30 GHz/);
  await expect(compare([first, await rising(spaced(35e9, 40e9, 9))])).rejects.toThrow(
    /no trusted values at which they overlap/,
  );
});

test("a measurement compares with its simulation, and designs with designs alone", async () => {
  const quick = ["frequency.points=20", "trials=200"];
  const simulated = await run(loadScenario("quartz", { set: quick }));
  expect(said(await compare([await wafer(85, 0.3), simulated]))).toMatch(/agree in Re Zo at every point/);
  const designs = await Promise.all(
    [2, 3].map((lines) => design(loadScenario("design-kit", { set: [`design.lines=${lines}`] }))),
  );
  expect(said(await compare(designs))).toMatch(
    /typically differ by .* in the normalized standard deviation.*cannot say whether they agree/s,
  );
  await expect(compare([designs[0], simulated])).rejects.toThrow(/design and run have no quantity in common/);
  await expect(compare([simulated])).rejects.toThrow(/takes two or more results/);
});

describe("one device in two corrections", () => {
  const [frequencies, pad] = [spaced(5e9, 40e9, 15), symmetricPad(8e-15, 6e-12)];
  const lab = measureKit({ frequencies, noise: 3e-4 });
  const rows = frequencies.map((f) => ({
    f,
    s: seen(between(pad(f), chain(series(z(20, f / 1e9)), shunt(z(0.01))), pad(f)), z(50)),
  }));
  const compared = async (...blocks) =>
    compare(await Promise.all(blocks.map((block) => correctKit(lab, rows, block))), ["A", "B"]);

  test("is brought to one real reference, where it equals itself", async () => {
    const result = await compared({ reference: 50 }, { reference: 75 });
    for (const { members } of result.quantities) {
      expect(largest(members[1].difference.values.map(Math.abs))).toBeLessThan(1e-12);
      const [direct, converted] = members.map(({ intervals }) => intervals[7][1] - intervals[7][0]);
      expectNear(converted / direct, 1, 0.01);
    }
    expect(said(result)).toMatch(/Each device is referred to 50 Ω. To 50 Ω, zolab converted "B" from 75 Ω/);
    expect(result.warnings).toEqual([]);
  });

  test("has its references and planes named where they cannot be made the same", async () => {
    const result = await compared({ reference: 50 }, { reference: "line", shift: 1e-4 });
    expect(result.warnings.join()).toMatch(/"A" to 50 Ω and "B" to its line's own Zo.*"A" by 0 m and "B" by 100 µm/);
    expect(said(result)).not.toMatch(/Each device is referred/);
    expect(said(await compared({}, {}))).toMatch(/Each device is referred to 50 Ω.\n/);
  });
});

test("an extraction compares the same with only the keys that the command reads of a large file", async () => {
  const results = [await wafer(50, 0.3), await wafer(51, 0.4)];
  const keys = comparedKeysIn(results[0]);
  const cut = results.map((result) => ({
    ...result,
    points: result.points.map((point) => Object.fromEntries(keys.map((key) => [key, point[key]]))),
  }));
  expect(await compare(cut, ["A", "B"])).toEqual(await compare(results, ["A", "B"]));
  // A result from before the bench was fitted takes its Zo from other keys.
  expect([comparedKeysIn({ command: "extract" }), comparedKeysIn({ command: "run" })]).toEqual([undefined, undefined]);
});
