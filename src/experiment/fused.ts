/** The errors of a noiseless measurement, each in one instruction. */

import type { Program, Value } from "../engine/program.js";
import { Column, OPERATIONS } from "../engine/program.js";
import { type Complex, div, mul, ONE, square, sub, ZERO } from "../math/complex.js";
import type { LineSection } from "../network/line-section.js";
import type { SParameters } from "../network/two-port.js";
import type { ExperimentPoint } from "./experiment.js";

const isColumn = (value: Value): value is Column => value instanceof Column;

/** These kernels take whole columns only. */
const asColumn = (program: Program, value: Value): Column =>
  isColumn(value) ? value : program.once(OPERATIONS.add, [value, ZERO]);

/**
 * The relative error of (5), or nothing if no input varies.
 *
 * With the line's own S11 and X = S21² − S11², the measured S11 is N/D and the measured S21 is S21·S21A·S12B/D, where
 * D = 1 − S11·(S22A + S22B) − X·S22A·S22B and N = S11A·D + S12A·S21A·(S11 + X·S22B). So D² cancels in (5). The `direct`
 * form works that out as it stands. The other uses that D ± N are linear in S11 and X, with coefficients that are the
 * same at every frequency if the transitions are.
 */
export function fusedConventional(
  program: Program,
  { zo, reference }: ExperimentPoint,
  a: SParameters<Value>,
  line: LineSection,
  b: SParameters<Value>,
  direct: boolean,
): Value | undefined {
  if (![a.s11, a.s12, a.s21, a.s22, b.s12, b.s22].some(isColumn)) return undefined;
  const { math } = program;
  const [roundTrip, across] = [math.mul(a.s12, a.s21), math.mul(a.s21, b.s12)];
  const instruction = (operation: number, above: Complex, below: Complex, columns: Value[]): Column =>
    program.once(operation, [
      line.s11,
      sub(square(line.s21), square(line.s11)),
      above,
      below,
      div(ONE, zo),
      ...columns.map((value) => asColumn(program, value)),
    ]);
  if (direct)
    return instruction(OPERATIONS.conventionalDirect, square(reference), line.s21, [
      a.s11,
      a.s22,
      b.s22,
      roundTrip,
      across,
    ]);

  const [perAcross, bothEnds] = [math.div(ONE, across), math.add(a.s22, b.s22)];
  const coefficients = (ofD: Value, ofRest: Value, factor: Value): Value[] =>
    [ofD, math.sub(ofRest, math.mul(ofD, bothEnds)), math.mul(b.s22, math.sub(ofRest, math.mul(ofD, a.s22)))].map(
      (term) => math.mul(term, factor),
    );
  return instruction(OPERATIONS.conventional, square(mul(reference, line.s21)), square(line.s21), [
    ...coefficients(math.add(ONE, a.s11), roundTrip, math.mul(reference, perAcross)),
    ...coefficients(math.sub(ONE, a.s11), math.sub(ZERO, roundTrip), perAcross),
  ]);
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
