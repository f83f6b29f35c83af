/** A contact on the line's side of its pad sits in the line's Zo, and not in Zr. */
import { join } from "node:path";
import { sampleStandardDeviation } from "simple-statistics";
import { test } from "vitest";
import { extract, loadKit, loadScenario } from "../../src/index.js";
import { folderWith } from "../support/files.js";
import { chain, kitOfArrays, measureKit, series, shunt, symmetricPad } from "../support/lab.js";
import { expectNear, randomNumbers, range, spaced, z } from "../support/numbers.js";
import { exportsOf } from "../support/results.js";

const LENGTHS = range(10).map((at) => 2e-4 + 3.7e-4 * at);
const ELEMENTS = { capacitance: shunt, inductance: series };

test.each([
  ["innerCapacitance", "capacitance", 3e-15, 85],
  ["innerCapacitance", "capacitance", 3e-15, 30],
  ["innerInductance", "inductance", 8e-12, 85],
  ["innerInductance", "inductance", 8e-12, 30],
])("%s is sized in the line's Zo: %s of %d on %d Ω", async (kind, element, sigma, zo) => {
  const { normal } = randomNumbers(1);
  // Both contacts of a standard get the same draw, since their difference would look just like a cable's drift.
  const draws = range(LENGTHS.length + 1).map(() => sigma * normal());
  const lab = measureKit({
    frequencies: spaced(1e9, 50e9, 50),
    lengths: LENGTHS,
    zo: () => z(zo),
    padA: symmetricPad(30e-15, 70e-12),
    noise: 1e-4,
    contact: (standard, _side, pad) => (f) => chain(pad(f), ELEMENTS[element](z(0, 2 * Math.PI * f * draws[standard]))),
  });
  const result = await extract(loadKit(kitOfArrays(lab)));
  const scenario = loadScenario(join(folderWith(exportsOf(result)), "scenario.yaml"));
  // The data show these very draws, so what remains is the standard error of a sigma from that many values.
  const drawn = sampleStandardDeviation(draws);
  const tolerance = 1 / Math.sqrt(2 * draws.length);
  expectNear(result.bench.sizes[kind].value / drawn, 1, tolerance);
  expectNear(scenario.kit.contact[element] / drawn, 1, tolerance);
});
