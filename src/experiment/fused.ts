/** The errors of a noiseless measurement, each in one instruction. */

import type { Program, Value } from "../engine/program.js";
import { Column, OPERATIONS } from "../engine/program.js";
import { type Complex, div, mul, ONE, scale, square, sub, ZERO } from "../math/complex.js";
import type { LineSection } from "../network/line-section.js";
import { mismatch, propagationFactor } from "../network/line-section.js";
import type { SParameters } from "../network/two-port.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";
import { transitionsVaryWithFrequency } from "./experiment.js";
import { idealSection } from "./simulated-vna.js";

const isColumn = (value: Value): value is Column => value instanceof Column;

/** These kernels take whole columns only. */
const asColumn = (program: Program, value: Value): Column =>
  isColumn(value) ? value : program.once(OPERATIONS.add, [value, ZERO]);

/**
 * The relative error of (5) at any point, or nothing if no input varies.
 *
 * With the bare line's S11 and X = S21² − S11², the measured S11 is N/D and the measured S21 is S21·S21A·S12B/D, where
 * D = 1 − S11·(S22A + S22B) − X·S22A·S22B and N = S11A·D + S12A·S21A·(S11 + X·S22B). So D² cancels in (5). The direct
 * form works that out as it stands. The expanded form uses that D ± N are linear in S11 and X, with coefficients that
 * are the same at every frequency if the transitions are. If Γ is too, multiplying by the denominator of (10) and (11)
 * leaves them linear in u = e^(−2γl) − 1 alone: the uniform form. It takes Zo under the root, so Zo must be real.
 */
export function fusedConventional(
  program: Program,
  experiment: Experiment,
  a: SParameters<Value>,
  b: SParameters<Value>,
): ((point: ExperimentPoint) => Value) | undefined {
  if (![a.s11, a.s12, a.s21, a.s22, b.s12, b.s22].some(isColumn)) return undefined;
  const [{ math }, { length, points }] = [program, experiment];
  const [roundTrip, across] = [math.mul(a.s12, a.s21), math.mul(a.s21, b.s12)];
  const columns = (values: Value[]): Column[] => values.map((value) => asColumn(program, value));
  const crossOf = ({ s11, s21 }: LineSection): Complex => sub(square(s21), square(s11));
  if (transitionsVaryWithFrequency(experiment))
    return (point) => {
      const line = idealSection(point, length);
      const constants = [line.s11, crossOf(line), square(point.reference), line.s21, div(ONE, point.zo)];
      return program.once(OPERATIONS.conventionalDirect, [
        ...constants,
        ...columns([a.s11, a.s22, b.s22, roundTrip, across]),
      ]);
    };

  const [perAcross, bothEnds] = [math.div(ONE, across), math.add(a.s22, b.s22)];
  const coefficients = (ofD: Value, ofRest: Value, factor: Value): Value[] =>
    [ofD, math.sub(ofRest, math.mul(ofD, bothEnds)), math.mul(b.s22, math.sub(ofRest, math.mul(ofD, a.s22)))].map(
      (term) => math.mul(term, factor),
    );
  const numerator = (reference: Complex): Value[] =>
    coefficients(math.add(ONE, a.s11), roundTrip, math.mul(reference, perAcross));
  const denominator = coefficients(math.sub(ONE, a.s11), math.sub(ZERO, roundTrip), perAcross);
  if (!experiment.uniformZo)
    return (point) => {
      const [line, { reference, zo }] = [idealSection(point, length), point];
      const constants = [line.s11, crossOf(line), square(mul(reference, line.s21)), square(line.s21), div(ONE, zo)];
      return program.once(OPERATIONS.conventional, [
        ...constants,
        ...columns([...numerator(reference), ...denominator]),
      ]);
    };

  const [{ zo, reference }] = points;
  const [step, ratio] = [mismatch(zo, reference), div(reference, zo)];
  const inU = ([plain, perS11, perCross]: Value[]): Value[] => [
    math.add(plain, perCross),
    math.div(math.sub(perCross, math.mul(step, math.add(perS11, math.mul(step, plain)))), sub(ONE, square(step))),
  ];
  const [c0, c1, c2, c3] = columns([...inU(numerator(ratio)), ...inU(denominator)]);
  const ratioSquared = square(ratio);
  return ({ gamma }) => {
    const propagationSquared = square(propagationFactor(scale(gamma, length)));
    const [u, scaledPropagationSquared] = [sub(propagationSquared, ONE), mul(ratioSquared, propagationSquared)];
    return program.once(OPERATIONS.conventionalUniform, [
      u,
      ZERO,
      scaledPropagationSquared,
      propagationSquared,
      ONE,
      c0,
      c1,
      c2,
      c3,
    ]);
  };
}

/** One side's relative error under the symmetric model, or nothing if no input varies. */
export function fusedSymmetric(program: Program, { s11, s12, s21, s22 }: SParameters<Value>): Value | undefined {
  const inputs = [s11, s22, program.math.mul(s12, s21)];
  return inputs.some(isColumn)
    ? program.once(
        OPERATIONS.symmetric,
        inputs.map((value) => asColumn(program, value)),
      )
    : undefined;
}
