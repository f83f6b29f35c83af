/**
 * Errors of the comparison that its interval does not allow for, but that spoil the smoothness of R and L in a telltale
 * way. Each is tried as one more unknown of the smooth fit.
 */

import { minBy } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { complex, scale } from "../../math/complex.js";
import { inner, quadraticForm } from "../../math/dense.js";
import type { LinearFit, SweepFitter } from "../../uncertainty/least-squares.js";

/** Each is left out unless the data clearly show it. */
export interface Suspects {
  /** An error of ln Zo of this times ω², from a pad with a negative L or C, which the transition models do not bracket. */
  unbracketedPad?: number;
  /** An error of ln Zo of this times −jω, which is L/Zr for a first calibration's load that has an inductance L. */
  loadTimeConstant?: number;
}

/** The prior sigma of either, in ln Zo at the highest sample. Above twice this the comparison is not trusted anyway. */
const PRIOR_SIGMA = 0.05;
/** An error is believed at this many of its standard uncertainties beyond what the interval allows for. */
const MIN_SIGMAS = 3.5;
/** With a larger χ² for each datum, the error does not explain the data either. */
const MAX_MISFIT = 2;
/** The pad is judged at this fraction of the highest sample. Higher up, its error no longer grows simply as ω². */
const PAD_JUDGED_AT = 0.7;
/** The transition model's error is uniform, so it reaches to √3 sigmas. Higher powers of ω can make that a fifth more. */
const REACH_OF_TRANSITION = 1.2 * Math.sqrt(3);
/** An error that is found gets a source with a sigma of this much of its size, so that the interval holds it with room. */
export const SIGMA_OVER_SIZE = 0.75;

export interface SmoothProblem {
  fitter: SweepFitter;
  /** Whitened. */
  columns: Float64Array[];
  data: Float64Array;
  /** At each sample, the slope of Re ln Zo with the transition model's source. */
  samples: { frequency: number; transitionSlope: number }[];
  /** The column of that source, if it has any effect. */
  transitionColumn?: number;
}

export function suspectsIn({ fitter, columns, data, samples, transitionColumn }: SmoothProblem): Suspects {
  const top = samples[samples.length - 1].frequency;
  /** The fit with one more column, whose unknown is the last. */
  const fitWith = (shape: (fractionOfTop: number) => Complex): LinearFit => {
    const column = samples.map(({ frequency }) => scale(shape(frequency / top), PRIOR_SIGMA));
    return fitter.fit([...columns, fitter.whitened(column)], data);
  };
  /** Σ gain·unknown, if that is clearly larger than `allowed`. */
  const beyond = (allowed: number, gains: Float64Array, fit: LinearFit): number | undefined => {
    const size = inner(gains, fit.unknowns);
    const sigma = Math.sqrt(quadraticForm(fit.covariance, gains));
    const isClear = Math.abs(size) - allowed > MIN_SIGMAS * sigma * Math.sqrt(Math.max(1, fit.misfit));
    return isClear && fit.misfit < MAX_MISFIT ? size : undefined;
  };
  const ofLast = (gain: number): Float64Array => new Float64Array(columns.length + 1).with(columns.length, gain);

  const { frequency, transitionSlope } = minBy(samples, (sample) => Math.abs(sample.frequency / top - PAD_JUDGED_AT));
  const padGains = ofLast(PRIOR_SIGMA * (frequency / top) ** 2);
  if (transitionColumn !== undefined) padGains[transitionColumn] = transitionSlope;
  const pad = beyond(
    REACH_OF_TRANSITION * Math.abs(transitionSlope),
    padGains,
    fitWith((fraction) => complex(fraction ** 2)),
  );
  const load = beyond(
    0,
    ofLast(PRIOR_SIGMA),
    fitWith((fraction) => complex(0, -fraction)),
  );
  return { unbracketedPad: pad && pad / angular(frequency) ** 2, loadTimeConstant: load && load / angular(top) };
}
