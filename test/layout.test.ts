import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { ROOT } from "./support/files.js";

const LAYERS = [
  "base",
  "math",
  "network",
  "lines",
  "estimators",
  "formats",
  "scenario",
  "engine",
  "studies",
  "report",
  "ui",
  "cli",
];

test("a folder imports only from those above it", () => {
  const source = join(ROOT, "src");
  const layerOf = (file) => LAYERS.indexOf(relative(source, file).split(sep)[0]);
  const files = readdirSync(source, { recursive: true }).filter((name) => /\.tsx?$/.test(name) && name.includes(sep));
  const imports = files.flatMap((name) =>
    [...readFileSync(join(source, name), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, path]) => [
      join(source, name),
      join(source, dirname(name), path),
    ]),
  );
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(([from, to]) => layerOf(to) > layerOf(from) || layerOf(to) < 0)).toEqual([]);
});

test("the library exports exactly what it has promised", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "design",
    "extract",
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
