import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { presenterOf } from "../../src/catalogue/index.js";
import { correct, extract, loadKit } from "../../src/index.js";
import { add, div, scale, sub } from "../../src/math/complex.js";
import { findPorts, modalBlock } from "../../src/network/modes.js";
import { listFolder } from "../../src/node/list-folder.js";
import { draftKit } from "../../src/studies/draft/draft.js";
import { casePath } from "../support/cases.js";
import { folderWith } from "../support/files.js";
import { chain, gammaOf, lineAbcd, scattering, symmetricPad, touchstone } from "../support/lab.js";
import { expectNear, randomNumbers, range, spaced, z } from "../support/numbers.js";

const FREQUENCIES = spaced(0.25e9, 12e9, 48);
const MODES = { odd: { zo: 42, gamma: gammaOf(3, 2) }, even: { zo: 62, gamma: gammaOf(3.5, 2) } };

/** Of a pair, with ports 1 and 2 at the near end. `twoPort` gives each of the odd and even halves. */
function pairAt(twoPort) {
  const [odd, even] = [MODES.odd, MODES.even].map(twoPort);
  return range(4).map((row) =>
    range(4).map((column) => {
      const key = `s${(row >> 1) + 1}${(column >> 1) + 1}`;
      return scale((row % 2 === column % 2 ? add : sub)(even[key], odd[key]), 0.5);
    }),
  );
}

const lineOfPair =
  (length, pad = symmetricPad(0, 0)) =>
  (f) =>
    pairAt(({ zo, gamma }) => scattering(chain(pad(f), lineAbcd(z(zo), scale(gamma(f), length)), pad(f))));

/** `order` says which of those ports each of the file's is. */
function fileOf(matrixAt, { order = [0, 1, 2, 3], head = "# Hz S RI R 50", keep = () => true } = {}) {
  const rows = FREQUENCIES.map((f) => {
    const s = matrixAt(f);
    const lines = order.map((row, i) =>
      order.flatMap((column, j) => (keep(i, j) ? [s[row][column].re, s[row][column].im] : [])).join(" "),
    );
    return `${f} ${lines.join("\n  ")}`;
  });
  return `${head}\n${rows.join("\n")}\n`;
}

const single = (text, more = {}, length = 12e-3) =>
  Promise.resolve().then(() =>
    extract(loadKit({ lines: [{ file: join(folderWith({ "p.s4p": text }), "p.s4p"), length }], ...more })),
  );
const zoOf = ({ points }) => points[5].estimators.conventional.zo;

test.each([
  [
    [0, 1, 2, 3],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    [0, 2, 1, 3],
    [
      [1, 3],
      [2, 4],
    ],
  ],
  [
    [0, 1, 3, 2],
    [
      [1, 2],
      [4, 3],
    ],
  ],
  [
    [0, 2, 3, 1],
    [
      [1, 4],
      [2, 3],
    ],
  ],
])("a pair in the order %j has both modes' Zo, and its ports are found", async (order, ports) => {
  const text = fileOf(lineOfPair(12e-3), { order });
  const [differential, common] = [await single(text), await single(text, { mode: "common" })];
  expect(differential.pair).toEqual({ mode: "differential", ports, portsFrom: "data" });
  expectNear(zoOf(differential), z(84), 1e-8);
  expectNear(zoOf(common), z(31), 1e-8);
  expect([differential, common].map(({ warnings }) => /this is the differential mode/.test(warnings.join()))).toEqual([
    true,
    false,
  ]);
  expect(presenterOf(common).basis(common)).toContain(
    `The common mode, with ports ${ports[0].join(" and ")} at the near end`,
  );
});

test.each([
  ["Full", () => true],
  ["Lower", (row, column) => column <= row],
  ["Upper", (row, column) => column >= row],
])("version 2 with a %s matrix reads the same", async (format, keep) => {
  const head = `[Version] 2.0\n# Hz S RI\n[Number of Ports] 4\n[Reference] 50 50\n50 50\n[Matrix Format] ${format}\n[Network Data]`;
  expectNear(zoOf(await single(fileOf(lineOfPair(12e-3), { head, keep }))), z(84), 1e-8);
});

test.each([
  ["Z", ([a, , c]) => [div(a, c), div(z(1), c)], 1 / 50],
  ["Y", ([, b, , d]) => [div(d, b), div(z(-1), b)], 50],
])("%s-parameters read the same, in both versions", async (kind, entries, normalized) => {
  const matrix = (factor) => (f) =>
    pairAt(({ zo, gamma }) => {
      const [own, across] = entries(lineAbcd(z(zo), scale(gamma(f), 12e-3))).map((value) => scale(value, factor));
      return { s11: own, s12: across, s21: across, s22: own };
    });
  expectNear(zoOf(await single(fileOf(matrix(normalized), { head: `# Hz ${kind} RI R 50` }))), z(84), 1e-7);
  expectNear(
    zoOf(
      await single(
        fileOf(matrix(1), { head: `[Version] 2.0\n# Hz ${kind} RI R 50\n[Number of Ports] 4\n[Network Data]` }),
      ),
    ),
    z(84),
    1e-7,
  );
});

test("mode conversion is warned of once it passes −26 dB", async () => {
  // A change of S11 alone puts half of itself into the conversion.
  const skewed = (by) => (f) =>
    lineOfPair(12e-3)(f).map((row, i) => row.map((value, j) => (i + j === 0 ? add(value, z(by)) : value)));
  expect((await single(fileOf(skewed(0.11)))).warnings.join()).toMatch(/mode conversion of up to −25 dB/);
  expect((await single(fileOf(skewed(0.09)))).warnings.join()).not.toMatch(/conversion/);
});

test("ports that cannot be those of a pair are refused", async () => {
  const text = fileOf(lineOfPair(12e-3));
  await expect(
    single(text, {
      ports: [
        [1, 3],
        [2, 4],
      ],
    }),
  ).rejects.toThrow(/look like the two ends of one line/);
  await expect(
    single(text, {
      ports: [
        [1, 3],
        [2, 2],
      ],
    }),
  ).rejects.toThrow(/must name each port once/);
});

test("a whole kit of four-ports is drafted, extracted and used to correct a pair", async () => {
  const [pad, order] = [symmetricPad(4e-14, 0), [0, 2, 1, 3]];
  const short = (f) =>
    pairAt(() => {
      const [, b, , d] = pad(f);
      const s11 = div(sub(b, scale(d, 50)), add(b, scale(d, 50)));
      return { s11, s12: z(0), s21: z(0), s22: s11 };
    });
  const folder = folderWith({
    ...Object.fromEntries([0, 5, 17].map((mm) => [`pair_${mm}mm.s4p`, fileOf(lineOfPair(mm * 1e-3, pad), { order })])),
    "reflect.s4p": fileOf(short, { order }),
    "dut.s4p": fileOf(lineOfPair(9e-3, pad), { order }),
  });
  writeFileSync(join(folder, "kit.yaml"), draftKit(listFolder(folder)).text);
  const kit = loadKit(join(folder, "kit.yaml"), { set: ["trials=200"] });
  expectNear((await extract(kit)).points[20].estimators.comparison.zo, z(84), 1e-7);
  const { devices, reference } = await correct({ ...kit, correct: { files: [join(folder, "dut.s4p")] } });
  const { frequency, s11 } = devices[0].points[20];
  expect([reference, devices[0].name]).toEqual([100, "dut.s2p"]);
  expectNear(s11, scattering(lineAbcd(z(84), scale(MODES.odd.gamma(frequency), 9e-3)), z(100)).s11, 1e-8);
});

test("a pair that amplifies forwards keeps its S21 and S12 apart in each mode", () => {
  const half = ({ zo }) => ({ s11: z(0.1), s21: z(zo / 10, 1), s12: z(0.01, zo / 1000), s22: z(0, -0.2) });
  const ports = [
    [1, 2],
    [3, 4],
  ];
  for (const [mode, line] of [
    ["differential", MODES.odd],
    ["common", MODES.even],
  ]) {
    const found = modalBlock(pairAt(half), ports, mode, mode);
    for (const [key, expected] of Object.entries(half(line))) expectNear(found[key], expected, 1e-12);
  }
});

test.each([
  [
    [0, 1, 2, 3],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    [0, 2, 3, 1],
    [
      [1, 4],
      [2, 3],
    ],
  ],
])("a long pair in the order %j has its ports found from how its modes drift apart", async (order, ports) => {
  const { pair, points } = await single(fileOf(lineOfPair(0.09), { order }), {}, 0.09);
  expect(pair).toMatchObject({ ports, portsFrom: "data" });
  expectNear(points[0].zo, z(84), 1e-8);
});

test("a pair whose sweep cannot show its ports is not trusted until they are given", async () => {
  const text = `${fileOf(lineOfPair(12e-3)).split("\n").toSpliced(1, 40).slice(0, 21).join("\n")}\n`;
  const ports = [
    [1, 2],
    [3, 4],
  ];
  const [guessed, given] = [await single(text, { ereff: 3 }), await single(text, { ereff: 3, ports })];
  expect([guessed, given].map(({ points }) => points[0].zoReason)).toEqual(["port-order", null]);
  expect(guessed.warnings.join()).toMatch(/Give ports: \[\[1,2\],\[3,4\]\] or ports: \[\[1,4\],\[3,2\]\]/);
});

describe("a version 1 file of mixed-mode data", () => {
  const modal = (f) => {
    const [d, c] = [MODES.odd, MODES.even].map(({ zo, gamma }) => scattering(lineAbcd(z(zo), scale(gamma(f), 12e-3))));
    return ([to, out], [from, into]) => (to === from ? { d, c }[to][`s${out}${into}`] : z(0));
  };
  const fileIn = (waves, isNamed) =>
    fileOf((f) => waves.map((row) => waves.map((column) => modal(f)(row, column))), {
      head: [
        ...waves.map(([to, out]) => (isNamed ? `! ${waves.map(([from, into]) => `S${to}${from}${out}${into}`)}` : "")),
        "# Hz S RI R 50",
      ].join("\n"),
    });

  test.each(["d1 d2 c1 c2", "d1 c1 d2 c2", "c2 d1 c1 d2"])("in the order %s is read by its comments", async (waves) => {
    const text = `! Trace: Scc22\n${fileIn(waves.split(" "), true)}! Marker: Sdd21\n`;
    expectNear(zoOf(await single(text)), z(84), 1e-8);
    expectNear(zoOf(await single(text, { mode: "common" })), z(31), 1e-8);
  });

  test("with no comments is warned of, and a single-ended pair is not", async () => {
    expect((await single(fileIn(["d1", "d2", "c1", "c2"], false))).warnings.join()).toMatch(
      /Mixed-mode data look like/,
    );
    expect((await single(fileOf(lineOfPair(12e-3)))).warnings.join()).not.toMatch(/mixed-mode/i);
  });

  test("with the differential terms alone is referred to 100 Ω", async () => {
    const rows = FREQUENCIES.map((f) => ({
      f,
      s: scattering(lineAbcd(z(84), scale(MODES.odd.gamma(f), 12e-3)), z(100)),
    }));
    const file = join(folderWith({ "d.s2p": `! Sdd11 Sdd21 Sdd12 Sdd22\n${touchstone(rows)}` }), "d.s2p");
    expectNear(zoOf(await extract(loadKit({ lines: [{ file, length: 12e-3 }] }))), z(84), 1e-8);
  });
});

test.each([
  ["mixed-mode-v1/by-mode.s4p", "20 mm", 95],
  ["mixed-mode-v1/by-port.s4p", "20 mm", 95],
  ["pair-port-order/pair.s4p", "12 mm", 92],
])("the case %s gives its Zo", async (name, length, truth) => {
  const { points } = await extract(loadKit({ lines: [{ file: casePath(name), length }] }));
  const trusted = points.filter(({ zoTrusted }) => zoTrusted);
  expect(trusted.length).toBeGreaterThan(points.length / 2);
  for (const { zo } of trusted) expectNear(zo, z(truth), 0.1);
});

test("noise does not decide the ports of a narrow sweep", () => {
  const { normal } = randomNumbers(1);
  const points = spaced(5e9, 5.01e9, 64).map((frequency) => ({
    frequency,
    s: lineOfPair(12e-3)(frequency).map((row) => row.map((value) => add(value, scale(z(normal(), normal()), 3e-3)))),
  }));
  expect(findPorts(points).rival).toBeDefined();
});
