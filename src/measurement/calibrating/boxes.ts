/** The error boxes across a sweep, with or without a reflect. */

import { recordOf } from "../../base/lists.js";
import {
  electricalLengths,
  jointRoundTrip,
  roughSlopeOf,
  roundTripOf,
  splitLike,
} from "../../calibration/reflectless.js";
import { angular } from "../../lines/line.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { complex, div, mul, ONE, PARTS, polar, scale, sqrt, square } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { determinant, inverse, matrixOf, product } from "../../math/matrix.js";
import { transformer } from "../../network/line-section.js";
import type { Side, SParameters } from "../../network/two-port.js";
import { cascadeOf, SIDES, scatteringOf } from "../../network/two-port.js";
import type { KitSettings, MeasuredPoint } from "../reading/read-kit.js";
import { linesAt } from "../reading/read-kit.js";
import type { Assessment } from "./assess.js";
import { scaleBoxes } from "./line-residuals.js";
import { jumps } from "./outliers.js";
import type { ReflectPoint } from "./reflect.js";
import { followReflect } from "./reflect.js";
import type { FittedPoint } from "./solve.js";
import { anySplit } from "./solve.js";

export interface ErrorBoxes {
  /** AQ and BQ, with A reciprocal. */
  boxes: Record<Side, Matrix>;
  /** The mean of the two boxes' electrical lengths, in radians from DC. */
  electricalLength: number;
  /** Whether the last factor is split between the boxes on some ground: a reflect, or corrected data. */
  split: boolean;
  reflect?: ReflectPoint;
  /** The reflect is far out of step with its neighbours. */
  slipped: boolean;
  /** The reflect gives the boxes another sign than their phase from DC does. */
  inverted: boolean;
}

/** Keeps the matrices as plain numbers, which take a quarter of the memory. That counts on a long sweep. */
class KeptBoxes implements ErrorBoxes {
  declare electricalLength: number;
  declare split: boolean;
  declare reflect?: ReflectPoint;
  declare slipped: boolean;
  declare inverted: boolean;
  private readonly numbers: number[];

  constructor({ a, b }: ErrorBoxes["boxes"], rest: Omit<ErrorBoxes, "boxes">) {
    Object.assign(this, rest);
    const elements = [a.a, a.b, a.c, a.d, b.a, b.b, b.c, b.d];
    this.numbers = Array.from({ length: 2 * elements.length }, (_, at) => elements[at >> 1][PARTS[at & 1]]);
  }

  get boxes(): ErrorBoxes["boxes"] {
    let at = 0;
    return recordOf(SIDES, () => matrixOf(() => complex(this.numbers[at++], this.numbers[at++])));
  }
}

/** A reflect that moves by more than this between neighbouring points was badly contacted or measured. */
const REFLECT_JUMP = 0.1;

/** `skew` is the delay by which box B is longer than box A. */
export function boxesOf(
  kit: KitSettings,
  measured: MeasuredPoint[],
  solved: FittedPoint[],
  assessed: Assessment[],
  skew: number,
): (ErrorBoxes | undefined)[] {
  const lengths = kit.lines.map(({ length }) => length);
  const steady = assessed.map((point) => point.steady);
  const frequencies = solved.map(({ frequency }) => frequency);
  const reliable = steady.some(Boolean) ? steady : solved.map(({ enough }) => enough);
  const reflects = kit.reflect ? followReflect(kit.reflect, measured, solved, steady) : [];
  // The halves of a fixture may differ in length, so the reflect's sign is checked on each side's own phase.
  const roundTrips = recordOf(SIDES, (side) => reflects.map((point) => point && roundTripOf(point.boxes[side])));
  const slopes = recordOf(SIDES, (side) => roughSlopeOf(frequencies, roundTrips[side], reliable));
  const anglesOfSides = recordOf(SIDES, (side) =>
    electricalLengths(
      frequencies,
      roundTrips[side].map((trip) => trip && square(trip)),
      reliable,
      2 * slopes[side],
    ),
  );
  const { angles } = electricalLengths(
    frequencies,
    solved.map(({ fit }) => fit && jointRoundTrip(SCALAR, fit)),
    reliable,
    slopes.a + slopes.b,
  );
  const slips = jumps(
    reflects.map((point, at) => (assessed[at].weak ? undefined : point?.departure)),
    () => REFLECT_JUMP,
  );
  // The sign of the boxes' transmission is kept continuous.
  let transmission = ONE;
  return solved.map(({ frequency, gamma, fit, used }, at) => {
    const angle = angles[at];
    const reflect = reflects[at];
    if (!fit || angle === undefined) return undefined;
    const longer = angular(frequency) * skew;
    const expected = { a: polar(1, longer - 2 * angle), b: polar(1, -longer - 2 * angle) };
    const even = !reflect && kit.corrected;
    const unscaled = reflect?.boxes ?? (even ? splitLike(SCALAR, fit, expected) : anySplit(fit));
    const thru = linesAt(measured[at], kit.corrected)[used[0]];
    const boxes = scaleBoxes(unscaled, cascadeOf(SCALAR, thru), scale(gamma, lengths[used[0]]), transmission);
    if (steady[at]) transmission = div(ONE, boxes.a.d);
    return new KeptBoxes(boxes, {
      electricalLength: angle,
      split: even || reflect !== undefined,
      reflect: reflect && { reflection: reflect.reflection, departure: reflect.departure },
      slipped: slips[at] ?? false,
      inverted:
        reflect !== undefined &&
        SIDES.every((side) => {
          const { angles: own, reachesDc } = anglesOfSides[side];
          return reachesDc && mul(roundTripOf(boxes[side]), polar(1, 2 * (own[at] ?? 0))).re < 0;
        }),
    });
  });
}

/** A and B themselves: the boxes less the impedance step. */
export function transitionsOf(boxes: Record<Side, Matrix>, zo: Complex, reference: Complex): Record<Side, SParameters> {
  const step = transformer(zo, reference);
  const undo = inverse(SCALAR, step);
  const root = sqrt(determinant(SCALAR, step));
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
