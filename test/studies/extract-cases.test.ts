import { median } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { extract, loadKit } from "../../src/index.js";
import { div, mul } from "../../src/math/complex.js";
import { caseKit, casePath, truthOf } from "../support/cases.js";
import { halfWidth, holds } from "../support/lab.js";
import { at, expectNear, relative, worst, z } from "../support/numbers.js";
import { hasPublicData, publicDataInput } from "../support/public-data.js";
import { exportsOf } from "../support/results.js";

const kitIn = (...which) => extract(caseKit(...which));
const lineIn = (file, length) => extract(loadKit({ lines: [{ file: casePath(file), length }] }));
const said = (result) =>
  [...presenterOf(result).findings(result), ...presenterOf(result).notes(result), ...result.warnings].join("\n");
const middleEreff = ({ points }) => points[points.length >> 1].ereff.re;

describe("the cases", () => {
  test("connector: the comparison is untrusted where it is wrong, and the broadband estimate has 48 Ω", async () => {
    const result = await kitIn("connector");
    for (const frequency of [5e9, 6e9])
      expect(at(result, frequency).estimators.comparison).toMatchObject({ trusted: false, reason: "transition" });
    for (const {
      estimators: { broadband },
    } of result.points) {
      expect(broadband.trusted && holds(broadband.interval, z(48))).toBe(true);
      expect(relative(broadband.zo, z(48))).toBeLessThan(0.005);
    }
    expect(said(result)).not.toMatch(/model fits/);
  });

  test("inductive-pad: the interval holds the truth, and shunt-series is named", async () => {
    const [result, truth] = [await kitIn("inductive-pad"), truthOf("inductive-pad")];
    expect(holds(result.points.at(-1).estimators.comparison.interval, truth.at(-1).zo)).toBe(true);
    expect(
      worst(result.points.map(({ estimators }, index) => relative(estimators.broadband.zo, truth[index].zo))),
    ).toBeLessThan(0.005);
    expect(said(result)).toMatch(/shunt-series transition model fits: it keeps L flat/);
  });

  test.each(["two-lines", "crosstalk"])("%s: 60 Ω is inside the interval", async (name) => {
    for (const { estimators } of (await kitIn(name)).points)
      expect(holds(estimators.comparison.interval, z(60))).toBe(true);
  });

  test("bad-top-of-band: ε_eff is 3.7 up to 16 GHz, and untrusted above", async () => {
    const result = await kitIn("bad-top-of-band");
    for (const { frequency, gammaTrusted, ereff, leading } of result.points) {
      expect([gammaTrusted, leading !== null]).toEqual([frequency < 16.1e9, frequency < 16.1e9]);
      if (gammaTrusted) expectNear(ereff.re, 3.7, 0.03);
    }
    expect(said(result)).toMatch(/Do not trust γ.* at 16.2 to 20 GHz/);
  });

  test("line-in-noise: only points at which the line clears the noise are trusted", async () => {
    const [{ points }, truth] = [await kitIn("line-in-noise"), truthOf("line-in-noise")];
    expect(points.filter(({ gammaTrusted }) => gammaTrusted).length).toBeGreaterThan(60);
    expect(points.at(-1).gammaReason).toBe("in-noise");
    for (const [index, point] of points.entries())
      if (point.gammaTrusted) expect(relative(point.gamma, truth[index].gamma)).toBeLessThan(0.01);
  });

  test("one-line-in-noise: the other lines give Zo, and nothing is blamed", async () => {
    const [result, truth] = [await kitIn("one-line-in-noise"), truthOf("one-line-in-noise")];
    for (const [
      index,
      {
        estimators: { comparison },
      },
    ] of result.points.entries())
      expect(comparison.trusted && relative(comparison.zo, truth[index].zo) < 0.005).toBe(true);
    expect(result.warnings).toEqual([]);
    expect(said(result)).toMatch(/sink into the noise: line3.s2p at/);
  });

  test.each([
    ["equal-spacing", 3, 3.082],
    ["coarse-sweep", 2, 2.054],
    ["false-exchange", 3, 3.113],
  ])("%s asks for a guess, and %f gives %f", async (name, guess, ereff) => {
    const blind = await kitIn(name).catch((error) => ({ warnings: [error.message], points: [] }));
    expect(blind.warnings.join()).toMatch(/Give a rough guess/);
    expect(blind.warnings.join()).not.toMatch(/exchanged/);
    expect(blind.points.filter(({ gammaTrusted }) => gammaTrusted)).toEqual([]);
    const told = await kitIn(name, [`ereff=${guess}`]);
    expectNear(middleEreff(told), ereff, 0.002);
    expect(told.points.every(({ gammaTrusted }) => gammaTrusted)).toBe(true);
  });

  test("waveguide: the Gamma comments choose the wraps", async () => {
    const [first] = (await lineIn("waveguide/wr90.s2p", 0.1)).points;
    expect(first.gammaTrusted).toBe(true);
    expectNear(first.ereff.re, 0.3606, 1e-4);
  });

  test("raw-data: γ is trusted, no Zo is, and the cause is named", async () => {
    const result = await kitIn("raw-data");
    expect(
      result.points.every(
        ({ gammaTrusted, estimators }) => gammaTrusted && Object.values(estimators).every(({ trusted }) => !trusted),
      ),
    ).toBe(true);
    expect(said(result)).toMatch(/look raw: line0.s2p says "Correction: S11\(Off\)"/);
    expect(exportsOf(result)).toEqual({ "values.csv": expect.stringMatching(/^\d+,NaN,NaN,NaN,NaN,[-\d]/m) });
  });

  test.each([
    ["term-comment/line.s2p", 0.01, 75],
    ["traveling-waves/z0-traveling.s2p", 0.005, 85],
    ["traveling-waves/z0-pseudo.s2p", 0.005, 85],
  ])("%s gives its own Zo", async (file, length, zo) => {
    for (const { estimators } of (await lineIn(file, length)).points)
      expectNear(estimators.conventional.zo, z(zo), 1e-5);
  });

  test("not-renormalized: γ only", async () => {
    const result = await lineIn("not-renormalized/line.s2p", 0.01);
    expectNear(middleEreff(result), 4, 0.002);
    expect(
      result.points.every(({ estimators, reference }) => estimators.conventional.zo === null && reference === null),
    ).toBe(true);
    expect(said(result)).toMatch(/γ but no Zo.*does not say what it is referred to/s);
  });

  test("no-reflect: 48 Ω", async () => {
    for (const { estimators, leading } of (await kitIn("no-reflect")).points)
      expectNear(estimators[leading].zo, z(48), 1e-4);
  });

  test("switch-terms: only exchanged ones are named", async () => {
    expect(said(await kitIn("switch-terms/none-needed"))).not.toMatch(/switch/i);
    expect(said(await kitIn("switch-terms/exchanged", [], "right.yaml"))).not.toMatch(/switch/i);
    expect(said(await kitIn("switch-terms/exchanged"))).toMatch(/switchTerms seem to be exchanged/);
  });

  test("negative-length: lengths may be relative to the thru", async () =>
    expectNear(middleEreff(await kitIn("negative-length")), 3.3, 1e-3));
});

describe("the line's own values", () => {
  /** Whether each trusted interval holds the truth, in each part. */
  const held = ({ points }, name, key) =>
    points.flatMap((point, index) => {
      const [truth, interval] = [truthOf(name)[index][key], point[`${key}Interval`]];
      return point[`${key}Trusted`]
        ? ["re", "im"].map((part) => interval[part][0] <= truth[part] && truth[part] <= interval[part][1])
        : [];
    });
  /** 95 %, less three standard errors. */
  const expectHeld = (list) =>
    expect(list.filter(Boolean).length / list.length).toBeGreaterThan(
      0.95 - 3 * Math.sqrt((0.95 * 0.05) / list.length),
    );

  test.each(["repeats", "eddy-substrate", "thin-film", "microstrip-dispersion", "one-line-other-zo", "loss-band"])(
    "%s: Zo and γ are trusted throughout, and inside their intervals",
    async (name) => {
      const result = await kitIn(name);
      expect(result.points.every(({ zoTrusted, gammaTrusted }) => zoTrusted && gammaTrusted)).toBe(true);
      for (const key of ["zo", "gamma"]) expectHeld(held(result, name, key));
    },
  );

  test("repeats: files that are listed twice add nothing", async () => {
    const [once, twice] = await Promise.all(
      ["once.yaml", "listed-twice.yaml"].map((file) => kitIn("repeats", [], file)),
    );
    expect(twice.points.map(({ gammaInterval }) => gammaInterval)).toEqual(
      once.points.map(({ gammaInterval }) => gammaInterval),
    );
  });

  test("one-line-other-zo: that line is named, and Zo is that of the others", async () => {
    const result = await kitIn("one-line-other-zo");
    expect(result.warnings.join()).toMatch(/line4.s2p stands out/);
    expect(relative(at(result, 5e9).zo, truthOf("one-line-other-zo")[9].zo)).toBeLessThan(0.004);
  });

  test("loss-band: the loss and G are no less certain than the plain values scatter", async () => {
    const { gammaInterval, rlgcInterval } = at(await kitIn("loss-band"), 40e9);
    expect((halfWidth(gammaInterval.re) * 20) / Math.LN10 / 100).toBeLessThan(0.019);
    expect(halfWidth(rlgcInterval.g)).toBeLessThan(2 * 0.016);
  });

  test("microstrip-dispersion: the line model's own share narrows the interval, which still holds", async () => {
    const line =
      "{ model: microstrip, width: 1.1mm, thickness: 18um, substrate: { height: 508um, permittivity: 3.66 } }";
    const [blind, told] = await Promise.all(
      [[], [`fit={ line: ${line}, vary: [width] }`]].map((set) => kitIn("microstrip-dispersion", set)),
    );
    expectHeld(held(told, "microstrip-dispersion", "zo"));
    expect(halfWidth(told.points.at(-1).zoInterval.re)).toBeLessThan(
      0.7 * halfWidth(blind.points.at(-1).zoInterval.re),
    );
  });
});

describe.skipIf(!hasPublicData)("measured kits", () => {
  test("FR-4: the comparison is untrusted from 4.4 GHz at the latest, and Zo's interval reaches into 46.5 to 49.5 Ω", async () => {
    const { points } = await extract(loadKit(publicDataInput("fr4-kit.yaml")));
    expect(points.findLast(({ estimators }) => estimators.comparison.trusted).frequency).toBeLessThan(4.4e9);
    for (const { frequency, zoTrusted, zo, zoInterval } of points) {
      expect(zoTrusted && zoInterval.re[0] < 49.5 && zoInterval.re[1] > 46.5).toBe(true);
      // Higher up, Zo rests on how much of the dispersion belongs to L.
      if (frequency >= 0.3e9 && frequency <= 5e9) expectNear(zo.re, 48, 1.5);
    }
  });

  test("Cascade: the reflect hardly matters, the intervals hold the sides and each other, and R and G are positive", {
    tags: "thorough",
  }, async () => {
    const kit = loadKit(publicDataInput("cascade-kit.yaml"));
    const of = (lines) => ({ ...kit, lines: lines.map((line) => kit.lines[line]) });
    const [whole, bare, even, odd] = await Promise.all(
      [kit, { ...kit, reflect: undefined }, of([0, 2, 4]), of([1, 3, 5])].map((one) => extract(one)),
    );
    const share = (isSo) => whole.points.filter(isSo).length / 750;
    const own = ({ points }, index) => points[index].estimators.comparison;
    expect(share((_, index) => relative(bare.points[index].zo, whole.points[index].zo) < 0.002)).toBe(1);
    expect(share(({ estimators }) => holds(estimators.comparison.interval, estimators.comparisonA.zo))).toBeGreaterThan(
      0.9,
    );
    expect(
      share((_, index) => {
        const [a, b] = [even, odd].map((half) => own(half, index).interval?.re);
        return a && b && a[0] <= b[1] && b[0] <= a[1];
      }),
    ).toBeGreaterThan(0.9);
    expect(
      share(
        ({ gamma, estimators: { broadband } }) =>
          broadband.trusted && mul(gamma, broadband.zo).re > 0 && div(gamma, broadband.zo).re > 0,
      ),
    ).toBe(1);
  });
});

test.skipIf(!hasPublicData)(
  "two halves of the Cascade kit share no line, and agree within their intervals",
  { tags: "thorough" },
  async () => {
    const kit = loadKit(publicDataInput("cascade-kit.yaml"), { set: ["band={ start: 1 GHz, stop: 110 GHz }"] });
    const splits = [
      [0, 4, 5],
      [0, 2, 4],
      [0, 1, 5],
    ];
    const pairs = await Promise.all(
      splits.map((chosen) =>
        Promise.all(
          [true, false].map((isIn) =>
            extract({ ...kit, lines: kit.lines.filter((_, line) => chosen.includes(line) === isIn) }),
          ),
        ),
      ),
    );
    const points = pairs.flatMap(([a, b]) => a.points.map((point, index) => [point, b.points[index]]));
    for (const key of ["gamma", "zo"]) {
      expect(median(points.map(([a, b]) => relative(a[key], b[key])))).toBeLessThan(0.0032);
      for (const part of ["re", "im"]) {
        const agreeing = points.filter(
          (pair) =>
            Math.abs(pair[0][key][part] - pair[1][key][part]) <=
            Math.hypot(...pair.map((point) => halfWidth(point[`${key}Interval`][part]))),
        );
        expect(agreeing.length / points.length).toBeGreaterThan(0.9);
      }
    }
  },
);
