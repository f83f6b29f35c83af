/** Measurements made by ABCD matrices in volts and amperes, a route that shares no formula with the product's. */
import { join } from "node:path";
import { extract, loadKit } from "../../src/index.js";
import { add, div, exp, mul, scale, sqrt, sub } from "../../src/math/complex.js";
import { folderWith } from "./files.js";
import { C, randomNumbers, spaced, z } from "./numbers.js";

const ONE = z(1);
export const chain = (...parts) =>
  parts.reduce(([a, b, c, d], [e, f, g, h]) => [
    add(mul(a, e), mul(b, g)),
    add(mul(a, f), mul(b, h)),
    add(mul(c, e), mul(d, g)),
    add(mul(c, f), mul(d, h)),
  ]);
export const series = (impedance) => [ONE, impedance, z(0), ONE];
export const shunt = (admittance) => [ONE, z(0), admittance, ONE];
const turned = ([a, b, c, d]) => [d, b, c, a];

export function lineAbcd(zo, gammaLength) {
  const [grow, decay] = [exp(gammaLength), exp(scale(gammaLength, -1))];
  const [cosh, sinh] = [scale(add(grow, decay), 0.5), scale(sub(grow, decay), 0.5)];
  return [cosh, mul(zo, sinh), div(sinh, zo), cosh];
}

/** For a reciprocal two-port. */
export function scattering([a, b, c, d], reference = z(50)) {
  const [y, x] = [div(b, reference), mul(c, reference)];
  const sum = add(add(a, y), add(x, d));
  return {
    s11: div(sub(add(a, y), add(x, d)), sum),
    s21: div(z(2), sum),
    s12: div(z(2), sum),
    s22: div(sub(add(d, y), add(x, a)), sum),
  };
}

function reflection([a, b, c, d], volts, amperes, reference) {
  const [v, i] = [add(mul(a, volts), mul(b, amperes)), mul(reference, add(mul(c, volts), mul(d, amperes)))];
  return div(sub(v, i), add(v, i));
}

export const symmetricPad = (capacitance, inductance) => (f) => {
  const half = shunt(z(0, Math.PI * f * capacitance));
  return chain(half, series(z(0, 2 * Math.PI * f * inductance)), half);
};

export const gammaOf =
  (ereff, alphaAt10GHz = 0) =>
  (f) =>
    z(alphaAt10GHz * Math.sqrt(f / 1e10), (2 * Math.PI * f * Math.sqrt(ereff)) / C);

export const touchstone = (rows, option = "# Hz S RI R 50") =>
  `${option}\n${rows.map(({ f, s }) => [f, ...[s.s11, s.s21, s.s12, s.s22].filter(Boolean).flatMap(({ re, im }) => [re, im])].join(" ")).join("\n")}\n`;

/**
 * The rows of each standard. `reflect` gives the one-port's reflection against Zo, and `alter` changes a row.
 * `contact` gives a transition as it is on one standard, and `ownLine` one line's own constants.
 */
export function measureKit({
  frequencies = spaced(1e9, 60e9, 119),
  lengths = [200e-6, 450e-6, 900e-6, 1800e-6, 3500e-6, 5250e-6],
  zo = () => z(62, -1.5),
  gamma = gammaOf(5.2, 12),
  padA = symmetricPad(8e-15, 6e-12),
  padB = padA,
  reflect = () => z(-1),
  reference = z(50),
  noise = 0,
  seed = 0,
  alter = (_name, _f, s) => s,
  contact = (_standard, _side, pad) => pad,
  ownLine = (_index, f) => ({ zo: zo(f), gamma: gamma(f) }),
} = {}) {
  const { normal } = randomNumbers(seed);
  const noisy = (s) =>
    Object.fromEntries(
      Object.entries(s).map(([key, value]) => [key, add(value, z(noise * normal(), noise * normal()))]),
    );
  const rows = (name, measure) => frequencies.map((f) => ({ f, s: alter(name, f, noisy(measure(f))) }));
  const onePorts = (gammaLoad) => (f) => {
    const seen = (pad) => reflection(pad(f), mul(zo(f), add(ONE, gammaLoad(f))), sub(ONE, gammaLoad(f)), reference);
    return {
      s11: seen(contact(lengths.length, 0, padA)),
      s21: z(0),
      s12: z(0),
      s22: seen(contact(lengths.length, 1, padB)),
    };
  };
  const lines = lengths.map((length, index) =>
    rows(`line${index}`, (f) => {
      const own = ownLine(index, f);
      const [a, b] = [padA, padB].map((pad, side) => contact(index, side, pad)(f));
      return scattering(chain(a, lineAbcd(own.zo, scale(own.gamma, length)), turned(b)), reference);
    }),
  );
  const load = (impedance) =>
    rows(
      "load",
      onePorts((f) => div(sub(impedance(f), zo(f)), add(impedance(f), zo(f)))),
    );
  return { lengths, zo, gamma, lines, reflect: rows("reflect", onePorts(reflect)), load };
}

/** Writes the kit's files and extracts them. `kit` and `files` add to or replace the usual. */
export function extractKit(lab, kit = {}, files = {}, option = undefined) {
  const lines = lab.lengths.map((length, index) => ({ file: `line${index}.s2p`, length }));
  const folder = folderWith({
    ...Object.fromEntries(lab.lines.map((rows, index) => [lines[index].file, touchstone(rows, option)])),
    "reflect.s2p": touchstone(lab.reflect, option),
    "kit.json": JSON.stringify({ lines, reflect: { file: "reflect.s2p" }, trials: 0, ...kit }, null, 1),
    ...files,
  });
  return Promise.resolve().then(() => extract(loadKit(join(folder, "kit.json"))));
}

/** A 48 Ω board line behind 30 ps connectors and their launches. */
export const behindConnectors = (more = {}) =>
  measureKit({
    frequencies: spaced(0.1e9, 20e9, 200),
    lengths: [10e-3, 14e-3, 25e-3, 60e-3],
    zo: () => z(48),
    gamma: gammaOf(3.3, 1.1),
    padA: (f) =>
      chain(
        lineAbcd(z(50), z(0, 2 * Math.PI * f * 30e-12)),
        shunt(z(0, 2 * Math.PI * f * 40e-15)),
        series(z(0, 2 * Math.PI * f * 90e-12)),
      ),
    noise: 5e-4,
    ...more,
  });

export const holds = ({ re, im }, truth) =>
  re[0] <= truth.re && truth.re <= re[1] && im[0] <= truth.im && truth.im <= im[1];

/** Rows as the arrays that a kit takes under `data`. */
export const arraysOf = (rows) => ({
  frequency: rows.map(({ f }) => f),
  s: rows.map(({ s }) => [
    [s.s11, s.s12],
    [s.s21, s.s22],
  ]),
});

/** A kit that holds its measurements as arrays. */
export const kitOfArrays = (lab, more = {}) => ({
  lines: lab.lines.map((rows, at) => ({ data: arraysOf(rows), length: lab.lengths[at] })),
  reflect: { data: arraysOf(lab.reflect) },
  ...more,
});

/** A causal line of about 55 Ω and ε_eff 5.4, with skin effect, from its R + jωL and G + jωC. */
const seriesOfCausal = (f) => add(scale(sqrt(z(1, f / 2e9)), 400), z(0, 2 * Math.PI * f * 4.26e-7));
const shuntOfCausal = (f) => z(0, 2 * Math.PI * f * 1.41e-10);
export const CAUSAL_LINE = {
  zo: (f) => sqrt(div(seriesOfCausal(f), shuntOfCausal(f))),
  gamma: (f) => mul(sqrt(seriesOfCausal(f)), sqrt(shuntOfCausal(f))),
};

/**
 * A `contact` for `measureKit`: C, L and R on the analyzer's side of the pad, and a placement on the line's side, each
 * normal with the given sigma. `draws[standard][side]` holds what was drawn, and may be changed.
 */
export function randomContacts(
  seed,
  { capacitance = 0, inductance = 0, resistance = 0, placement = 0 },
  line = CAUSAL_LINE,
) {
  const { normal } = randomNumbers(7919 * seed + 1);
  const draws = Array.from({ length: 40 }, () =>
    [0, 1].map(() => ({
      c: capacitance * normal(),
      l: inductance * normal(),
      r: resistance * normal(),
      x: placement * normal(),
    })),
  );
  const contact = (standard, side, pad) => (f) => {
    const [{ c, l, r, x }, omega] = [draws[standard][side], 2 * Math.PI * f];
    return chain(
      shunt(z(0, omega * c)),
      series(z(r, omega * l)),
      pad(f),
      lineAbcd(line.zo(f), scale(line.gamma(f), x)),
    );
  };
  return { contact, draws };
}

export const halfWidth = ([low, high]) => (high - low) / 2;
