/** Board lines of known truth, and what a TDR reads on them, by a route that shares nothing with the product's. */

import { execFileSync } from "node:child_process";
import { add, div, exp, log, mul, scale, sqrt, sub } from "../../src/math/complex.js";
import { folderWith } from "./files.js";
import { kitOfArrays, measureKit, randomContacts, symmetricPad } from "./lab.js";
import { spaced, z } from "./numbers.js";

/** A causal line: a DC resistance that turns into skin effect, and a dielectric whose loss tangent is nearly flat. */
export function boardLine({ impedance = 48, delay = 6.2e-9, dc = 7, skin = 45, lossTangent = 0.012 } = {}) {
  const series = (f) =>
    add(scale(sqrt(z(1, (2 * (skin / dc) ** 2 * f) / 1e9)), dc), z(0, 2 * Math.PI * f * impedance * delay));
  const shunt = (f) => {
    const permittivity = add(z(1), scale(log(div(z(1e12, f), z(1e3, f))), (2 * lossTangent) / Math.PI));
    return mul(z(0, (2 * Math.PI * f * delay) / impedance), permittivity);
  };
  return { zo: (f) => sqrt(div(series(f), shunt(f))), gamma: (f) => mul(sqrt(series(f)), sqrt(shunt(f))) };
}

/** The mean reflection from 30 to 70 % of the round trip, as an impedance, by the sine transform of the open line's S11. */
export function trueTdr({ zo, gamma }, { length, riseTime }, reference = 50) {
  const roundTrip = (2 * length * gamma(0.35 / riseTime).im) / ((2 * Math.PI * 0.35) / riseTime);
  const [from, to, step] = [0.3 * roundTrip, 0.7 * roundTrip, 1 / (400 * roundTrip)];
  let rho = 1 / 2;
  for (let f = step / 2; f < 2.5 / riseTime; f += step) {
    const [echo, omega] = [exp(scale(gamma(f), -2 * length)), 2 * Math.PI * f];
    const input = mul(zo(f), div(add(z(1), echo), sub(z(1), echo)));
    const s11 = scale(
      div(sub(input, z(reference)), add(input, z(reference))),
      Math.exp(-(((omega * riseTime) / 2.5631) ** 2) / 2),
    );
    const mean = scale(sub(exp(z(0, omega * to)), exp(z(0, omega * from))), -1 / (omega ** 2 * (to - from)));
    rho += 2 * step * mul(s11, mean).re;
  }
  return (reference * (1 + rho)) / (1 - rho);
}

/** A coupon of three lines behind small launches, as a kit of arrays. A `seed` brings noise and imperfect contacts. */
export function couponKit(line, keys = {}, { seed = 0, frequencies = spaced(0.1e9, 20e9, 100), ...more } = {}) {
  const sigmas = { capacitance: 2e-15, inductance: 5e-12, resistance: 0.02, placement: 10e-6 };
  const lab = measureKit({
    ...line,
    frequencies,
    lengths: [0.0254, 0.0381, 0.127],
    padA: symmetricPad(30e-15, 50e-12),
    ...(seed ? { seed, noise: 1e-3, contact: randomContacts(seed, sigmas, line).contact } : {}),
    ...more,
  });
  return kitOfArrays(lab, keys);
}

/** The same reading from ngspice, with a subcircuit driven by a Gaussian edge. */
export function spiceTdr(subcircuit, riseTime, [from, to]) {
  const [sigma, start] = [riseTime / 2.5631, 2 * riseTime];
  let level = 0;
  const edge = spaced(-5, 5, 101).map((x) => {
    const density = (0.1 * Math.exp(-(x ** 2) / 2)) / Math.sqrt(2 * Math.PI);
    level += density;
    return `+ ${start + x * sigma} ${2 * level - density}`;
  });
  const deck = [
    ...["tdr", ".include line.cir", "V1 s 0 pwl(0 0", ...edge, "+ )", "R1 s a 50", "X1 a b 0 zolab_line", "R2 b 0 1e9"],
    ...[
      `.tran ${riseTime / 10} ${start + 1.05 * to}`,
      `.meas tran level avg v(a) from=${start + from} to=${start + to}`,
      ".end",
    ],
  ];
  const folder = folderWith({ "line.cir": subcircuit, "deck.cir": `${deck.join("\n")}\n` });
  const printed = execFileSync("ngspice", ["-b", "deck.cir"], { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const rho = Number(/level\s*=\s*(\S+)/.exec(printed)[1]) - 1;
  return (50 * (1 + rho)) / (1 - rho);
}
