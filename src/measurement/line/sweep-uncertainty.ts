/** The uncertainty along a sweep, for a kit of two or more lines. */

import { remembered } from "../../base/lists.js";
import type { Bench } from "../bench/bench.js";
import type { Measurement } from "../reading/read-kit.js";
import type { SourceName } from "./source-list.js";
import { sourcesOfMeasurement } from "./source-list.js";
import { UncertainPoint } from "./uncertain-point.js";

export interface SweepUncertainty {
  bench: Bench;
  names: SourceName[];
  /** Undefined where the lines determine no calibration. */
  at(index: number): UncertainPoint | undefined;
}

/** The slopes at a point take some 50 kB. On a longer sweep than this they are worked out again when they are needed. */
const MAX_KEPT_POINTS = 2000;

export function sweepUncertaintyOf(
  { kit, points }: Measurement,
  bench: Bench,
  earlier: SourceName[] = [],
): SweepUncertainty {
  const sources = sourcesOfMeasurement(kit, bench, earlier);
  const workOut = (index: number): UncertainPoint | undefined => {
    const point = bench.pointAt(index);
    return point && new UncertainPoint(kit, points[index], bench, sources, point);
  };
  const kept = new Map<number, UncertainPoint | undefined>();
  return {
    names: sources.names,
    bench,
    at: points.length > MAX_KEPT_POINTS ? workOut : (index) => remembered(kept, index, () => workOut(index)),
  };
}
