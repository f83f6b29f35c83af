import { expect, test } from "vitest";
import { placeLabels } from "../../src/report/charts/curve-labels.js";
import { range } from "../support/numbers.js";

test.each([262, 280, 298])("a label keeps clear of another curve's spike at x = %i", (spike) => {
  // Alone, the label would be centred on 0.7 of the width. It is 64 pixels wide.
  const flat = { text: "ten letter", path: range(401).map((x) => ({ x, y: 100 })) };
  const spiky = { path: range(401).map((x) => ({ x, y: x === spike ? 0 : 200 })) };
  const canvas = { width: 400, height: 200, fontSize: 10 };
  expect(placeLabels([flat], canvas)[0].at).toBe(280);
  expect(Math.abs(placeLabels([flat, spiky], canvas)[0].at - spike)).toBeGreaterThan(32);
});
