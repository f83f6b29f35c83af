import { describe, expect, test } from "vitest";
import { correct, extract } from "../../src/index.js";
import { caseKit, casePath } from "../support/cases.js";
import { readTouchstone } from "../support/files.js";
import { extractKit, lineAbcd, measureKit } from "../support/lab.js";
import { expectNear, spaced, z } from "../support/numbers.js";

test.each([
  ["short", false],
  ["open", true],
])("far above DC and behind a launch, a short that is called %s is doubted: %s", async (type, isDoubted) => {
  const padA = (f) => lineAbcd(z(50), z(0, 2 * Math.PI * f * 12e-12));
  const lab = measureKit({ frequencies: spaced(20e9, 30e9, 41), padA });
  const { warnings } = await extractKit(lab, { reflect: { file: "reflect.s2p", type } });
  expect(/The reflect looks like/.test(warnings.join())).toBe(isDoubted);
});

test.each([1, 2, 3])("a sweep too narrow to follow down to DC gives Zo, with seed %i", async (seed) => {
  const lab = measureKit({ frequencies: spaced(20e9, 20.01e9, 21), lengths: [5e-4, 2e-3], noise: 1e-3, seed });
  for (const more of [{}, { reflect: undefined }]) {
    const { points } = await extractKit(lab, { ereff: 5, ...more });
    expect(points.every(({ zoTrusted }) => zoTrusted)).toBe(true);
    expectNear(points[10].zo, lab.zo(), 0.5);
  }
});

test("on such a sweep the wrong type of reflect gives no trusted Zo", async () => {
  const lab = measureKit({ frequencies: spaced(20e9, 20.01e9, 21), lengths: [5e-4, 2e-3], noise: 1e-3 });
  const { points } = await extractKit(lab, { ereff: 5, reflect: { file: "reflect.s2p", type: "open" } });
  expect(points.some(({ zoTrusted }) => zoTrusted)).toBe(false);
});

describe("the case", () => {
  test.each(["kit.yaml", "no-reflect.yaml"])("two-lines-narrow-band gives 48 Ω from %s", async (file) => {
    const { points, warnings } = await extract(caseKit("two-lines-narrow-band", [], file));
    expect([warnings, points.every(({ zoTrusted }) => zoTrusted)]).toEqual([[], true]);
    for (const { zo } of points) expectNear(zo, z(48), 0.3);
  });

  test("false-reflect-warning has no warning", async () => {
    const path = (name) => casePath("false-reflect-warning", name);
    const kit = { ...caseKit("false-reflect-warning"), correct: { files: [path("dut.s2p")], reference: "line" } };
    const { warnings, devices } = await correct(kit);
    expect(warnings).toEqual([]);
    for (const [at, { s }] of readTouchstone(path("truth-dut.s2p")).points.entries())
      expectNear(devices[0].points[at].s11, s.s11, 1e-3);
  });
});
