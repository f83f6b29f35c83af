/** The least-squares calibration at one frequency, with the bench's errors removed, and its slopes with those errors. */

import { indices, largest, recordOf } from "../../base/lists.js";
import { roundTripOf } from "../../calibration/reflectless.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, add, div, isFiniteComplex, log, mul, ONE, polar, scale, sqrt, sub, ZERO } from "../../math/complex.js";
import { ComplexQr } from "../../math/complex-qr.js";
import { zeros } from "../../math/dense.js";
import { determinant, matrixOf } from "../../math/matrix.js";
import type { SParameters } from "../../network/two-port.js";
import { NO_DEVIATIONS, S_KEYS, SIDES, scatteringOf } from "../../network/two-port.js";
import type { Conditions } from "./error-kinds.js";
import type { BenchErrors } from "./errors.js";
import { insertionsOf } from "./errors.js";
import type { Contacts, Insertion, Inside, ModelledStandard, PointModel } from "./junctions.js";
import {
  addSlope,
  cascadesOf,
  lineInside,
  measureStandard,
  measureWithErrors,
  noInsertions,
  READING,
  withInsertion,
} from "./junctions.js";
import {
  BOX_INSERTIONS,
  GAMMA_UNKNOWN,
  overBoxUnknowns,
  REFLECTION_UNKNOWN,
  stepped,
  unknownCount,
} from "./unknowns.js";

/** The standards at one frequency: the lines, and then any reflect. */
export interface PointData extends Omit<Conditions, "gamma"> {
  /** Undefined for a standard that is not used here. The reflect's S12 and S21 are 0. */
  measured: (SParameters | undefined)[];
  /** Of the lines. */
  lengths: number[];
  /** The phase by which box B is known to be longer than box A, one way. */
  skew: number;
  /** The closed-form solution. */
  start: PointModel;
}

/** The slopes of the readings about a model. */
export interface Linearized {
  /** Of the Jacobian J. Its rows are the standards' readings, and then one that splits the boxes where no reflect does. */
  qr: ComplexQr;
  /** The matrix H of the slopes with the errors, without its zeros: one reading for each of the bench's `touches`. */
  slopes: Float64Array;
  /** Qᴴ·H: for each error in turn, the part of its effect that each unknown absorbs. */
  absorbed: Float64Array;
}

export interface SolvedModel extends Linearized {
  model: PointModel;
  /** What is left of the readings. */
  residual: Float64Array;
  /** How many complex numbers that is free to take. */
  freedom: number;
}

const insideOf = ({ gamma, reflection }: PointModel, { lengths }: PointData, standard: number): Inside =>
  standard < lengths.length
    ? lineInside(gamma, lengths[standard])
    : { reflection: reflection ?? ZERO, transmission: ZERO };

function standardsOf(model: PointModel, data: PointData): (ModelledStandard | undefined)[] {
  const boxes = recordOf(SIDES, (side) => scatteringOf(model.boxes[side]));
  return data.measured.map((measured, at) => measured && measureStandard(boxes, insideOf(model, data, at)));
}

function jacobianOf(model: PointModel, { lengths }: PointData, standards: (ModelledStandard | undefined)[]): ComplexQr {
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

/** The measured readings less the model's, with errors of the given sizes in it. */
function misfitOf(
  model: PointModel,
  data: PointData,
  standards: (ModelledStandard | undefined)[],
  contacts: Contacts[] | undefined,
  isRaw: boolean,
): Float64Array {
  const misfit = new Float64Array(READING * standards.length + 2);
  const put = (at: number, { re, im }: Complex): void => {
    misfit[at] = re;
    misfit[at + 1] = im;
  };
  for (const [at, measured] of data.measured.entries()) {
    if (!measured) continue;
    const expected = contacts
      ? measureWithErrors(model, insideOf(model, data, at), contacts[at])
      : (standards[at] as ModelledStandard).s;
    for (let index = 0; index < S_KEYS.length; index++)
      put(READING * at + 2 * index, sub(measured[S_KEYS[index]], expected[S_KEYS[index]]));
  }
  // Without a reflect, corrected boxes are made equally long but for the skew. Raw ones keep the split that they start with.
  if (!model.reflection && !isRaw)
    put(
      READING * standards.length,
      log(div(mul(roundTripOf(model.boxes.b), polar(1, 2 * data.skew)), roundTripOf(model.boxes.a))),
    );
  return misfit;
}

/** A Gauss-Newton step is cut down to this size, past which the slopes say little. */
const MAX_STEP = 1 / 3;
/** After a step this small, the next would be smaller by about the size of the errors, and far below their effect. */
const CONVERGED = 3e-3;
const MAX_STEPS = 8;

function afterStep(model: PointModel, steps: Complex[]): PointModel {
  const { boxes, gamma } = stepped(SCALAR, model, steps);
  const root = sqrt(determinant(SCALAR, boxes.a));
  return {
    // Box A stays reciprocal.
    boxes: recordOf(SIDES, (side) => matrixOf((key) => div(boxes[side][key], root))),
    gamma,
    reflection: model.reflection && add(model.reflection, steps[REFLECTION_UNKNOWN]),
  };
}

/** Qᴴ·H, for any orthonormal Q. */
export function absorbedBy({ basis }: ComplexQr, { errors, touches }: BenchErrors, slopes: Float64Array): Float64Array {
  const absorbed = new Float64Array(2 * basis.length * errors.length);
  for (let touch = 0; touch < touches.length; touch++) {
    const { error, standard } = touches[touch];
    for (let unknown = 0; unknown < basis.length; unknown++) {
      const column = basis[unknown];
      let re = 0;
      let im = 0;
      for (let row = READING * standard, at = READING * touch, end = at + READING; at < end; at += 2, row += 2) {
        re += column[row] * slopes[at] + column[row + 1] * slopes[at + 1];
        im += column[row] * slopes[at + 1] - column[row + 1] * slopes[at];
      }
      absorbed[2 * (basis.length * error + unknown)] += re;
      absorbed[2 * (basis.length * error + unknown) + 1] += im;
    }
  }
  return absorbed;
}

/** What one unit of each error inserts, for each of the bench's `touches`. */
function unitInsertionsOf({ errors, touches, isRaw }: BenchErrors, data: PointData): Insertion[][] {
  const conditions = { ...data, gamma: data.start.gamma };
  return touches.map(({ error, standard }) =>
    insertionsOf(errors[error], conditions, data.lengths[standard] ?? 0, isRaw),
  );
}

function withErrorSlopes(
  qr: ComplexQr,
  bench: BenchErrors,
  standards: (ModelledStandard | undefined)[],
  insertions: Insertion[][],
): Linearized {
  const slopes = new Float64Array(READING * insertions.length);
  for (let touch = 0; touch < insertions.length; touch++) {
    const standard = standards[bench.touches[touch].standard];
    if (standard) for (const insertion of insertions[touch]) addSlope(standard, insertion, slopes, READING * touch);
  }
  return { qr, slopes, absorbed: absorbedBy(qr, bench, slopes) };
}

/** About any model. Undefined where the lines do not determine the unknowns. */
export function linearize(bench: BenchErrors, data: PointData, model: PointModel): Linearized | undefined {
  const standards = standardsOf(model, data);
  const qr = jacobianOf(model, data, standards);
  return qr.isRegular ? withErrorSlopes(qr, bench, standards, unitInsertionsOf(bench, data)) : undefined;
}

/** What errors of the given sizes put into each standard. `insertions` has those of one unit for each of the `touches`. */
function contactsOf(
  { touches }: BenchErrors,
  insertions: Insertion[][],
  sizes: Float64Array,
  count: number,
): Contacts[] {
  const totals = indices(count).map(noInsertions);
  for (let touch = 0; touch < touches.length; touch++) {
    const { error, standard } = touches[touch];
    for (const { side, position, deviations, size } of insertions[touch]) {
      const total = totals[standard][side];
      total[position] = withInsertion(total[position], { deviations, size: size * sizes[error] });
    }
  }
  return totals.map(({ a, b }) => ({ a: cascadesOf(a), b: cascadesOf(b), leak: a.across }));
}

/**
 * Gauss-Newton on the S-parameters, where noise is even. `sizes` are those of the errors to remove, in their units.
 * Undefined where the lines do not determine the unknowns.
 */
export function solvePoint(bench: BenchErrors, data: PointData, sizes?: Float64Array): SolvedModel | undefined {
  let model = data.start;
  const insertions = unitInsertionsOf(bench, data);
  const contacts = sizes && contactsOf(bench, insertions, sizes, data.measured.length);

  for (let count = 1; ; count++) {
    const standards = standardsOf(model, data);
    const qr = jacobianOf(model, data, standards);
    const residual = misfitOf(model, data, standards, contacts, bench.isRaw);
    const steps = qr.coefficientsOf(qr.reduceToResidual(residual));
    if (!qr.isRegular || !steps.every(isFiniteComplex)) return undefined;
    const size = largest(steps.map(abs));
    model = afterStep(model, size > MAX_STEP ? steps.map((step) => scale(step, MAX_STEP / size)) : steps);
    if (size > CONVERGED && count < MAX_STEPS) continue;

    const lineCount = data.lengths.filter((_, line) => data.measured[line]).length;
    // The lines determine γ and all of the boxes' unknowns but one, the split of a factor between the sides. A reflect
    // adds two readings, which go to that split and to its own reflection.
    const determined = REFLECTION_UNKNOWN - 1;
    return {
      model,
      residual,
      freedom: S_KEYS.length * lineCount - determined,
      ...withErrorSlopes(qr, bench, standards, insertions),
    };
  }
}
