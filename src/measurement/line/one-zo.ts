/** Fits the smooth Zo to the points at which the comparison is trusted, and judges whether the line is quasi-TEM. */

import { MIN_PHASE_INDEX } from "../../calibration/phase-wraps.js";
import { modelOf } from "../../lines/index.js";
import { effectivePermittivity } from "../../lines/line.js";
import { abs } from "../../math/complex.js";
import type { Measurement } from "../reading/read-kit.js";
import type { DispersionShare } from "./dispersion.js";
import { MODEL_SHARE_SIGMA, UNKNOWN_SHARE } from "./dispersion.js";
import type { JudgedPoint } from "./doubts.js";
import { uncertainLineOf } from "./samples.js";
import type { SmoothSeries } from "./smooth-series.js";
import { fitSmoothSeries } from "./smooth-series.js";
import type { SweepUncertainty } from "./sweep-uncertainty.js";

/** Fewer trusted points than this cannot show whether a smooth model fits. */
const MIN_SAMPLES = 5;
/** With a larger χ² for each datum, the smooth model cannot follow the comparison. */
const MAX_MISFIT = 4;
/** The most that ln ε_eff rises on a quasi-TEM line. */
const MAX_RISE = 0.2;

export interface SmoothFit {
  series: SmoothSeries;
  isQuasiTem: boolean;
}

/** The share of the kit file's line model, if it has one that disperses. */
function dispersionShareOf({ kit, points }: Measurement): DispersionShare {
  const line = kit.fit?.line;
  const mean = line && modelOf(line).inductiveShare?.(line, points[points.length - 1].frequency);
  return mean === undefined ? UNKNOWN_SHARE : { mean, sigma: MODEL_SHARE_SIGMA };
}

/** Undefined if the comparison is trusted at too few points. */
export function smoothFitOf(
  measurement: Measurement,
  points: JudgedPoint[],
  uncertainty: SweepUncertainty,
): SmoothFit | undefined {
  const line = uncertainLineOf(points, "comparison", uncertainty);
  if (line.zo.length < MIN_SAMPLES) return undefined;
  const series = fitSmoothSeries(line, dispersionShareOf(measurement), uncertainty.bench.fit.isExact);
  const fast = line.gamma.filter(
    ({ frequency, gamma }) => abs(effectivePermittivity(gamma.value, frequency)) < MIN_PHASE_INDEX ** 2,
  );
  return {
    series,
    isQuasiTem: series.misfit <= MAX_MISFIT && series.rise <= MAX_RISE && fast.length < line.gamma.length / 2,
  };
}
