/** The reflect standard across a sweep. */

import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent } from "../../base/lists.js";
import { significant } from "../../base/text.js";
import type { Calibration } from "../../calibration/multiline.js";
import { REFLECTS, resolveReflect } from "../../calibration/multiline.js";
import { roundTripOf } from "../../calibration/reflectless.js";
import { SCALAR } from "../../math/arithmetic.js";
import { abs, arg, type Complex, div, exp, isFiniteComplex, mul, ONE, scale, total } from "../../math/complex.js";
import { SIDES } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { MeasuredPoint } from "./measurement.js";
import type { SolvedPoint } from "./solve.js";

export interface ReflectPoint extends Calibration {
  /** The reflect over what its type and offset lead one to expect. */
  departure: Complex;
}

/** Past this angle from the expected reflect, its sign is nearly a coin toss. */
const DOUBTFUL = (70 * Math.PI) / 180;

/** A reflect whose size is further than this from 1 is not the standard that the kit file names. */
const FAR_FROM_TOTAL = 0.5;

export const isDoubtful = (point: ReflectPoint | undefined): boolean =>
  point !== undefined && Math.abs(arg(point.departure)) > DOUBTFUL;

/** The type decides the sign at the lowest frequency. From there it follows the last few trusted points. */
export function followReflect(
  { type, offset }: NonNullable<Kit["reflect"]>,
  measured: MeasuredPoint[],
  solved: SolvedPoint[],
  trusted: boolean[],
): (ReflectPoint | undefined)[] {
  const history = [ONE, ONE];
  return solved.map(({ fit, gamma }, at) => {
    const { reflect } = measured[at];
    if (!fit || !reflect) return undefined;
    const ideal = mul(REFLECTS[type], exp(scale(gamma, -2 * offset)));
    const calibration = resolveReflect(SCALAR, fit, reflect, mul(ideal, total(history)));
    const departure = div(calibration.reflection, ideal);
    if (!isFiniteComplex(departure) || abs(departure) === 0) return undefined;
    if (trusted[at] && history.push(scale(departure, 1 / abs(departure))) > 4) history.shift();
    return { ...calibration, departure };
  });
}

export function reflectWarnings(
  { reflect, corrected }: Kit,
  measured: MeasuredPoint[],
  reflects: (ReflectPoint | undefined)[],
  trusted: boolean[],
  looksCorrected: boolean,
): string[] {
  const type = reflect?.type;
  // The wrong type turns each box's round trip by 180°, which a corrected instrument cannot have at low frequency.
  const lowest = reflects
    .filter((point, at) => point && trusted[at])
    .slice(0, 5)
    .filter(isPresent);
  const inverted =
    corrected &&
    looksCorrected &&
    lowest.length > 0 &&
    lowest.every(({ boxes }) => SIDES.every((side) => roundTripOf(boxes[side]).re < 0));
  const doubtful = bandsWhere(measured, (_, at) => trusted[at] && isDoubtful(reflects[at]));
  const sizes = reflects.filter(isPresent).map(({ departure }) => abs(departure));
  const size = sizes.length > 0 ? median(sizes) : 0;
  return [
    ...(doubtful.length > 0
      ? [
          `The reflect is near or past 90° from the expected ${type} at ${bandsText(doubtful)}. Its sign was kept continuous with lower frequencies, and a wrong sign would spoil Zo. Check reflect.type and reflect.offset.`,
        ]
      : []),
    ...(inverted
      ? [
          `The reflect looks like ${type === "open" ? "a short" : "an open"}, but reflect.type is ${type}. If the type is wrong, so is Zo.`,
        ]
      : []),
    ...(Math.abs(size - 1) > FAR_FROM_TOTAL
      ? [
          `The reflect's corrected magnitude is ${significant(size)}, far from 1. Check its file and offset, since Zo depends on it.`,
        ]
      : []),
  ];
}
