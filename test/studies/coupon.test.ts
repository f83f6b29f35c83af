/** `at`, `tdr` and `spec` of a kit file. */

import { mean, rootMeanSquare } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { exportLine, extract, loadKit } from "../../src/index.js";
import { add, div, mul, sqrt } from "../../src/math/complex.js";
import { valuesAt } from "../../src/studies/extract/coupon/values-at.js";
import { judgeSpec } from "../../src/studies/extract/coupon/verdict.js";
import { boardLine, couponKit, spiceTdr, trueTdr } from "../support/boards.js";
import { findProgram, folderWith, zolab } from "../support/files.js";
import { gammaOf, halfWidth } from "../support/lab.js";
import { C, expectNear, range, spaced, z } from "../support/numbers.js";
import { said } from "../support/results.js";

const LINE = boardLine();
const TDR = { length: 0.15, riseTime: 100e-12 };
const DB = 20 / Math.LN10;
const FEW = spaced(0.2e9, 12e9, 40);
const measured = (keys, more = {}, line = LINE) =>
  extract(loadKit(couponKit(line, keys, { frequencies: FEW, ...more })));
const holds = ([low, high], truth) => low <= truth && truth <= high;

describe("values at named frequencies", () => {
  test("are the line's own, between the points too, and none are made up beyond the sweep", async () => {
    const result = await measured({ at: ["4 GHz", FEW[3], 0.33e9, "13 GHz"] });
    for (const values of result.at.slice(0, 3)) {
      const [gamma, omega] = [LINE.gamma(values.frequency), 2 * Math.PI * values.frequency];
      const truths = [
        [values.zoInterval.re, LINE.zo(values.frequency).re],
        [values.ereffInterval.re, ((gamma.im ** 2 - gamma.re ** 2) * C ** 2) / omega ** 2],
        [values.delayInterval, gamma.im / omega],
        [values.lossInterval, DB * gamma.re],
      ];
      for (const [[low, high], truth] of truths) {
        expect(holds([low - 1e-9 * truth, high + 1e-9 * truth], truth)).toBe(true);
      }
    }
    // Where the loss is nearly straight, interpolation adds little to the interval of the points beside it.
    expectNear(halfWidth(result.at[0].lossInterval) / (DB * halfWidth(result.points[13].gammaInterval.re)), 1, 0.2);
    expect(result.at[1]).toMatchObject({ zo: result.points[3].zo, loss: result.points[3].loss });
    expect(result.at[3]).toMatchObject({ zo: null, loss: null, delay: null, gammaReason: "outside-sweep" });
    expect(said(result)).toMatch(
      /^At 4 GHz, Re Zo is .*\nThere are no values at 13 GHz, since the sweep does not reach/,
    );

    const doubted = result.points.with(4, { ...result.points[4], zoReason: "transition" });
    expect(valuesAt(doubted, FEW[3] + 1e6)).toMatchObject({ zo: null, zoReason: "transition", gammaReason: null });
    expect(valuesAt(doubted, FEW[3]).zo).not.toBeNull();
  });

  test("are per inch if the lengths are in inches or mils", async () => {
    const headerWith = async (lengths, keys) => {
      const kit = couponKit(LINE, { at: [8e9], ...keys }, { frequencies: spaced(4e9, 12e9, 9) });
      const result = await extract(
        loadKit({ ...kit, lines: kit.lines.map((line, at) => ({ ...line, length: lengths[at] })) }),
      );
      const [{ header, rows }] = presenterOf(result).tables(result);
      return [header.slice(-2).join(), Number.parseFloat(rows[0].at(-1)), Number.parseFloat(rows[0].at(-2))];
    };
    const [header, loss, delay] = await headerWith(["1 in", "1500 mil", "5 inches"]);
    expect(header).toBe("Delay (ps/in),Loss (dB/in)");
    expectNear(loss, 0.22062 * LINE.gamma(8e9).re, 1e-3);
    expectNear(delay, (25.4e9 * LINE.gamma(8e9).im) / (16e9 * Math.PI), 0.02);
    expect((await headerWith(["25.4 mm", "38.1 mm", "127 mm"]))[0]).toBe("Delay (ps/cm),Loss (dB/cm)");
    expect((await headerWith(["1 in", "1.5 in", "5 in"], { lossUnit: "dB/m" }))[0]).toBe("Delay (ps/m),Loss (dB/m)");
  });
});

describe("the TDR impedance", () => {
  test.each([
    ["FR-4", LINE, TDR],
    ["thin metal", boardLine({ impedance: 62, dc: 60, skin: 40 }), TDR],
    ["a short line", boardLine({ impedance: 35 }), { length: 0.012, riseTime: 100e-12 }],
  ])("of %s is within 0.2 % of a Fourier transform of the true line", async (_, line, setup) => {
    const [{ tdr }, truth] = [await measured({ tdr: setup }, {}, line), trueTdr(line, setup)];
    expectNear(tdr.impedance, truth, 0.002 * truth);
    expect(holds(tdr.interval, truth)).toBe(true);
  });

  test("of a line without dispersion is its Zo, in the zone that IPC gives", async () => {
    const { tdr } = await measured({ tdr: TDR }, {}, { zo: () => z(55), gamma: gammaOf(3.5, 1) });
    expectNear(tdr.impedance, 55, 0.005);
    for (const [at, time] of [0.562e-9, 1.31e-9].entries()) expectNear(tdr.zone[at], time, 1e-12);
    expectNear(tdr.trace[0].impedance, 50, 0.001);
    // One sigma after its middle, a Gaussian edge has risen by 84 %, and the step into the line reflects 1/21.
    const { time, impedance } = tdr.trace[12];
    expectNear(time / (100e-12 / 2.5631), 0.96, 0.005);
    expectNear((21 * (impedance - 50)) / (impedance + 50), 0.8314, 0.003);
    expect(tdr.trace.at(-1).impedance).toBeGreaterThan(65);
  });

  test.skipIf(!findProgram("ngspice"))(
    "is within 0.1 % of ngspice on the exported ladder",
    { tags: "thorough" },
    async () => {
      const result = await measured({ tdr: { ...TDR, length: 0.06 } });
      const { text } = exportLine(result, { format: "spice", length: 0.06 });
      expectNear(result.tdr.impedance / spiceTdr(text, TDR.riseTime, result.tdr.zone), 1, 0.001);
    },
  );

  test("has an interval that holds, is not far too wide, and grows as the sweep starts later", {
    tags: "thorough",
  }, async () => {
    const widths = [];
    for (const start of [0.1e9, 1e9]) {
      const trials = [];
      for (const seed of range(8)) {
        const line = boardLine({
          dc: 3 + 6 * seed,
          skin: 25 + 5 * (seed % 4),
          lossTangent: 0.003 + 0.006 * (seed % 3),
        });
        const { tdr } = await measured({ tdr: TDR }, { seed: seed + 1, frequencies: spaced(start, 12e9, 40) }, line);
        const truth = trueTdr(line, TDR);
        trials.push({
          error: tdr.impedance - truth,
          sigma: halfWidth(tdr.interval) / 1.96,
          climb: truth - line.zo(12e9).re,
        });
      }
      // The RMS of eight unit normals is under 1.8 in all but one set of a thousand. Under a quarter is far too wide.
      const scores = rootMeanSquare(trials.map(({ error, sigma }) => error / sigma));
      expect([scores > 0.25, scores < 1.8]).toEqual([true, true]);
      // An interval that is wider than the whole climb of the trace would say nothing of it.
      expect(1.96 * mean(trials.map(({ sigma }) => sigma))).toBeLessThan(mean(trials.map(({ climb }) => climb)));
      widths.push(mean(trials.map(({ sigma }) => sigma)));
    }
    expect(widths[1]).toBeGreaterThan(2 * widths[0]);
  });

  test("allows for a loss below the sweep that follows none of the usual laws", async () => {
    // A further 40 Ω/m that an inductance shunts below 400 MHz, as when current leaves a resistive layer.
    const seriesOf = (f) => add(mul(LINE.gamma(f), LINE.zo(f)), div(z(0, 40 * f), z(4e8, f)));
    const shuntOf = (f) => div(LINE.gamma(f), LINE.zo(f));
    const line = {
      zo: (f) => sqrt(div(seriesOf(f), shuntOf(f))),
      gamma: (f) => mul(sqrt(seriesOf(f)), sqrt(shuntOf(f))),
    };
    const { tdr } = await measured({ tdr: TDR }, {}, line);
    expect(holds(tdr.interval, trueTdr(line, TDR))).toBe(true);
  });

  test("carries the error of the reference impedance", async () => {
    const { tdr } = await measured({ tdr: TDR, referenceSigma: 1 });
    expectNear(halfWidth(tdr.interval) / tdr.impedance, 1.96 / 50, 0.002);
  });

  test("warns of a sweep that is too narrow and of a line that is too short, and only then", async () => {
    const warningsOf = async (tdr) => (await measured({ tdr })).warnings.filter((text) => text.includes("TDR")).join();
    expect(await warningsOf({ length: "14 mm", riseTime: "43 ps" })).toBe("");
    expect(await warningsOf({ length: "14 mm", riseTime: "40 ps" })).toMatch(
      /^The sweep is too narrow .* up to 12.5 GHz.* at least 41.7 ps\.$/,
    );
    expect(await warningsOf({ length: "13 mm", riseTime: "43 ps" })).toMatch(
      /^A line of 13 mm is too short.* at least 13.\d mm/,
    );
  });

  test("decides nothing on a line that is too short", async () => {
    const result = await measured({ tdr: { length: "6 mil", riseTime: "100 ps" }, spec: { zo: { max: 55 } } });
    expect(said(result)).toMatch(/^Undecided: the TDR impedance is .*, but the line is too short for the rise time\./);
  });

  test("is not given for raw data, and then nothing passes", async () => {
    const result = await measured({ tdr: TDR, corrected: false, spec: { zo: { max: 500 } } });
    expect([result.tdr.impedance, result.spec.verdict]).toEqual([null, "undecided"]);
    expect(said(result)).toMatch(/^Undecided: the TDR impedance is not known.*\nThere is no TDR impedance/);
  });
});

describe("the verdict", () => {
  test.each([
    [{ min: 45, max: 55 }, [45.1, 54.9], "pass"],
    [{ min: 45, max: 55 }, [44.9, 46], "undecided"],
    [{ min: 45, max: 55 }, [54.9, 56], "undecided"],
    [{ min: 45, max: 55 }, [44, 56], "undecided"],
    [{ min: 45, max: 55 }, [55.1, 56], "fail"],
    [{ min: 45 }, [44, 44.9], "fail"],
    [{ min: 45 }, [400, 500], "pass"],
    [{ min: 45, max: 55 }, null, "undecided"],
  ])("for the limits %j and the interval %j is %s", (zo, interval, verdict) =>
    expect(
      judgeSpec({ zo }, { tdr: { impedance: interval ? mean(interval) : 50, interval, resolved: true } }, []).verdict,
    ).toBe(verdict),
  );

  test("opens the report, and one failure decides it", async () => {
    const perInch = 0.22062 * LINE.gamma(8e9).re;
    const judged = (zo, factor, more) =>
      measured({
        at: ["4 GHz"],
        spec: { zo, loss: [{ at: "8 GHz", max: `${(factor * perInch).toFixed(3)} dB/in` }] },
        ...more,
      });
    const passed = await judged({ min: 45, max: 55 }, 1.02);
    expect(said(passed)).toMatch(
      /^Pass: Re Zo at 4 GHz is .*; the loss .* at most 0.7\d+ dB\/in\.\nThe verdict takes the analyzer's reference impedance as exact/,
    );
    const unsure = await judged({ max: LINE.zo(4e9).re + 0.3 }, 1.02, { referenceSigma: 0.25 });
    expect(said(unsure)).toMatch(/^Undecided: Re Zo at 4 GHz is .* reaches across a limit\.\nZo and γ/);
    const failed = await judged({ max: LINE.zo(4e9).re + 0.3 }, 0.98, { referenceSigma: 0.25 });
    expect(said(failed)).toMatch(
      /^Fail: the loss at 8 GHz is 0.70\d+ ± [\d.]+ dB\/in, and must be at most 0.6\d+ dB\/in\.\n/,
    );
    expect((await judged({ min: 45 }, 2, { trials: 0 })).spec.verdict).toBe("undecided");
  });

  test("sets the exit code under --check", { tags: "thorough" }, () => {
    const kit = couponKit(LINE, {}, { frequencies: spaced(2e9, 12e9, 8) });
    const folder = folderWith({ "kit.json": JSON.stringify(kit) });
    const run = (...args) => zolab(folder, ["extract", "kit.json", "--json", "--at", "3GHz,10GHz", ...args]);
    const failing = run("--check", "--set", "spec.zo.min=55");
    expect([failing.status, JSON.parse(failing.stdout).at.map(({ frequency }) => frequency)]).toEqual([3, [3e9, 1e10]]);
    expect([run("--check", "--set", "spec.zo.min=40").status, run("--set", "spec.zo.min=55").status]).toEqual([0, 0]);
    expect(run("--check")).toMatchObject({ status: 2, stderr: expect.stringMatching(/spec is missing, so --check/) });
  });

  test.each([
    [{ spec: {} }, /spec sets no limit/],
    [{ spec: { zo: { min: 45 } } }, /spec.zo needs tdr or at/],
    [{ at: [1e9], spec: { zo: { min: 55, max: 45 } } }, /spec.zo.max is 45 Ω, and must be above min, which is 55 Ω/],
    [{ tdr: { length: "150 mm", riseTime: 100 } }, /tdr.riseTime is "100", but must be at most/],
  ])("is refused for %j", (keys, message) =>
    expect(() => loadKit({ lines: [{ file: "a.s2p", length: 1e-3 }], ...keys })).toThrow(message),
  );
});
