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

/** The slopes of an estimator's error at one point, along each of a source's independent real axes. */
export type Slopes = (point: number, id: EstimatorId, source: RandomSource) => Complex[];

/** Each axis of each of the given sources takes a pair of trials, one a step above the mean and one below. */
export function numericalSlopes(experiment: Experiment, sources: RandomSource[]): Slopes {
  if (sources.length === 0) return () => [];
  const ids = estimatorsOf(experiment);
  const program = new Program();
  const axes: RandomSource[] = [];
  const columns = new Map<string, Column>();
  const inputs = new Map<Column, (trial: number) => Complex>();
  const deviate = (source: RandomSource, part: string): Value => {
    const known = sources.includes(source) ? columns.get(`${source.name}/${part}`) : ZERO;
    if (known) return known;
    const [column, first, { step }] = [program.input(), 2 * axes.length, source];
    const steps = [
      complex(step),
      complex(-step),
      ...(isReal(source.shape) ? [] : [complex(0, step), complex(0, -step)]),
    ];
    while (2 * axes.length < first + steps.length) axes.push(source);
    columns.set(`${source.name}/${part}`, column);
    inputs.set(column, (trial) => (trial >= first && trial < first + steps.length ? steps[trial - first] : ZERO));
    return column;
  };
  const outputs = experiment.points.flatMap((point) => {
    const { errors } = runTrial(columnContext(program, experiment, point, deviate));
    return ids.map((id) => errors[id] ?? ZERO);
  });
  const values = evaluate(program, outputs, 2 * axes.length, inputs);
  return (point, id, source) => {
    const trials = values[point * ids.length + ids.indexOf(id)];
    return axes.flatMap((owner, axis) => {
      if (owner !== source) return [];
      const difference = sub(trials[2 * axis], trials[2 * axis + 1]);
      // A pad's step is some 1e-18 F, over which mere rounding would look like a slope.
      return [source.ofTransition && abs(difference) < ROUNDING ? ZERO : scale(difference, 0.5 / source.step)];
    });
  };
}
