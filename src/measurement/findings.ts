/** What a measured sweep shows as a whole: its bench, and all that the user should be warned of. */

import type { Tick } from "../engine/tick.js";
import type { BenchSummary } from "./bench/summary.js";
import { benchSummaryOf, standoutCauses } from "./bench/summary.js";
import type { Cause } from "./causes.js";
import { beyondContacts } from "./line/beyond-contacts.js";
import type { LineCheck } from "./line/checks.js";
import { checkLines, implausibilities, kitCauses, wrapCauses } from "./line/checks.js";
import type { QuotedPoint } from "./line/quoted-point.js";
import { measuredHalfWaves, quotedPointOf } from "./line/quoted-point.js";
import { swingCauses } from "./line/single-line.js";
import type { MeasuredSweep } from "./measure-line.js";

export interface SweepFindings {
  halfWaveFrequencies: number[];
  /** Null for a single line. */
  bench: BenchSummary | null;
  lines: LineCheck[];
  causes: Cause[];
}

/** The values to quote at every point. A caller that has worked out some of them already gives those as `known`. */
export function quotedPointsOf(sweep: MeasuredSweep, tick: Tick, known: QuotedPoint[] = []): QuotedPoint[] {
  const { points } = sweep.measurement;
  return points.map((_, index) => {
    tick(index / points.length);
    return known[index] ?? quotedPointOf(sweep.at(index), sweep, index);
  });
}

export function findingsOf(sweep: MeasuredSweep, points: QuotedPoint[]): SweepFindings {
  const { measurement, calibration, uncertainty, singleLine, fit } = sweep;
  const { kit } = measurement;
  const lines = checkLines(measurement, calibration.solved);
  const bench = uncertainty ? benchSummaryOf(kit, uncertainty.bench, points) : null;
  const causes: Cause[] = [
    ...measurement.causes,
    ...(calibration.rawSign ? [{ kind: "raw-data" as const, ...calibration.rawSign }] : []),
    ...wrapCauses(kit, points, calibration),
    ...calibration.causes,
    ...beyondContacts(measurement, calibration, fit?.loadInductance, points),
    ...(bench ? standoutCauses(bench, calibration.causes) : []),
    ...(singleLine ? swingCauses(singleLine) : []),
    ...kitCauses(kit),
    ...implausibilities(kit, points, lines),
  ];
  return { halfWaveFrequencies: measuredHalfWaves(points, kit), bench, lines, causes };
}
