import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { basename, dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import * as core from "../src/core.js";
import * as library from "../src/index.js";
import { ROOT } from "./support/files.js";

const LAYERS = [
  "base",
  "math",
  "engine",
  "uncertainty",
  "execution",
  "schema",
  "network",
  "lines",
  "calibration",
  "estimators",
  "sources",
  "formats",
  "scenario",
  "measurement",
  "experiment",
  "studies",
  "report",
  "catalogue",
  "page",
  "node",
  "ui",
  "cli",
  "start",
];

const source = join(ROOT, "src");
const moduleOf = (path) => path.replace(/\.(tsx?|js)$/, "");
const files = readdirSync(source, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
const imports = files
  .filter((name) => name.includes(sep))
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

test("other studies use only the type of extract's result", () => {
  const inside = (folder, file) => file.startsWith(join(source, folder) + sep);
  const used = imports
    .filter(
      ([from, to]) => inside("studies", from) && !inside("studies/extract", from) && inside("studies/extract", to),
    )
    .map(([, to]) => basename(to));
  expect(new Set(used)).toEqual(new Set(["result"]));
});

test("a measurement's calculations never depend on whether results are packed", () => {
  const users = imports.filter(([, to]) => to === join(source, "math/packed")).map(([from]) => relative(source, from));
  expect(new Set(users.map((file) => file.split(sep)[0]))).toEqual(new Set(["studies", "node", "cli"]));
});

test("no two types have the same name", () => {
  const names = files.flatMap((name) =>
    [...readFileSync(join(source, name), "utf8").matchAll(/^(?:export )?(?:interface|type|class) (\w+)/gm)].map(
      ([, type]) => type,
    ),
  );
  expect(names.length).toBeGreaterThan(300);
  expect(names.filter((name, at) => names.indexOf(name) < at)).toEqual([]);
});

test("only the outermost folders use Node", () => {
  const OUTERMOST = LAYERS.slice(LAYERS.indexOf("node"));
  const packages = [...builtinModules, "ink", "commander", "pdfkit", "@resvg/resvg-js"].join("|");
  const ofNode = new RegExp(
    `(?:from |import[ (])"(?:node:|(?:${packages})")|\\b(?:process\\.\\w|Buffer\\b|NodeJS\\.|setImmediate|require\\(|import\\.meta)`,
  );
  const folderOf = (name) => name.split(sep)[0];
  const users = files.filter((name) => ofNode.test(readFileSync(join(source, name), "utf8")));
  expect(new Set(users.map(folderOf))).toEqual(new Set(OUTERMOST));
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
    "rehearse",
    "run",
    "sensitivity",
    "sweep",
    "synth",
    "validate",
    "writeReport",
  ]);
});

test("zolab/core exports the same, less what needs files or threads", () => {
  const needNode = ["createExecutor", "readResult", "writeReport"];
  expect(Object.keys(core).sort()).toEqual(
    Object.keys(library)
      .filter((name) => !needNode.includes(name))
      .sort(),
  );
});
