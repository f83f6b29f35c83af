/** What every line model must do. A new one is tested here as soon as it is listed. */

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { extract, loadKit, loadScenario, sweep, synth } from "../../src/index.js";
import { LINE_MODELS } from "../../src/lines/index.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { fieldOf } from "../../src/scenario/settings.js";
import { displayUnit } from "../../src/schema/display.js";
import { folderWith } from "../support/files.js";
import { C, expectNear, normalDeviations, relative, spaced } from "../support/numbers.js";

const FREQUENCIES = [1e6, 1e8, 1e9, 7e9, 20e9, 40e9];
const TABLE = "f (Hz),R (ohm/m),L (nH/m),G (S/m),C (pF/m)\n1e6,100,400,0,120\n4e10,900,380,0.1,120\n";

const leavesOf = (value, path) =>
  typeof value === "object"
    ? Object.entries(value).flatMap(([key, child]) => leavesOf(child, [...path, key]))
    : [[path, value]];

describe.each(LINE_MODELS)("the $name line model", ({ name, example }) => {
  const scenario = (more = {}) => {
    const data = { frequency: FREQUENCIES, line: { model: name, length: "2 mm", ...example }, trials: 100, ...more };
    return loadScenario(join(folderWith({ "s.json": JSON.stringify(data), "line.csv": TABLE }), "s.json"));
  };

  test("gives a forward wave, slower than light, that loses power", () => {
    const { points, warnings } = lineOf(scenario());
    expect(warnings).toEqual([]);
    for (const { frequency, zo, gamma } of points) {
      expect(gamma.im).toBeGreaterThanOrEqual((2 * Math.PI * frequency) / C);
      expect(gamma.re).toBeGreaterThanOrEqual(0);
      expect(Math.abs(zo.im)).toBeLessThanOrEqual(zo.re);
    }
  });

  test("gives the same at a frequency, whatever the others are", () => {
    const [whole, alone] = [lineOf(scenario()).points[3], lineOf(scenario({ frequency: [FREQUENCIES[3]] })).points[0]];
    expect(Math.max(relative(alone.zo, whole.zo), relative(alone.gamma, whole.gamma))).toBeLessThan(1e-12);
  });

  test("has settings that are valid as a file again", () => {
    const settings = scenario();
    expect(loadScenario(JSON.parse(JSON.stringify(settings))).line).toEqual(settings.line);
  });

  test("knows the unit of each of its numbers, and can be swept in it", async () => {
    const settings = scenario();
    const numbers = leavesOf(settings.line, ["line"]).filter(([, value]) => typeof value === "number");
    expect(numbers.filter(([path]) => !fieldOf(settings, path).dimension)).toEqual([]);
    const [path, value] = numbers.findLast(([, size]) => size > 0);
    const { unit, factor } = displayUnit(fieldOf(settings, path).dimension, value);
    const swept = scenario({
      discontinuities: normalDeviations(0.01),
      sweep: { [path.join(".")]: [`${value / factor} ${unit}`] },
    });
    expectNear((await sweep(swept)).axes[0].values[0] / value, 1, 1e-12);
  });

  test("comes back from its own simulated measurement", async () => {
    const settings = scenario({ frequency: spaced(1e9, 40e9, 14), kit: { lengths: [0, 0.5e-3, 2e-3] } });
    const { points } = await extract(loadKit(join(folderWith((await synth(settings)).files), "kit.yaml")));
    for (const [at, { zo, gamma }] of lineOf(settings).points.entries())
      expect(
        Math.max(relative(points[at].estimators.comparison.zo, zo), relative(points[at].gamma, gamma)),
      ).toBeLessThan(1e-9);
  });
});
