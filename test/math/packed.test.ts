import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { callingThread } from "../../src/execution/calling-thread.js";
import { correct, extract, fit, loadKit, loadScenario, run, synth } from "../../src/index.js";
import { packer, packerFor, packLongSweeps } from "../../src/math/packed.js";
import { framed } from "../../src/report/charts/frame.js";
import { dataFilesOf } from "../../src/report/data-files.js";
import { bodyOf } from "../../src/report/html.js";
import { folderWith } from "../support/files.js";

afterEach(() => packLongSweeps(Infinity));

test("packed points read as the originals", () => {
  const key = fc.constantFrom("re", "im", "a", "b");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.double(),
      fc.constantFrom(null, undefined, true, false, "a", "list"),
      fc.array(tie("value"), { maxLength: 4 }),
      fc.dictionary(key, tie("value"), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(fc.array(fc.tuple(value, value)), (pairs) => {
      const pack = packer();
      const points = pairs.map(([x, y]) => pack({ x, y }));
      expect(points).toEqual(pairs.map(([x, y]) => ({ x, y })));
      expect(JSON.stringify(points)).toBe(JSON.stringify(pairs.map(([x, y]) => ({ x, y }))));
    }),
  );
});

test("more numbers than one block holds all come back", () => {
  const pack = packer();
  const originals = Array.from({ length: 4300 }, (_, at) => ({ list: Array.from({ length: 999 }, (_, k) => at + k) }));
  expect(originals.map(pack).findIndex(({ list }, at) => list.some((value, k) => value !== at + k))).toBe(-1);
});

test("a change inside a value fails, and is not lost", () => {
  const point = packer()({ estimate: { trusted: true } });
  expect(() => Object.assign(point, { estimate: null })).toThrow(TypeError);
  expect(() => Object.assign(point.estimate, { trusted: false })).toThrow(TypeError);
});

test("only a long list is packed, and only on request", () => {
  const point = { a: 1 };
  expect(packerFor(1e5)(point)).toBe(point);
  packLongSweeps();
  expect([packerFor(9999)(point) === point, packerFor(10_000)(point) === point]).toEqual([true, false]);
});

describe("a report is the same from packed points", () => {
  const set = ["frequency.points=24", "trials=50"];
  const kitOf = async (...more) => {
    const { files } = await synth(loadScenario("noisy-kit", { set }));
    const folder = folderWith(files);
    return loadKit(`${folder}/kit.yaml`, { set: more.map((one) => one.replace("FOLDER", folder)) });
  };
  const options = { executor: callingThread };
  const textsOf = (result) => {
    const presenter = presenterOf(result);
    const figures = presenter.figures(result);
    return [
      ...Object.values(dataFilesOf(result, presenter)).map((pieces) => [...pieces].join("")),
      bodyOf(result, presenter, figures, { files: [], figureFiles: [] }).html,
      JSON.stringify(figures.map((figure) => framed(figure, []))),
    ];
  };
  const isPacked = (point) => "get" in Object.getOwnPropertyDescriptor(point, "frequency");
  const device = "correct={ files: [FOLDER/line2-900um.s2p], covariance: [sdatcv] }";

  test.each([
    ["extract", extract, () => kitOf("at=[20GHz]")],
    ["extract with no intervals", extract, () => kitOf("trials=0")],
    [
      "extract of one line",
      extract,
      () => kitOf("lines=[{ file: FOLDER/line5-5250um.s2p, length: 5250um }]", "reflect=null"),
    ],
    ["correct", correct, () => kitOf(device)],
    ["run", (scenario) => run(scenario), () => loadScenario("noisy-kit", { set })],
  ])("%s", async (_, study, inputOf) => {
    const input = await inputOf();
    const plain = textsOf(await study(input, options));
    packLongSweeps(1);
    const result = await study(input, options);
    expect(isPacked((result.devices?.[0] ?? result).points[0])).toBe(true);
    expect(textsOf(result)).toEqual(plain);
  });

  test("fit", { tags: "thorough" }, async () => {
    const kit = await kitOf(
      "fit={ line: { length: 1mm, zo: 60, ereff: 5, loss: 1 dB/cm, lossAt: 10 GHz }, vary: [ereff] }",
    );
    const plain = textsOf(await fit(kit, options));
    packLongSweeps(1);
    expect(textsOf(await fit(kit, options))).toEqual(plain);
  });
});
