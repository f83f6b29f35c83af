/**
 * The networks that a transition may be: a pad of three lumped pieces, or one such piece and a long launch. Impedances
 * are relative to the reference, and x is the frequency over the highest one that is fitted.
 */

import { rootMeanSquare, sum } from "simple-statistics";
import { indices } from "../../../base/lists.js";
import type { Complex } from "../../../math/complex.js";
import { add, complex, div, exp, J, mul, ONE, scale, sub, ZERO } from "../../../math/complex.js";
import { SHORT } from "../../judgements.js";
import type { BoxValues, Piece } from "./cascade.js";
import { cascadeOfPieces, slopesWithZo } from "./cascade.js";

interface LumpedTerm {
  branch: keyof Piece;
  shape(x: number): Complex;
  /** What it may be before anything is known of the pad. */
  sigma: number;
  kind?: "reactance" | "relaxation" | "unphysical";
}

/** The corners of a pad's relaxations, as over silicon. With only two, a pad's misfit went into the shape of Zo. */
const CORNERS = [0.02, 0.06, 0.17, 0.45, 1.2];

const skinEffect = (x: number): Complex => complex(Math.sqrt(x), Math.sqrt(x));

/** The terms of a lumped piece, method (T3). */
const LUMPED_TERMS: LumpedTerm[] = [
  { branch: "z", shape: () => ONE, sigma: 0.02 },
  { branch: "z", shape: (x) => complex(0, x), sigma: 0.4, kind: "reactance" },
  { branch: "z", shape: skinEffect, sigma: 0.01 },
  { branch: "y", shape: () => ONE, sigma: 0.003 },
  { branch: "y", shape: (x) => complex(0, x), sigma: 0.4, kind: "reactance" },
  { branch: "y", shape: (x) => complex(x), sigma: 0.02 },
  // No real pad has these two. A scenario's discontinuity does, since it is the same at every frequency.
  { branch: "z", shape: () => J, sigma: 0.02, kind: "unphysical" },
  { branch: "y", shape: () => J, sigma: 0.02, kind: "unphysical" },
  ...CORNERS.map(
    (corner): LumpedTerm => ({
      branch: "y",
      shape: (x) => div(complex(0, x), complex(corner, x)),
      sigma: 0.2 * corner,
      kind: "relaxation",
    }),
  ),
];
const TERM_COUNT = LUMPED_TERMS.length;
/** The places of a piece's L and of its C among its terms. */
export const REACTANCES = indices(TERM_COUNT).filter((term) => LUMPED_TERMS[term].kind === "reactance");
const reactancesOf = (totals: number[]): number[] => REACTANCES.map((term) => totals[term]);
const PAD_PIECES = 3;

/**
 * The values of each piece of a launch, which is one radian long at x = 1: the logarithm of its impedance, how far its
 * loss and dispersion are like the line's, and its own loss in the metal and in the dielectric.
 */
const LAUNCH_SIGMAS = [0.2, 0.5, 0.003, 0.005];
const LAUNCH_VALUES = LAUNCH_SIGMAS.length;

/** What a network needs to know of one frequency. */
export interface NetworkFrequency {
  x: number;
  /** The line's γ, over its β at x = 1. */
  gamma: Complex;
  /** The shapes of the lumped terms, and those of a launch's two losses. */
  shapes: Complex[];
  skin: Complex;
  dielectric: Complex;
}

export const networkFrequencyAt = (x: number, gamma: Complex): NetworkFrequency => ({
  x,
  gamma,
  shapes: LUMPED_TERMS.map(({ shape }) => shape(x)),
  skin: skinEffect(x),
  // A causal dielectric of constant loss tangent.
  dielectric: complex(x, (-2 / Math.PI) * x * Math.log(x)),
});

/** Independent normal priors of a network's values. */
export interface Prior {
  mean: number[];
  sigma: number[];
}

/** A network's box at one frequency. */
export interface NetworkBox {
  box: BoxValues;
  /** The slopes of the box with each of the network's values, and with ln Zo. */
  slopes(): { withValues: BoxValues[]; withZo: BoxValues };
}

/** Once a pad is seen, each term of a piece may be this part of that term's total, and at least the floor. */
const SPREAD_OF_TERMS = { part: 0.8, floor: 3e-4 };
/**
 * The sigma of one piece's share of a pad's L or C. It lets their order be anything from all of C first to all of L
 * first.
 */
const SPREAD_OF_ORDER = { part: 0.43, floor: 0.01 };
/** However even a launch looks, ln Z of a piece may be off by this much. */
const MIN_LEVEL_SIGMA = 0.05;

const times = ([s11, s22, through]: BoxValues, factor: Complex): BoxValues => [
  mul(s11, factor),
  mul(s22, factor),
  mul(through, factor),
];
const plus = (a: BoxValues, b: BoxValues): BoxValues => [add(a[0], b[0]), add(a[1], b[1]), add(a[2], b[2])];

/** Its values are the terms of each lumped piece. A launch adds those of its own pieces, and then the plane's offset. */
export class TransitionNetwork {
  private readonly lumpedPieces: number;
  private readonly firstOfLaunch: number;

  /** `launchPieces` is 0 for a pad. `lineLevel` is the size of the line's Zo, and `delay` the box's length in radians. */
  constructor(
    readonly launchPieces: number,
    private readonly lineLevel: number,
    private readonly delay: number,
  ) {
    this.lumpedPieces = launchPieces ? 1 : PAD_PIECES;
    this.firstOfLaunch = TERM_COUNT * this.lumpedPieces;
  }

  /** The place among the values of the logarithm of each launch piece's impedance. */
  get levels(): number[] {
    return indices(this.launchPieces).map((piece) => this.firstOfLaunch + LAUNCH_VALUES * piece);
  }

  /** Its mean is a transition that reflects little. */
  firstPrior(): Prior {
    const sigma = indices(this.firstOfLaunch).map((at) => LUMPED_TERMS[at % TERM_COUNT].sigma);
    const mean = sigma.map(() => 0);
    if (!this.launchPieces) return { mean, sigma };
    const halfway = Math.log(this.lineLevel) / 2;
    for (let piece = 0; piece < this.launchPieces; piece++) {
      mean.push(halfway, 1 / 2, 0, 0);
      sigma.push(Math.hypot(LAUNCH_SIGMAS[0], halfway), ...LAUNCH_SIGMAS.slice(1));
    }
    // The reference plane lies this many radians of the line behind the launch, or before its end if that is negative.
    return { mean: [...mean, this.delay - this.launchPieces], sigma: [...sigma, 1] };
  }

  /**
   * The data show the size of a pad, and of a launch's ripple. This prior takes those sizes from fitted values.
   * A first calibration that removes too much leaves a pad whose parts have opposite signs. With `mayCancel`, its C may
   * therefore be in parts as large as its L, and the reverse.
   */
  priorGiven(values: Float64Array, mayCancel = false): Prior {
    const { mean, sigma } = this.firstPrior();
    const totals = this.totalsOf(values);
    const whole = Math.hypot(...reactancesOf(totals));
    const relaxations = totals.slice(-CORNERS.length);
    const relaxing = Math.hypot(...relaxations.map((total, at) => total / Math.sqrt(CORNERS[at])));
    for (let at = 0; at < this.firstOfLaunch; at++) {
      const term = at % TERM_COUNT;
      const { kind } = LUMPED_TERMS[term];
      if (kind === "relaxation") {
        // Neighbouring relaxations can stand in for each other, so they share one size.
        const corner = CORNERS[term - TERM_COUNT + CORNERS.length];
        sigma[at] = (relaxing * Math.sqrt(corner)) / 2 + SPREAD_OF_TERMS.floor * corner;
      } else if (kind !== "reactance") {
        const seen = Math.hypot(SPREAD_OF_TERMS.part * totals[term], SPREAD_OF_TERMS.floor);
        // Large constant reactances would make a transformer that works down to DC, and so could stand for any Zo.
        sigma[at] = kind ? Math.min(seen, sigma[at]) : seen;
      } else if (!this.launchPieces) {
        mean[at] = totals[term] / PAD_PIECES;
        sigma[at] = Math.hypot(
          mayCancel ? Math.min(whole, sigma[at]) : SPREAD_OF_ORDER.part * totals[term],
          SPREAD_OF_ORDER.floor,
        );
      }
    }
    const departures = this.levels.map((at) => values[at] - mean[at]);
    for (const at of this.levels) sigma[at] = Math.max(rootMeanSquare(departures), MIN_LEVEL_SIGMA);
    return { mean, sigma };
  }

  /** The slope with each value of the sum of the lumped pieces' z, or of their y. */
  slopesOfTotal(branch: keyof Piece, { shapes }: NetworkFrequency): Complex[] {
    return indices(this.firstOfLaunch).map((at) =>
      LUMPED_TERMS[at % TERM_COUNT].branch === branch ? shapes[at % TERM_COUNT] : ZERO,
    );
  }

  /** Whether it is a pad that is electrically short at x = 1, by the root of its whole z·y. */
  isShort(values: Float64Array): boolean {
    const [inductance, capacitance] = reactancesOf(this.totalsOf(values));
    return !this.launchPieces && Math.abs(inductance * capacitance) < SHORT ** 2;
  }

  boxAt(values: Float64Array, point: NetworkFrequency, zo: Complex): NetworkBox {
    const { x, gamma, shapes, skin, dielectric } = point;
    const pieces = indices(this.lumpedPieces).map((piece) => lumpedPiece(values, TERM_COUNT * piece, shapes));
    const lumpedSlopes = (ofPieces: Record<keyof Piece, BoxValues>[]): BoxValues[] =>
      indices(this.firstOfLaunch).map((at) => {
        const term = at % TERM_COUNT;
        return times(ofPieces[Math.floor(at / TERM_COUNT)][LUMPED_TERMS[term].branch], shapes[term]);
      });
    if (!this.launchPieces) {
      const { box, slopes } = cascadeOfPieces(pieces, zo);
      return { box, slopes: () => ({ withValues: lumpedSlopes(slopes()), withZo: slopesWithZo(box) }) };
    }

    // Method (T4). The line's own z and y, for one radian of it, depart from those of a lossless piece by these.
    const lossless = complex(0, x);
    const lineZ = scale(mul(gamma, zo), 1 / this.lineLevel);
    const lineY = scale(div(gamma, zo), this.lineLevel);
    const extraZ = sub(lineZ, lossless);
    const extraY = sub(lineY, lossless);
    const { levels } = this;
    for (const at of levels) {
      const impedance = Math.exp(values[at]);
      pieces.push({
        z: scale(add(add(lossless, scale(extraZ, values[at + 1])), scale(skin, values[at + 2])), impedance),
        y: scale(add(add(lossless, scale(extraY, values[at + 1])), scale(dielectric, values[at + 3])), 1 / impedance),
      });
    }
    const cascade = cascadeOfPieces(pieces, zo);
    const roundTrip = exp(scale(gamma, -2 * values[this.firstOfLaunch + LAUNCH_VALUES * this.launchPieces]));
    const atPlane = ([s11, s22, through]: BoxValues): BoxValues => [s11, mul(s22, roundTrip), mul(through, roundTrip)];
    const box = atPlane(cascade.box);
    return {
      box,
      slopes: () => {
        const ofPieces = cascade.slopes().map(({ z, y }) => ({ z: atPlane(z), y: atPlane(y) }));
        const withValues = lumpedSlopes(ofPieces);
        let withZo = atPlane(slopesWithZo(cascade.box));
        for (const [piece, at] of levels.entries()) {
          const { z, y } = pieces[1 + piece];
          const slopes = ofPieces[1 + piece];
          const impedance = Math.exp(values[at]);
          const along = (ofZ: Complex, ofY: Complex): BoxValues => plus(times(slopes.z, ofZ), times(slopes.y, ofY));
          withValues.push(
            along(z, scale(y, -1)),
            along(scale(extraZ, impedance), scale(extraY, 1 / impedance)),
            times(slopes.z, scale(skin, impedance)),
            times(slopes.y, scale(dielectric, 1 / impedance)),
          );
          withZo = plus(
            withZo,
            along(scale(lineZ, values[at + 1] * impedance), scale(lineY, -values[at + 1] / impedance)),
          );
        }
        withValues.push(times([ZERO, box[1], box[2]], scale(gamma, -2)));
        return { withValues, withZo };
      },
    };
  }

  private totalsOf(values: Float64Array): number[] {
    return indices(TERM_COUNT).map((term) =>
      sum(indices(this.lumpedPieces).map((piece) => values[TERM_COUNT * piece + term])),
    );
  }
}

function lumpedPiece(values: Float64Array, first: number, shapes: Complex[]): Piece {
  const piece = { z: ZERO, y: ZERO };
  for (let term = 0; term < TERM_COUNT; term++) {
    const { branch } = LUMPED_TERMS[term];
    piece[branch] = add(piece[branch], scale(shapes[term], values[first + term]));
  }
  return piece;
}
