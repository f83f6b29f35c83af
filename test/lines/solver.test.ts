import { describe, expect, test, vi } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { design, loadScenario, run, sweep } from "../../src/index.js";
import { rlgcOf } from "../../src/lines/line.js";
import { Elements } from "../../src/lines/solver/elements.js";
import { framed } from "../../src/report/charts/frame.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { reference } from "../support/files.js";
import { C, ellipticRatio, expectNear, normalDeviations, randomNumbers, range, z } from "../support/numbers.js";

const modelFor = (line) => lineOf(loadScenario({ frequency: [1e9], line })).model;
const rlgcAt = (line, frequency) => rlgcOf(modelFor(line)(frequency), frequency);
const ereffAt = (line, frequency) => ((modelFor(line)(frequency).gamma.im * C) / (2 * Math.PI * frequency)) ** 2;
const MU = 4e-7 * Math.PI;

test.each(reference("cross-sections.json").map((one) => [one.name, one]))(
  "%s has the reference's R, L, G and C",
  (_, expected) => {
    for (const [at, frequency] of expected.frequency.entries()) {
      const { r, l, g, c } = rlgcAt(expected.line, frequency);
      // The reference is good to 0.3 %, and to 1 % in R.
      for (const [found, key, most] of [
        [l, "l", 0.005],
        [c, "c", 0.005],
        [r, "r", 0.02],
      ])
        expectNear(found / expected[key][at], 1, most);
      expectNear(g, expected.g[at], 0.02 * expected.g[at] + 1e-9 * frequency * c);
    }
  },
);

describe("thin perfect conductors", () => {
  test.each([0.02, 0.5, 4])("a stripline %f heights wide has Cohn's Zo", (ratio) => {
    const { zo, gamma } = modelFor({
      model: "stripline",
      width: ratio * 1e-3,
      substrate: { height: 1e-3, permittivity: 4 },
    })(1e9);
    expectNear(zo.re / ((MU * C * ellipticRatio(Math.tanh((Math.PI * ratio) / 2))) / 8), 1, 0.003);
    expectNear(gamma, z(0, (4e9 * Math.PI) / C), 1e-7);
  });

  test.each([
    [73, 49, 250],
    [50, 30, 20],
    [100, 2, 3000],
    [5, 200, 400],
  ])("a cpw of %i, %i and %i µm has the Zo of its conformal map", (width, gap, ground) => {
    const [a, b, c] = [width / 2, width / 2 + gap, width / 2 + gap + ground];
    const k = (a / b) * Math.sqrt((c * c - b * b) / (c * c - a * a));
    const line = {
      model: "cpw",
      width: width * 1e-6,
      gap: gap * 1e-6,
      groundWidth: ground * 1e-6,
      substrate: { permittivity: 7 },
    };
    expectNear(modelFor(line)(1e9).zo.re / ((MU * C * ellipticRatio(k)) / 8), 1, 0.003);
    expectNear(ereffAt(line, 1e9), 4, 1e-4);
  });
});

const BOARD = {
  model: "microstrip",
  width: "540 um",
  thickness: "18 um",
  metalResistivity: 1.72e-8,
  substrate: { height: "254 um", permittivity: 3.66, lossTangent: 0.0037, at: "10 GHz" },
};

describe("a microstrip", () => {
  test("disperses as scikit-rf has it", () => {
    for (const [frequency, expected] of [
      [10e9, 2.829],
      [40e9, 2.931],
      [67e9, 3.039],
    ])
      expectNear(ereffAt({ ...BOARD, metalResistivity: 0 }, frequency) / expected, 1, 0.002);
    // The reference's C, times its L at 40 GHz less the internal R/ω, is that of an ε_eff of 2.818.
    const still = {
      ...BOARD,
      metalResistivity: 0,
      dispersion: false,
      substrate: { height: "254 um", permittivity: 3.66 },
    };
    expectNear(ereffAt(still, 67e9) / 2.818, 1, 0.003);
  });

  test("has a Zo that rises about as Hammerstad and Jensen's simpler form has it", () => {
    const line = { ...BOARD, metalResistivity: 0, substrate: { height: "254 um", permittivity: 3.66 } };
    const [still, dispersed] = [1e6, 67e9].map((frequency) => ereffAt(line, frequency));
    const rise = modelFor(line)(67e9).zo.re / modelFor(line)(1e6).zo.re;
    // The two published forms differ by a few percent, and the rise is 9 %.
    expectNear(rise, (Math.sqrt(still / dispersed) * (dispersed - 1)) / (still - 1), 0.04);
  });

  test("far into skin effect has the R of Wheeler's rule, and as much internal reactance", () => {
    // R is ω times the inductance gained when every face recedes by half a skin depth, here taken over ±0.3 µm.
    const [frequency, line] = [300e9, { ...BOARD, dispersion: false, planeWidth: "8 mm" }];
    const receded = (by) =>
      rlgcAt(
        {
          ...line,
          metalResistivity: 0,
          width: 540e-6 - 2 * by,
          thickness: 18e-6 - 2 * by,
          substrate: { height: 254e-6 + 2 * by, permittivity: 1 },
        },
        frequency,
      ).l;
    const [omega, depth] = [2 * Math.PI * frequency, Math.sqrt(1.72e-8 / (Math.PI * frequency * MU))];
    const { r, l } = rlgcAt(line, frequency);
    expectNear(r / ((omega * depth * (receded(-0.3e-6) - receded(0.3e-6))) / -1.2e-6), 1, 0.03);
    expectNear((omega * (l - receded(0))) / r, 1, 0.01);
  });
});

test("a causal dielectric has its given values at its frequency, and falls by 2·tanδ/π in each e-fold", () => {
  const line = {
    model: "stripline",
    width: "1 mm",
    substrate: { height: "1 mm", permittivity: 4, lossTangent: 0.02, at: "1 GHz" },
  };
  const inAir = rlgcAt({ ...line, substrate: { height: "1 mm", permittivity: 1 } }, 1e9).c;
  const [here, above] = [1e9, Math.E * 1e9].map((frequency) => rlgcAt(line, frequency));
  expectNear(z(here.c / inAir, here.g / (2e9 * Math.PI * here.c)), z(4, 0.02), 1e-8);
  expectNear(1 - above.c / here.c, 0.04 / Math.PI, 2e-5);
});

test("random geometries are passive, have their DC resistance, and lose inductance and capacitance with frequency", {
  tags: "thorough",
}, () => {
  const { uniform } = randomNumbers(3);
  const about = (size) => size * 10 ** (2 * uniform() - 1);
  for (const model of ["cpw", "microstrip", "stripline", "cpw", "microstrip"]) {
    const [width, thickness, other] = [about(1e-4), about(1e-6), about(5e-4)];
    const line = {
      model,
      width,
      thickness,
      ...(model === "cpw"
        ? { gap: about(1e-4), groundWidth: other / 2 }
        : { planeWidth: model === "stripline" ? other / 2 : other }),
      ...(model === "stripline" ? {} : { insulator: { thickness: about(1e-7) } }),
      ...(model === "microstrip" ? { dispersion: false } : {}),
      substrate: { height: about(2e-4), permittivity: 11.7, resistivity: about(0.1) },
    };
    const curve = range(24).map((step) => rlgcAt(line, 1e3 * 10 ** (step / 3)));
    expectNear(curve[0].r / ((2.44e-8 / thickness) * (1 / width + 1 / other)), 1, 1e-3);
    for (const [at, { r, l, g, c }] of curve.slice(1).entries()) {
      const before = curve[at];
      expect(Math.min(r / before.r, g / before.g, before.l / l, before.c / c)).toBeGreaterThan(1 - 1e-4);
    }
  }
});

test("a thin oxide on a conducting substrate gives two plate capacitors in series", () => {
  const line = { model: "cpw", width: "100 um", gap: "50 um", groundWidth: "200 um", insulator: { thickness: "5 nm" } };
  const { c, g } = rlgcAt({ ...line, substrate: { permittivity: 11.7, resistivity: "1e-4 ohm cm" } }, 0.01);
  expectNear(c / (((3.9 * 8.854e-12) / 5e-9) * 80e-6), 1, 0.003);
  expect(Math.abs(g)).toBeLessThan(1e-9 * c);
});

test("Zo moves smoothly with the geometry, though the mesh gains cells", () => {
  const zo = range(12).map(
    (step) =>
      modelFor({ model: "stripline", width: 1e-4 * 1.1 ** step, substrate: { height: 1e-3, permittivity: 1 } })(1e9).zo
        .re,
  );
  const exact = range(12).map((step) => (MU * C * ellipticRatio(Math.tanh((Math.PI * 0.1 * 1.1 ** step) / 2))) / 4);
  for (const at of range(11)) expectNear((zo[at + 1] - zo[at]) / (exact[at + 1] - exact[at]), 1, 0.01);
});

test("a geometry is solved once, whatever its materials and frequencies", async () => {
  const line = { ...BOARD, width: "541 um", length: "5 mm" };
  const factorizations = vi.spyOn(Elements.prototype, "assemble");
  await run(loadScenario({ frequency: [1e9], line, trials: 10 }));
  const once = factorizations.mock.calls.length;
  const paths = { "line.substrate.permittivity": [3, 4], "line.metalResistivity": [2e-8, 3e-8] };
  await sweep(
    loadScenario({ frequency: [2e9, 3e9], line, discontinuities: normalDeviations(0.01), sweep: paths, trials: 10 }),
  );
  expect([once, factorizations.mock.calls.length]).toEqual([6, 6]);
  factorizations.mockRestore();
});

test("a geometry works in a mismatch and in a design, and the report draws it", async () => {
  // Against a wide thru, one line's width moves the conventional estimate as it moves Zo.
  const line = { model: "stripline", length: "10 mm", width: "0.5 mm", substrate: { height: "1 mm", permittivity: 1 } };
  const slope =
    (MU * C * (ellipticRatio(Math.tanh(0.2505 * Math.PI)) - ellipticRatio(Math.tanh(0.2495 * Math.PI)))) / 4 / 2e-6;
  const scenario = { frequency: [7e9], line, kit: { lengths: [0, 5e-3], mismatch: { width: "1 um" } }, trials: 100 };
  const [{ estimators, zo }] = (await run(loadScenario(scenario))).points;
  expectNear((estimators.conventional.linear.std.re * zo.re) / (-slope * 1e-6), 1, 0.01);
  const result = await design(loadScenario({ ...scenario, design: { lines: 2, maxLength: "20 mm", grid: "0.1 mm" } }));
  expectNear(result.lengths[1], C / 7e9 / 4, 0.05e-3);
  expect(JSON.stringify(framed(presenterOf(result).figures(result).at(-1), []))).toMatch(
    /Cross-section.*width 500 µm.*substrate 1 mm/,
  );
});

const CPW = { model: "cpw", width: "73 um", gap: "49 um", substrate: { permittivity: 11.7 } };

test.each([
  [{ ...CPW, backMetal: true }, /line.substrate.height is missing. Back metal needs it/],
  [{ ...CPW, planeWidth: "1 mm" }, /line.planeWidth is the width of the back metal/],
  [{ ...CPW, thickness: 1.5 }, /line.thickness is over 20 times the width or the gap/],
  [{ ...BOARD, planeWidth: 250 }, /line.planeWidth is 250 m, too far from the 18 µm of thickness/],
  [{ ...CPW, thickness: "1 um", roughness: "2 um" }, /line.roughness is more than the metal's thickness/],
  [{ ...CPW, insulator: { thickness: 1e-15 } }, /line.insulator.thickness is .* too far/],
  [{ ...BOARD, thickness: 1e-12 }, /line.thickness is 1 pm, too far/],
  [{ ...BOARD, model: "stripline", thickness: "254 um" }, /line.thickness leaves the strip no room/],
  [{ ...BOARD, substrate: { permittivity: 4 } }, /line.substrate.height is missing/],
  [
    { ...BOARD, substrate: { height: 1e-3, permittivity: 4, lossTangent: 0.4, at: 1e9 } },
    /too high for a causal dielectric/,
  ],
  [
    {
      ...CPW,
      thickness: "1 mm",
      gap: "70 um",
      groundWidth: "0.5 um",
      backMetal: true,
      substrate: { permittivity: 4, height: 0.4 },
    },
    /too far/,
  ],
])("an impossible geometry is refused: %#", (line, message) => expect(() => modelFor(line)).toThrow(message));

test.each([
  [
    { ...CPW, substrate: { permittivity: 4, height: "5 mm" }, backMetal: true },
    C / (20e-3 * Math.sqrt(3)),
    /a substrate mode can propagate/,
  ],
  [{ ...CPW, substrate: { permittivity: 11.7, resistivity: 1e-3 } }, 1e-3 / (Math.PI * MU * 171e-6 ** 2), /skin depth/],
  [{ ...CPW }, C / (1710e-6 * Math.sqrt(11.7)), /tenth of the wavelength/],
  [
    { model: "microstrip", width: "3 mm", substrate: { height: "0.5 mm", permittivity: 4 } },
    C / (2 * 6.4e-3),
    /across the strip/,
  ],
  [
    { model: "stripline", width: "0.1 mm", substrate: { height: "2 mm", permittivity: 4 } },
    C / 8e-3,
    /a substrate mode can propagate/,
  ],
])("a warning starts where quasi-TEM ends: %#", (line, limit, message) => {
  const [below, above] = [0.99, 1.01].map((part) =>
    lineOf(loadScenario({ frequency: [part * limit], line })).warnings.join(),
  );
  expect(below).toBe("");
  expect(above).toMatch(message);
});

test("vast grounds are endless ones, with a warning", () => {
  const { points, warnings } = lineOf(loadScenario({ frequency: [1e9], line: { ...CPW, groundWidth: 250 } }));
  expectNear(points[0].zo.re / ((MU * C * ellipticRatio(73 / 171)) / 4 / Math.sqrt(6.35)), 1, 0.003);
  expect(warnings.join()).toMatch(/groundWidth is 250 m, and is taken as 24.5 m/);
  expectNear(rlgcAt({ ...CPW, thickness: "1 um", groundWidth: 1 }, 0.01).r / (2.44e-8 / 73e-12), 1, 1e-3);
});
