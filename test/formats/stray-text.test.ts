import { join } from "node:path";
import { expect, test } from "vitest";
import { parseNetwork } from "../../src/formats/networks.js";
import { loadKit, loadScenario } from "../../src/index.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { folderWith } from "../support/files.js";
import { expectNear, z } from "../support/numbers.js";

const ROWS = "1 0.1 0 0.9 0 0.9 0 0.1 0\n2 0.2 0 0.8 0 0.8 0 0.2 0\n";

test.each([
  `# GHz S RI R\n${ROWS}`,
  `# saved by a script\n# GHz S RI R 50\n${ROWS}`,
  `# GHz S RI R 50\n# S parameters of the line\n${ROWS}`,
  `#\n# GHz S RI R 50\n#\n${ROWS}`,
  `# GHz S RI R 50\n${ROWS}! Port impedance 50 ohm\n`,
  `# GHz S RI R 50\n${ROWS}! Port impedance 50\n`,
])("stray text changes nothing in %j", (text) => {
  const { points, warnings } = parseNetwork(text, "a.s2p");
  expect([points[1], warnings]).toMatchObject([{ frequency: 2e9, s: { s11: z(0.2) }, references: [z(50), z(50)] }, []]);
});

test.each([`# GHz S RI R 5O\n${ROWS}`, `# S RJ R 50\n${ROWS}`, `#\n# S RJ R 50\n${ROWS}`])(
  "a faulty option line is no comment: %j",
  (text) => expect(() => parseNetwork(text, "a.s2p")).toThrow(/"5o"|"rj"/),
);

const tableLine = (text) => {
  const file = join(folderWith({ "t.txt": text }), "t.txt");
  return lineOf(loadScenario({ frequency: [3e9], line: { model: "table", file } }));
};

test.each([" ", ",", "\t", ";"])(
  "with %j between the cells, a commented row is skipped and an error cell is refused",
  (mark) => {
    const table = (...rows) =>
      ["# f(GHz) alpha beta Zo_re Zo_im", ...rows].map((row) => row.replace(/(?<!^[#%!]) /g, mark)).join("\n");
    const [first, last] = ["1 1 32 80 0", "5 1 162 80 0"];
    for (const comment of ["# 3 1 97 950 0", "#3 1 97 950 0", "% 3 1 97 950 0"])
      for (const rows of [
        [first, comment, last],
        [comment, first, last],
      ])
        expectNear(tableLine(table(...rows)).points[0].zo, z(80), 1e-12);
    for (const cell of ["#REF!", "#N/A", "#DIV/0!", "#NAME?"])
      expect(() => tableLine(table(first, `${cell} 1 97 95 0`, last))).toThrow(/t.txt:3:1 .* is not a number/);
  },
);

test("a Q2D table is read per metre, and says so", () => {
  const { points, warnings } = tableLine(
    '"Freq [GHz]","R(a,a) [ohm]","L(a,a) [nH]","L(a,b) [nH]","G(a,a) [mSie]","C(a,a) [pF]"\n1,9,360,7,2.5,100\n5,9,360,7,2.5,100\n',
  );
  // R/L = G/C, so Zo is √(L/C) and α is √(RG).
  expectNear(z(points[0].zo.re, points[0].gamma.re), z(60, 0.15), 1e-12);
  expect(warnings.join()).toMatch(/taken as per metre/);
});

test.each([
  ["", /This kit file is empty. "zolab init --kit/],
  ["```yaml\nlines: []\n```\n", /k.yaml:1:1 .*Markdown code fence/],
  ['lines: [{ file: "a\\thru.s2p", length: 1 }]', /backslash starts an escape/],
  ['lines: [{ file: "C:\\Users\\a.s2p", length: 1 }]', /backslash starts an escape/],
])("the kit file %j gets advice that fits", (text, message) =>
  expect(() => loadKit(join(folderWith({ "k.yaml": text }), "k.yaml"))).toThrow(message),
);
