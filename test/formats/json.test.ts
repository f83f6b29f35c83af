import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvPieces } from "../../src/formats/csv-writer.js";
import { jsonPieces } from "../../src/formats/json-writer.js";
import { readLargeJson } from "../../src/node/json-reader.js";
import { folderWith } from "../support/files.js";
import { range } from "../support/numbers.js";

const read = (text, piece, keysIn) =>
  readLargeJson(join(folderWith({ "a.json": text }), "a.json"), { pack: (point) => point, keysIn }, piece);

test("JSON in pieces is JSON.stringify's, and no piece is long", () => {
  const points = range(3000).map((at) => ({ frequency: at / 7, zo: { re: -at, im: Number.NaN }, gone: undefined }));
  const data = {
    'a"b': "é\n",
    none: undefined,
    empty: [],
    cases: [{ points: [] }, { points }, { points }],
    numbers: range(9000),
    files: { a: "x".repeat(39_000), b: "y".repeat(39_000) },
  };
  const pieces = [...jsonPieces(data)];
  expect(pieces.join("")).toBe(`${JSON.stringify(data)}\n`);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(40_000);
});

test("CSV in pieces loses no row at a seam", () => {
  for (const count of [98, 99, 100, 101, 199, 250]) {
    const rows = range(count).map((at) => ({ at, small: at * 1e-9 }));
    expect([...csvPieces(rows)].join("")).toBe(`at,small\n${rows.map(({ at, small }) => `${at},${small}\n`).join("")}`);
  }
});

test("JSON read in pieces is JSON.parse's, wherever the pieces end", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\[]{},: é石'), maxLength: 6 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      text,
      fc.double(),
      fc.constant(null),
      fc.array(tie("value")),
      fc.dictionary(text, tie("value")),
    ),
  }));
  fc.assert(
    fc.property(fc.dictionary(text, value), fc.integer({ min: 48, max: 90 }), fc.nat(1), (data, piece, indent) => {
      const written = JSON.stringify(data, null, indent);
      expect(read(`\ufeff${written}\n`, piece)).toEqual(JSON.parse(written));
    }),
  );
});

test.each([
  "[1]",
  '{"a":[1,2,3,4,5,6,7,8,9',
  '{"a":[1,2,3,4,5,6,7,8,]}',
  '{"a":[1,2,3,4,5,6,7,8]} x',
  '{"a" [1,2,3,4,5,6,7,8]}',
  '{"a":[1,2,3,4,5,6,7,8}}',
])("%s is refused", (text) => expect(() => read(text, 8)).toThrow(SyntaxError));

test("a point may be read with only the keys that the start of the file calls for", () => {
  const point = { cut: { kept: ["]}", 1] }, kept: { cut: 'é"' }, last: 2 };
  const points = [point, { cut: 1 }, {}, 7, { kept: range(40), cut: null }];
  const [data, keysIn] = [{ cut: 1, wanted: ["kept", "last"], points }, ({ wanted }) => wanted];
  expect(read(JSON.stringify(data), 80, keysIn)).toEqual({
    ...data,
    // The last point is longer than a piece, and is read whole.
    points: [{ kept: point.kept, last: 2 }, {}, {}, 7, points[4]],
  });
  expect(read(JSON.stringify(data, null, 1), 80, keysIn)).toEqual(data);
  expect(read(JSON.stringify(data).replaceAll(":", " :"), 80, keysIn)).toEqual(data);
  for (const broken of ['{"cut":1 "a":2}', '{"a":1,}', '{"a":,"cut":1}'])
    expect(() => read(`{"points":[${broken},${range(40)}]}`, 40, () => ["a"])).toThrow(SyntaxError);
});
