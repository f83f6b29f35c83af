import { LIMITS } from "../base/limits.js";
import { largest, smallest } from "../base/lists.js";
import { grouped, hertz, significant } from "../base/text.js";
import type { Compiled } from "../experiment/compile.js";
import { halfWaveFrequencies } from "../lines/line.js";
import type { Complex } from "../math/complex.js";
import { expand } from "../math/grid.js";
import type { FigureSettings } from "../scenario/figures-schema.js";
import type { ScenarioLine } from "../scenario/line-model.js";

/** What every result starts with. It holds no clock time and no worker count. */
export interface Envelope<Command extends string, Input> {
  format: "zolab-result";
  version: 1;
  command: Command;
  /** The input with defaults and overrides filled in, valid as an input file. */
  scenario: Input;
  warnings: string[];
  /** The frequencies in the band at which the conventional method's line is a multiple of half a wavelength. */
  halfWaveFrequencies: number[];
  /**
   * Only in a result of an earlier release, where the keys that it `lacked` could not be filled in completely. The
   * `notes` say what that means for its values.
   */
  upgraded?: { lacked: string[]; notes: string[] };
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

export function halfWavesOf({ model, points }: ScenarioLine, length: number): number[] {
  return halfWaveFrequencies(
    (frequency) => model(frequency).gamma.im,
    length,
    points.map(({ frequency }) => frequency),
  );
}

/** Points whose ratios to their neighbours differ by less than this are spaced logarithmically. */
const ROUNDING_OF_RATIO = 1e-9;

/** In degrees, along a length, from each frequency to the next. */
const phaseSteps = (points: { gamma: Complex }[], length: number): number[] =>
  points.slice(1).map(({ gamma }, at) => (Math.abs(gamma.im - points[at].gamma.im) * length * 180) / Math.PI);

/**
 * A count of points with which no step is too large. β is not proportional to frequency, so each count is tried.
 * Undefined if it is over the limit.
 */
function enoughPoints(
  { points, model }: ScenarioLine,
  spacing: "linear" | "log",
  length: number,
  mostDegrees: number,
): number | undefined {
  const [start, stop] = [points[0].frequency, points[points.length - 1].frequency];
  for (let count = 2; count <= LIMITS.frequencies; ) {
    const widest = largest(
      phaseSteps(
        expand({ start, stop, points: count, spacing }).map((frequency) => model(frequency)),
        length,
      ),
    );
    if (widest <= mostDegrees) return count;
    count = Math.max(count + 1, Math.ceil(((count - 1) * widest) / mostDegrees) + 1);
  }
  return undefined;
}

/** A warning if the phase along a length moves by more than `mostDegrees` between neighbouring frequencies. */
export function sparseWarning(line: ScenarioLine, length: number, mostDegrees: number, loss: string): string[] {
  const [{ points }, steps] = [line, phaseSteps(line.points, length)];
  const widest = largest(steps);
  if (widest <= mostDegrees) return [];
  // A user who follows the advice changes only the count, so it is for the spacing that the points have.
  const ratios = points.slice(1).map(({ frequency }, at) => frequency / points[at].frequency);
  const spacing = ratios.length > 1 && largest(ratios) - smallest(ratios) < ROUNDING_OF_RATIO ? "log" : "linear";
  const enough = enoughPoints(line, spacing, length, mostDegrees);
  const advice = enough
    ? `About ${enough} ${spacing === "log" ? "logarithmically" : "evenly"} spaced points would do.`
    : `Even ${grouped(LIMITS.frequencies)} points would be too few, so narrow the band.`;
  const near = hertz(points[steps.indexOf(widest)].frequency);
  return [
    `The frequencies are too sparse to show ${loss}: the phase moves by ${significant(widest)}° in one step above ${near}. ${advice}`,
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
