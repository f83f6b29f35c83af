import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { loadScenario } from "../../src/index.js";
import { bundledNames, bundledPath } from "../../src/node/input-files.js";
import { scenarioFromText } from "../../src/node/load.js";
import { editedText } from "../../src/scenario/edit.js";
import { parseQuantity } from "../../src/schema/units.js";
import { SAVED_AS } from "../support/encodings.js";
import { folderWith, ROOT } from "../support/files.js";
import { expectNear, z } from "../support/numbers.js";

const TEXT = `# A line of 200 µm
frequency: { start: 1 GHz, stop: 40 GHz, points: 40 }
line:
  length: 200 µm # on the mask
  zo: 85-2j ohm
  ereff: 2.39
discontinuities:
  a: { all: { distribution: normal, sigma: 1e-2 }, e11: -0.01j, reciprocal: true }
`;
const load = (text, set = []) => loadScenario(join(folderWith({ "s.yaml": text }), "s.yaml"), { set });

test.each([
  ["7.115 mm", "length", z(0.007115)],
  ["200um", "length", z(2e-4)],
  ["200 µm", "length", z(2e-4)],
  ["200 μm", "length", z(2e-4)],
  ["200 UM", "length", z(2e-4)],
  ["10 mil", "length", z(2.54e-4)],
  ["2 in", "length", z(0.0508)],
  ["1 oz", "length", z(35e-6)],
  ["0.5oz", "length", z(17.5e-6)],
  ["1/3 OZ", "length", z(35e-6 / 3)],
  ["½ oz", "length", z(17.5e-6)],
  ["1 dB/in", "attenuation", z(Math.LN10 / 20 / 0.0254)],
  ["0,25 mm", "length", z(2.5e-4)],
  ["40 ghz", "frequency", z(4e10)],
  ["100 MHZ", "frequency", z(1e8)],
  ["100 mhz", "frequency", z(1e8)],
  ["85 - 2i ohm", "resistance", z(85, -2)],
  ["85−j2 Ω", "resistance", z(85, -2)],
  ["(85+2j) Ohms", "resistance", z(85, 2)],
  ["5 mΩ", "resistance", z(0.005)],
  ["5 Mohm", "resistance", z(5e6)],
  ["1e-2j", "fraction", z(0, 0.01)],
  ["2 %", "fraction", z(0.02)],
  ["0.3 dB/cm", "attenuation", z(1.5 * Math.LN10)],
  ["3.5+324j 1/m", "propagation", z(3.5, 324)],
  ["12 fF", "capacitance", z(12e-15)],
  ["150 pF/m", "c", z(150e-12)],
  ["10 ohm cm", "resistivity", z(0.1)],
  ["10 Ω·cm", "resistivity", z(0.1)],
])("%s is read as a %s", (text, dimension, expected) =>
  expectNear(parseQuantity(text, dimension), expected, 1e-14 * Math.hypot(expected.re, expected.im)),
);

test.each([
  ["1,500 um", "length", /ambiguous/],
  ["1 500 um", "length", /not a number/],
  ["1.500.000 Hz", "frequency", /not a number/],
  ["5 MOHM", "resistance", /unit "MOHM"/],
  ["5 GHz", "length", /unit "GHz"/],
  ["1 dB/oz", "attenuation", /unit "dB\/oz"/],
  ["1e999", "length", /not a number/],
])("%s is refused as a %s", (text, dimension, message) => expect(parseQuantity(text, dimension)).toMatch(message));

test.each(Object.entries(SAVED_AS))("a scenario saved with %s is the same scenario", (_, save) =>
  expect(load(save(TEXT))).toEqual(load(TEXT)),
);

test("--set overrides, adds and removes values", () => {
  const scenario = load(TEXT, [
    "line.length=5mm",
    "kit.lengths=[0,250um,1mm]",
    "kit.lengths.2=2mm",
    "discontinuities.a.e11=null",
    "title=a: {b}",
    "sweep.line.zo=[50, 60]",
    "seed=0",
  ]);
  expect(scenario).toMatchObject({
    line: { length: 0.005 },
    kit: { lengths: [0, 250e-6, 0.002] },
    title: "a: {b}",
    sweep: { "line.zo": [50, 60] },
    seed: 0,
  });
  expect(scenario.discontinuities.a.e11).toBeUndefined();
});

test.each([
  [TEXT.replace("length", "lenght"), /s.yaml:4:3 {2}line.lenght is not a known key. Did you mean line.length\?$/],
  [`${TEXT}colour: red`, /s.yaml:9:1 {2}colour is not a known key. The keys here are version, title/],
  [
    TEXT.replace("sigma", "sigam"),
    /s.yaml:8:37 {2}discontinuities.a.all.sigam is not a known key. Did you mean discontinuities.a.all.sigma\?$/,
  ],
  [TEXT.replace("200 µm #", "-1 mm #"), /s.yaml:4:3 {2}line.length is "-1 mm", but must be above 0/],
  [TEXT.replace("200 µm #", "1,500 um #"), /s.yaml:4:3 .*ambiguous/],
  [TEXT.replace("1 GHz", "1,5 GHz"), /s.yaml:2:21 {2}"1,5 GHz" is ambiguous/],
  [`${TEXT}kit: { lengths: [200 um, 1,500 um] }`, /s.yaml:9:26 {2}"1,500 um" is ambiguous/],
  [TEXT.replace("40 GHz", "0.5 GHz"), /frequency.stop must be above start/],
  [TEXT.replace("normal", "gaussian"), /distribution is "gaussian". Use normal, disc or ring/],
  [TEXT.replace("e11", "e21"), /e21 cannot be given together with reciprocal/],
  [TEXT.replace("  ereff: 2.39\n", ""), /s.yaml:3:1 {2}line.ereff is missing/],
  [TEXT.replace("  zo: 85-2j ohm\n", ""), /s.yaml:3:1 {2}line.zo is missing. Give a number, such as 50 ohm/],
  [TEXT.replace("2.39", ".nan"), /line.ereff is "NaN"/],
  [TEXT.replace("  zo", "\tzo"), /s.yaml:5:1 .*not valid YAML/],
  [`${TEXT}line: {}`, /s.yaml:9:1 {2}"line" is given twice/],
  [`${TEXT}trials: 1e9`, /trials is "1000000000", but must be at most 100,000,000/],
  [TEXT.replace("points: 40", "points: 1e7"), /must be at most 100,001/],
  [`${TEXT}version: 2\nnewKey: 1`, /version 2 scenario.*Upgrade zolab/],
  [`${TEXT}title: ${"[".repeat(100_000)}`, /s.yaml:9:1 .*deeper than the limit/],
  [
    `a: &a [1, 1, 1, 1, 1, 1]\n${"bcdefgh".replace(/./g, (key, at) => `${key}: &${key} [${`*${"abcdefg"[at]}, `.repeat(9)}]\n`)}`,
    /Aliases expand past the limit/,
  ],
  [`#${" ".repeat(5e6)}`, /over the limit of 4 MB/],
  ["", /This scenario is empty/],
])("fault %# is refused with its place, cause and fix", (text, message) => expect(() => load(text)).toThrow(message));

test.each([
  ["line.lenght=5mm", /^--set line.lenght=5mm {2}line.lenght is not a known key/],
  ["line.length", /needs the form path=value/],
  ["line.length.re=5", /line.length is a single value/],
  ["__proto__.x=1", /not a known path/],
])("--set %s is refused by name", (assignment, message) => expect(() => load(TEXT, [assignment])).toThrow(message));

describe("the JSON Schema", () => {
  const accepts = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(ROOT, "dist/scenario.schema.json"), "utf8")),
  );

  test.each(bundledNames())("accepts %s as written and as resolved, and the resolved form loads to itself", (name) => {
    const resolved = JSON.parse(JSON.stringify(loadScenario(name)));
    for (const form of [parse(readFileSync(bundledPath(name), "utf8")), resolved])
      expect(accepts(form) || accepts.errors).toBe(true);
    expect(loadScenario(resolved)).toEqual(resolved);
  });

  test("rejects a misspelt key and a missing one", () => {
    for (const text of [
      TEXT.replace("length", "lenght"),
      TEXT.replace("sigma", "sigam"),
      TEXT.replace(/^frequency.*\n/m, ""),
    ])
      expect(accepts(parse(text))).toBe(false);
  });
});

describe("editing a file's text", () => {
  const edit = (text, path, value, file = "s.yaml") =>
    editedText(text, file, scenarioFromText(text, file), path, value);

  test("changes only the value", () =>
    expect(edit(TEXT, ["line", "length"], "5 mm")).toBe(TEXT.replace("length: 200 µm", "length: 5 mm")));
  test("keeps comments when it adds a key", () =>
    expect(edit(TEXT, ["kit", "noise"], 0.001)).toMatch(/# A line of 200 µm.*200 µm # on the mask.*noise: 0.001/s));
  test("quotes what YAML would misread", () =>
    expect(scenarioFromText(edit(TEXT, ["discontinuities", "a", "e11"], "0,01j"), "s").discontinuities.a.e11).toEqual(
      z(0, 0.01),
    ));
  test("writes out a short form", () => {
    expect(
      scenarioFromText(edit(`${TEXT}capacitance: 60 pF/m\n`, ["capacitance", "sigma"], "1 pF/m"), "s").capacitance,
    ).toEqual({ value: 60e-12, sigma: 1e-12, conductance: 0 });
  });
  test.each(["*a", "{ <<: *a }"])("keeps the rest of a block that b takes from %s", (b) => {
    const text = `${TEXT.replace(/ {2}a: .*/, "  a: &a { all: { sigma: 0.01, mean: 0.02 } }")}  b: ${b}\n`;
    const { discontinuities } = scenarioFromText(edit(text, ["discontinuities", "b", "all", "sigma"], 0.03), "s");
    expect(discontinuities).toMatchObject({ a: { all: { sigma: 0.01 } }, b: { all: { sigma: 0.03, mean: z(0.02) } } });
  });
  test("keeps JSON as JSON", () =>
    expect(JSON.parse(edit(JSON.stringify(parse(TEXT)), ["seed"], 4, "s.json")).seed).toBe(4));
});
