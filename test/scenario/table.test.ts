import { join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario, run } from "../../src/index.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { SAVED_AS } from "../support/encodings.js";
import { folderWith } from "../support/files.js";
import { expectNear, z } from "../support/numbers.js";

const ROWS = "1e9,2.5,40,52,-1.5\n3e9,4.5,120,50,-0.5\n";
const PLAIN = `freq,gamma_real,gamma_imag,Z0_real,Z0_imag\n${ROWS}`;

function pointOf(csv, more = {}, frequency = 2e9) {
  const folder = folderWith({
    "data/ligne é.csv": csv,
    "s.json": JSON.stringify({ frequency: [frequency], line: { model: "table", file: "data/ligne é.csv", ...more } }),
  });
  return lineOf(loadScenario(join(folder, "s.json"))).points[0];
}

function expectMidway({ gamma, zo }) {
  expectNear(gamma, z(3.5, 80), 1e-9);
  expectNear(zo, z(51, -1), 1e-9);
}

test.each(Object.entries(SAVED_AS))("a table saved with %s is interpolated", (_, save) =>
  expectMidway(pointOf(save(`Résultats\n${PLAIN}`))),
);

test.each([
  ["semicolons and decimal commas", PLAIN.replaceAll(",", ";").replaceAll(".", ",")],
  ["quoted decimal commas", PLAIN.replace(/-?\d\.\d/g, (number) => `"${number.replace(".", ",")}"`)],
  ["tabs, and a title with commas", `Line 3, top metal, 25 C\n${PLAIN.replaceAll(",", "\t")}`],
  ["spaces and a commented header", `# ${PLAIN.replaceAll(",", "   ")}`],
  [
    "falling frequency, other order, text and empty rows",
    "note,Im(Zo),Re(Zo),beta,alpha,f\na,-0.5,50,120,4.5,3e9\n,,,,,\nb,-1.5,52,40,2.5,1e9\n",
  ],
  [
    "units in brackets",
    `Freq [GHz],α (dB/cm),β (rad/mm),re(Zo(1)) [Ω],im(Zo(1)) [mOhm]\n1,${0.5 / Math.LN10},0.04,52,-1500\n3,${0.9 / Math.LN10},0.12,50,-500\n`,
  ],
  [
    "units as endings",
    "f_MHz,alpha_Np_per_cm,beta_1/m,zo_re_ohm,zo_im_ohm\n1000,0.025,40,52,-1.5\n3000,0.045,120,50,-0.5\n",
  ],
  ["a row of dashes", PLAIN.replace("\n", "\n-,-,-,-,-\n")],
  ["a row of units", `f,alpha,beta,Re Z0,Im Z0\nGHz,Np/m,rad/m,ohm,ohm\n${ROWS.replaceAll("e9", "")}`],
])("a table with %s", (_, csv) => expectMidway(pointOf(csv)));

test("columns can be named by header or position, with a unit", () => {
  const columns = { frequency: { column: 1, unit: "GHz" }, alpha: "att", beta: "ph", zoRe: 4, zoIm: "x" };
  expectMidway(pointOf(`sweep,att,ph,zr,x\n${ROWS.replaceAll("e9", "")}`, { columns }));
});

test("an RLGC table gives a distortionless line's closed form", () => {
  const { zo, gamma } = pointOf("f (GHz),R (ohm/cm),L (nH/m),G (mS/m),C (pF/m)\n1,2,250,80,100\n3,3,250,120,100\n");
  expectNear(zo, z(50), 1e-9);
  expectNear(gamma, z(5, 20 * Math.PI), 1e-9);
});

test("rounding at a table's end is forgiven", () =>
  expectNear(pointOf(PLAIN.replace("3e9", "2.9999999e9"), {}, 3e9).zo, z(50, -0.5), 1e-12));

test.each([
  [PLAIN, 3.01e9, /s.json:1:\d+ {2}line.file covers 1 to 3 GHz.*does not extrapolate/],
  [PLAIN.replace("gamma_imag", "foo"), 2e9, /csv:1 {2}No column was recognized as beta.*line.columns/],
  [PLAIN.replace("Z0_imag", "foo"), 2e9, /No column was recognized as zoIm/],
  [PLAIN.replace("freq", "freq (mm)"), 2e9, /unit "mm" does not fit frequency/],
  [PLAIN.replace("120", "n/a"), 2e9, /csv:3:3 {2}"n\/a" is not a number/],
  [PLAIN.replace("120", '"1,200"'), 2e9, /csv:3:3 {2}"1,200" is ambiguous/],
  [PLAIN.replace("4.5", "4,5"), 2e9, /csv:3 {2}This row has more cells/],
  [PLAIN.replace("3e9", "1e9"), 1e9, /1 GHz stands twice/],
  [PLAIN.replace("120", "-120"), 2e9, /beta is negative/],
])("table fault %# is refused with its place", (csv, frequency, message) =>
  expect(() => pointOf(csv, {}, frequency)).toThrow(message),
);

test("cScale moves C alone, and zoScale moves Zo and leaves γ", async () => {
  const file = join(folderWith({ "t.csv": "f,r,l,g,c\n1e9,0,4e-7,0,1e-10\n2e9,0,4e-7,0,1e-10\n" }), "t.csv");
  const line = { model: "table", file, length: 1e-3, cScale: 4, zoScale: 1.1 };
  const [{ zo, gamma }] = (await run(loadScenario({ frequency: [1e9], line, trials: 1 }))).points;
  expectNear(zo.re, 1.1 * Math.sqrt(4e-7 / 4e-10), 1e-9);
  expectNear(gamma.im, 2 * Math.PI * 1e9 * Math.sqrt(4e-7 * 4e-10), 1e-9);
});
