/** The least-squares calibration at one frequency, with the bench's errors removed, and its slopes with those errors. */

import { indices, largest, recordOf } from "../../base/lists.js";
import { roundTripOf } from "../../calibration/reflectless.js";
import { SCALAR } from "../../math/arithmetic.js";
import type { Complex } from "../../math/complex.js";
import { abs, add, div, isFiniteComplex, log, mul, polar, scale, sqrt, ZERO } from "../../math/complex.js";
import type { ComplexQr } from "../../math/complex-qr.js";
import { determinant, matrixOf } from "../../math/matrix.js";
import { SIDES } from "../../network/two-port.js";
import type { Standards } from "../calibrating/jacobian.js";
import { insideOf, jacobianOf, misfitColumnOf, standardsOf } from "../calibrating/jacobian.js";
import type { Contacts, Insertion, ModelledStandard, PointModel } from "../calibrating/junctions.js";
import {
  addSlope,
  cascadesOf,
  measureWithErrors,
  noInsertions,
  READING,
  withInsertion,
} from "../calibrating/junctions.js";
import { residualFreedom } from "../calibrating/line-residuals.js";
import { REFLECTION_UNKNOWN, stepped } from "../calibrating/unknowns.js";
import { LINEAR_ENOUGH } from "../judgements.js";
import type { Conditions } from "./error-kinds.js";
import type { BenchErrors } from "./errors.js";
import { insertionsOf } from "./errors.js";

/** The standards at one frequency: the lines, and then any reflect. */
export interface PointData extends Standards, Omit<Conditions, "gamma"> {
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

/** The measured readings less those of the model. With `contacts`, the model has those errors in its standards. */
function misfitOf(
  model: PointModel,
  data: PointData,
  standards: (ModelledStandard | undefined)[],
  contacts: Contacts[] | undefined,
  isRaw: boolean,
): Float64Array {
  const expected = standards.map(
    (standard, at) =>
      standard && (contacts ? measureWithErrors(model, insideOf(model, data.lengths, at), contacts[at]) : standard.s),
  );
  // Without a reflect, corrected boxes are made equally long but for the skew. Raw ones keep the split that they start with.
  const splitMisfit =
    model.reflection || isRaw
      ? ZERO
      : log(div(mul(roundTripOf(model.boxes.b), polar(1, 2 * data.skew)), roundTripOf(model.boxes.a)));
  return misfitColumnOf(data.measured, expected, splitMisfit);
}

/** A Gauss-Newton step is cut down to this size, past which the slopes say little. */
const MAX_STEP = 1 / 3;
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
  const qr = jacobianOf(model, data.lengths, standards);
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
    const qr = jacobianOf(model, data.lengths, standards);
    const residual = misfitOf(model, data, standards, contacts, bench.isRaw);
    const steps = qr.coefficientsOf(qr.reduceToResidual(residual));
    if (!qr.isRegular || !steps.every(isFiniteComplex)) return undefined;
    const size = largest(steps.map(abs));
    model = afterStep(model, size > MAX_STEP ? steps.map((step) => scale(step, MAX_STEP / size)) : steps);
    if (size > LINEAR_ENOUGH && count < MAX_STEPS) continue;

    const lineCount = data.lengths.filter((_, line) => data.measured[line]).length;
    return {
      model,
      residual,
      freedom: residualFreedom(lineCount) / 2,
      ...withErrorSlopes(qr, bench, standards, insertions),
    };
  }
}
