import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bundledPath } from "../../src/node/input-files.js";
import { scenarioFromText } from "../../src/node/load.js";
import { editedText } from "../../src/scenario/edit.js";
import { withValue } from "../../src/schema/paths.js";

const STARTER = readFileSync(bundledPath("starter"), "utf8");
const edited = (text, path, value) => editedText(text, "s.yaml", scenarioFromText(text, "s.yaml"), path, value);

test.each([
  [["kit"], { lengths: [0, "1 mm"] }, "kit: { lengths: [ 0, 1 mm ] }"],
  [["kit", "noise"], 0.001, "kit: { noise: 0.001 }"],
  [["discontinuities", "a", "symmetric"], true, "    symmetric: true"],
  [["discontinuities", "a", "ladder"], [{ shuntC: "5 fF" }], "    ladder: [{ shuntC: 5 fF }]"],
])("adding %j adds one line, and moves no other", (path, value, line) => {
  const lines = edited(STARTER, path, value).split("\n");
  expect(lines).toContain(line);
  expect(lines.filter((one) => one !== line).join("\n")).toBe(STARTER);
});

test("removing a key takes its own line alone", () =>
  expect(edited(STARTER, ["line", "lossAt"], null)).toBe(STARTER.replace(/^ {2}lossAt.*\n/m, "")));

const LISTS = `frequency: [1 GHz]
line:
  zo: 50 # ohms
  ereff: 2
# pads
discontinuities:
  a:
    ladder:
      - shuntC: 1 fF # first
      - { seriesL: 2 pH }
      # more may follow
trials: 5`;

test.each([
  [["discontinuities", "a", "ladder", 2], { seriesR: 1 }],
  [["discontinuities", "a", "ladder", 0, "tolerance"], "5 %"],
  [["discontinuities", "a", "ladder", 1, "tolerance"], "5 %"],
  [["discontinuities", "a", "ladder", 1], null],
  [["discontinuities", "a", "ladder", 0], { shuntG: 1 }],
  [["line"], { model: "rlgc", l: 1, c: 1 }],
  [["frequency", 1], "2 GHz"],
  [["title"], "a: #b, [c]"],
  [["trials"], null],
])("the edit of %j gives that data, and keeps the comments between the blocks", (path, value) => {
  const text = edited(LISTS, path, value);
  expect(parse(text)).toEqual(withValue(parse(LISTS), path, value, ""));
  expect(text).toMatch(/\n# pads\n.*\n {6}# more may follow/s);
});
