import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as core from "../../src/core.js";
import { parseTouchstone } from "../../src/formats/touchstone/read.js";
import { correct, extract, InputError, loadKit, readResult, writeReport } from "../../src/index.js";
import { div, mul, scale } from "../../src/math/complex.js";
import { folderWith, ROOT } from "../support/files.js";
import { arraysOf, extractKit, kitOfArrays, measureKit } from "../support/lab.js";
import { expectNear, relative, spaced, z } from "../support/numbers.js";
import { WITHOUT_IMAGES } from "../support/results.js";

const small = (more = {}) =>
  measureKit({ frequencies: spaced(2e9, 30e9, 15), lengths: [200e-6, 900e-6, 2500e-6], ...more });
const onePort = (rows, key) => ({ frequency: rows.map(({ f }) => f), s: rows.map(({ s }) => [[s[key]]]) });

test("arrays give what the same numbers give from files", async () => {
  const lab = small({ noise: 1e-4 });
  const fromArrays = await extract(loadKit(kitOfArrays(lab, { trials: 100 })));
  expect(fromArrays.points).toEqual((await extractKit(lab, { trials: 100 })).points);
  expect(fromArrays.lines.map(({ file }) => file)).toEqual(["lines.0.data", "lines.1.data", "lines.2.data"]);
});

test("a reflect may be two one-ports, a resistor one, and the reference any impedance", async () => {
  const lab = small({ reference: z(75) });
  const at75 = (data) => ({ ...data, reference: "75 ohm" });
  const { points } = await core.extract(
    core.loadKit({
      lines: lab.lines.map((rows, at) => ({ data: at75(arraysOf(rows)), length: lab.lengths[at] })),
      reflect: { data: ["s11", "s22"].map((key) => at75(onePort(lab.reflect, key))) },
      resistor: {
        data: at75(
          onePort(
            lab.load(() => z(40)),
            "s11",
          ),
        ),
        resistance: 40,
      },
    }),
  );
  for (const { estimators } of points)
    for (const id of ["comparison", "resistor"]) expect(relative(estimators[id].zo, lab.zo())).toBeLessThan(1e-9);
});

test("a device keeps its rows and columns, and is called by its name", async () => {
  const lab = small();
  // An amplifying line: S21 is doubled and S12 halved, which leaves the reflections as they are.
  const device = lab.lines[1].map(({ f, s }) => ({ f, s: { ...s, s21: scale(s.s21, 2), s12: scale(s.s12, 0.5) } }));
  const data = { ...arraysOf(device), frequency: Float64Array.from(device, ({ f }) => f), name: "amplifier" };
  const result = await correct(loadKit(kitOfArrays(lab, { correct: { data, reference: "line" } })));
  expect(result.devices[0].name).toBe("amplifier.s2p");
  for (const { s21, s12 } of result.devices[0].points) expectNear(div(s21, mul(s12, z(4))).re, 1, 1e-9);

  const folder = folderWith();
  await writeReport(result, folder, WITHOUT_IMAGES);
  expect(loadKit(readResult(folder).scenario)).toEqual(result.scenario);
  expect(readFileSync(join(folder, "index.html"), "utf8")).toContain("data: (see result.json)");
});

test("four-ports may be arrays too", async () => {
  const kit = loadKit(join(ROOT, "test/fixtures/v1/kinds/pair.yaml"));
  const lines = kit.lines.map(({ file, length }) => {
    const { points } = parseTouchstone(readFileSync(file, "utf8"), file);
    return { length, data: { frequency: points.map(({ frequency }) => frequency), s: points.map(({ s }) => s) } };
  });
  expect((await extract({ ...kit, lines })).points).toEqual((await extract(kit)).points);
});

test.each([
  ["NaN", (data) => (data.s[3][1][0] = { re: 0, im: Number.NaN }), "lines.1.data.s.3.1.0.im is NaN"],
  ["a missing part", (data) => (data.s[3][1][0] = { im: 0 }), "lines.1.data.s.3.1.0.re is missing"],
  ["a pair for a number", (data) => (data.s[0][0][0] = [1, 0]), "lines.1.data.s.0.0.0 is not a complex number"],
  ["a short row", (data) => data.s[2][1].pop(), "lines.1.data.s.2.1 has 1 column"],
  ["a hole", (data) => delete data.s[4], "lines.1.data.s.4 is not a list"],
  ["the axes in another order", (data) => (data.s = [data.s, data.s]), "lines.1.data.s.0 has 15 rows"],
  ["too few matrices", (data) => data.s.pop(), "lines.1.data.s has 14 matrices for 15 frequencies"],
  [
    "falling frequencies",
    (data) => data.frequency.reverse(),
    "lines.1.data.frequency.1 is 28000000000 Hz, which is not above",
  ],
  ["a frequency twice", (data) => (data.frequency[1] = 2e9), "lines.1.data.frequency.1 is 2000000000 Hz"],
  ["an infinite frequency", (data) => (data.frequency[14] = Infinity), "lines.1.data.frequency.14 is Infinity"],
  ["no frequencies", (data) => delete data.frequency, "lines.1.data.frequency must be a list"],
  ["three references", (data) => (data.reference = [50, 50, 50]), "lines.1.data.reference has 3 impedances for 2"],
  ["a reference of 0", (data) => (data.reference = 0), "lines.1.data.reference is"],
  ["a file as well", (_, line) => (line.file = "a.s2p"), "lines.1.data cannot be given together with file"],
  ["neither", (_, line) => delete line.data, "lines.1 needs file"],
])("%s is refused, with its place", (_, spoil, message) => {
  const kit = kitOfArrays(small());
  spoil(kit.lines[1].data, kit.lines[1]);
  expect(() => core.loadKit(kit)).toThrow(InputError);
  expect(() => core.loadKit(kit)).toThrow(message);
});

test("the same arrays cannot be two lines", async () => {
  const kit = kitOfArrays(small());
  kit.lines[2].data = kit.lines[0].data;
  await expect(core.extract(core.loadKit(kit))).rejects.toThrow("lines.2.data has the same data as lines.0.data");
});

test("arguments of the wrong kind are input errors", async () => {
  const kit = kitOfArrays(small());
  expect(() => core.loadKit(kit, { set: "ereff=4" })).toThrow(/set must be a list/);
  await expect(core.compare([kit, kit])).rejects.toThrow(/compare takes a list of results/);
});

test("a one-port cannot be a line", async () => {
  const lab = small();
  const kit = kitOfArrays(lab);
  kit.lines[0].data = onePort(lab.reflect, "s11");
  await expect(core.extract(core.loadKit(kit))).rejects.toThrow(
    "lines.0.data is a one-port, but a line needs a two-port",
  );
});
