/** Devices behind the pads of a simulated kit, by ABCD matrices. */

import { join } from "node:path";
import { correct, loadKit } from "../../src/index.js";
import { mul } from "../../src/math/complex.js";
import { folderWith } from "./files.js";
import { chain, scattering, touchstone } from "./lab.js";
import { z } from "./numbers.js";

const turned = ([a, b, c, d]) => [d, b, c, a];

/** The S-parameters of a reciprocal network, made non-reciprocal by a gain forwards and a loss backwards. */
export function seen(abcd, reference, forward = z(1), backward = z(1)) {
  const s = scattering(abcd, reference);
  return { ...s, s21: mul(s.s21, forward), s12: mul(s.s12, backward) };
}

export const between = (padA, device, padB) => chain(padA, device, turned(padB));

/** Writes a kit and one device's rows, and corrects it. */
export function correctKit(lab, rows, block = {}, kit = {}) {
  const lines = lab.lengths.map((length, index) => ({ file: `line${index}.s2p`, length }));
  const folder = folderWith({
    ...Object.fromEntries(lab.lines.map((own, index) => [lines[index].file, touchstone(own)])),
    "reflect.s2p": touchstone(lab.reflect),
    "dut.s2p": touchstone(rows),
    "kit.json": JSON.stringify({
      lines,
      reflect: { file: "reflect.s2p" },
      trials: 200,
      correct: { files: ["dut.s2p"], ...block },
      ...kit,
    }),
  });
  return Promise.resolve().then(() => correct(loadKit(join(folder, "kit.json"))));
}
