import { div, mul, ONE, square, sub, ZERO } from "../math/complex.js";
import type { LineSection } from "../network/line-section.js";
import type { SParameters } from "../network/two-port.js";
import type { ExperimentPoint } from "./experiment.js";
import { Column, OPERATIONS, type Program, type Value } from "./program.js";

/**
 * The relative error of (5) in one instruction, or nothing if no input varies.
 *
 * With the line's own S11 and X = S21² − S11², the measured S11 is N/D and the measured S21 is S21·S21A·S12B/D, where
 * D = 1 − S11·(S22A + S22B) − X·S22A·S22B and N = S11A·D + S12A·S21A·(S11 + X·S22B). So D² cancels in (5), and D ± N
 * are linear in S11 and X, with coefficients that belong to the trial and not to the frequency.
 */
export function fusedConventional(
  program: Program,
  { zo, reference }: ExperimentPoint,
  a: SParameters<Value>,
  line: LineSection,
  b: SParameters<Value>,
): Value | undefined {
  if (![a.s11, a.s12, a.s21, a.s22, b.s12, b.s22].some((value) => value instanceof Column)) return undefined;
  const { math } = program;
  const perAcross = math.div(ONE, math.mul(a.s21, b.s12));
  const [bothEnds, roundTrip] = [math.add(a.s22, b.s22), math.mul(a.s12, a.s21)];
  const coefficients = (ofD: Value, ofRest: Value, factor: Value): Column[] =>
    [ofD, math.sub(ofRest, math.mul(ofD, bothEnds)), math.mul(b.s22, math.sub(ofRest, math.mul(ofD, a.s22)))].map(
      (term) => {
        const value = math.mul(term, factor);
        return value instanceof Column ? value : program.once(OPERATIONS.add, [value, ZERO]);
      },
    );
  return program.once(OPERATIONS.conventional, [
    ...coefficients(math.add(ONE, a.s11), roundTrip, math.mul(reference, perAcross)),
    ...coefficients(math.sub(ONE, a.s11), math.sub(ZERO, roundTrip), perAcross),
    line.s11,
    sub(square(line.s21), square(line.s11)),
    square(mul(reference, line.s21)),
    square(line.s21),
    div(ONE, zo),
  ]);
}
