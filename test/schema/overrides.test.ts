import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { draftOf, withEdit } from "../../src/catalogue/editing/draft.js";
import { fieldsOf, typedText } from "../../src/catalogue/editing/fields.js";
import { STUDIES } from "../../src/catalogue/index.js";
import { loadScenario, run } from "../../src/index.js";
import { DISK } from "../../src/node/disk.js";
import { parsePath, valueAt } from "../../src/schema/paths.js";
import { ROOT } from "../support/files.js";
import { size, z } from "../support/numbers.js";

const BASE = {
  frequency: [1e9],
  line: { length: 1e-3, zo: "85-2j ohm", ereff: 4 },
  discontinuities: {
    a: {
      all: { distribution: "disc", radius: 0.02, mean: "0.01j" },
      e12: 0.03,
      ladder: [{ shuntC: "20 fF", tolerance: 0.1 }],
    },
  },
  capacitance: { value: "170 pF/m", sigma: "8 pF/m", conductance: 0.1 },
};
const [disc, ladder] = [{ distribution: "disc", radius: 0.02, mean: z(0, 0.01) }, [{ shuntC: 20e-15, tolerance: 0.1 }]];

const ROUTES = {
  "--set": (data, assignment) => loadScenario(data, { set: [assignment] }),
  "the workbench": (data, assignment) => {
    const [path, value] = assignment.split("=");
    return withEdit(draftOf(stringify(data), "s.yaml", DISK), parsePath(path), value === "null" ? null : value)
      .settings;
  },
};

describe.each(Object.entries(ROUTES))("a change through %s keeps its neighbours", (_, change) => {
  test.each([
    ["capacitance=168 pF/m", "capacitance", { value: 168e-12, sigma: 8e-12, conductance: 0.1 }],
    [
      "discontinuities.b.all.radius=0.05",
      "discontinuities.b",
      { all: { ...disc, radius: 0.05 }, e12: z(0.03), ladder, reciprocal: false, symmetric: false },
    ],
    ["discontinuities.b.ladder.0.shuntC=5 fF", "discontinuities.b.ladder", [{ shuntC: 5e-15, tolerance: 0.1 }]],
    ["discontinuities.b.ladder=null", "discontinuities.b.all", disc],
    ["discontinuities.b.file=pad.s2p", "discontinuities.b.all", disc],
    ["discontinuities.a.e11.radius=0.05", "discontinuities.a.e11", { ...disc, radius: 0.05 }],
    ["discontinuities.b.e11.mean.re=0.05", "discontinuities.b.e11", { ...disc, mean: z(0.05, 0.01) }],
    [
      "discontinuities.a.e11.sigma=0.05",
      "discontinuities.a.e11",
      { distribution: "normal", sigma: 0.05, mean: z(0, 0.01) },
    ],
    [
      "discontinuities.a.e12.sigma=0.05",
      "discontinuities.a.e12",
      { distribution: "normal", sigma: 0.05, mean: z(0.03) },
    ],
    ["line.zo.re=60", "line.zo", z(60, -2)],
    ["reference.im=3", "reference", z(50, 3)],
  ])("%s", (assignment, path, expected) => {
    const changed = change(BASE, assignment);
    expect(valueAt(changed, parsePath(path))).toEqual(expected);
    expect(changed.discontinuities.a.ladder).toEqual(ladder);
  });

  test("a sigma can be added to a bare value", () =>
    expect(change({ ...BASE, capacitance: "60 pF/m" }, "capacitance.sigma=1 pF/m").capacitance).toMatchObject({
      value: 60e-12,
      sigma: 1e-12,
    }));
});

test("a fixed ε replaces a random one, and a whole block a block", () => {
  const set = ["discontinuities.a.all=0", "capacitance={ value: 1e-10 }"];
  expect(loadScenario(BASE, { set })).toMatchObject({ discontinuities: { a: { all: z(0) } } });
  expect(loadScenario(BASE, { set }).capacitance.sigma).toBeUndefined();
});

test("a size of 0 does not cancel the one beside it, and two sizes are refused", async () => {
  const scatter = async (sizes) => {
    const { points } = await run(
      loadScenario({
        ...BASE,
        discontinuities: { a: { ladder: [{ shuntC: 2e-14, ...sizes }] } },
        capacitance: { value: 1e-10, ...sizes },
        trials: 200,
      }),
    );
    return ["capacitance", "conventional"].map((id) => size(points[0].estimators[id].monteCarlo.std));
  };
  const expected = await scatter({ tolerance: 0.1 });
  expect(Math.min(...expected)).toBeGreaterThan(1e-3);
  expect(await scatter({ sigma: 0, tolerance: 0.1 })).toEqual(expected);
  expect(await scatter({ sigma: 1e-15, tolerance: 0 })).toEqual(await scatter({ sigma: 1e-15 }));
  await expect(scatter({ sigma: 1e-15, tolerance: 0.1 })).rejects.toThrow(
    /tolerance cannot be given together with sigma/,
  );
});

describe("in the workbench", () => {
  const fields = (name, text = readFileSync(join(ROOT, "test/fixtures/v1", name), "utf8")) => {
    const draft = draftOf(text, name, DISK);
    return STUDIES.flatMap((study) => fieldsOf(draft, study.name));
  };

  test.each(["scenario.yaml", "kit/kit.yaml"])("every value of %s has a unit, choices, or is text", (name) =>
    expect(fields(name).filter(({ dimension, choices, isText }) => !dimension && !choices && !isText)).toEqual([]),
  );

  test.each([
    ["", "reflect.offset", "100 um"],
    [", offset: 0", "reflect.offset", "100 um"],
    [", offset: 0.002", "reflect.offset", "100 mm"],
    ["", "resistor.inductanceSigma", "100 pH"],
  ])("with %j, 100 typed into %s is %s", (offset, label, expected) => {
    const text = `lines: [{ file: a.s2p, length: 1 mm }]\nreflect: { file: s.s2p${offset} }\nresistor: { file: r.s1p, resistance: 50 }`;
    expect(
      typedText(
        fields("kit.yaml", text).find((field) => field.label === label),
        "100",
      ),
    ).toBe(expected);
  });
});
