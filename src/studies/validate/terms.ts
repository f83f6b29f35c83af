/** The eight coefficients of (6), by numerical differentiation and by each form of the formula. */
import { keysOf, largest, maxBy, recordOf, thinned } from "../../base/lists.js";
import { CORRECTED, conventionalCoefficients, PRINTED } from "../../estimators/linear.js";
import type { Experiment, ExperimentPoint } from "../../experiment/experiment.js";
import { inputName } from "../../experiment/random-sources.js";
import { idealSection } from "../../experiment/simulated-vna.js";
import { abs, type Complex, complex, scale, sub } from "../../math/complex.js";
import { ELEMENTS, type Element, NO_DEVIATIONS, SIDES, type Side } from "../../network/two-port.js";
import { clearance, exactErrors } from "./exact.js";

/** Each misprint alone shows what it does by itself. */
const FORMS = {
  corrected: CORRECTED,
  printed: PRINTED,
  divisorOnly: { divisor: true, term: false },
  termOnly: { divisor: false, term: true },
};

export type FormulaForm = keyof typeof FORMS;

export interface Term extends Record<FormulaForm | "numerical", Complex> {
  input: string;
  /** Each form's largest gap to the numerical value across the band, over the largest coefficient at that frequency. */
  gaps: Record<FormulaForm, number>;
}

export interface FormulaTerms {
  /** Where the coefficients are taken: the line's largest |S11|, which shows the second misprint best. */
  frequency: number;
  rows: Term[];
}

function numericalCoefficient(experiment: Experiment, point: ExperimentPoint, side: Side, key: Element): Complex {
  const step = 1e-5 * clearance(point, experiment.length);
  const [above, below] = [step, -step].map((value) => {
    const transitions = { a: NO_DEVIATIONS, b: NO_DEVIATIONS, [side]: { ...NO_DEVIATIONS, [key]: complex(value) } };
    return exactErrors(experiment, point, transitions).conventional as Complex;
  });
  return scale(sub(above, below), 0.5 / step);
}

function termsAt(experiment: Experiment, point: ExperimentPoint): Term[] {
  const section = idealSection(point, experiment.length);
  const forms = recordOf(keysOf(FORMS), (form) =>
    conventionalCoefficients(section, point.zo, point.reference, FORMS[form]),
  );
  const rows = SIDES.flatMap((side) =>
    ELEMENTS.map((key) => ({
      input: inputName(side, key),
      numerical: numericalCoefficient(experiment, point, side, key),
      ...recordOf(keysOf(FORMS), (form) => forms[form][side][key]),
    })),
  );
  const size = largest(rows.map(({ numerical }) => abs(numerical)));
  return rows.map((row) => ({
    ...row,
    gaps: recordOf(keysOf(FORMS), (form) => abs(sub(row[form], row.numerical)) / size),
  }));
}

/** `experiment` has only points at which the formulas are not singular. */
export function compareTerms(experiment: Experiment): FormulaTerms | null {
  if (experiment.points.length === 0) return null;
  const shown = maxBy(
    experiment.points,
    (point) => abs(idealSection(point, experiment.length).s11) + 1e-6 * clearance(point, experiment.length),
  );
  const tables = [shown, ...thinned(experiment.points, 200)].map((point) => termsAt(experiment, point));
  return {
    frequency: shown.frequency,
    rows: tables[0].map((row, at) => ({
      ...row,
      gaps: recordOf(keysOf(FORMS), (form) => largest(tables.map((table) => table[at].gaps[form]))),
    })),
  };
}
