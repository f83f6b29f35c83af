import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { ROOT } from "./support/files.js";

const LAYERS = [
  "base",
  "math",
  "engine",
  "execution",
  "schema",
  "network",
  "lines",
  "calibration",
  "estimators",
  "sources",
  "formats",
  "scenario",
  "experiment",
  "studies",
  "report",
  "catalogue",
  "ui",
  "cli",
  "start",
];

const source = join(ROOT, "src");
const moduleOf = (path) => path.replace(/\.(tsx?|js)$/, "");
const imports = readdirSync(source, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name) && name.includes(sep))
  .flatMap((name) =>
    [...readFileSync(join(source, name), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, path]) =>
      [join(source, name), join(source, dirname(name), path)].map(moduleOf),
    ),
  );

test("a folder imports only from those above it", () => {
  const layerOf = (file) => LAYERS.indexOf(relative(source, file).split(sep)[0]);
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => layerOf(to) > layerOf(from) || layerOf(to) < 0)).toEqual([]);
});

test("no imports run in a circle, not even those of types or late ones", () => {
  // Taking away, again and again, the imports of files that import nothing leaves only circles.
  let left = imports;
  for (let before = 0; before !== left.length; ) {
    const importing = new Set(left.map(([from]) => from));
    [before, left] = [left.length, left.filter(([, to]) => importing.has(to))];
  }
  const imported = new Set(left.map(([, to]) => to));
  expect(left.filter(([from]) => imported.has(from)).map((pair) => pair.map((file) => relative(source, file)))).toEqual(
    [],
  );
});

test("the library exports exactly what it has promised", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "compare",
    "correct",
    "createExecutor",
    "design",
    "exportLine",
    "extract",
    "fit",
    "loadKit",
    "loadScenario",
    "readResult",
    "run",
    "sensitivity",
    "sweep",
    "synth",
    "validate",
    "writeReport",
  ]);
});
