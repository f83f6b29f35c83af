import { join } from "node:path";
import { expect, test } from "vitest";
import { extract, loadKit, loadScenario, run, sweep, synth } from "../../src/index.js";
import { modelOf } from "../../src/lines/index.js";
import { div, sub } from "../../src/math/complex.js";
import { folderWith } from "../support/files.js";
import { expectNear, size, spaced, z } from "../support/numbers.js";

const CPW = { model: "cpw", length: "1 mm", ...modelOf({ model: "cpw" }).example };
const withKit = (kit, more = {}) => ({
  frequency: [20e9],
  line: { length: "1 mm", zo: 50, ereff: 5 },
  kit: { lengths: [2e-4, 6e-4, 1.7e-3], ...kit },
  trials: 2000,
  ...more,
});

test("each sigma takes its key's unit, whether the key is dotted, nested or set", () => {
  const expected = { width: 1e-6, "substrate.permittivity": 0.05 };
  for (const mismatch of [
    { width: "1 um", "substrate.permittivity": 0.05 },
    { Width: "0.001 mm", substrate: { permittivity: 0.05 } },
  ]) {
    const scenario = withKit({ mismatch }, { line: CPW });
    expect(loadScenario(scenario).kit.mismatch).toEqual(expected);
    const set = ["kit.mismatch.substrate.permittivity=0.1", "kit.mismatch.gap=2um"];
    expect(loadScenario(scenario, { set }).kit.mismatch).toEqual({
      ...expected,
      "substrate.permittivity": 0.1,
      gap: 2e-6,
    });
  }
});

test.each([
  [{ eref: 0.1 }, /kit.mismatch.eref is not a number of this ideal line. Did you mean ereff\?/],
  [{ width: "1 um" }, /Its numbers are zo, ereff and loss/],
  [{ zo: "1 um" }, /kit.mismatch.zo .*ohm/],
  [{ zo: -1 }, /kit.mismatch.zo is "-1", but/],
  [{ length: "1 um" }, /Use lengthSigma/],
  [{ lossAt: "1 GHz" }, /Give line.lossAt a value/],
  [0.5, /kit.mismatch must be a block of keys of line/],
])("the mismatch %j is refused", (mismatch, message) =>
  expect((async () => run(loadScenario(withKit({ mismatch }))))()).rejects.toThrow(message),
);

test("a loss of 0 varies too, and gives γ the scatter of a two-line difference", async () => {
  // A thru of no length has no loss of its own, so the line's α is what is found.
  const { points } = await run(
    loadScenario(withKit({ lengths: [0, 2e-3], mismatch: { loss: 3 } }, { trials: 40_000 })),
  );
  expectNear(points[0].gammaError.rms * size(points[0].gamma), 3, (4 * 3) / Math.sqrt(80_000));
});

test("a mismatch and crosstalk can be swept, each in its own unit", async () => {
  const paths = { "kit.mismatch.zo": ["0 ohm", "100 mohm"], "kit.crosstalk": ["0 fF", "1 fF"] };
  const { axes, cases } = await sweep(loadScenario(withKit({}, { sweep: paths })));
  expect(axes.map(({ values }) => values)).toEqual([
    [0, 0.1],
    [0, 1e-15],
  ]);
  expect(cases.map(({ estimators }) => estimators.conventional.worstP95 > 1e-4)).toEqual([false, true, true, true]);
});

test("run's linear error has the crosstalk in it", async () => {
  const [{ estimators }] = (await run(loadScenario(withKit({ crosstalk: "1 fF" })))).points;
  expect(size(estimators.conventional.linear.error)).toBeGreaterThan(1e-4);
  expectNear(estimators.conventional.linear.error, estimators.conventional.monteCarlo.mean, 1e-12);
});

test.each([{ placement: "5 um" }, { mismatch: { ereff: 0.1 } }, { crosstalk: "2 fF" }])(
  "synth's files have %j in them, as run's first trial has",
  async (kit) => {
    const scenario = loadScenario(
      withKit(kit, { frequency: spaced(10e9, 30e9, 5), trials: 1, line: { length: 1.7e-3, zo: 60, ereff: 5 } }),
    );
    // A simulated trial is a plain multiline TRL.
    const set = ["trials=0", "fitContacts=false"];
    const measured = loadKit(join(folderWith((await synth(scenario)).files), "kit.yaml"), { set });
    expect(measured.placement).toBe(scenario.kit.placement);
    const [{ gamma, gammaError }] = (await run(scenario)).points;
    const error = sub(div((await extract(measured)).points[0].gamma, gamma), z(1));
    expect(size(error)).toBeGreaterThan(1e-4);
    expectNear(error, gammaError.mean, 0.01 * size(error));
  },
);
