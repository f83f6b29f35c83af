import { expect, test } from "vitest";
import { percent } from "../src/base/text.js";

test("a share of less than all is never rounded to 100 %", () => {
  expect([0.994, 2597 / 2600, 0.99999, 1, 1.004].map((share) => percent(share))).toEqual([
    "99 %",
    "99.9 %",
    "99.999 %",
    "100 %",
    "100 %",
  ]);
});
