import { describe, expect, test, vi } from "vitest";
import { summarize } from "../../src/engine/machine.js";
import { inverseOf, pairMultiplierOf, productsOf, schurComplementOf } from "../../src/engine/matrices.js";
import { Program } from "../../src/engine/program.js";
import * as wasm from "../../src/engine/wasm.js";
import * as plain from "../../src/math/dense.js";
import { randomNumbers, range } from "../support/numbers.js";

function randomRows(seed, rows, columns) {
  const { normal } = randomNumbers(seed);
  return range(rows).map(() => Float64Array.from(range(columns), normal));
}

const lists = (rows) => rows.map((row) => [...row]);
const closeTo = (rows) => lists(rows).map((row) => row.map((entry) => expect.closeTo(entry, 10)));
const lower = (rows) => rows.map((row, at) => row.slice(0, at + 1));

describe.each([
  ["in the kernels", true],
  ["on a host with no room for the kernels", false],
])("large matrices %s", (_, hasKernels) => {
  test.beforeEach(() => {
    if (hasKernels) wasm.scratch(5000).fill(NaN);
    else vi.spyOn(wasm, "kernelsIfAny").mockReturnValue(undefined);
    return () => vi.restoreAllMocks();
  });

  // The sizes leave every remainder of the kernels' blocks.
  test.each(range(11))("products of %i rows are those of one row at a time", (count) => {
    const [a, b] = [randomRows(count, count, 5 + count), randomRows(99, 2 + (count % 5), 5 + count)];
    expect(lists(productsOf(a, b))).toEqual(closeTo(plain.productsOf(a, b)));
    expect(lists(productsOf(a, a))).toEqual(closeTo(plain.productsOf(a, a)));
    const found = range(2 * count + 1);
    pairMultiplierOf(a)(b[0], b[1], found);
    expect(found).toEqual([...closeTo(plain.productsOf(a, b.slice(0, 2))).flat(), 2 * count]);
  });

  test.each(range(11))("eliminating %i unknowns leaves what the plain factorization does", (count) => {
    const rows = randomRows(count, 11, 14);
    // Two rows depend on earlier ones: a copy, and a row of zeros.
    [rows[3], rows[6]] = [rows[0], rows[6].fill(0)];
    const expected = plain.factorize(plain.productsOf(rows, rows), count);
    expect(lists(lower(schurComplementOf(lower(plain.productsOf(rows, rows)), count)))).toEqual(
      closeTo(lower(expected.slice(count).map((row) => row.slice(count)))),
    );
  });

  test("a pivot that is only rounding is not divided by", () => {
    const matrix = [[1], [1, 1 + 1e-15], [0, 1e-7, 1]].map((row) => Float64Array.from(row));
    expect(lists(schurComplementOf(matrix, 2))).toEqual([[1]]);
  });

  test.each([1, 3, 4, 11, 30])("the inverse of a %i-row matrix of min(i, j) is the second difference", (count) => {
    const matrix = range(count).map((i) => Float64Array.from(range(count), (j) => Math.min(i, j) + 1));
    const expected = (i, j) => (i === j ? (i === count - 1 ? 1 : 2) : Math.abs(i - j) === 1 ? -1 : 0);
    expect(lists(inverseOf(matrix))).toEqual(closeTo(range(count).map((i) => range(count).map((j) => expected(i, j)))));
  });
});

test("matrix work in the middle of a run leaves its trials alone", () => {
  const [program, rows] = [new Program(), randomRows(1, 40, 40)];
  const drawn = program.draw({ seed: 1, name: "x", shape: "normal", size: 1 });
  expect(summarize(program, [drawn], 2000, () => productsOf(rows, rows))).toEqual(
    summarize(program, [drawn], 2000, () => {}),
  );
});
