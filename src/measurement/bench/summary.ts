/** What a result says of the bench. */

import { sum } from "simple-statistics";
import { isPresent, maxBy } from "../../base/lists.js";
import type { Interval } from "../../engine/summary.js";
import { NORMAL_95 } from "../../math/coverage.js";
import { SIDES } from "../../network/two-port.js";
import type { Cause, Doubt, StandoutError } from "../causes.js";
import type { KitSettings } from "../reading/read-kit.js";
import type { Bench } from "./bench.js";
import type { ErrorKindName } from "./error-kinds.js";
import { ERROR_KINDS } from "./error-kinds.js";

/** The sigma of one kind of error, in SI units. */
export interface ErrorSize {
  value: number;
  /** 95 %. */
  interval: Interval;
  /** With `prior`, the data leave it nearly as open as what is usual on such a bench does. */
  from: "data" | "prior" | "kit file";
}

export interface BenchSummary {
  /** How many physical lines there are, and how many different measurements of them. */
  lines: number;
  measurements: number;
  /** Whether the fitted errors were taken out of the values. */
  removed: boolean;
  /** The share of the residual's variance that the fitted errors explain, where γ is trusted. Null for exact data, which have none. */
  explained: number | null;
  sizes: Partial<Record<ErrorKindName, ErrorSize>>;
  standouts: StandoutError[];
}

/** A size counts as found from the data if they narrow its interval to this fraction of the prior's, on a log scale. */
const NARROWED = 0.6;

function sizesOf({ lines }: KitSettings, { kinds, fit }: Bench): BenchSummary["sizes"] {
  return Object.fromEntries(
    kinds.map(({ name, unit, logWidth }, at): [string, ErrorSize] => {
      const {
        median,
        interval: [low, high],
      } = fit.posterior.sigmas[at];
      const priorReach = NORMAL_95 * logWidth;
      // Data that show an error to be far smaller than usual give only an upper limit, but that is theirs too.
      const isFound = Math.log(high / low) < NARROWED * 2 * priorReach || high < 1;
      // With two measurements, it is the cap on a sigma that narrows its interval.
      const from = logWidth === 0 ? "kit file" : isFound && lines.length > 2 ? "data" : "prior";
      return [name, { value: unit * median, interval: [unit * low, unit * high], from }];
    }),
  );
}

function standoutsOf({ lines }: KitSettings, { fit, errors, kinds }: Bench): StandoutError[] {
  return fit.standouts.map((members) => {
    const { mean, covariance } = fit.posterior;
    const error = maxBy(members, (at) => mean[at] ** 2 / covariance[at][at]);
    const { kind, standards, sides } = errors[error];
    const at = kinds.findIndex(({ name }) => name === kind);
    const isOneContact = ERROR_KINDS[kind].belongsTo === "contact" && sides.length === 1;
    return {
      files: standards[0] < lines.length ? standards.map((standard) => lines[standard].file) : null,
      kind,
      port: isOneContact ? ((SIDES.indexOf(sides[0].side) + 1) as 1 | 2) : null,
      value: kinds[at].unit * mean[error],
      others: kinds[at].unit * fit.posterior.sigmas[at].median,
    };
  });
}

/** `points` have the RMS residual of the lines, before and after the bench's errors are removed. */
export function benchSummaryOf(
  kit: KitSettings,
  bench: Bench,
  points: { gammaReason: Doubt | null; residual?: Record<"before" | "after", number> }[],
): BenchSummary {
  const trusted = points.filter(({ gammaReason }) => !gammaReason);
  const residuals = (trusted.length > 0 ? trusted : points).map(({ residual }) => residual).filter(isPresent);
  const [before, after] = (["before", "after"] as const).map((when) =>
    sum(residuals.map((residual) => residual[when] ** 2)),
  );
  return {
    lines: new Set(kit.lines.map(({ line }) => line)).size,
    measurements: kit.lines.length,
    removed: bench.removesErrors,
    explained: bench.fit.isExact || !(before > 0) ? null : Math.max(0, 1 - after / before),
    sizes: sizesOf(kit, bench),
    standouts: standoutsOf(kit, bench),
  };
}

/** A file that a diagnosis has already named is not named again. */
export function standoutCauses({ standouts, removed }: BenchSummary, diagnosed: Cause[]): Cause[] {
  const named = diagnosed.flatMap((cause) => ("names" in cause ? cause.names : "name" in cause ? [cause.name] : []));
  return standouts
    .filter(({ files }) => !files?.some((file) => named.includes(file)))
    .map((standout) => ({ kind: "standout", standout, isRemoved: removed }));
}
