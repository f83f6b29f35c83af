/** Faults that users of other tools have met, each as a small kit. Those of file formats are in formats/touchstone.test.ts. */
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { add, div, exp, mul, polar, scale, sub } from "../../src/math/complex.js";
import { chain, extractKit, gammaOf, lineAbcd, measureKit, series, symmetricPad, touchstone } from "../support/lab.js";
import { at, C, expectNear, relative, spaced, worst, z } from "../support/numbers.js";

const gammaErrors = (lab, points) => points.map(({ frequency, gamma }) => relative(gamma, lab.gamma(frequency)));
const zoErrors = (lab, points) =>
  points.map(({ frequency, estimators }) => relative(estimators.comparison.zo, lab.zo(frequency)));

function expectExact(lab, points) {
  expect(points.length).toBeGreaterThan(0);
  expect(worst([...gammaErrors(lab, points), ...zoErrors(lab, points)])).toBeLessThan(1e-9);
}

describe("calibration", () => {
  test.each([
    ["line3", 1e9],
    ["line0", 20e9],
    ["line5", 33e9],
    ["reflect", 20e9],
  ])("a bad point in %s at %f Hz damages only itself, and is flagged", async (standard, bad) => {
    const garbage = { s11: z(0.3, 0.8), s21: z(-0.2, 0.4), s12: z(0.6, 0.1), s22: z(0.1, -0.7) };
    const lab = measureKit({ alter: (name, f, s) => (name === standard && f === bad ? garbage : s) });
    const result = await extractKit(lab);
    expectExact(
      lab,
      result.points.filter(({ frequency }) => frequency !== bad),
    );
    expect(result.points.filter(({ flags }) => flags.includes("bad-point")).map(({ frequency }) => frequency)).toEqual([
      bad,
    ]);
  });

  test("a line with no transmission at a point is left out there, and without it a pair has null values", async () => {
    const lab = measureKit({
      alter: (name, f, s) => (name === "line2" && f === 9e9 ? { ...s, s21: z(0), s12: z(0) } : s),
    });
    const result = await extractKit(lab, { trials: 100 });
    expectExact(lab, result.points);
    const pair = await extractKit(lab, {
      lines: [0, 2].map((line) => ({ file: `line${line}.s2p`, length: lab.lengths[line] })),
    });
    expect(at(pair, 9e9)).toMatchObject({
      gamma: null,
      gammaTrusted: false,
      flags: expect.arrayContaining(["unsolved"]),
    });
    expectExact(
      lab,
      pair.points.filter(({ gamma }) => gamma),
    );
  });

  test("perfectly matched, lossless, noise-free standards are solved exactly", async () => {
    const lab = measureKit({
      zo: () => z(50),
      gamma: gammaOf(4),
      padA: symmetricPad(0, 0),
      alter: (name, _, s) => (name === "reflect" ? s : { ...s, s11: z(0), s22: z(0) }),
    });
    const { points, warnings } = await extractKit(lab, { trials: 100 });
    expectExact(lab, points);
    expect(warnings).toEqual([]);
  });

  test("the order of the lines after the thru changes nothing", { tags: "thorough" }, async () => {
    const lab = measureKit({ noise: 0.005 });
    const lines = [0, 4, 1, 5, 3, 2].map((index) => ({ file: `line${index}.s2p`, length: lab.lengths[index] }));
    const [first, second] = await Promise.all([extractKit(lab), extractKit(lab, { lines })]);
    for (const [index, { gamma, estimators }] of first.points.entries()) {
      expect(
        Math.max(
          relative(second.points[index].gamma, gamma),
          relative(second.points[index].estimators.comparison.zo, estimators.comparison.zo),
        ),
      ).toBeLessThan(1e-11);
    }
  });

  test.each([
    [0.1e9, 110e9],
    [140e9, 220e9],
    [500e9, 750e9],
  ])(
    "a thru and one noisy line are followed through many wraps from %f to %f Hz",
    { tags: "thorough" },
    async (start, stop) => {
      const lab = measureKit({
        frequencies: spaced(start, stop, 1500),
        lengths: [0.2e-3, 8e-3],
        gamma: gammaOf(6.3, 1),
        padA: symmetricPad(1e-15, 1e-12),
        noise: 1e-3,
      });
      const { points } = await extractKit(lab);
      // A wrong wrap or a mirrored root would put the phase off by far more than noise can.
      expect(
        worst(points.map(({ frequency, gamma }) => Math.abs(gamma.im - lab.gamma(frequency).im) * 7.8e-3)),
      ).toBeLessThan(0.05);
    },
  );

  test("the scatter is that of the best weights, at low and at high loss", { tags: "thorough" }, async () => {
    for (const alpha of [0, 600]) {
      const lengths = [0, 0.7e-3, 1.9e-3, 3.1e-3, 5e-3];
      const lab = measureKit({
        frequencies: spaced(20e9, 60e9, 2000),
        lengths,
        zo: () => z(50),
        gamma: (f) => z(alpha, gammaOf(5)(f).im),
        padA: symmetricPad(0, 0),
        noise: 1e-4,
      });
      // For matched lines the directivity S11A is the fit's R, whose variance is Σ|u|²/(N·Σ|u|² − |Σu|²) with u = e^(−2γl).
      const ratios = (await extractKit(lab)).points.map(({ frequency, errorBoxes: { a } }) => {
        const u = lengths.map((length) => exp(scale(lab.gamma(frequency), -2 * length)));
        const [energy, sum] = [u.reduce((total, { re, im }) => total + re * re + im * im, 0), u.reduce(add)];
        return ((a.s11.re ** 2 + a.s11.im ** 2) / 2e-8) * (5 - (sum.re ** 2 + sum.im ** 2) / energy);
      });
      expectNear(ratios.reduce((a, b) => a + b) / 2000, 1, 4 / Math.sqrt(2000));
    }
  });

  test("the reference plane is at the ends of the thru, and every result says so", async () => {
    const result = await extractKit(
      measureKit({ lengths: [2e-3, 2.5e-3, 4e-3], zo: () => z(50), padA: symmetricPad(0, 0) }),
    );
    expectNear(result.points.at(-1).errorBoxes.a.s21, z(1), 1e-10);
    expect(result.referencePlane).toMatch(/ends of the thru/);
    expect(presenterOf(result).basis(result)).toMatch(/ends of the thru/);
  });

  test("a reflect that turns past 90° keeps its sign, with a warning, and its offset removes the warning", async () => {
    const gamma = gammaOf(5.2, 12);
    const lab = measureKit({ gamma, noise: 0.002, reflect: (f) => scale(exp(scale(gamma(f), -2 * 400e-6)), -1) });
    const [blind, told] = await Promise.all([
      extractKit(lab),
      extractKit(lab, { reflect: { file: "reflect.s2p", offset: "400 um" } }),
    ]);
    for (const { points } of [blind, told]) expect(worst(zoErrors(lab, points))).toBeLessThan(0.05);
    expect(blind.warnings.join()).toMatch(/near or past 90°/);
    expect(told.warnings.join()).not.toMatch(/reflect/);
  });

  test("a reflect of the wrong type is named", async () => {
    expect((await extractKit(measureKit({ reflect: () => z(1) }))).warnings.join()).toMatch(
      /looks like an open, but reflect.type is short/,
    );
  });

  test.each([
    [{ 3: 2000e-6 }, /line3.s2p does not fit the other lines. Its phase suits a length of 1.8 mm, not 2 mm/],
    [{ 0: 0 }, /line0.s2p does not fit/],
    [{ 2: 1800e-6, 3: 900e-6 }, /line2.s2p and line3.s2p seem to be exchanged/],
  ])("the wrong lengths %j are named", async (wrong, message) => {
    const lab = measureKit({ noise: 5e-4 });
    expect((await extractKit({ ...lab, lengths: Object.assign([...lab.lengths], wrong) })).warnings.join()).toMatch(
      message,
    );
  });

  describe("raw data", () => {
    const terms = (f) => [polar(0.15, f / 3e9), polar(0.1, -f / 5e9)];
    // With the idle port reflecting, a2 = forward·b2 when port 1 drives, and a1 = reverse·b1 when port 2 does.
    const unswitched = (_, f, { s11, s12, s21, s22 }) => {
      const [forward, reverse] = terms(f);
      const [b2, b1] = [div(s21, sub(z(1), mul(s22, forward))), div(s12, sub(z(1), mul(s11, reverse)))];
      return { s11: add(s11, mul(mul(s12, forward), b2)), s21: b2, s12: b1, s22: add(s22, mul(mul(s21, reverse), b1)) };
    };
    const cable = (f) => chain(series(z(30, 10)), lineAbcd(z(42), z(0.5, f / 1e8)), symmetricPad(30e-15, 50e-12)(f));
    const lab = measureKit({
      padA: cable,
      padB: (f) => chain(lineAbcd(z(55), z(0.3, f / 7e7)), cable(f)),
      alter: unswitched,
    });
    const onePort = (index) => touchstone(lab.reflect.map(({ f }) => ({ f, s: { s11: terms(f)[index] } })));
    const files = {
      "forward.s1p": onePort(0),
      "reverse.s1p": onePort(1),
      "switch.s2p": touchstone(
        lab.reflect.map(({ f }) => ({ f, s: { s11: z(0), s21: terms(f)[0], s12: terms(f)[1], s22: z(0) } })),
      ),
    };

    test.each([{ file: "switch.s2p" }, { files: ["forward.s1p", "reverse.s1p"] }])(
      "give γ with the switch terms %j, and R 1.00 renormalizes nothing",
      async (switchTerms) => {
        const { points } = await extractKit(
          lab,
          { corrected: false, switchTerms },
          { ...files, "line2.s2p": touchstone(lab.lines[2], "# Hz S RI R 1.00") },
        );
        expect(worst(gammaErrors(lab, points))).toBeLessThan(1e-9);
      },
    );

    test.each([
      [{ files: ["reverse.s1p", "forward.s1p"] }, /switchTerms seem to be exchanged/],
      [undefined, /seem to hold switch terms.*add switchTerms/],
    ])("with the switch terms %j name that setting", async (switchTerms, message) => {
      expect((await extractKit(lab, { corrected: false, switchTerms }, files)).warnings.join()).toMatch(message);
    });
  });

  test("a line shorter than the thru, repeated lengths and a reflect in two .s1p files are accepted", async () => {
    const lab = measureKit({ lengths: [1e-3, 0.3e-3, 2.6e-3, 2.6e-3, 1e-3], padB: symmetricPad(2e-15, 25e-12) });
    const port = (key) => touchstone(lab.reflect.map(({ f, s }) => ({ f, s: { s11: s[key] } })));
    expectExact(
      lab,
      (
        await extractKit(
          lab,
          { reflect: { files: ["1.s1p", "2.s1p"] } },
          { "1.s1p": port("s11"), "2.s1p": port("s22") },
        )
      ).points,
    );
  });

  test("data 0.9 % beyond passive are used, with a warning of the size", async () => {
    const lab = measureKit({
      gamma: gammaOf(5.2),
      zo: () => z(50),
      padA: symmetricPad(0, 0),
      alter: (_, __, s) => ({ ...s, s21: scale(s.s21, 1.009), s12: scale(s.s12, 1.009) }),
    });
    const { points, warnings } = await extractKit(lab);
    expect(worst(gammaErrors(lab, points))).toBeLessThan(1e-9);
    expect(warnings.join()).toMatch(/0.9 % beyond passive/);
  });
});

describe("a single line", () => {
  const single = (more) =>
    measureKit({ frequencies: spaced(30e9, 90e9, 301), lengths: [7e-3], padA: symmetricPad(0, 0), ...more });

  test("has its phase unwrapped, also from a one-path analyzer", async () => {
    const lab = single({ alter: (_, __, s) => ({ ...s, s12: z(0), s22: z(0) }) });
    const { points } = await extractKit(lab, { reflect: undefined });
    expect(
      worst([
        ...gammaErrors(lab, points),
        ...points.map(({ estimators }) => relative(estimators.conventional.zo, lab.zo())),
      ]),
    ).toBeLessThan(1e-9);
  });

  test("has its half-wave bands flagged, with the reason", async () => {
    const lab = single({ padA: symmetricPad(1e-15, 0) });
    const result = await extractKit(lab, { reflect: undefined });
    const halfWave = C / (2 * 7e-3 * Math.sqrt(5.2));
    for (const { frequency, flags } of result.points) {
      const off = Math.abs(frequency / halfWave - Math.round(frequency / halfWave)) * 180;
      if (Math.abs(off - 20) > 3) expect(flags.includes("half-wave")).toBe(off < 20);
    }
    expect(presenterOf(result).findings(result).join()).toMatch(/within 20° of a multiple of half a wavelength.*0\/0/);
  });
});

describe("a kit's files", () => {
  const lab = measureKit();

  test("from a one-path analyzer name the cause", () => {
    const files = {
      "line1.s2p": touchstone(lab.lines[1].map(({ f, s }) => ({ f, s: { ...s, s12: z(0), s22: z(0) } }))),
    };
    return expect(extractKit(lab, {}, files)).rejects.toThrow(
      /kit.json:\d+:\d+ .*line1.s2p has S12 and S22 all zero, as from a one-path analyzer/,
    );
  });

  test("leave a 0 Hz row out, and say so", async () => {
    const { points, warnings } = await extractKit(
      lab,
      {},
      { "line0.s2p": touchstone([{ f: 0, s: lab.lines[0][0].s }, ...lab.lines[0]]) },
    );
    expect(points[0].frequency).toBe(1e9);
    expect(warnings.join()).toMatch(/0 Hz row is left out/);
  });

  test("on different grids use the common points and warn", async () => {
    const { points, warnings } = await extractKit(
      lab,
      {},
      { "line4.s2p": touchstone(lab.lines[4].filter((_, index) => index % 2 === 0)) },
    );
    expect(points).toHaveLength(60);
    expectExact(lab, points);
    expect(warnings.join()).toMatch(/different frequency grids.*60 common points/);
  });

  test("with no point in common are named", () =>
    expect(extractKit(lab, {}, { "line4.s2p": touchstone(lab.lines[4], "# kHz S RI R 50") })).rejects.toThrow(
      /line0.s2p \(1 to 60 GHz\) and .*line4.s2p \(1 to 60 THz\) have no frequency in common/,
    ));
});
