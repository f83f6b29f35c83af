import { cpSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { loadKit } from "../../src/index.js";
import { listFolder } from "../../src/node/list-folder.js";
import { draftKit } from "../../src/studies/draft/draft.js";
import { folderWith, hasShared, shared } from "../support/files.js";
import { measureKit, touchstone } from "../support/lab.js";
import { expectNear, spaced, z } from "../support/numbers.js";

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

test.skipIf(!hasShared).each(["cascade", "fr4", "mpi"])(
  "the draft for the measured %s files is the written kit",
  (name) => {
    const folder = folderWith();
    cpSync(shared("data", name), folder, { recursive: true });
    writeFileSync(join(folder, "kit.yaml"), draftKit(listFolder(folder)).text);
    const plain = (path) =>
      JSON.stringify({ ...loadKit(path), title: "" }, (key, value) => (key === "file" ? basename(value) : value));
    expect(JSON.parse(plain(join(folder, "kit.yaml")))).toEqual(
      JSON.parse(plain(shared("scenarios", `${name}-kit.yaml`))),
    );
  },
);
