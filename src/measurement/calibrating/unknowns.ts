/**
 * The complex unknowns of a calibration at one frequency, as small steps from a solution: seven two-port deviations at
 * the boxes' inner ports, the relative change of γ and, with a reflect, the change of its reflection.
 */

import { recordOf } from "../../base/lists.js";
import type { Arithmetic } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { ONE, ZERO } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { product } from "../../math/matrix.js";
import type { Element, Side } from "../../network/two-port.js";
import { NO_DEVIATIONS, SIDES } from "../../network/two-port.js";
import type { Insertion, PointModel } from "./junctions.js";

/** Box A's forward transmission is held, since a factor on it and on B's cancels in every measurement. */
const BOX_UNKNOWNS: [Side, Element][] = [
  ["a", "e11"],
  ["a", "e22"],
  ["a", "e12"],
  ["b", "e11"],
  ["b", "e22"],
  ["b", "e12"],
  ["b", "e21"],
];

export const BOX_INSERTIONS = BOX_UNKNOWNS.map(
  ([side, element]): Insertion => ({
    side,
    position: "inner",
    deviations: { ...NO_DEVIATIONS, [element]: ONE },
    size: 1,
  }),
);
export const GAMMA_UNKNOWN = BOX_UNKNOWNS.length;
export const REFLECTION_UNKNOWN = GAMMA_UNKNOWN + 1;
export const MAX_UNKNOWNS = REFLECTION_UNKNOWN + 1;

export const unknownCount = ({ reflection }: PointModel): number => REFLECTION_UNKNOWN + (reflection ? 1 : 0);

/** Of all the steps, that in one deviation of a box. */
export const boxStep = <T>(steps: T[], side: Side, element: Element): T | Complex =>
  steps[BOX_UNKNOWNS.findIndex((unknown) => unknown[0] === side && unknown[1] === element)] ?? ZERO;

/** The boxes and γ after a step in each unknown. */
export function stepped<T>(
  math: Arithmetic<T>,
  { boxes, gamma }: PointModel,
  steps: T[],
): { boxes: Record<Side, Matrix<T>>; gamma: T } {
  const { add, sub, mul } = math;
  const stepIn = (side: Side, element: Element): T | Complex => boxStep(steps, side, element);
  return {
    boxes: recordOf(SIDES, (side) =>
      product(math, boxes[side], {
        a: add(ONE, stepIn(side, "e12")),
        b: stepIn(side, "e11"),
        c: sub(ZERO, stepIn(side, "e22")),
        d: sub(ONE, stepIn(side, "e21")),
      }),
    ),
    gamma: mul(gamma, add(ONE, steps[GAMMA_UNKNOWN])),
  };
}

/** A value for each of the boxes' unknowns. */
export const overBoxUnknowns = <T>(value: (side: Side, element: Element) => T): T[] =>
  BOX_UNKNOWNS.map(([side, element]) => value(side, element));

/** The steps that no line can see: box A's round trip grows by a factor, and box B's shrinks by it. */
export const SPLIT_DIRECTION = overBoxUnknowns(
  (side, element) => Number(side === "a" && element === "e12") - Number(side === "b" && element === "e21"),
);
