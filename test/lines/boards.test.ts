/** Coated, etched, offset, coupled and rough lines. */

import { describe, expect, test } from "vitest";
import { exportLine, loadScenario } from "../../src/index.js";
import { modelOf } from "../../src/lines/index.js";
import { rlgcOf } from "../../src/lines/line.js";
import { dispersionFraction } from "../../src/lines/microstrip-dispersion.js";
import { drawingOf } from "../../src/report/presenters/cross-section/drawing.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { reference } from "../support/files.js";
import { C, ellipticRatio, expectNear } from "../support/numbers.js";

const scenarioOf = (line, frequency = 1e9) => loadScenario({ frequency: [frequency], line, reference: 100 });
const constantsAt = (line, frequency = 1e9) => lineOf(scenarioOf(line)).model(frequency);
const rlgcAt = (line, frequency = 1e9) => rlgcOf(constantsAt(line, frequency), frequency);

test.each(reference("boards.json").map((one) => [one.name, one]))(
  "%s has the reference's R, L, G and C",
  (_, expected) => {
    for (const [at, frequency] of expected.frequency.entries()) {
      const found = rlgcAt(expected.line, frequency);
      // The reference is good to 0.1 % in L and C, and to 1 % in R and G. The solver may add twice that, and as much.
      for (const [key, most] of Object.entries({ l: 0.003, c: 0.003, r: 0.02, g: 0.02 }))
        expectNear(found[key], expected[key][at], most * expected[key][at] + (key === "l" || key === "c" ? 0 : 1e-9));
    }
  },
);

test.each([
  [0.4, 0.5],
  [1.5, 0.02],
  [0.1, 3],
])("a thin stripline pair %f heights wide and %f apart has Cohn's impedances", (width, spacing) => {
  const [own, both] = [width, width + spacing].map((ratio) => Math.tanh((Math.PI * ratio) / 2));
  const oneStrip = (k) => (4e-7 * Math.PI * C * ellipticRatio(k)) / 8;
  const line = {
    model: "stripline",
    width: width * 1e-3,
    spacing: spacing * 1e-3,
    substrate: { height: 1e-3, permittivity: 4 },
  };
  expectNear(constantsAt(line).zo.re / (2 * oneStrip(own / both)), 1, 0.003);
  expectNear(constantsAt({ ...line, mode: "common" }).zo.re / (oneStrip(own * both) / 2), 1, 0.003);
});

const COPPER = { width: 150e-6, thickness: 35e-6, metalResistivity: 1.72e-8 };
const LAMINATE = { permittivity: 3.7, lossTangent: 0.02, at: 1e9 };
const MICROSTRIP = { model: "microstrip", ...COPPER, substrate: { height: 100e-6, ...LAMINATE } };
const STRIPLINE = { model: "stripline", ...COPPER, substrate: { height: 335e-6, ...LAMINATE } };
const MASK = { thickness: 20e-6, permittivity: 3.8, lossTangent: 0.025 };

function expectAlike(found, expected, most) {
  for (const key of ["r", "l", "g", "c"]) expectNear(found[key] / expected[key], 1, most);
}

test.each([1e6, 40e9])("an upper dielectric like the lower one gives the plain stripline at %f Hz", (frequency) => {
  const offset = { ...STRIPLINE, substrate: { height: 150e-6, ...LAMINATE }, above: { height: 185e-6, ...LAMINATE } };
  expectAlike(rlgcAt(offset, frequency), rlgcAt(STRIPLINE, frequency), 1e-3);
});

test("a deep coating like the substrate makes a cpw's dielectric uniform", () => {
  const substrate = { permittivity: 3.8, lossTangent: 0.025 };
  const line = {
    model: "cpw",
    width: 50e-6,
    topWidth: 40e-6,
    gap: 30e-6,
    thickness: 10e-6,
    metalResistivity: 0,
    substrate,
  };
  const { l, g, c } = rlgcAt({ ...line, coating: { ...substrate, thickness: 5e-3 } });
  expectNear((l * c * C ** 2) / 3.8, 1, 1e-3);
  expectNear(g / (2e9 * Math.PI * c), 0.025, 1e-4);
});

test("an etched pair has the DC resistance of its trapezoids, and lies between its two rectangles", () => {
  const pair = { ...MICROSTRIP, spacing: 100e-6, coating: MASK };
  const etched = { ...pair, topWidth: 110e-6 };
  expectNear(rlgcAt(etched, 10).r / ((2 * 1.72e-8) / (130e-6 * 35e-6)), 1, 1e-3);
  const [narrow, middle, wide] = [{ ...pair, width: 110e-6, spacing: 140e-6 }, etched, pair].map(
    (line) => rlgcAt(line).c,
  );
  expect([narrow < middle, middle < wide]).toEqual([true, true]);
});

describe("a pair's dispersion", () => {
  test("is that of one strip when the two are far apart", () => {
    const shape = { u: 1.5, permittivity: 3.7, fh: 8 };
    for (const isOdd of [true, false])
      expectNear(dispersionFraction(shape, { g: 10, isOdd }) / dispersionFraction(shape), 1, 0.005);
  });

  test("is stronger in the common mode, and weaker in the differential one", () => {
    const rise = (more) => {
      const line = { ...MICROSTRIP, metalResistivity: 0, substrate: { height: 100e-6, permittivity: 3.7 }, ...more };
      const [still, fast] = [1e6, 60e9].map((f) => ((constantsAt(line, f).gamma.im * C) / (2 * Math.PI * f)) ** 2);
      return (fast - still) / (3.7 - still);
    };
    expect(rise({ spacing: 60e-6, mode: "common" })).toBeGreaterThan(1.2 * rise({}));
    expect(rise({ spacing: 60e-6 })).toBeLessThan(0.8 * rise({}));
  });

  test("is warned of outside the range that it was fitted for", { tags: "thorough" }, () => {
    const warningsAt = (spacing) => lineOf(scenarioOf({ ...MICROSTRIP, spacing }, 20e9)).warnings.join();
    expect([warningsAt(11e-6), warningsAt(9e-6)]).toEqual(["", expect.stringMatching(/a pair's dispersion/)]);
  });
});

test.each([
  [{ ...MICROSTRIP, topWidth: "0.2 mm" }, /line.topWidth is 200 µm, more than the width of 150 µm/],
  [
    { ...MICROSTRIP, topWidth: "9 um" },
    /line.topWidth is 9 µm, too far under the width of 150 µm for a thickness of 35 µm/,
  ],
  [{ ...MICROSTRIP, topWidth: "140 um", thickness: 0 }, /line.topWidth .* for a thickness of 0 m/],
  [{ ...MICROSTRIP, mode: "common" }, /line.mode is for a pair, and spacing is missing/],
  [
    { ...MICROSTRIP, spacing: "1 mm", planeWidth: "1 mm" },
    /line.planeWidth is 1 mm, less than the 1.3 mm of two widths and the spacing/,
  ],
  [{ ...MICROSTRIP, spacing: 200 }, /line.spacing is 200 m, too far from the 35 µm of thickness/],
  [{ ...MICROSTRIP, coating: { ...MASK, thickness: 200 } }, /line.coating.thickness is 200 m, too far above the width/],
  [{ ...MICROSTRIP, coating: { ...MASK, lossTangent: 0.4, at: 1e9 } }, /line.coating.lossTangent is too high/],
  [
    { ...STRIPLINE, above: { height: "1 mil", permittivity: 4 } },
    /line.thickness .* is 35 µm, and above.height is 25.4 µm/,
  ],
  [{ ...STRIPLINE, thickness: "10 oz" }, /line.thickness .* is 350 µm, and substrate.height is 335 µm/],
  [{ ...STRIPLINE, coating: MASK }, /line.coating is not a known key/],
])("an impossible stack-up is refused: %#", (line, message) => expect(() => scenarioOf(line)).toThrow(message));

test("a pair is said to be one in an export, and wants its mode's reference", () => {
  const line = { ...MICROSTRIP, spacing: 1e-4 };
  const notesOf = (one) => exportLine(scenarioOf(one), { format: "w-element", length: 0.1 }).text;
  expect([line, MICROSTRIP].map((one) => /differential mode of the whole pair/.test(notesOf(one)))).toEqual([
    true,
    false,
  ]);
  expect(lineOf(loadScenario({ frequency: [1e9], line })).warnings.join()).toMatch(/give that mode 100 Ω/);
});

test("a stack-up in mils is drawn in mils", () => {
  const { line } = loadScenario("coupon");
  const { widths, layers } = drawingOf(modelOf(line).section(line), line);
  expect([widths[1].text, layers[1].text[0], layers[2].text[0]]).toEqual([
    "width 7 mil",
    "metal 35 µm",
    "substrate 4 mil",
  ]);
});

test("the drawing has the shapes and the sizes of the stack-up", () => {
  const { line } = scenarioOf({ ...MICROSTRIP, topWidth: 110e-6, spacing: 100e-6, coating: MASK });
  const { shapes, widths, layers } = drawingOf(modelOf(line).section(line), line);
  const inMicrons = ({ outline }) =>
    outline.flatMap(({ x, x2, y }) => [x, x2, y].map((size) => Math.round(size * 1e6)));
  expect(
    shapes
      .filter(({ part }) => part === "metal")
      .slice(0, 2)
      .map(inMicrons),
  ).toEqual([
    [50, 200, 0, 70, 180, 35],
    [-200, -50, 0, -180, -70, 35],
  ]);
  expect(widths.map(({ text }) => text)).toEqual(["top width 110 µm", "width 150 µm", "spacing 100 µm"]);
  expect(layers.flatMap(({ text }) => text).join("; ")).toBe(
    "coating 20 µm; Dk 3.8, Df 0.025; metal 35 µm; substrate 100 µm; Dk 3.7, Df 0.02 at 1 GHz; wide plane",
  );
});
