/** How far the results move when each line is left out in turn. That shows contact, length and line-to-line errors. */

import { sum } from "simple-statistics";
import { keysOf, recordOf } from "../../base/lists.js";
import { fitLines, resolveReflect } from "../../calibration/multiline.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import { evenSplit, roundTripOf } from "../../calibration/reflectless.js";
import type { ByEstimator } from "../../estimators/index.js";
import { priorsIn } from "../../estimators/index.js";
import type { Named } from "../../experiment/simulate.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { complex, isFiniteComplex, PARTS } from "../../math/complex.js";
import { dot } from "../../math/least-squares.js";
import type { ErrorBoxes } from "../../measurement/boxes.js";
import { estimatorsOfKit, observationAt, rlgcEstimator, zoBy } from "../../measurement/estimates.js";
import type { MeasuredPoint } from "../../measurement/read-kit.js";
import type { SolvedPoint } from "../../measurement/solve.js";
import { lineSetOf } from "../../measurement/solve.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Quantity } from "./quantities.js";
import { quantitiesOf } from "./quantities.js";

/** With fewer lines, those that are left fit exactly whatever their errors. */
export const FEWEST_FOR_JACKKNIFE = 4;

/**
 * Without one line the rest may be all but half a wavelength apart, which says nothing of the whole kit. Such a set
 * counts as if it were only this many times weaker. γ is not affected.
 */
const MOST_WEAKENING = 2;

/** The jackknife's standard deviation of the real and of the imaginary part of each quantity. */
export function jackknifeAt(
  kit: Kit,
  measured: MeasuredPoint,
  { lines, used, gamma }: SolvedPoint,
  { boxes, reflect, split }: ErrorBoxes,
): Named<Quantity, Complex> | undefined {
  if (used.length < FEWEST_FOR_JACKKNIFE) return undefined;
  const [priors, leading] = [priorsIn(kit), rlgcEstimator(kit, measured.hasReference)];
  const whole = lineSetOf(
    lines,
    kit.lines.map(({ length }) => length),
    used,
  );
  const weights: number[] = [];
  const replicas = used.flatMap((_, out) => {
    const lengths = whole.lengths.toSpliced(out, 1);
    if (new Set(lengths).size < 2) return [];
    const fit = fitLines(SCALAR, { lengths, measured: whole.measured.toSpliced(out, 1) }, gamma);
    const own =
      reflect && measured.reflect
        ? resolveReflect(SCALAR, fit, measured.reflect, reflect.reflection).boxes
        : evenSplit(fit, roundTripOf(boxes.a));
    const observation = observationAt(kit, measured, fit.gamma, split ? own : undefined);
    const estimates: ByEstimator<Complex> = {};
    for (const id of estimatorsOfKit(kit)) {
      const zo = zoBy(id, observation, priors);
      if (zo) estimates[id] = zo;
    }
    weights.push(
      Math.min(1, (MOST_WEAKENING * normalizedDeviation(gamma, whole.lengths)) / normalizedDeviation(gamma, lengths)),
    );
    return [quantitiesOf(SCALAR, measured.frequency, fit.gamma, estimates, leading)];
  });
  const known = keysOf(replicas[0]).filter((key) =>
    replicas.every((replica) => isFiniteComplex(replica[key] ?? complex(Number.NaN))),
  );
  return recordOf(known, (key) => {
    const shares = weights.map((weight) => (key === "gamma" || key === "ereff" ? 1 : weight ** 2));
    const [re, im] = PARTS.map((part) => {
      const values = replicas.map((replica) => (replica[key] as Complex)[part]);
      const centre = dot(shares, values) / sum(shares);
      return Math.sqrt(
        (1 - 1 / values.length) *
          dot(
            shares,
            values.map((value) => (value - centre) ** 2),
          ),
      );
    });
    return complex(re, im);
  });
}
