/** A calibration at one frequency as a least-squares problem: its misfit, and the slopes of that with its unknowns. */

import { recordOf } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { div, ONE, scale, sub, ZERO } from "../../math/complex.js";
import { ComplexQr } from "../../math/complex-qr.js";
import { zeros } from "../../math/dense.js";
import type { SParameters } from "../../network/two-port.js";
import { NO_DEVIATIONS, S_KEYS, SIDES, scatteringOf } from "../../network/two-port.js";
import type { Insertion, Inside, ModelledStandard, PointModel } from "./junctions.js";
import { addSlope, lineInside, measureStandard, READING } from "./junctions.js";
import { BOX_INSERTIONS, GAMMA_UNKNOWN, overBoxUnknowns, REFLECTION_UNKNOWN, unknownCount } from "./unknowns.js";

/** The standards of a calibration at one frequency: the lines, and then any reflect. */
export interface Standards {
  /** Undefined for a standard that is not used here. The reflect's S12 and S21 are 0. */
  measured: (SParameters | undefined)[];
  /** The lengths of the lines. */
  lengths: number[];
}

/** What a standard puts between the two error boxes. */
export const insideOf = ({ gamma, reflection }: PointModel, lengths: number[], standard: number): Inside =>
  standard < lengths.length
    ? lineInside(gamma, lengths[standard])
    : { reflection: reflection ?? ZERO, transmission: ZERO };

/** Each standard as the model says that the analyzer would measure it. */
export function standardsOf(model: PointModel, { measured, lengths }: Standards): (ModelledStandard | undefined)[] {
  const boxes = recordOf(SIDES, (side) => scatteringOf(model.boxes[side]));
  return measured.map((reading, at) => reading && measureStandard(boxes, insideOf(model, lengths, at)));
}

/**
 * The Jacobian J of method (B4), factored. Its rows are the standards' readings. One more row says how a factor is split
 * between the two boxes, which the lines cannot show. That row is zero if a reflect shows the split.
 */
export function jacobianOf(
  model: PointModel,
  lengths: number[],
  standards: (ModelledStandard | undefined)[],
): ComplexQr {
  const columns = zeros(unknownCount(model), READING * standards.length + 2);
  for (const [at, standard] of standards.entries()) {
    if (!standard) continue;
    const include = (unknown: number, insertion: Insertion): void =>
      addSlope(standard, insertion, columns[unknown], READING * at);
    for (let unknown = 0; unknown < BOX_INSERTIONS.length; unknown++) include(unknown, BOX_INSERTIONS[unknown]);
    if (at < lengths.length) {
      const delay = scale(model.gamma, -lengths[at]);
      include(GAMMA_UNKNOWN, {
        side: "a",
        position: "line",
        deviations: { ...NO_DEVIATIONS, e12: delay, e21: delay },
        size: 1,
      });
    } else
      for (const side of SIDES)
        include(REFLECTION_UNKNOWN, { side, position: "inner", deviations: { ...NO_DEVIATIONS, e11: ONE }, size: 1 });
  }
  if (!model.reflection) {
    // The slopes of ln(a/d) of box A less that of box B.
    const split = overBoxUnknowns((side, element) => {
      const { a, b, c, d } = model.boxes[side];
      const slope = element === "e11" ? scale(div(c, d), -1) : element === "e22" ? scale(div(b, a), -1) : ONE;
      return side === "a" ? slope : scale(slope, -1);
    });
    for (const [unknown, { re, im }] of split.entries()) columns[unknown].set([re, im], READING * standards.length);
  }
  return new ComplexQr(columns);
}

/** The measured readings less the expected ones, in the rows of the Jacobian. `splitMisfit` goes into its last row. */
export function misfitColumnOf(
  measured: Standards["measured"],
  expected: Standards["measured"],
  splitMisfit = ZERO,
): Float64Array {
  const misfit = new Float64Array(READING * measured.length + 2);
  const put = (row: number, { re, im }: Complex): void => {
    misfit[row] = re;
    misfit[row + 1] = im;
  };
  for (const [standard, reading] of measured.entries()) {
    const modelled = expected[standard];
    if (!reading || !modelled) continue;
    for (let at = 0; at < S_KEYS.length; at++)
      put(READING * standard + 2 * at, sub(reading[S_KEYS[at]], modelled[S_KEYS[at]]));
  }
  put(READING * measured.length, splitMisfit);
  return misfit;
}
