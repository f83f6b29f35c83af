/** One simulated trial as a lab would record it: every standard across the whole sweep. */

import { recordOf } from "../base/lists.js";
import type { Value } from "../engine/program.js";
import { ZERO } from "../math/complex.js";
import type { SParameters } from "../network/two-port.js";
import { S_KEYS } from "../network/two-port.js";
import type { Experiment } from "./experiment.js";
import { splitExperiment } from "./partition.js";
import { sample } from "./simulate.js";
import { SimulatedVna } from "./simulated-vna.js";

export interface LineStandard {
  /** Names the measurement's random numbers, as `run` does. */
  stream: string;
  length: number;
}

export const lineStandardsOf = (lengths: number[]): LineStandard[] =>
  lengths.map((length, index) => ({ stream: `kit${index}`, length }));

/** Each standard at each frequency. The load has only an S11, and all zeros if the experiment has none. */
export interface SimulatedKit {
  lines: SParameters[][];
  reflect: SParameters[];
  load: SParameters[];
}

/** The first trial of the experiment's seed. */
export function measureOnce(experiment: Experiment, standards: LineStandard[]): SimulatedKit {
  const points = splitExperiment(experiment, 1).flatMap((unit) =>
    sample<string>(
      unit,
      (context) => {
        const vna = new SimulatedVna(context);
        const { a, b } = vna.reflect();
        const readings: Record<string, Value> = { "reflect s11": a, "reflect s22": b };
        for (const { stream, length } of standards) {
          const s = vna.line(stream, length);
          for (const key of S_KEYS) readings[`${stream} ${key}`] = s[key];
        }
        if (experiment.load) readings["load s11"] = vna.load(experiment.load);
        return readings;
      },
      1,
    ),
  );
  const sweepOf = (name: string): SParameters[] =>
    points.map((readings) => recordOf(S_KEYS, (key) => readings[`${name} ${key}`]?.[0] ?? ZERO));
  return { lines: standards.map(({ stream }) => sweepOf(stream)), reflect: sweepOf("reflect"), load: sweepOf("load") };
}
