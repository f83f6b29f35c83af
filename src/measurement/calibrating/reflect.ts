/** The reflect standard across a sweep. */

import { median } from "simple-statistics";
import { bandsWhere } from "../../base/bands.js";
import { isPresent } from "../../base/lists.js";
import type { ReflectSolution } from "../../calibration/multiline.js";
import { REFLECTS, resolveReflect } from "../../calibration/multiline.js";
import { SCALAR } from "../../math/arithmetic.js";
import { abs, arg, type Complex, div, exp, isFiniteComplex, mul, ONE, scale, total } from "../../math/complex.js";
import type { Cause } from "../causes.js";
import type { KitSettings, MeasuredPoint } from "../reading/read-kit.js";
import type { FittedPoint } from "./solve.js";

export interface ReflectPoint {
  /** The reflect standard at the reference plane. */
  reflection: Complex;
  /** The reflect over what its type and offset lead one to expect. */
  departure: Complex;
}

/** Past this angle from the expected reflect, its sign is nearly a coin toss. */
const DOUBTFUL = (70 * Math.PI) / 180;

/** A reflect whose size is further than this from 1 is not the standard that the kit file names. */
const MAX_MAGNITUDE_ERROR = 0.5;

export const isDoubtful = (point: ReflectPoint | undefined): boolean =>
  point !== undefined && Math.abs(arg(point.departure)) > DOUBTFUL;

/** The type decides the sign at the lowest frequency. From there it follows the last few trusted points. */
export function followReflect(
  { type, offset }: NonNullable<KitSettings["reflect"]>,
  measured: MeasuredPoint[],
  solved: FittedPoint[],
  trusted: boolean[],
): ((ReflectPoint & ReflectSolution) | undefined)[] {
  const history = [ONE, ONE];
  return solved.map(({ fit, gamma }, at) => {
    const { reflect } = measured[at];
    if (!fit || !reflect) return undefined;
    const ideal = mul(REFLECTS[type], exp(scale(gamma, -2 * offset)));
    const solution = resolveReflect(SCALAR, fit, reflect, mul(ideal, total(history)));
    const departure = div(solution.reflection, ideal);
    if (!isFiniteComplex(departure) || abs(departure) === 0) return undefined;
    if (trusted[at] && history.push(scale(departure, 1 / abs(departure))) > 4) history.shift();
    return { ...solution, departure };
  });
}

export function reflectCauses(
  { reflect, corrected }: KitSettings,
  measured: MeasuredPoint[],
  boxes: ({ reflect?: ReflectPoint; inverted: boolean } | undefined)[],
  trusted: boolean[],
  looksCorrected: boolean,
): Cause[] {
  if (!reflect) return [];
  const { type } = reflect;
  const reflects = boxes.map((point) => point?.reflect);
  // The wrong type turns each box's round trip by 180°, which a corrected instrument cannot have at DC.
  const lowest = boxes.filter((_, at) => reflects[at] && trusted[at]).slice(0, 5);
  const inverted = corrected && looksCorrected && lowest.length > 0 && lowest.every((point) => point?.inverted);
  const doubtful = bandsWhere(measured, (_, at) => trusted[at] && isDoubtful(reflects[at]));
  const sizes = reflects.filter(isPresent).map(({ departure }) => abs(departure));
  const magnitude = sizes.length > 0 ? median(sizes) : 0;
  const causes: Cause[] = [];
  if (doubtful.length > 0) causes.push({ kind: "reflect-phase", type, bands: doubtful });
  if (inverted) causes.push({ kind: "reflect-type", type });
  if (Math.abs(magnitude - 1) > MAX_MAGNITUDE_ERROR) causes.push({ kind: "reflect-magnitude", magnitude });
  return causes;
}
