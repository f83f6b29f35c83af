import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvPieces } from "../../src/formats/csv-writer.js";
import { jsonPieces } from "../../src/formats/json-writer.js";
import { readLargeJson } from "../../src/node/json-reader.js";
import { folderWith } from "../support/files.js";
import { range } from "../support/numbers.js";

const read = (text, piece) => readLargeJson(join(folderWith({ "a.json": text }), "a.json"), (point) => point, piece);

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
