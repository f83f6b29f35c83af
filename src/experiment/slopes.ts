/** How the errors move with each random source, by central differences about the means. */

import { recordOf } from "../base/lists.js";
import { evaluate } from "../engine/machine.js";
import type { Column, Value } from "../engine/program.js";
import { Program } from "../engine/program.js";
import { ROUNDING } from "../engine/summary.js";
import type { EstimatorId } from "../estimators/index.js";
import type { Complex } from "../math/complex.js";
import { abs, complex, scale, sub, ZERO } from "../math/complex.js";
import type { Transitions } from "../network/two-port.js";
import { ELEMENTS, SIDES } from "../network/two-port.js";
import { columnContext } from "./column-context.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";
import { estimatorsOf } from "./experiment.js";
import type { RandomSource } from "./random-sources.js";
import { inputName, isReal } from "./random-sources.js";
import { drawTransitions, nominalContext } from "./simulated-vna.js";
import { runTrial } from "./trial.js";

/** How the eight ε move with one of the transitions' sources. */
export function transitionSlope(experiment: Experiment, point: ExperimentPoint, source: RandomSource): Transitions {
  if (!isReal(source.shape)) {
    return recordOf(SIDES, (side) =>
      recordOf(ELEMENTS, (key) =>
        source.members.includes(inputName(side, key)) ? complex(experiment.transitionScale) : ZERO,
      ),
    );
  }
  const [above, below] = [source.step, -source.step].map((step) =>
    drawTransitions({
      ...nominalContext(experiment, point),
      draw: (name) => (name === source.name ? complex(step) : ZERO),
    }),
  );
  return recordOf(SIDES, (side) =>
    recordOf(ELEMENTS, (key) => scale(sub(above[side][key], below[side][key]), 0.5 / source.step)),
  );
}

/** How an error moves with one draw of a source: along its real axis and, if it has one, along its imaginary axis. */
export interface Slope {
  part: string;
  along: Complex[];
}

export type Slopes = (point: number, id: EstimatorId, source: RandomSource) => Slope[];

/** Each axis of each of the given sources takes a pair of trials, one a step above the mean and one below. */
export function numericalSlopes(experiment: Experiment, sources: RandomSource[]): Slopes {
  if (sources.length === 0) return () => [];
  const ids = estimatorsOf(experiment);
  const program = new Program();
  const draws = new Map(sources.map((source) => [source, [] as { part: string; trials: number[] }[]]));
  let trialCount = 0;
  const columns = new Map<string, Column>();
  const inputs = new Map<Column, (trial: number) => Complex>();
  const deviate = (source: RandomSource, part: string): Value => {
    const known = sources.includes(source) ? columns.get(`${source.name}/${part}`) : ZERO;
    if (known) return known;
    const [column, first, { step }] = [program.input(), trialCount, source];
    const steps = [
      complex(step),
      complex(-step),
      ...(isReal(source.shape) ? [] : [complex(0, step), complex(0, -step)]),
    ];
    draws.get(source)?.push({ part, trials: steps.length > 2 ? [first, first + 2] : [first] });
    trialCount += steps.length;
    columns.set(`${source.name}/${part}`, column);
    inputs.set(column, (trial) => (trial >= first && trial < first + steps.length ? steps[trial - first] : ZERO));
    return column;
  };
  const outputs = experiment.points.flatMap((point) => {
    const { errors } = runTrial(columnContext(program, experiment, point, deviate));
    return ids.map((id) => errors[id] ?? ZERO);
  });
  const values = evaluate(program, outputs, trialCount, inputs);
  return (point, id, source) => {
    const errors = values[point * ids.length + ids.indexOf(id)];
    const slopeAt = (trial: number): Complex => {
      const difference = sub(errors[trial], errors[trial + 1]);
      // A pad's step is some 1e-18 F, over which mere rounding would look like a slope.
      return source.ofTransition && abs(difference) < ROUNDING ? ZERO : scale(difference, 0.5 / source.step);
    };
    return (draws.get(source) ?? []).map(({ part, trials }) => ({ part, along: trials.map(slopeAt) }));
  };
}
