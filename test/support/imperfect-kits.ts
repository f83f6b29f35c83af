/** Kits of known truth with the flaws of a real bench, none of which their kit files declare. */

import { add, div, mul, polar, scale, sqrt } from "../../src/math/complex.js";
import { chain, lineAbcd, measureKit, series, shunt } from "./lab.js";
import { C, randomNumbers, range, spaced, z } from "./numbers.js";

const jw = (f, value) => z(0, 2 * Math.PI * f * value);

/** Each gives a band, lengths, R + jωL and G + jωC, a transition, and the sigmas of its contacts. */
const FAMILIES = {
  wafer(between, among) {
    const [zo, slowness, r] = [between(30, 80), Math.sqrt(between(3, 7)) / C, between(300, 1500)];
    const [outer, inductance, inner] = [between(0, 9e-15), between(0, 9e-12), between(0, 6e-15)];
    return {
      frequencies: spaced(
        ...among([
          [1e9, 50e9],
          [2e9, 110e9],
          [60e9, 90e9],
        ]),
        61,
      ),
      lengths: among([
        [150, 700],
        [150, 600, 2000],
        [150, 400, 1100, 2900],
        [100, 350, 900, 1700, 4000],
      ]).map((um) => um * 1e-6),
      series: (f) => add(scale(sqrt(z(1, f / 2e9)), r), jw(f, zo * slowness)),
      shunt: (f) => mul(jw(f, slowness / zo), z(1, -0.002)),
      pad: (f) => chain(shunt(jw(f, outer)), series(jw(f, inductance)), shunt(jw(f, inner))),
      slip: between(0.1e-15, 0.5e-15),
      placement: between(1e-6, 3e-6),
    };
  },
  silicon(between, among) {
    const [r, oxide, bulk] = [between(1500, 6000), between(0.4e-9, 1e-9), between(2, 40)];
    const [outer, inductance] = [between(10e-15, 30e-15), between(0, 9e-12)];
    return {
      frequencies: spaced(1e9, among([40e9, 70e9]), 61),
      lengths: among([
        [200, 900],
        [200, 700, 2000],
        [200, 500, 1200, 2500],
        [300, 800, 2400, 6000, 15_000],
      ]).map((um) => um * 1e-6),
      series: (f) => add(scale(sqrt(z(1, f / 6e9)), r), jw(f, 3.6e-7)),
      shunt: (f) => add(jw(f, 5e-11), div(z(1), add(div(z(1), jw(f, oxide)), div(z(1), add(z(bulk), jw(f, 1.1e-10)))))),
      pad: (f) => chain(shunt(mul(jw(f, outer), z(1, -0.08))), series(jw(f, inductance))),
      slip: between(0.1e-15, 0.5e-15),
      placement: between(1e-6, 3e-6),
    };
  },
  board(between, among) {
    const [zo, slowness, tangent] = [between(40, 70), Math.sqrt(between(2.6, 3.6)) / C, between(0.003, 0.02)];
    const [delay, outer, inductance] = [between(15e-12, 45e-12), between(20e-15, 70e-15), between(30e-12, 120e-12)];
    return {
      frequencies: spaced(0.1e9, among([6e9, 12e9]), 120),
      lengths: among([
        [40, 90],
        [15, 22, 55],
        [12, 17, 30, 70],
      ]).map((mm) => mm * 1e-3),
      series: (f) => add(scale(sqrt(z(1, f / 6e6)), 0.8), jw(f, zo * slowness)),
      // A constant loss tangent is causal as a power of jf.
      shunt: (f) => mul(jw(f, slowness / zo), polar((f / 1e9) ** ((-2 * tangent) / Math.PI), -tangent)),
      pad: (f) => chain(lineAbcd(z(50), jw(f, delay)), shunt(jw(f, outer)), series(jw(f, inductance))),
      slip: between(1e-15, 5e-15),
      placement: between(10e-6, 40e-6),
    };
  },
  "chip pads": (between, among) => ({
    ...chipBench(between, 1),
    frequencies: spaced(1e9, among([50e9, 110e9, 70e9]), 61),
    lengths: among([
      [200, 800],
      [200, 600, 1700],
      [200, 450, 1000, 2000],
      [150, 350, 600, 1200, 2400],
    ]).map((um) => um * 1e-6),
  }),
  "one band": (between, among) => ({
    ...chipBench(between, 0.6),
    frequencies: spaced(
      ...among([
        [75e9, 110e9],
        [110e9, 170e9],
        [140e9, 220e9],
      ]),
      61,
    ),
    lengths: among([
      [150, 340, 880],
      [150, 300, 550, 1100, 2200],
    ]).map((um) => um * 1e-6),
  }),
  // The lengths include a neck at each end, so the transition is that neck less as much of the line.
  necks(between, among) {
    const board = FAMILIES.board(between, among);
    const [ratio, length, delay] = [between(0.75, 1.25), between(1e-3, 8e-3), among([0, 25e-12, 0, 0, 40e-12])];
    const zo = (f) => sqrt(div(board.series(f), board.shunt(f)));
    const gamma = (f) => mul(sqrt(board.series(f)), sqrt(board.shunt(f)));
    return {
      ...board,
      frequencies: spaced(0.1e9, among([10e9, 20e9]), 120),
      lengths: among([
        [40, 90],
        [20, 25, 55],
        [20, 23, 32, 70],
      ]).map((mm) => mm * 1e-3),
      pad: (f) =>
        chain(
          lineAbcd(z(50), jw(f, delay)),
          lineAbcd(scale(zo(f), ratio), scale(gamma(f), length)),
          lineAbcd(zo(f), scale(gamma(f), -length)),
        ),
      slip: between(1e-15, 3e-15),
      placement: between(10e-6, 25e-6),
    };
  },
};

/** A microstrip in a chip's oxide, behind a contact's resistance and a pad that lies partly over silicon. */
function chipBench(between, size) {
  const [zo, slowness, r] = [between(35, 70), Math.sqrt(between(3.5, 4.2)) / C, between(1000, 5000)];
  const [resistance, direct, oxide, bulk] = [
    between(0.05, 1.2),
    size * between(5e-15, 15e-15),
    size * between(2e-15, 12e-15),
    between(200, 1500),
  ];
  const vias = size * between(0, 10e-12);
  const throughSilicon = (f) => div(z(1), add(div(z(1), jw(f, oxide)), div(z(1), add(z(1 / bulk), jw(f, oxide)))));
  return {
    series: (f) => add(scale(sqrt(z(1, f / 8e9)), r), jw(f, zo * slowness)),
    shunt: (f) => mul(jw(f, slowness / zo), polar((f / 1e9) ** (-0.004 / Math.PI), -0.002)),
    pad: (f) => chain(series(z(resistance)), shunt(add(jw(f, direct), throughSilicon(f))), series(jw(f, vias))),
    slip: size * between(0.1e-15, 0.5e-15),
    placement: size * between(1e-6, 3e-6),
  };
}

export const FAMILY_NAMES = Object.keys(FAMILIES);

/** The lab and its kit file's keys. Lengths are declared only where too few lines cannot show their errors. */
export function imperfectKit(family, seed) {
  const { uniform, normal } = randomNumbers(1000 * FAMILY_NAMES.indexOf(family) + seed);
  const between = (low, high) => low + (high - low) * uniform();
  const bench = FAMILIES[family](between, (options) => options[seed % options.length]);
  const zo = (f) => sqrt(div(bench.series(f), bench.shunt(f)));
  const gamma = (f) => mul(sqrt(bench.series(f)), sqrt(bench.shunt(f)));
  const { frequencies, lengths, slip, placement } = bench;
  const flaws = range(lengths.length + 1).map(() => range(2).map(() => [slip * normal(), placement * normal()]));
  const mismatch = between(0, 0.003);
  const factors = lengths.map(() => Math.sqrt(1 + mismatch * normal()));
  const lab = measureKit({
    frequencies,
    lengths,
    zo,
    gamma,
    padA: bench.pad,
    noise: 10 ** between(-4, -3),
    seed,
    contact: (standard, side, pad) => (f) =>
      chain(shunt(jw(f, flaws[standard][side][0])), pad(f), lineAbcd(zo(f), scale(gamma(f), flaws[standard][side][1]))),
    ownLine: (index, f) => ({ zo: scale(zo(f), 1 / factors[index]), gamma: scale(gamma(f), factors[index]) }),
  });
  const lengthSigma = lengths.length < 4 ? Math.hypot(Math.SQRT2 * placement, (mismatch / 2) * lengths.at(-1)) : 0;
  return { lab, kit: { trials: 400, lengthSigma, ...(uniform() < 0.25 ? { reflect: undefined } : {}) } };
}
