import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseBlocks } from "../../src/formats/networks.js";
import { decodeText } from "../../src/formats/text.js";
import { correct, extract, InputError, loadKit } from "../../src/index.js";
import { S_KEYS } from "../../src/network/two-port.js";
import { caseKit, casePath } from "../support/cases.js";
import { SAVED_AS } from "../support/encodings.js";
import { folderWith, readTouchstone, zolab } from "../support/files.js";
import { INSTRUMENT_FILES } from "../support/instrument-files.js";
import { measureKit } from "../support/lab.js";
import { expectNear, range, spaced, z } from "../support/numbers.js";

/** An amplifier, so that no two of its S-parameters are alike. */
const SWEEPS = [0.8, -0.25].map((bias) => ({
  bias,
  rows: spaced(1e9, 4e9, 4).map((f) => ({
    f,
    s: { s11: z(0.31, -f / 7e10), s12: z(0.013, bias / 9), s21: z(-3.3 * bias, f / 3e9), s22: z(-0.21, 0.43) },
  })),
}));

function expectSweeps(text, name, sweeps = name.startsWith("rohde") ? [SWEEPS[0]] : SWEEPS) {
  const blocks = parseBlocks(decodeText(Buffer.from(text)), name);
  expect(blocks.map(({ network }) => network.points.map(({ frequency }) => frequency))).toEqual(
    sweeps.map(({ rows }) => rows.map(({ f }) => f)),
  );
  for (const [block, { rows }] of sweeps.entries())
    for (const [at, { s }] of rows.entries())
      for (const key of S_KEYS) expectNear(blocks[block].network.points[at].s[key], s[key], 1e-12);
}

describe.each(Object.entries(INSTRUMENT_FILES))("%s", (name, write) => {
  const text = write(SWEEPS);

  test("gives every block of a non-reciprocal device, whatever its ending", () => {
    expectSweeps(text, name);
    expectSweeps(text, `${name}.txt`);
  });

  test.each(Object.entries({ ...SAVED_AS, "lower case": (one) => one.toLowerCase() }))(
    "reads the same in %s",
    (_, save) => expectSweeps(save(text), name),
  );

  test("reads the same with other separators", () => {
    const separators = name.endsWith("csv") ? /[,;]/g : /(?<=\d),? (?=[-\d])|(?<=\.\d+),(?=[-\d])/g;
    for (const separator of [";", "\t", ",", " "]) expectSweeps(text.replace(separators, separator), name);
    expectSweeps(text.replace(separators, ";").replace(/(?<=\d)\.(?=\d)/g, ","), name);
  });

  test("names the line of a bad number, and is refused if it is cut off", () => {
    const line = text.split("\n").findLastIndex((one) => /\.\d{5}/.test(one));
    const broken = text.split("\n").with(line, text.split("\n")[line].replace(/\.\d{5}/, ".oops"));
    expect(() => parseBlocks(broken.join("\n"), name)).toThrow(new RegExp(`${name}:${line + 1}\\b.*is not a number`));
    expect(() => parseBlocks(text.slice(0, -7), name)).toThrow(/:\d+ .*cut off/);
  });

  test("gives a result or an InputError after any damage", () => {
    const piece = fc.constantFrom(
      "",
      "\n",
      "END\n",
      "BEGIN\n",
      "1e999",
      "0",
      "-1",
      "99999999",
      ",",
      '"',
      "%",
      "#",
      "(",
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(40), piece), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(edits, (changes) => {
        const damaged = changes.reduce((one, [at, count, put]) => one.slice(0, at) + put + one.slice(at + count), text);
        try {
          const values = parseBlocks(damaged, name).flatMap(({ network }) => network.points.map(({ s }) => s.s11.re));
          return values.length > 0 && values.every(Number.isFinite);
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test.skipIf(name.startsWith("rohde"))("is refused with over 1,000 blocks", () =>
    expect(() => parseBlocks(write(range(1001).map((bias) => ({ ...SWEEPS[0], bias }))), name)).toThrow(/1,000 blocks/),
  );
});

test.each([
  ["freq,S11(DB),S21(DB)\n1e9,1,2\n", /:1 +S11 lacks one of its two parts/],
  ["freq,re:S22,im:S22\n1e9,1,2\n", /only S22/],
  ["freq,re:S11,im:S11\n1,1,2\n", /no unit, and are too low/],
  ["freq,re:Sdd11,im:Sdd11\n1e9,1,2\n", /single-ended/],
  ["freq,re:S11,im:S11,re:S22,im:S22\n1e9,1,2,3,4\n", /lacks S12 and S21/],
  ["freq,re:Trc1_S11,im:Trc1_S11,re:Mem2_S11,im:Mem2_S11\n1e9,1,2,3,4\n", /memory trace/],
  ["CITIFILE\nVAR FREQ MAG 9\nSEG_LIST_BEGIN\nSEG 1 2 1000000000\nSEG_LIST_END\n", /:4 .*100,001 frequencies/],
  [
    `freq,re:S11,im:S11\n${range(100_002)
      .map((at) => `${1e6 + at},0,0`)
      .join("\n")}`,
    /100,001 frequencies/,
  ],
])("table %# is refused, with the cause", (text, message) => expect(() => parseBlocks(text, "a.csv")).toThrow(message));

test("a table may have a title, and its frequency in any column", () => {
  const text = "Frequency sweep of S11\nim:S11,Freq(MHz),re:S11\n0.25,10,0.5\n";
  expect(parseBlocks(text, "a.csv")[0].network.points).toMatchObject([{ frequency: 1e7, s: { s11: z(0.5, 0.25) } }]);
});

test("an MDIF option line gives the form of its complex columns", () => {
  const text = "BEGIN X\n# GHz S MA R 50\n% freq(real) S[1,1](complex)\n1 0.5 90\nEND\n";
  expectNear(parseBlocks(text, "a.mdf")[0].network.points[0].s.s11, z(0, 0.5), 1e-12);
});

test("a stated reference is taken, and an unstated one is warned of", () => {
  const block = (names, values) => `BEGIN X\n% freq(real) S[1,1](complex) ${names}\n1e9 0.5 0 ${values}\nEND\n`;
  const [stated, unstated] = [block("PortZ[1](complex)", "75 0"), block("", "")].map(
    (text) => parseBlocks(text, "a.mdf")[0].network,
  );
  expect([stated.points[0].references[0], stated.warnings]).toEqual([z(75), []]);
  expect(unstated.warnings.join()).toMatch(/taken as 50 Ω/);
});

describe("a file of several blocks", () => {
  const lab = measureKit({ frequencies: spaced(1e9, 20e9, 20), lengths: [2e-4, 1e-3, 3e-3] });
  const files = { "all.mdm": INSTRUMENT_FILES["biases.mdm"](lab.lines.map((rows, at) => ({ bias: at / 10, rows }))) };
  const kitWith = (blocks, more = {}) => {
    const file = join(folderWith(files), "all.mdm");
    const lines = blocks.map((block, at) => ({ file, block, length: lab.lengths[at] }));
    return loadKit({ lines, correct: { files: [file] }, ...more });
  };

  test("serves as a kit by its variable, and is corrected block by block", async () => {
    const kit = kitWith(["vg=0", "VG = 1e-1", "vg=0.20"]);
    expectNear((await extract(kit)).points[9].gamma, lab.gamma(10e9), 1e-6);
    expect((await correct(kit)).devices.map(({ name, block }) => [name, block])).toEqual([
      ["all_vg=0.s2p", "vg=0"],
      ["all_vg=0.1.s2p", "vg=0.1"],
      ["all_vg=0.2.s2p", "vg=0.2"],
    ]);
    const { stdout } = zolab(folderWith(files), [
      "extract",
      "all.mdm",
      "--length",
      "3mm",
      "--block",
      "vg=0.2",
      "--json",
    ]);
    expect(JSON.parse(stdout).lines[0].file).toMatch(/all.mdm \(vg=0.2\)/);
  });

  test.each([undefined, "vg=7"])("is refused in a kit with the block %s", (block) =>
    expect(async () => extract(kitWith(["vg=0", block]))).rejects.toThrow(
      /has the blocks "vg=0", "vg=0.1" and "vg=0.2"/,
    ),
  );
});

test("every file of the instrument-formats case gives its truth", async () => {
  const folder = casePath("instrument-formats");
  const files = readdirSync(folder).flatMap((name) =>
    /^(?!truth).*\.(csv|cti|mdm|mdf)$/.test(name) ? [join(folder, name)] : [],
  );
  const { devices } = await correct({ ...caseKit("instrument-formats"), correct: { files } });
  expect(devices).toHaveLength(8);
  for (const [at, { file, points }] of devices.entries()) {
    const truth = readTouchstone(join(folder, devices[at - 1]?.file === file ? "truth-second.s2p" : "truth.s2p"));
    for (const [index, { s }] of truth.points.entries())
      for (const key of S_KEYS) expectNear(points[index][key], s[key], 1e-5);
  }
});
