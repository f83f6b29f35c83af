/** A measured γ and Zo, weighted by their errors, for fitting a model of the line by generalized least squares. */

import type { Band } from "../../base/bands.js";
import type { LineConstants } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { add, div, log, scale, ZERO } from "../../math/complex.js";
import { SweepFitter } from "../../uncertainty/least-squares.js";
import { MISFIT_SHAPES } from "../../uncertainty/model-misfit.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { bothParts, slopeOf, UNCERTAIN } from "../../uncertainty/uncertain.js";
import { FILE_ROUNDING } from "../judgements.js";
import type { SourceName, Spans } from "./source-list.js";
import { sharedSourcesOf, sweepErrorsOf, variancesOf } from "./source-list.js";

export const LINE_KEYS = ["gamma", "zo"] as const;
export type LineKey = (typeof LINE_KEYS)[number];

export interface LineSample {
  /** The point's place in the sweep. */
  index: number;
  frequency: number;
  /** γ or Zo, whichever this is a sample of. */
  measured: Uncertain;
  gamma: Uncertain;
}

/** The trusted points of each, on the sources that `names` lists. */
export interface UncertainLine extends Record<LineKey, LineSample[]> {
  names: SourceName[];
  spans: Spans;
  /**
   * Whether Zo is a smooth R + jωL over γ. It then holds γ's own noise, which must not count as a second measurement, so
   * it is R + jωL that is compared. Every sample of Zo must then be one of γ too.
   */
  isSmooth?: boolean;
  /** The frequencies that the samples are taken from. */
  bands: Record<LineKey, Band[]>;
}

/** A smooth R + jωL follows a real line's shape to about this fraction, so no model is faulted for a smaller difference. */
const ACCURACY_OF_SHAPE = 2e-4;

/** Every column that it gives is whitened, and holds a change of ln γ at each of γ's samples and then one of ln Zo. */
export class LineEvidence {
  /** One for each source that all frequencies share. */
  readonly sharedErrors: Float64Array[];
  /** How many samples γ and Zo have. */
  readonly sweeps: number[];
  private readonly fitters: SweepFitter[];

  constructor(private readonly line: UncertainLine) {
    const logarithms = LINE_KEYS.map((key) => line[key].map(({ measured }) => UNCERTAIN.log(measured)));
    this.sweeps = logarithms.map(({ length }) => length);
    this.fitters = LINE_KEYS.map(
      (key, which) =>
        new SweepFitter(
          line[key].map(({ index }) => index),
          [
            ...sweepErrorsOf(variancesOf(logarithms[which], line.names), line.spans),
            // Exact data would otherwise give a few points all the weight.
            { sigmas: line[key].map(() => FILE_ROUNDING), span: 1 },
          ],
        ),
    );
    this.sharedErrors = sharedSourcesOf(logarithms.flat(), line.names).map((source) =>
      this.columnOf((key, _, at) => slopeOf(logarithms[LINE_KEYS.indexOf(key)][at], source)),
    );
    for (const part of line.isSmooth ? bothParts(ACCURACY_OF_SHAPE) : [])
      for (const shape of MISFIT_SHAPES)
        this.sharedErrors.push(
          this.columnOf((key, _, at) => (key === "zo" ? scale(part, shape((at + 0.5) / line.zo.length)) : ZERO)),
        );
  }

  columnOf(change: (key: LineKey, sample: LineSample, at: number) => Complex): Float64Array {
    const { gamma, zo, isSmooth } = this.line;
    const ofGamma = new Map(gamma.map((sample, at) => [sample.frequency, change("gamma", sample, at)]));
    const ofZo = zo.map((sample, at) =>
      add(change("zo", sample, at), (isSmooth && ofGamma.get(sample.frequency)) || ZERO),
    );
    const parts = [gamma.map(({ frequency }) => ofGamma.get(frequency) as Complex), ofZo].map((changes, which) =>
      this.fitters[which].whitened(changes),
    );
    return Float64Array.of(...parts[0], ...parts[1]);
  }

  /** ln(model/measured). Logarithms keep the weights free of the data's own errors. */
  residualsOf(model: (frequency: number) => LineConstants): Float64Array {
    return this.columnOf((key, { frequency, measured }) => log(div(model(frequency)[key], measured.value)));
  }
}
