import { expect, test } from "vitest";
import { withStaleCommentsMarked } from "../../src/scenario/stale-comments.js";

const SAVED = `# 2 lines
line:
  length: 7.115 mm # half a wavelength at 13.6 GHz
  zo: 85 ohm # from the paper
  ereff: 2.39 # 3.78 on one side
kit:
  lengths: [0, 1 mm] # 90° at 48 GHz
  ladder:
    - { shuntC: 5 fF } # 50 µm pads
    - { shuntC: 5 fF } # 50 µm pads
`;

test("a comment with a number is marked with the value that it was written for, once that has changed", () => {
  const edited = SAVED.replace("7.115", "5").replace("85", "60").replace("1 mm]", "2 mm]").replace("5 fF", "6 fF");
  const marked = withStaleCommentsMarked(SAVED, edited);
  expect(marked).toBe(
    edited
      .replace("# half", "# written for 7.115 mm: half")
      .replace("# 90", "# written for [0, 1 mm]: 90")
      .replace("# 50", "# written for { shuntC: 5 fF }: 50"),
  );
  const again = marked.replace("length: 5 mm", "length: 4 mm");
  expect(withStaleCommentsMarked(marked, again)).toBe(again);
});

test("nothing is marked where nothing changed, or in JSON", () => {
  expect(withStaleCommentsMarked(SAVED, SAVED)).toBe(SAVED);
  expect(withStaleCommentsMarked('{ "title": "a # 1" }', '{ "title": "b # 1" }')).toBe('{ "title": "b # 1" }');
});
