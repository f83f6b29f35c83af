/** Files of format version 1. They are never edited, and every release must open them whole. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as zolab from "../src/index.js";
import { folderWith, ROOT } from "./support/files.js";
import { expectNear, relative, z } from "./support/numbers.js";

const STUDIES = { ...zolab };
const fixture = (name) => join(ROOT, "test/fixtures/v1", name);
const stored = (command) => JSON.parse(readFileSync(fixture(`${command}.json`), "utf8"));

const keysIn = (value, path = "") =>
  typeof value === "object" && value
    ? Object.entries(value).flatMap(([key, child]) => keysIn(child, `${path}/${Array.isArray(value) ? "" : key}`))
    : [path];

test("the scenario opens with every value that it had", () =>
  expect(zolab.loadScenario(fixture("scenario.yaml"))).toMatchObject(stored("run").scenario));

test.each(["run", "sweep"])("the stored seed gives the stored %s numbers", async (command) => {
  const numbers = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(numbers) : [value]);
  const pick = (found, like) =>
    typeof like === "object" && like ? Object.keys(like).map((key) => pick(found[key], like[key])) : found;
  const key = command === "run" ? "points" : "cases";
  const [expected, result] = [
    stored(command)[key],
    await STUDIES[command](zolab.loadScenario(fixture("scenario.yaml"))),
  ];
  const found = numbers(pick(result[key], expected));
  for (const [at, value] of numbers(expected).entries()) {
    if (typeof value === "number") expectNear(found[at], value, 1e-9 * Math.abs(value) + 1e-13);
    else expect(found[at]).toBe(value);
  }
});

test("the kit file opens, and gives the line that it was made from", async () => {
  const { points } = await zolab.extract(zolab.loadKit(fixture("kit/kit.yaml")));
  for (const { estimators } of points) expect(relative(estimators.comparison.zo, z(85, -2))).toBeLessThan(0.01);
});

test.each(["run", "validate", "sensitivity", "sweep", "design", "extract"])(
  "a stored %s result renders whole, and a new one has all its keys",
  async (command) => {
    const folder = folderWith();
    await zolab.writeReport(zolab.readResult(fixture(`${command}.json`)), folder);
    expect(zolab.readResult(folder)).toEqual(stored(command));
    const input =
      command === "extract" ? zolab.loadKit(fixture("kit/kit.yaml")) : zolab.loadScenario(fixture("scenario.yaml"));
    const keys = new Set(keysIn(await STUDIES[command](input)));
    expect([...new Set(keysIn(stored(command)))].filter((key) => !keys.has(key))).toEqual([]);
  },
);
