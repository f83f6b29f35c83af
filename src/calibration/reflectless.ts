/**
 * The error boxes without a reflect. The reflect only splits one factor between the boxes, and the mean of the two
 * sides hardly depends on the split.
 */

import { mean, median } from "simple-statistics";
import { recordOf } from "../base/lists.js";
import type { Arithmetic } from "../math/arithmetic.js";
import { SCALAR } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { arg, div, wrap } from "../math/complex.js";
import { fitPolynomial } from "../math/least-squares.js";
import type { Matrix } from "../math/matrix.js";
import type { Side } from "../network/two-port.js";
import { SIDES } from "../network/two-port.js";
import type { LineFit } from "./multiline.js";
import { withFirstColumnScaled } from "./multiline.js";

/** a/d of a box, which for a small transition is e^(−2jθ), with θ its electrical length. */
export const roundTripOf = ({ a, d }: Matrix): Complex => div(a, d);

/** The two boxes' round trips multiplied, which the lines determine by themselves. */
export const jointRoundTrip = <T>({ mul, div }: Arithmetic<T>, { boxes: { a, b }, factorProduct }: LineFit<T>): T =>
  mul(factorProduct, mul(div(a.a, a.d), div(b.a, b.d)));

/**
 * The split that keeps the ratio of the `expected` round trips, and is within 90° of them. For equal transitions that
 * gives both boxes the same round trip.
 */
export function splitLike<T>(
  math: Arithmetic<T>,
  fit: LineFit<T>,
  expected: Record<Side, Complex>,
): Record<Side, Matrix<T>> {
  const { mul, div, sqrt } = math;
  const factor = sqrt(div(jointRoundTrip(math, fit), SCALAR.mul(expected.a, expected.b)));
  return recordOf(SIDES, (side) => {
    const box = fit.boxes[side];
    return withFirstColumnScaled(math, box, div(mul(expected[side], factor), div(box.a, box.d)));
  });
}

/** The next phase is predicted from the median of this many points, so that one bad point cannot add a false wrap. */
const PREDICTION_POINTS = 3;
/**
 * The number of wraps between DC and the sweep comes from a straight line fitted to the phase. The fit goes up to this
 * multiple of the lowest frequency.
 */
const DC_FIT_FREQUENCY_RATIO = 1.5;

/** That fit takes at least this many points if there are any, so that a coarse sweep still gives it a slope. */
const MIN_DC_FIT_POINTS = 5;

/** The phase at DC must be known to this many radians, so that half a turn is five standard errors. */
const MAX_DC_ERROR = Math.PI / 5;

/** By a straight line. Undefined if the points' scatter leaves it in doubt. */
function phaseAtDc(points: { frequency: number; phase: number }[]): number | undefined {
  if (points.length < 3) return undefined;
  const centre = mean(points.map(({ frequency }) => frequency));
  const {
    coefficients: [atCentre, slope],
    lastError,
  } = fitPolynomial(
    points.map(({ frequency }) => frequency / centre - 1),
    points.map(({ phase }) => phase),
    1,
  );
  return lastError < MAX_DC_ERROR ? atCentre - slope : undefined;
}

/**
 * The slope of a round trip's phase with frequency, from the first steps of the sweep. A long fixture can turn by half
 * a turn in one step, which the square of its round trip would not show at all. A delay makes the phase fall, so a step
 * is taken to lie between a quarter of a turn up and three quarters down.
 */
export function roughSlopeOf(frequencies: number[], roundTrips: (Complex | undefined)[], steady: boolean[]): number {
  const steps = roundTrips.flatMap((trip, at) => {
    const before = roundTrips[at - 1];
    return trip && before && steady[at] && steady[at - 1]
      ? [{ turn: div(trip, before), width: frequencies[at] - frequencies[at - 1] }]
      : [];
  });
  const slopes = steps
    .slice(0, MIN_DC_FIT_POINTS)
    .map(({ turn, width }) => (wrap(arg(turn) + Math.PI / 2) - Math.PI / 2) / width);
  return slopes.length > 0 ? median(slopes) || 0 : 0;
}

/**
 * θ at each point, in radians, counted from 0 at DC, from e^(−4jθ): a box's round trip squared, or those of both boxes
 * multiplied. Neither depends on the reflect's sign. `steady` marks the points reliable enough to unwrap others.
 * A sweep that is too narrow to be followed down to DC gets the shortest lengths that fit. `roughSlope` is that of the
 * phase with frequency, and predicts the first step.
 */
export function electricalLengths(
  frequencies: number[],
  twoRoundTrips: (Complex | undefined)[],
  steady: boolean[],
  roughSlope = 0,
): { angles: (number | undefined)[]; reachesDc: boolean } {
  const reliablePoints: { frequency: number; phase: number }[] = [];
  const phases = twoRoundTrips.map((factor, at) => {
    if (!factor) return undefined;
    const [frequency, wrappedPhase, recent] = [frequencies[at], arg(factor), reliablePoints.slice(-PREDICTION_POINTS)];
    const [first, last] = [reliablePoints[0], reliablePoints.at(-1)];
    const slope =
      last && reliablePoints.length > 1 ? (last.phase - first.phase) / (last.frequency - first.frequency) : roughSlope;
    const expected = last
      ? median(recent.map((reliable) => reliable.phase + slope * (frequency - reliable.frequency)))
      : 0;
    const phase = expected + wrap(wrappedPhase - expected);
    if (steady[at] && Number.isFinite(phase)) reliablePoints.push({ frequency, phase });
    return phase;
  });
  const low = reliablePoints.filter(
    ({ frequency }, at) => at < MIN_DC_FIT_POINTS || frequency <= DC_FIT_FREQUENCY_RATIO * reliablePoints[0].frequency,
  );
  const atDc = phaseAtDc(low) ?? phaseAtDc(reliablePoints);
  const turns = 2 * Math.PI * Math.round((atDc ?? 0) / (2 * Math.PI));
  return {
    angles: phases.map((phase) => (phase === undefined ? undefined : -(phase - turns) / 4)),
    reachesDc: atDc !== undefined,
  };
}
