/** Files of format version 1. They are never edited, and every release must open them whole. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { presenterOf, upToDate } from "../src/catalogue/index.js";
import * as zolab from "../src/index.js";
import { folderWith, ROOT } from "./support/files.js";
import { expectNear, relative, z } from "./support/numbers.js";
import { WITHOUT_IMAGES } from "./support/results.js";

const STUDIES = { ...zolab };
const fixture = (name) => join(ROOT, "test/fixtures/v1", name);
const stored = (command) => JSON.parse(readFileSync(fixture(`${command}.json`), "utf8"));

const keysIn = (value, path = "") =>
  typeof value === "object" && value
    ? Object.entries(value).flatMap(([key, child]) => keysIn(child, `${path}/${Array.isArray(value) ? "" : key}`))
    : [path];

test("the scenario opens with every value that it had", () =>
  expect(zolab.loadScenario(fixture("scenario.yaml"))).toMatchObject(stored("run").scenario));

test.each([
  ["run", "run", "scenario"],
  ["sweep", "sweep", "scenario"],
  // The stored results of this geometry with rough metal lack the inductance of the roughness.
  ["smooth-run", "run", "geometry", ["line.roughness=0"]],
  ["smooth-sweep", "sweep", "geometry", ["line.roughness=0"]],
])("the stored seed gives the stored %s numbers", async (name, command, input, set = []) => {
  const numbers = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(numbers) : [value]);
  const pick = (found, like) =>
    typeof like === "object" && like ? Object.keys(like).map((key) => pick(found[key], like[key])) : found;
  const key = command === "run" ? "points" : "cases";
  const [expected, result] = [
    stored(name)[key],
    await STUDIES[command](zolab.loadScenario(fixture(`${input}.yaml`), { set })),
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
    expect(zolab.readResult(folder)).toMatchObject(stored(command));
    const input =
      command === "extract" ? zolab.loadKit(fixture("kit/kit.yaml")) : zolab.loadScenario(fixture("scenario.yaml"));
    const keys = new Set(keysIn(await STUDIES[command](input)));
    expect([...new Set(keysIn(stored(command)))].filter((key) => !keys.has(key))).toEqual([]);
  },
);

describe("with a geometry", () => {
  const kit = () => zolab.loadKit(fixture("geometry-kit/kit.yaml"));
  const scenario = () => zolab.loadScenario(fixture("geometry.yaml"));
  const STUDY_OF = {
    ...Object.fromEntries(
      ["run", "sensitivity", "sweep", "design"].map((name) => [name, () => STUDIES[name](scenario())]),
    ),
    validate: () => zolab.validate(zolab.loadScenario(scenario(), { set: ["validate.mapTrials=100"] })),
    ...Object.fromEntries(["extract", "fit", "correct"].map((name) => [name, () => STUDIES[name](kit())])),
    compare: () => zolab.compare([stored("geometry-extract"), stored("extract")]),
  };

  test("the scenario and the kit file open with every value that they had", () => {
    expect(scenario()).toMatchObject(stored("geometry-run").scenario);
    const withoutPaths = (settings) =>
      JSON.parse(JSON.stringify(settings, (key, value) => (/^files?$/.test(key) ? undefined : value)));
    expect(withoutPaths(kit())).toMatchObject(withoutPaths(stored("geometry-fit").scenario));
  });

  test.each(Object.keys(STUDY_OF))(
    "a stored %s result renders whole, and a new one has all its keys",
    async (command) => {
      const [folder, old] = [folderWith(), stored(`geometry-${command}`)];
      await zolab.writeReport(zolab.readResult(fixture(`geometry-${command}.json`)), folder, WITHOUT_IMAGES);
      expect(zolab.readResult(folder)).toMatchObject(old);
      const keys = new Set(keysIn(await STUDY_OF[command]()));
      expect([...new Set(keysIn(old))].filter((key) => !keys.has(key))).toEqual([]);
    },
  );
});

/** Each result there is named `<input>.<command>.json`, and stands beside its input. */
describe.each(readdirSync(fixture("kinds")).filter((name) => name.endsWith(".json")))("the stored %s", (name) => {
  const [input, command] = name.split(".");
  const old = stored(`kinds/${input}.${command}`);

  // The result of synth holds files, and has no report.
  if (command !== "synth")
    test("renders whole", async () => {
      const folder = folderWith();
      await zolab.writeReport(zolab.readResult(fixture(`kinds/${name}`)), folder, WITHOUT_IMAGES);
      expect(zolab.readResult(folder)).toMatchObject(old);
    });

  test("has no key that a new result lacks", async () => {
    const MEMBERS = {
      devices: ["kinds/raw.correct", "geometry-correct"],
      runs: ["kinds/audit.run", "run"],
      references: ["kinds/covariance.correct", "kinds/in-75-ohm.correct"],
    };
    const load = "lines" in old.scenario ? zolab.loadKit : zolab.loadScenario;
    const result = await (command === "compare"
      ? zolab.compare(MEMBERS[input].map(stored))
      : STUDIES[command](load(fixture(`kinds/${input}.yaml`))));
    // A key that was null may since have gained a value with keys of its own.
    const keys = [...new Set(keysIn(result))];
    // There is advice on the transition only where the models part by more than the rest of the interval.
    if (result.transitionAdvice === null) keys.push(...keysIn(old.transitionAdvice, "/transitionAdvice"));
    const lacks = (key) => !keys.some((other) => other === key || other.startsWith(`${key}/`));
    expect([...new Set(keysIn(old))].filter(lacks)).toEqual([]);
  });
});

describe("a stored result is brought up to date where it is read", () => {
  const said = (result) => presenterOf(result).notes(result).join(" ");

  test("an extraction without a bench gets one Zo, and says what its intervals lack", () => {
    const result = zolab.readResult(fixture("extract.json"));
    const point = result.points.find(({ zoTrusted }) => zoTrusted);
    expect([result.bench, point.zo]).toEqual([null, point.estimators.comparison.zo]);
    expect(point.errorBoxReference).toEqual(point.estimators.comparison.zo);
    expect(said(result)).toMatch(/hold only noise/);
  });

  test("an extraction of 977b8f9 gets the trust of its boxes that a new one has, and no such note", async () => {
    const stored = zolab.readResult(fixture("kinds/coupon.extract.json"));
    const fresh = await zolab.extract(zolab.loadKit(fixture("kinds/coupon.yaml")));
    const trustOf = ({ points }) => points.map(({ errorBoxesTrusted }) => errorBoxesTrusted);
    expect(trustOf(stored)).toContain(true);
    expect(trustOf(stored)).toEqual(trustOf(fresh));
    expect(said(stored)).not.toMatch(/stored result/);
  });

  test.each(["extract", "sweep", "design", "sensitivity", "geometry-fit"])(
    "a second upgrade of %s changes nothing",
    (name) => {
      const result = zolab.readResult(fixture(`${name}.json`));
      expect(upToDate(result)).toEqual(result);
    },
  );
});
