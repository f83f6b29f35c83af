/** Trial contexts whose values are whole columns of trials. */

import type { Program, Value } from "../engine/program.js";
import { complex, ZERO } from "../math/complex.js";
import { noise } from "../sources/noise.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";
import { sizeAt, transitionsVaryWithFrequency } from "./experiment.js";
import { fusedConventional, fusedSymmetric } from "./fused.js";
import type { RandomSource } from "./random-sources.js";
import { kitSourceName } from "./random-sources.js";
import type { TrialContext } from "./simulated-vna.js";

/** `deviate` gives the column for one part of a source. */
export function columnContext(
  program: Program,
  experiment: Experiment,
  point: ExperimentPoint,
  deviate: (source: RandomSource, part: string) => Value,
): TrialContext<Value> {
  return {
    math: program.math,
    experiment,
    point,
    draw: (name, part = "") => (experiment.sources[name] ? deviate(experiment.sources[name], part) : ZERO),
    fusedConventional: (a, line, b) =>
      fusedConventional(program, point, a, line, b, transitionsVaryWithFrequency(experiment)),
    fusedSymmetric: (transition) => fusedSymmetric(program, transition),
  };
}

/** Monte Carlo trials. `replica` can give a source a second, independent stream. */
export function randomContext(
  program: Program,
  experiment: Experiment,
  point: ExperimentPoint,
  replica: (source: string) => string = () => "",
): TrialContext<Value> {
  return columnContext(program, experiment, point, (source, part) => {
    const name = `${source.name}/${part}/${source.perFrequency ? point.index : ""}/${replica(source.name)}`;
    const stream = { seed: experiment.seed, name, shape: source.shape };
    const size = sizeAt(experiment, source, point);
    // Points with their own noise may share a stream, so their size cannot be part of it.
    return source.name === kitSourceName(noise) && point.noise !== undefined
      ? program.math.mul(complex(size), program.draw({ ...stream, size: 1 }))
      : program.draw({ ...stream, size });
  });
}
