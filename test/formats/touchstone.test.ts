import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { parseNetwork } from "../../src/formats/networks.js";
import type { Network } from "../../src/formats/touchstone/network.js";
import { writeTouchstone } from "../../src/formats/touchstone/write.js";
import { add, conj, div, sub } from "../../src/math/complex.js";
import { renormalize } from "../../src/network/conversion.js";
import { SAVED_AS } from "../support/encodings.js";
import { folderWith, readTouchstone } from "../support/files.js";
import { touchstone } from "../support/lab.js";
import { distance, expectNear, size, z } from "../support/numbers.js";
import { hasPublicDataReferences, publicData, publicDataReference } from "../support/public-data.js";

const ROWS = "1 0.1 0 0 0.9 0 -0.8 -0.2 0\n2 0.1 0 0 0.9 0 -0.8 -0.2 0\n";
const PLAIN = `! Measured at 23 °C, 200 µm\n# GHz S RI R 50\n${ROWS}`;
const S = { s11: z(0.1), s21: z(0, 0.9), s12: z(0, -0.8), s22: z(-0.2) };
const version2 = (keywords, rows) =>
  `[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n${keywords}\n[Network Data]\n${rows}[End]\n`;
const parse = (text, file = "a.s2p") => parseNetwork(text, file);

function expectUsual({ points }, s = S) {
  expect(points.map(({ frequency }) => frequency)).toEqual([1e9, 2e9]);
  for (const point of points) for (const key of Object.keys(s)) expectNear(point.s[key], s[key], 1e-9);
}

test.each(Object.entries(SAVED_AS))("reads a file saved with %s", (_, save) =>
  expectUsual(readTouchstone(join(folderWith({ "à b.S2P": save(PLAIN) }), "à b.S2P"))),
);

test.each([
  ["an indented option line with tokens in another order", `  # r 50 ri s ghz\n${ROWS}`],
  ["#MHz with no space", `#MHz RI\n${ROWS.replace(/^\d/gm, "$&000")}`],
  ["no tokens, so magnitude and angle in GHz", "#\n1 0.1 0 0.9 90 0.8 -90 0.2 180\n2 0.1 0 0.9 90 0.8 -90 0.2 180\n"],
  [
    "decibels",
    `# DB\n${[1, 2].map((f) => `${f} -20 0 ${20 * Math.log10(0.9)} 90 ${20 * Math.log10(0.8)} -90 ${20 * Math.log10(0.2)} 180\n`).join("")}`,
  ],
  ["rows wrapped over lines", PLAIN.replaceAll(" 0.9 ", " 0.9\n  ")],
  ["decimal commas", PLAIN.replaceAll(".", ",")],
  ["semicolons and decimal commas", `# GHz S RI\n${ROWS.replaceAll(".", ",").replaceAll(" ", ";")}`],
  ["commas between numbers", `# GHz S RI\n${ROWS.replaceAll(" ", ", ")}`],
  ["a title above the option line", `Wafer 7, site 3\n${PLAIN}`],
  ["a noise block", `${PLAIN}\n1 0.7 0.6 69 0.4\n2 2.7 0.5 -33 0.4\n`],
  [
    "the 12_21 order",
    version2("[Two-Port Data Order] 12_21", "1 0.1 0 0 -0.8 0 0.9 -0.2 0\n2 0.1 0 0 -0.8 0 0.9 -0.2 0\n"),
  ],
  [
    "an information block and noise data",
    version2(
      "[Two-Port Data Order] 21_12\n[Begin Information]\n7 up\n[End Information]",
      `${ROWS}[Noise Data]\n4 1 1 1 1\n`,
    ),
  ],
])("reads %s", (_, text) => expectUsual(parse(text)));

test.each(["Lower", "Upper"])("fills in a %s triangular matrix", (format) => {
  expectUsual(parse(version2(`[Matrix Format] ${format}`, "1 0.1 0 0 0.9 -0.2 0\n2 0.1 0 0 0.9 -0.2 0\n"), "a.ts"), {
    ...S,
    s12: S.s21,
  });
});

test("[Reference] may run over several lines", () => {
  expect(parse(version2("[Two-Port Data Order] 21_12\n[Reference]\n75\n25", ROWS)).points[0].references).toEqual([
    z(75),
    z(25),
  ]);
});

test("a solver's port impedances come before the option line's", () => {
  const text = `# GHz S RI R 50\n${ROWS.replace(/^(\d).*$/gm, "$&\n! Port Impedance4$1 -1 6$1 -2")}`;
  expect(parse(text).points.map(({ references }) => references)).toEqual([
    [z(41, -1), z(61, -2)],
    [z(42, -1), z(62, -2)],
  ]);
});

// 50 Ω across the line reflects −1/3, and 50 Ω in series +1/3. Both pass 2/3.
test.each([
  ["# GHz Z RI R 50\n1 1 0 1 0 1 0 1 0", -1],
  ["# GHz Y RI R 50\n1 1 0 -1 0 -1 0 1 0", 1],
  ["# GHz H RI R 50\n1 1 0 -1 0 1 0 0 0", 1],
  ["# GHz G RI R 50\n1 1 0 1 0 -1 0 0 0", -1],
  [version2("[Two-Port Data Order] 21_12", "1 50 0 50 0 50 0 50 0\n").replace(" S ", " Z "), -1],
])("converts %j", (text, sign) => {
  const { s } = parse(text).points[0];
  for (const [key, expected] of Object.entries({ s11: sign / 3, s22: sign / 3, s21: 2 / 3, s12: 2 / 3 }))
    expectNear(s[key], z(expected), 1e-14);
});

test.each([PLAIN, PLAIN.replaceAll(" 0.9 ", " 0.9\n")])(
  "a frequency repeated where two segments meet is kept once, and is no noise block",
  (text) => {
    const { points, warnings } = parse(
      text +
        text
          .replace(/^[!#].*\n/gm, "")
          .replace(/^2 /m, "3 ")
          .replace(/^1 /m, "2 "),
    );
    expect(points.map(({ frequency }) => frequency)).toEqual([1e9, 2e9, 3e9]);
    expect(warnings).toEqual(["a.s2p repeats 2 GHz. The first row of each is used."]);
  },
);

test.each([
  [`# GHz S XY R 50\n${ROWS}`, /a.s2p:1 .*"xy" is not a known token/],
  [`# GHz MHz\n${ROWS}`, /a.s2p:1 .*contradicts/],
  [ROWS, /a.s2p:1 .*before any option line/],
  [PLAIN.slice(0, -12), /a.s2p:4 .*6 numbers where 9 belong.*cut off/],
  [
    `#\n${[1, 2, 3, 4, 5, 6]
      .map((f) => `${f}${" 1.23456E-003".repeat(8)}`)
      .join("\n")
      .slice(0, -7)}`,
    /a.s2p:7 .*cut off inside its last number/,
  ],
  [PLAIN.replace("0.9", "O.9"), /a.s2p:3 .*"O.9" is not a number/],
  [PLAIN.replace(" 0.9", ""), /a.s2p:3 .*8 numbers/],
  [version2("[Two-Port Data Order] 21_12\n[Number of Frequencies] 3", ROWS), /is 3, but the file has 2/],
  [version2("", ROWS), /needs \[Two-Port Data Order\]/],
  [version2("", ROWS).replace("Ports] 2", "Ports] 3"), /a.s2p:3 .*has 3 ports/],
  ["", /no network data/],
])("refuses %j with the place and the cause", (text, message) => expect(() => parse(text)).toThrow(message));

test("a file of more ports gets a clear message", () =>
  expect(() => parse(PLAIN, "a.s6p")).toThrow(/has 6 ports, and zolab reads one, two or four/));

test("what is written reads back exactly, complex references included", () => {
  const part = fc.double({ min: -2, max: 2, noNaN: true }).map((value) => value + 0);
  const value = fc.record({ re: part, im: part }, { noNullPrototype: true });
  fc.assert(
    fc.property(
      fc.record({ s11: value, s12: value, s21: value, s22: value }),
      fc.constantFrom([z(75), z(75)], [z(50), z(61, -3)]),
      (s, references) => {
        const points = [1.5e9, 2.25e10].map((frequency) => ({ frequency, s, references }));
        expect(parse(writeTouchstone(points, ["a comment\n# MHz Z"])).points).toEqual(points);
      },
    ),
  );
});

test("mutated text gives data or a located error, and nothing else", () => {
  const samples = [
    PLAIN,
    `${PLAIN}1 0.7 0.6 69 0.4\n`,
    version2("[Two-Port Data Order] 12_21\n[Reference] 50\n25\n[Number of Frequencies] 2", ROWS),
    `# Z DB\n${ROWS.replace(/\n/g, "\n! Port Impedance 50 1 50 2\n")}`,
  ];
  const pieces = fc.oneof(
    fc.constantFrom(
      "",
      "\n",
      " ",
      "!",
      "#",
      "[",
      "]",
      "-",
      ",",
      ";",
      "e999",
      "1e308",
      "NaN",
      "R",
      "0",
      "[Reference]",
      "[End]",
      "\0",
      "constructor",
    ),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(400), fc.nat(6), pieces), { minLength: 1, maxLength: 4 }),
      fc.constantFrom("a.s2p", "a.s1p", "a.ts"),
      (sample, edits, file) => {
        const text = edits.reduce(
          (soFar, [at, length, piece]) =>
            soFar.slice(0, at % (soFar.length + 1)) + piece + soFar.slice((at % (soFar.length + 1)) + length),
          sample,
        );
        let network: Network;
        try {
          network = parse(text, file);
        } catch (error) {
          outcomes.add("error");
          expect(error).toBeInstanceOf(InputError);
          return void expect(error.message).toMatch(/^a\.\w+:[1-9]\d* {2}\S/);
        }
        outcomes.add("data");
        expect(
          network.points
            .flatMap(({ frequency, s }) => [frequency, ...Object.values(s).map(size)])
            .every(Number.isFinite),
        ).toBe(true);
      },
    ),
    { numRuns: 5000 },
  );
  expect(outcomes.size).toBe(2);
});

describe.skipIf(!hasPublicDataReferences)("scikit-rf's format samples", () => {
  test("read as scikit-rf reads them", () => {
    const samples = JSON.parse(readFileSync(publicDataReference("touchstone.json"), "utf8"));
    expect(samples).toHaveLength(13);
    for (const { file, points, lastFrequency, lastReference, last } of samples) {
      const network = readTouchstone(publicData("touchstone", file));
      const { frequency, references, s } = network.points.at(-1);
      expect([file, network.points.length, frequency]).toEqual([file, points, lastFrequency]);
      for (const [port, expected] of lastReference.entries()) expectNear(references[port], expected, 1e-7);
      for (const [key, expected] of Object.entries(last)) expectNear(s[key], expected, 2e-9);
    }
  });
});

describe("Sonnet's references", () => {
  // A bare connection between two ports, in power waves.
  const thru = (comment, [first, second]) => {
    const total = add(first, second);
    const s = {
      s11: div(sub(second, conj(first)), total),
      s22: div(sub(first, conj(second)), total),
      s21: div(z(2 * Math.sqrt(first.re * second.re)), total),
    };
    return parseNetwork(touchstone([{ f: 2e9, s: { ...s, s12: s.s21 } }], `# Hz S RI R 50\n${comment}`), "a.s2p")
      .points[0];
  };
  const omega = 4e9 * Math.PI;
  const parallel = div(z(1), add(div(z(1), z(60, 5 + omega * 1e-9)), z(0, omega * 1e-12)));

  test.each([
    ["! TERM 75 20 30 -10", [z(75, 20), z(30, -10)]],
    ["! FTERM 60 5 1e-9 1e-12 &\n! 40 0 0 0", [parallel, z(40)]],
  ])("%j are honoured", (comment, references) => {
    const { s, references: found } = thru(comment, references);
    const { s11, s21 } = renormalize(s, found, [z(50), z(50)]);
    expectNear(found[0], references[0], 1e-12);
    expect(Math.max(size(s11), distance(s21, z(1)))).toBeLessThan(1e-12);
  });

  test("with too few numbers are refused by their line", () =>
    expect(() => thru("! TERM 75 0 75", [z(75), z(75)])).toThrow(/a.s2p:2 .*needs 2 numbers for each of 2 ports/));
});
