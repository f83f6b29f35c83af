/** Trial contexts whose values are whole columns of trials. */

import type { Program, Value } from "../engine/program.js";
import { complex, ZERO } from "../math/complex.js";
import { noise } from "../sources/noise.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";
import { sizeAt } from "./experiment.js";
import { fusedConventional, fusedSymmetric } from "./fused.js";
import type { RandomSource } from "./random-sources.js";
import { kitSourceName } from "./random-sources.js";
import type { TrialContext } from "./simulated-vna.js";
import { contextsOf } from "./simulated-vna.js";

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
    fusedConventional: (a, b) => fusedConventional(program, experiment, a, b),
    fusedSymmetric: (transition) => fusedSymmetric(program, transition),
  };
}

/** Names the draws of one part of a source at a point. Draws of the same name are the same. */
export type StreamName = (source: RandomSource, part: string, point: ExperimentPoint) => string;

/** The stream names that `run` uses. Changing them would change the results for every saved seed. */
const perFrequencyStream: StreamName = (source, part, point) =>
  `${source.name}/${part}/${source.perFrequency ? point.index : ""}/`;

/**
 * The same noise at every frequency, which is then drawn only once. It serves studies that take each frequency alone.
 * `replica` gives a second, independent stream.
 */
export const commonStream = (source: RandomSource, part: string, replica = ""): string =>
  `${source.name}/${part}//${replica}`;

export function randomContext(
  program: Program,
  experiment: Experiment,
  point: ExperimentPoint,
  nameOf: StreamName,
): TrialContext<Value> {
  return columnContext(program, experiment, point, (source, part) => {
    const [{ seed }, { shape }, name] = [experiment, source, nameOf(source, part, point)];
    const size = sizeAt(experiment, source, point);
    // Points with different noise levels may share a stream, so it is drawn with size 1 and scaled afterwards.
    return point.noise !== undefined && source.name === kitSourceName(noise)
      ? program.math.mul(complex(size), program.draw({ seed, name, shape, size: 1 }))
      : program.draw({ seed, name, shape, size });
  });
}

/** Monte Carlo trials at each of the experiment's points. */
export const randomContexts = (
  program: Program,
  experiment: Experiment,
  nameOf: StreamName = perFrequencyStream,
): TrialContext<Value>[] => contextsOf(experiment, (point) => randomContext(program, experiment, point, nameOf));
