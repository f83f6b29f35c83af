import { rootMeanSquare } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { exportLine, extract, fit, loadKit } from "../../src/index.js";
import { div, mul, sqrt } from "../../src/math/complex.js";
import { COVERAGE_FACTOR } from "../../src/uncertainty/summary.js";
import { casePath } from "../support/cases.js";
import {
  arraysOf,
  behindConnectors,
  CAUSAL_LINE,
  gammaOf,
  halfWidth,
  measureKit,
  symmetricPad,
} from "../support/lab.js";
import { C, expectNear, spaced, z } from "../support/numbers.js";

const kitOf = (lab, more = {}) =>
  loadKit({ lines: [{ data: arraysOf(lab.lines[0]), length: lab.lengths[0] }], ...more });
const bare = (more) => measureKit({ lengths: [5e-3], padA: symmetricPad(0, 0), ...more });
const reasonsOf = ({ points }) => new Set(points.map(({ zoReason }) => zoReason));
const ofCase = (folder, file, length) => extract(loadKit({ lines: [{ file: casePath(folder, file), length }] }));

describe("the Zo of one line", () => {
  test("is not trusted where connectors make it swing", async () => {
    const result = await extract(kitOf(behindConnectors({ lengths: [60e-3] })));
    expect(reasonsOf(result)).toContain("swing");
    expect(result.points.filter(({ frequency, zoTrusted }) => zoTrusted && frequency > 3e9)).toEqual([]);
  });

  test.each([
    [9, /Zo swings with the line's phase/],
    [4, /So few frequencies cannot show for sure/],
  ])("from only %i points is still checked, or said not to be", async (count, warning) => {
    const lab = behindConnectors({ lengths: [60e-3], frequencies: spaced(0.5e9, 17e9, count) });
    const kit = kitOf(lab, { ereff: 3.3, trustEreff: true });
    expect((await extract(kit)).warnings.join()).toMatch(warning);
  });

  const [series, shunt] = [(f) => z(3e4, 2 * Math.PI * f * 4e-7), (f) => z(0, 2 * Math.PI * f * 1.5e-10)];
  const guide = (f) => z(0.1, ((2 * Math.PI) / C) * Math.sqrt(f ** 2 - 6.557e9 ** 2));
  test.each([
    ["a line with skin effect", CAUSAL_LINE],
    ["a noisy line", { ...CAUSAL_LINE, noise: 1e-3 }],
    [
      "a resistive line, whose Zo falls by half",
      { zo: (f) => sqrt(div(series(f), shunt(f))), gamma: (f) => mul(sqrt(series(f)), sqrt(shunt(f))) },
    ],
    [
      "a hollow guide near its cut-off",
      {
        frequencies: spaced(6.7e9, 13e9, 100),
        lengths: [0.06],
        kit: { ereff: 0.04, trustEreff: true },
        gamma: guide,
        zo: (f) => div(z(0, f * 1e-6), guide(f)),
      },
    ],
  ])("stays trusted on %s", async (_, line) => {
    const reasons = reasonsOf(await extract(kitOf(bare(line), line.kit)));
    expect([reasons.has(null), reasons.has("swing")]).toEqual([true, false]);
  });
});

test.each([
  [0.97, true],
  [1, false],
])("an ε_eff of %f gets a warning: %s", async (ereff, isWarned) => {
  const { warnings } = await extract(kitOf(bare({ gamma: gammaOf(ereff, 1) })));
  expect(/Check the lengths/.test(warnings.join())).toBe(isWarned);
});

test("one solved line can be exported, with no claim of an uncertainty", async () => {
  const { error, uncertainty, notes } = exportLine(await extract(kitOf(bare(CAUSAL_LINE))), {
    format: "spice",
    length: 1e-3,
  });
  expect([error < 0.005, uncertainty]).toEqual([true, null]);
  expect(notes.join()).toMatch(/its own error is not included/);
});

test("one line can be fitted, with weights that match its real scatter", async () => {
  const [noise, lab] = [2e-4, bare({ zo: () => z(52), gamma: gammaOf(5.2), noise: 2e-4 })];
  const spec = { line: { zo: 60, ereff: 4.8 }, vary: ["zo", "ereff"] };
  const { parameters, fits, warnings, points } = await fit(kitOf(lab, { fit: spec, noise }));
  // βl has a sigma of noise at each point, and ε_eff goes with β².
  const phases = lab.lines[0].map(({ f }) => lab.gamma(f).im * 5e-3);
  const sigma = (2 * 5.2 * noise) / Math.hypot(...phases);
  expectNear(parameters.ereff.value, 5.2, 4 * sigma);
  // The fit also allows for a smooth misfit, so its interval can only be wider than that.
  expect(parameters.ereff.interval[1] - parameters.ereff.value).toBeGreaterThan(1.96 * sigma);
  for (const key of ["gamma", "zo"]) {
    const scores = points
      .filter((point) => point[key])
      .flatMap(({ frequency, [key]: { value, interval } }) =>
        ["re", "im"].map(
          (part) => (value[part] - lab[key](frequency)[part]) / (halfWidth(interval[part]) / COVERAGE_FACTOR),
        ),
      );
    expectNear(rootMeanSquare(scores), 1, 3 / Math.sqrt(2 * scores.length));
  }
  expectNear(parameters.zo.value, 52, 0.01);
  expect([fits, warnings.join()]).toEqual([true, expect.stringMatching(/assume a noise of 0.0002.*no transitions/)]);
});

describe("the case", () => {
  test("one-line-wild-zo has no trusted Zo that is far off", async () => {
    const { points } = await ofCase("one-line-wild-zo", "line.s2p", "50 mm");
    expect(points.filter(({ zo, zoTrusted }) => zoTrusted && Math.abs(zo.re - 48) > 1)).toEqual([]);
  });

  test("eeff-below-1 is warned of", async () =>
    expect((await ofCase("eeff-below-1", "line.s2p", "2 in")).warnings.join()).toMatch(/near 0.93.*Check the lengths/));

  test("of a cable takes its length in feet", async () => {
    const { zo, ereff } = (await ofCase("init-names", "cable.s2p", "30ft")).points[2];
    expectNear(z(zo.re, ereff.re), z(75, 1.5), 0.01);
  });
});
