import fc from "fast-check";
import { expect, test } from "vitest";
import { csvLine } from "../../src/formats/csv-writer.js";
import { numbersOf } from "../../src/formats/number-rows.js";
import { toDigits } from "../../src/math/digits.js";
import { randomNumbers, range } from "../support/numbers.js";

test("rounding to some digits gives what toPrecision does", () => {
  const { normal } = randomNumbers(1);
  const values = [0, 1000, 1e-300, NaN, Infinity, ...range(2000).map(() => normal() * 10 ** (8 * normal()))];
  for (const digits of [7, 12])
    expect(values.map((value) => toDigits(value, digits))).toEqual(
      values.map((one) => Number(one.toPrecision(digits))),
    );
});

test("a plain row of numbers is read as the same row with a separator that is not plain", () => {
  const read = (text) => {
    try {
      return numbersOf(text, () => expect.fail());
    } catch {
      return "refused";
    }
  };
  const rows = fc.string({ unit: fc.constantFrom(..."0129+-.eE \t") });
  fc.assert(
    fc.property(rows, (row) => void expect(read(row)).toEqual(read(`${row};`))),
    { numRuns: 3000 },
  );
  expect([read("1 -.5e1\t+2."), read("1 1e999")]).toEqual([[1, -5, 2], "refused"]);
});

test("a line of a table has each number as String gives it", () => {
  const cells = fc.array(fc.oneof(fc.double(), fc.constantFrom(null, true, "text")));
  fc.assert(fc.property(cells, (row) => csvLine(row) === row.map((cell) => String(cell ?? "")).join(",")));
});
