import { largest } from "../base/lists.js";
import { hertz, significant } from "../base/text.js";
import type { Compiled } from "../experiment/compile.js";
import { halfWaveFrequencies } from "../lines/line.js";
import type { FigureSettings } from "../scenario/figures-schema.js";
import type { Line } from "../scenario/line-model.js";

/** What every result starts with. It holds no clock time and no worker count. */
export interface Envelope<Command extends string, Input> {
  format: "zolab-result";
  version: 1;
  command: Command;
  /** The input with defaults and overrides filled in, valid as an input file. */
  scenario: Input;
  warnings: string[];
  /** Of the conventional method's line, inside the band. */
  halfWaveFrequencies: number[];
}

/** What all that handles any result may rely on. */
export type AnyResult = Envelope<string, { title?: string; figures?: FigureSettings }>;

export function envelope<Command extends string, Input>(
  command: Command,
  scenario: Input,
  warnings: string[],
  halfWaves: number[],
): Envelope<Command, Input> {
  return {
    format: "zolab-result",
    version: 1,
    command,
    scenario,
    warnings: [...new Set(warnings)],
    halfWaveFrequencies: halfWaves,
  };
}

export function halfWavesOf({ model, points }: Line, length: number): number[] {
  return halfWaveFrequencies(
    (frequency) => model(frequency).gamma.im,
    length,
    points.map(({ frequency }) => frequency),
  );
}

/** A warning if the phase along a length moves by more than `mostDegrees` between neighbouring frequencies. */
export function sparseWarning({ points }: Line, length: number, mostDegrees: number, loss: string): string[] {
  const steps = points
    .slice(1)
    .map(({ gamma }, index) => (Math.abs(gamma.im - points[index].gamma.im) * length * 180) / Math.PI);
  const widest = largest(steps);
  if (widest <= mostDegrees) return [];
  const enough = Math.ceil(steps.reduce((a, b) => a + b, 0) / mostDegrees) + 2;
  const near = hertz(points[steps.indexOf(widest)].frequency);
  return [
    `The frequencies are too sparse to show ${loss}: the phase moves by ${significant(widest)}° in one step above ${near}. About ${enough} evenly spaced points would do.`,
  ];
}

/** A half-wave peak is some 40° wide, so a larger step could pass over one. */
const PEAK_STEP_DEGREES = 30;

export const missedPeaksWarning = ({ line, experiment }: Compiled): string[] =>
  sparseWarning(line, experiment.length, PEAK_STEP_DEGREES, "every half-wave peak");

/** The envelope of a study that simulates the scenario's line. */
export function simulationEnvelope<Command extends string, Input>(
  command: Command,
  scenario: Input,
  compiled: Compiled,
  more: string[],
): Envelope<Command, Input> {
  const { line, experiment, warnings } = compiled;
  return envelope(
    command,
    scenario,
    [...warnings, ...missedPeaksWarning(compiled), ...more],
    halfWavesOf(line, experiment.length),
  );
}
