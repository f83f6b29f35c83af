import { cpSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { correct, loadKit } from "../../src/index.js";
import { mul } from "../../src/math/complex.js";
import { listFolder } from "../../src/node/list-folder.js";
import { draftKit } from "../../src/studies/draft/draft.js";
import { casePath } from "../support/cases.js";
import { folderWith, readTouchstone } from "../support/files.js";
import { INSTRUMENT_FILES } from "../support/instrument-files.js";
import { measureKit, touchstone } from "../support/lab.js";
import { expectNear, spaced, z } from "../support/numbers.js";
import { hasPublicData, publicData, publicDataInput } from "../support/public-data.js";

/** `lines` maps each name to the true length. */
function drafted(lines, more = {}, options = {}) {
  const lab = measureKit({ frequencies: spaced(0.2e9, 20e9, 100), lengths: Object.values(lines), ...options });
  const folder = folderWith({
    ...Object.fromEntries(Object.keys(lines).map((name, at) => [`${name}.s2p`, touchstone(lab.lines[at])])),
    "std.s2p": touchstone(lab.reflect),
    ...more,
  });
  const draft = draftKit(listFolder(folder));
  writeFileSync(join(folder, "kit.yaml"), draft.text);
  return { ...draft, load: () => loadKit(join(folder, "kit.yaml")) };
}

test.each([
  [{ line_0450u: 450e-6, "L=1.8mm": 1.8e-3, "2_5mm": 2.5e-3, "500mil": 12.7e-3 }, 1],
  [{ line1_500um: 5e-4, line2_1500um: 1.5e-3, line3_4000um: 4e-3 }, 3],
  [{ "w50um_L=1p5mm": 1.5e-3, L3mm_w50um: 3e-3, "0.5in": 12.7e-3 }, 0],
  [{ die3_tl200_a1: 2e-4, die3_tl900_a1: 9e-4, die3_tl3500_a1: 3.5e-3 }, 3],
  [{ MSL10: 10e-3, MSL25: 25e-3 }, 2],
  [{ TL450_M1: 45e-5, TL1500_M1: 15e-4, TL3200_M1: 32e-4 }, 3],
  [{ W50um_L450: 45e-5, W50um_L1500: 15e-4 }, 2],
  [{ "a_.45mm": 45e-5, "a_1.5mm": 15e-4, "a_3.2mm": 32e-4 }, 1],
  [{ "a_1.5mm": 15e-4, "line.4mm": 4e-3, a_6mm: 6e-3 }, 1],
  [{ a_450um: 45e-5, "a_1,500um": 15e-4, "a_3,200um": 32e-4 }, 2],
  [{ "a_0,5mm": 5e-4, "a_1,500mm": 15e-4, "a_3,250mm": 325e-5 }, 2],
  [{ a_450um_W50um: 45e-5, a_1500um_W50um: 15e-4 }, 2],
  [{ line1_350um: 35e-5, line2_1_2mm: 12e-4, line3_4_9mm: 49e-4 }, 3],
  [{ DUT_450um: 45e-5, DUT_1500um: 15e-4 }, 0],
  [{ thru: 0, "line 2mm": 2e-3, "a: #'b 5mm": 5e-3 }, 1],
  [{ thru: 5e-4, line_2mm: 2e-3, line_5mm: 5e-3 }, 1],
])("the lengths of %j are found, and guesses are marked", (lines, guesses) => {
  const { load, text } = drafted(lines, {}, { padA: () => [z(1), z(0), z(0), z(1)], zo: () => z(50) });
  const found = load().lines;
  expect(found.map(({ file }) => basename(file, ".s2p"))).toEqual(Object.keys(lines));
  for (const [at, length] of Object.values(lines).entries()) expectNear(found[at].length, length, 1e-12);
  expect(text.match(/length: .*GUESSED/g) ?? []).toHaveLength(guesses);
});

test("numbers that only count the lines are not taken for lengths", () => {
  const { load, doubts } = drafted({ line1: 1e-3, line2: 2e-3, line3: 3e-3 });
  expect(doubts.join()).toMatch(/The names give no lengths/);
  expect(load).toThrow(/kit.yaml:6:.*lines.0.length is empty/);
});

test.each([
  [-1, "short"],
  [1, "open"],
])("a reflection of %i is told as %s from the data alone", (reflection, type) => {
  const { load } = drafted({ a_1mm: 1e-3, b_4mm: 4e-3 }, {}, { reflect: () => z(reflection) });
  expect(load().reflect.type).toBe(type);
});

test("devices, loads and unreadable files are left out, and named", () => {
  const lab = measureKit();
  const others = {
    "dut_3mm.s2p": touchstone(lab.lines[2]),
    "match.s2p": touchstone(lab.load(() => z(50))),
    "broken.s2p": "nothing",
  };
  const { load, doubts } = drafted({ a_1mm: 1e-3, b_4mm: 4e-3 }, others);
  expect([load().lines.length, basename(load().reflect.file)]).toEqual([2, "std.s2p"]);
  expect(doubts.join()).toMatch(/broken.s2p is left out.*Not part of the kit: dut_3mm.s2p and match.s2p/);
});

test.skipIf(!hasPublicData).each(["cascade", "fr4", "mpi"])(
  "the draft for the measured %s files is the written kit",
  (name) => {
    const folder = folderWith();
    cpSync(publicData(name), folder, { recursive: true });
    writeFileSync(join(folder, "kit.yaml"), draftKit(listFolder(folder)).text);
    const plain = (path) =>
      JSON.stringify({ ...loadKit(path), title: "" }, (key, value) => (key === "file" ? basename(value) : value));
    expect(JSON.parse(plain(join(folder, "kit.yaml")))).toEqual(JSON.parse(plain(publicDataInput(`${name}-kit.yaml`))));
  },
);

test("lengths that the delays contradict are kept, and marked", () => {
  const { load, doubts } = drafted({ a_1mm: 1e-3, b_2mm: 6e-3, c_6mm: 2e-3 });
  expect(load().lines.map(({ length }) => length)).toEqual([1e-3, 2e-3, 6e-3]);
  expect(doubts.join()).toMatch(/b_2mm.s2p is taken as 2 mm long: its name reads so, but the lines' delays do not fit/);
});

test.each([
  [z(1), /a short, by its name, though its phase suggests the opposite/, true],
  [z(0, 1), /a short, by its name\./, false],
])("a short that looks like an open, with S12 %j times S21, is taken by its name", (ratio, doubt, corrected) => {
  const options = { reflect: () => z(1), alter: (_, __, s) => ({ ...s, s12: mul(s.s12, ratio) }) };
  const short = touchstone(measureKit(options).reflect);
  const { load, doubts } = drafted({ a_1mm: 1e-3, b_4mm: 4e-3 }, { "short.s2p": short }, options);
  expect(load()).toMatchObject({ reflect: { type: "short" }, corrected });
  expect(doubts.join()).toMatch(doubt);
});

test("each block of a file is drafted as a standard, and other tables are passed over", () => {
  const lab = measureKit({ lengths: [450e-6, 1500e-6, 3200e-6] });
  const sweeps = lab.lines.map((rows, at) => ({ bias: lab.lengths[at], rows }));
  const folder = folderWith({
    "lines.mdf": INSTRUMENT_FILES["generic.mdf"](sweeps).replaceAll("vg", "length"),
    "short.csv": INSTRUMENT_FILES["rohde-schwarz.csv"]([{ rows: lab.reflect }]),
    "notes.csv": "die,yield\n1,2\n",
  });
  const { text, doubts } = draftKit(listFolder(folder));
  writeFileSync(join(folder, "kit.yaml"), text);
  const { lines, reflect } = loadKit(join(folder, "kit.yaml"));
  expect(lines.map(({ block, length }) => [block, length])).toEqual(lab.lengths.map((one) => [`length=${one}`, one]));
  expect([basename(reflect.file), doubts.join()]).toEqual(["short.csv", expect.not.stringMatching(/notes/)]);
});

function draftOfCase(...path) {
  const folder = folderWith();
  cpSync(casePath(...path), folder, { recursive: true });
  writeFileSync(join(folder, "kit.yaml"), draftKit(listFolder(folder)).text);
  return loadKit(join(folder, "kit.yaml"));
}

test.each(["bare-point", "dut-prefix", "metal-suffix", "thousands", "width-first"])(
  "the names of the case %s give its lengths",
  (name) =>
    expect(draftOfCase("init-names", name).lines.map(({ length }) => Math.round(length * 1e6))).toEqual([
      450, 1500, 3200,
    ]),
);

test("the draft of the case raw-short-drafted-open corrects its device", async () => {
  const path = (name) => casePath("raw-short-drafted-open", name);
  const kit = draftOfCase("raw-short-drafted-open");
  expect(kit.switchTerms.files.map((file) => basename(file))).toEqual(["Gamma_21.s1p", "Gamma_12.s1p"]);
  const [{ points }] = (await correct({ ...kit, correct: { files: [path("dut.s2p")], reference: "line" } })).devices;
  expect(points[9].trusted).toBe(true);
  expectNear(points[9].s11, readTouchstone(path("truth-dut.s2p")).points[9].s.s11, 0.01);
});
