/** Benches whose values are whole columns of trials. */
import { complex, ZERO } from "../math/complex.js";
import { type Experiment, type ExperimentPoint, type Source, sizeAt, variesWithFrequency } from "./experiment.js";
import { fusedConventional, fusedSymmetric } from "./fused.js";
import type { Bench } from "./measure.js";
import type { Program, Value } from "./program.js";

/** `deviate` gives the column for one part of a source. */
export function columnBench(
  program: Program,
  experiment: Experiment,
  point: ExperimentPoint,
  deviate: (source: Source, part: string) => Value,
): Bench<Value> {
  return {
    math: program.math,
    experiment,
    point,
    draw: (name, part = "") => (experiment.sources[name] ? deviate(experiment.sources[name], part) : ZERO),
    fusedConventional: (a, line, b) => fusedConventional(program, point, a, line, b, variesWithFrequency(experiment)),
    fusedSymmetric: (transition) => fusedSymmetric(program, transition),
  };
}

/** Monte Carlo trials. `replica` can give a source a second, independent stream. */
export function randomBench(
  program: Program,
  experiment: Experiment,
  point: ExperimentPoint,
  replica: (source: string) => string = () => "",
): Bench<Value> {
  return columnBench(program, experiment, point, (source, part) => {
    const name = `${source.name}/${part}/${source.perFrequency ? point.index : ""}/${replica(source.name)}`;
    const stream = { seed: experiment.seed, name, shape: source.shape };
    const size = sizeAt(experiment, source, point);
    // Points with their own noise may share a stream, so their size cannot be part of it.
    return source.perFrequency && point.noise !== undefined
      ? program.math.mul(complex(size), program.draw({ ...stream, size: 1 }))
      : program.draw({ ...stream, size });
  });
}
