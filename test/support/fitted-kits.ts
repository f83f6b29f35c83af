/** Kits of a microstrip on a bench with the usual flaws, for fitting its laminate. */
import { loadScenario } from "../../src/index.js";
import { scale } from "../../src/math/complex.js";
import { lineOf } from "../../src/scenario/line-model.js";
import { chain, kitOfArrays, lineAbcd, measureKit, randomContacts, series, shunt } from "./lab.js";
import { randomNumbers, spaced, z } from "./numbers.js";

export const LAMINATE = { permittivity: 3.66, lossTangent: 0.004 };

export const microstripOn = (substrate, more = {}) => ({
  model: "microstrip",
  width: "540 um",
  thickness: "18 um",
  substrate: { height: "254 um", at: "10 GHz", ...substrate },
  ...more,
});

const jw = (f, value) => z(0, 2 * Math.PI * f * value);
const launch = (f) => chain(lineAbcd(z(50), jw(f, 4e-12)), shunt(jw(f, 25e-15)), series(jw(f, 40e-12)));

/** `line` is the true one. Each length has a permittivity of its own, and the kit file declares nothing. */
export function boardKit(seed, line = microstripOn(LAMINATE), lengths = [8e-3, 11e-3, 19e-3, 32e-3, 50e-3]) {
  const frequencies = spaced(0.5e9, 20e9, 40);
  const { model } = lineOf(loadScenario({ frequency: frequencies, line: { ...line, length: 1 } }));
  const [zo, gamma] = [(f) => model(f).zo, (f) => model(f).gamma];
  const { normal } = randomNumbers(500 + seed);
  const factors = lengths.map(() => Math.sqrt(1 + 0.002 * normal()));
  const flaws = { capacitance: 1.5e-15, inductance: 3e-12, resistance: 0.02, placement: 10e-6 };
  return kitOfArrays(
    measureKit({
      frequencies,
      lengths,
      zo,
      gamma,
      padA: launch,
      noise: 5e-4,
      seed,
      contact: randomContacts(seed, flaws, { zo, gamma }).contact,
      ownLine: (index, f) => ({ zo: scale(zo(f), 1 / factors[index]), gamma: scale(gamma(f), factors[index]) }),
    }),
  );
}
