/** The error boxes across a sweep, with or without a reflect. */

import { recordOf } from "../base/lists.js";
import { scaleBoxes } from "../calibration/fit-residual.js";
import { electricalLengths, evenSplit, roundTripOf } from "../calibration/reflectless.js";
import { SCALAR } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { div, mul, ONE, polar, scale, sqrt } from "../math/complex.js";
import type { Matrix } from "../math/matrix.js";
import { determinant, inverse, matrixOf, product } from "../math/matrix.js";
import { transformer } from "../network/line-section.js";
import type { Side, SParameters } from "../network/two-port.js";
import { cascadeOf, SIDES, scatteringOf } from "../network/two-port.js";
import type { Assessment } from "./assess.js";
import { jumps } from "./outliers.js";
import type { KitSettings, MeasuredPoint } from "./read-kit.js";
import type { ReflectPoint } from "./reflect.js";
import { followReflect } from "./reflect.js";
import type { SolvedPoint } from "./solve.js";
import { anySplit } from "./solve.js";

export interface ErrorBoxes {
  /** AQ and BQ, with A reciprocal. */
  boxes: Record<Side, Matrix>;
  /** Of each box, in radians from DC. */
  electricalLength: number;
  /** Whether the last factor is split between the boxes on some ground: a reflect, or corrected data. */
  split: boolean;
  reflect?: ReflectPoint;
  /** The reflect is far out of step with its neighbours. */
  slipped: boolean;
  /** The reflect gives the boxes another sign than their phase from DC does. */
  inverted: boolean;
}

/** A matched line of this electrical length has parted the transition models by far, below the band if not in it. */
export const LONGEST_TRANSITION = Math.PI / 3;

/** A reflect that moves by more than this between neighbouring points was badly contacted or measured. */
const REFLECT_JUMP = 0.1;

export function boxesOf(
  kit: KitSettings,
  measured: MeasuredPoint[],
  solved: SolvedPoint[],
  assessed: Assessment[],
): (ErrorBoxes | undefined)[] {
  const lengths = kit.lines.map(({ length }) => length);
  const steady = assessed.map((point) => point.steady);
  const angles = electricalLengths(
    solved.map(({ frequency }) => frequency),
    solved.map(({ fit }) => fit),
    steady.some(Boolean) ? steady : solved.map(({ enough }) => enough),
  );
  const reflects = kit.reflect ? followReflect(kit.reflect, measured, solved, steady) : [];
  const slips = jumps(
    reflects.map((point, at) => (assessed[at].weak ? undefined : point?.departure)),
    () => REFLECT_JUMP,
  );
  // The sign of the boxes' transmission is kept continuous.
  let transmission = ONE;
  return solved.map(({ gamma, fit, lines, used }, at) => {
    const [angle, reflect] = [angles[at], reflects[at]];
    if (!fit || angle === undefined) return undefined;
    const expected = polar(1, -2 * angle);
    const even = !reflect && kit.corrected;
    const unscaled = reflect?.boxes ?? (even ? evenSplit(SCALAR, fit, expected) : anySplit(fit));
    const boxes = scaleBoxes(unscaled, cascadeOf(SCALAR, lines[used[0]]), scale(gamma, lengths[used[0]]), transmission);
    if (steady[at]) transmission = div(ONE, boxes.a.d);
    return {
      boxes,
      electricalLength: angle,
      split: even || reflect !== undefined,
      reflect,
      slipped: slips[at] ?? false,
      inverted: SIDES.every((side) => div(roundTripOf(boxes[side]), expected).re < 0),
    };
  });
}

/** A and B themselves: the boxes less the impedance step. */
export function transitionsOf(boxes: Record<Side, Matrix>, zo: Complex, reference: Complex): Record<Side, SParameters> {
  const step = transformer(zo, reference);
  const [undo, root] = [inverse(SCALAR, step), sqrt(determinant(SCALAR, step))];
  return recordOf(SIDES, (side) =>
    scatteringOf(
      product(
        SCALAR,
        boxes[side],
        matrixOf((key) => mul(undo[key], root)),
      ),
    ),
  );
}
