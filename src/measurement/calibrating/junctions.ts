/**
 * What the analyzer measures of one standard, and how that changes when a small two-port is inserted anywhere along
 * the way. Every error of the bench, and every unknown of the calibration, is such a two-port at some junction.
 * Method (B1) gives the whole cascade.
 */

import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { add, complex, div, exp, mul, ONE, scale, square, sub, ZERO } from "../../math/complex.js";
import type { Matrix } from "../../math/matrix.js";
import { inverse, product } from "../../math/matrix.js";
import type { Deviations, Side, SParameters } from "../../network/two-port.js";
import { NO_DEVIATIONS, scatteringOf } from "../../network/two-port.js";

/** The unknowns of a calibration at one frequency. */
export interface PointModel {
  /** Cascade matrices with port 1 at the analyzer, and port 2 in the line's own Zo. */
  boxes: Record<Side, Matrix>;
  gamma: Complex;
  /** Of the reflect, if the kit has one. */
  reflection?: Complex;
}

/**
 * Between the analyzer and a box, between a box and the standard, or within a line, where waves are only delayed. What
 * goes `across` from side A to side B passes all of those by: its e12 and e21 add to the measured S12 and S21.
 */
export type Position = "outer" | "inner" | "line" | "across";

/** A small two-port, with its port 1 towards the analyzer on that side. */
export interface Insertion {
  side: Side;
  position: Position;
  deviations: Deviations;
  /** A factor on all of the deviations. */
  size: number;
}

/** What lies between the boxes: a matched line, or two equal one-ports. */
export interface Inside {
  reflection: Complex;
  transmission: Complex;
}

export const lineInside = (gamma: Complex, length: number): Inside => ({
  reflection: ZERO,
  transmission: exp(scale(gamma, -length)),
});

/** A value for the analyzer's port on the junction's own side, and one for the other port. */
type NearAndFar = [near: Complex, far: Complex];

/** The waves at a junction for a unit wave from each port, and what reaches each port of a unit wave that starts there. */
interface Waves {
  inward: NearAndFar;
  outward: NearAndFar;
  ofInward: NearAndFar;
  ofOutward: NearAndFar;
}

export interface ModelledStandard {
  s: SParameters;
  waves: Record<Side, Record<"outer" | "inner", Waves>>;
}

/** On the side of the box `near`, by signal flow. */
function wavesOn(
  near: SParameters,
  far: SParameters,
  { reflection, transmission }: Inside,
): ModelledStandard["waves"][Side] {
  // One of the two terms is zero, since a line does not reflect and a reflect does not transmit.
  const lookingIn = add(reflection, mul(square(transmission), far.s22));
  const resonance = div(ONE, sub(ONE, mul(near.s22, lookingIn)));
  const across = mul(transmission, resonance);
  const arriving = mul(near.s21, resonance);
  const leaving = mul(near.s12, resonance);
  const fromFar = mul(far.s21, across);
  const toFar = mul(far.s12, across);
  const reflected = add(near.s11, mul(near.s12, mul(lookingIn, arriving)));
  return {
    inner: {
      inward: [arriving, mul(near.s22, fromFar)],
      outward: [mul(lookingIn, arriving), fromFar],
      ofInward: [mul(lookingIn, leaving), toFar],
      ofOutward: [leaving, mul(near.s22, toFar)],
    },
    outer: {
      inward: [ONE, ZERO],
      outward: [reflected, mul(near.s12, fromFar)],
      ofInward: [reflected, mul(near.s21, toFar)],
      ofOutward: [ONE, ZERO],
    },
  };
}

/** `boxes` are S-parameters. */
export function measureStandard(boxes: Record<Side, SParameters>, inside: Inside): ModelledStandard {
  const a = wavesOn(boxes.a, boxes.b, inside);
  const b = wavesOn(boxes.b, boxes.a, inside);
  const fromA = a.outer.outward;
  const fromB = b.outer.outward;
  return { s: { s11: fromA[0], s12: fromA[1], s21: fromB[1], s22: fromB[0] }, waves: { a, b } };
}

/** Numbers in a standard's reading: S11, S12, S21 and S22, each with its real and its imaginary part. */
export const READING = 8;

/**
 * Adds the first-order change of the measured S-parameters to a reading that starts at `offset`. The two-port sends
 * e11·p + e12·q outward and e21·p + e22·q inward, where p and q are the inward and outward waves that meet it.
 */
export function addSlope(
  { waves }: ModelledStandard,
  { side, position, deviations, size }: Insertion,
  into: Float64Array,
  offset: number,
): void {
  const { e11, e12, e21, e22 } = deviations;
  if (position === "across") {
    for (const [part, value] of [e12.re, e12.im, e21.re, e21.im].entries()) into[offset + 2 + part] += size * value;
    return;
  }
  const { inward, outward, ofInward, ofOutward } = waves[side][position === "outer" ? "outer" : "inner"];
  for (let driven = 0; driven < 2; driven++) {
    // This is the hottest loop of an extraction, so its complex products are written out.
    const p = inward[driven];
    const q = outward[driven];
    const outRe = e11.re * p.re - e11.im * p.im + e12.re * q.re - e12.im * q.im;
    const outIm = e11.re * p.im + e11.im * p.re + e12.re * q.im + e12.im * q.re;
    const inRe = e21.re * p.re - e21.im * p.im + e22.re * q.re - e22.im * q.im;
    const inIm = e21.re * p.im + e21.im * p.re + e22.re * q.im + e22.im * q.re;
    for (let receiving = 0; receiving < 2; receiving++) {
      const x = ofOutward[receiving];
      const y = ofInward[receiving];
      const re = x.re * outRe - x.im * outIm + y.re * inRe - y.im * inIm;
      const im = x.re * outIm + x.im * outRe + y.re * inIm + y.im * inRe;
      // On side B the near port is port 2, which turns the order of the four S-parameters around.
      const parameter = side === "a" ? 2 * receiving + driven : 3 - 2 * receiving - driven;
      into[offset + 2 * parameter] += size * re;
      into[offset + 2 * parameter + 1] += size * im;
    }
  }
}

/** The two-port at a box's inner port that has the same effect: X⁻¹·G·X for one that lies outside the box X. */
export function atInnerPort({ boxes }: PointModel, { side, position, deviations }: Insertion): Deviations {
  if (position !== "outer") return deviations;
  const { e11, e12, e21, e22 } = deviations;
  const generator = { a: e12, b: e11, c: scale(e22, -1), d: scale(e21, -1) };
  const { a, b, c, d } = product(SCALAR, inverse(SCALAR, boxes[side]), product(SCALAR, generator, boxes[side]));
  return { e11: b, e12: a, e21: scale(d, -1), e22: scale(c, -1) };
}

/** Small two-ports in a row add their deviations. */
export const withInsertion = (
  total: Deviations,
  { deviations, size }: Pick<Insertion, "deviations" | "size">,
): Deviations => ({
  e11: add(total.e11, scale(deviations.e11, size)),
  e12: add(total.e12, scale(deviations.e12, size)),
  e21: add(total.e21, scale(deviations.e21, size)),
  e22: add(total.e22, scale(deviations.e22, size)),
});

/** All that lies in one standard's way, on one side. */
export type Insertions = Record<Position, Deviations>;

export const noInsertions = (): Record<Side, Insertions> => ({
  a: { outer: NO_DEVIATIONS, inner: NO_DEVIATIONS, line: NO_DEVIATIONS, across: NO_DEVIATIONS },
  b: { outer: NO_DEVIATIONS, inner: NO_DEVIATIONS, line: NO_DEVIATIONS, across: NO_DEVIATIONS },
});

/** The cascade matrix of a small reciprocal two-port, method (B2): exp(G), where G is its first-order part. */
function cascadeOfSmall({ e11, e12, e21, e22 }: Deviations): Matrix {
  const generator: Matrix = { a: e12, b: e11, c: scale(e22, -1), d: scale(e21, -1) };
  // G has no trace, so G² = x·I, and the series of cosh and sinh in x converge at once.
  const x = add(square(generator.a), mul(generator.b, generator.c));
  const even = add(ONE, mul(x, add(complex(1 / 2), scale(x, 1 / 24))));
  const odd = add(ONE, mul(x, add(complex(1 / 6), scale(x, 1 / 120))));
  const { a, b, c, d } = generator;
  return { a: add(even, mul(odd, a)), b: mul(odd, b), c: mul(odd, c), d: add(even, mul(odd, d)) };
}

/** The cascade matrices that errors of finite size put before a box and behind it. */
export function cascadesOf({ outer, inner, line }: Insertions): { before: Matrix; behind: Matrix } {
  const { a, b, c, d } = cascadeOfSmall(inner);
  const delay = exp(line.e21);
  return {
    before: cascadeOfSmall(outer),
    behind: { a: mul(a, delay), b: div(b, delay), c: mul(c, delay), d: div(d, delay) },
  };
}

export type Contacts = Record<Side, ReturnType<typeof cascadesOf>> & { leak: Deviations };

/** The S-parameters of a standard with such errors in it, method (B1). */
export function measureWithErrors({ boxes }: PointModel, inside: Inside, contacts: Contacts): SParameters {
  const touched = (side: Side): SParameters =>
    scatteringOf(product(SCALAR, product(SCALAR, contacts[side].before, boxes[side]), contacts[side].behind));
  const { s11, s12, s21, s22 } = measureStandard({ a: touched("a"), b: touched("b") }, inside).s;
  return { s11, s12: add(s12, contacts.leak.e12), s21: add(s21, contacts.leak.e21), s22 };
}
