import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent, lazily, maxBy, minBy } from "../../base/lists.js";
import { hertz, listed, percent, sentences, significant } from "../../base/text.js";
import type { Summary } from "../../engine/summary.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { RunPoint } from "../../experiment/run-statistics.js";
import { modelOf } from "../../lines/index.js";
import { RLGC_KEYS } from "../../lines/line.js";
import type { RunResult } from "../../studies/run.js";
import { ESTIMATOR_STYLES } from "../palette.js";
import { NEGLIGIBLE } from "../plot.js";
import { complexCells, intervalCells, type Presenter, type Row } from "../presenter.js";
import { errorPlot, predictedRms, runFigures, zoPlot } from "./run-figures.js";
import { boxesFinding, estimatorsIn, mainEstimatorsIn, simulationBasis } from "./simulation.js";

interface Extreme {
  frequency: number;
  value: number;
}

/** The 95 % error across the band. It is infinite where no trial gave a value. */
function extremesOf(
  points: RunPoint[],
  summary: (point: RunPoint) => Summary | undefined,
): { best: Extreme; worst: Extreme; typical: number } {
  const sizes = points.map((point) => ({ frequency: point.frequency, value: summary(point)?.p95 ?? Infinity }));
  const known = sizes.map(({ value }) => value).filter(Number.isFinite);
  return {
    best: minBy(sizes, ({ value }) => value),
    worst: maxBy(sizes, ({ value }) => value),
    typical: known.length > 0 ? median(known) : Infinity,
  };
}

const errorsOf = ({ points }: RunResult, id: EstimatorId): ReturnType<typeof extremesOf> =>
  extremesOf(points, ({ estimators }) => estimators[id]?.monteCarlo);

function rangeText({ best, worst }: ReturnType<typeof extremesOf>): string {
  if (worst.value < NEGLIGIBLE) return "zero across the band";
  if (percent(best.value) === percent(worst.value)) return `${percent(worst.value)} across the band`;
  return `from ${percent(best.value)} at ${hertz(best.frequency)} to ${percent(worst.value)} at ${hertz(worst.frequency)}`;
}

/** The limit for "safe" is the first of these that is at least twice the best error, so that the safe bands are not tiny. */
const SAFE_LIMITS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1];

function safetyFindings(result: RunResult): string[] {
  const { points, halfWaveFrequencies } = result;
  const { best } = errorsOf(result, "conventional");
  const limit = SAFE_LIMITS.find((value) => value >= 2 * best.value) ?? 0.1;
  const isSafe = ({ estimators }: RunPoint): boolean => (estimators.conventional.monteCarlo.p95 ?? Infinity) <= limit;
  const [safe, failing] = [bandsWhere(points, isSafe), bandsWhere(points, (point) => !isSafe(point))];
  const short =
    points[0].flags.includes("half-wave") &&
    !isSafe(points[0]) &&
    points[0].gamma.im * (result.scenario.line.length ?? 0) < Math.PI / 2;
  const causes = sentences(
    halfWaveFrequencies.length > 0 &&
      `is a multiple of half a wavelength at ${listed(halfWaveFrequencies.map(hertz), "and", 6)}`,
    short && "is electrically short at the low end",
  );
  return sentences(
    failing.length > 0 &&
      `The conventional method fails, with an error above ${percent(limit)}, at ${bandsText(failing)}.${causes.length > 0 ? ` The line ${causes.join(", and ")}.` : ""}`,
    safe.length === 0
      ? "No band is safe for it."
      : `${failing.length > 0 ? "It" : "The conventional method"} is safe, with an error under ${percent(limit)}, at ${bandsText(safe)}.`,
  );
}

function linearFinding({ points }: RunResult): string | false {
  const ratio = (above: number | null, below: number | null): number | null =>
    above && below && below > NEGLIGIBLE ? above / below : null;
  const ratios = points.map(({ estimators: { conventional } }) =>
    ratio(predictedRms(conventional.linear), conventional.monteCarlo.rms),
  );
  const off = bandsWhere(
    points,
    (point, at) => point.flags.includes("singular") || Math.abs((ratios[at] ?? 1) - 1) > 0.1,
  );
  return (
    ratios.some(isPresent) &&
    `The linear formula (6) gives the conventional method's RMS error to within 10 % ${off.length > 0 ? `except at ${bandsText(off)}` : "everywhere"}.`
  );
}

function summaryCells(name: string, summary: Summary): Row {
  return {
    ...complexCells(`${name}_mean`, summary.mean),
    ...complexCells(`${name}_std`, summary.std),
    [`${name}_correlation`]: summary.correlation,
    [`${name}_rms`]: summary.rms,
    ...intervalCells(`${name}_re`, summary.interval?.re),
    ...intervalCells(`${name}_im`, summary.interval?.im),
    [`${name}_p50`]: summary.p50,
    [`${name}_p95`]: summary.p95,
    [`${name}_failed`]: summary.failed,
  };
}

function rowOf({ frequency, zo, gamma, flags, estimators, gammaError, rlgcError }: RunPoint): Row {
  const row: Row = { frequency, ...complexCells("zo", zo), ...complexCells("gamma", gamma), flags: flags.join(" ") };
  for (const [id, estimate] of Object.entries(estimators)) {
    Object.assign(row, complexCells(`${id}_zo`, estimate.zo));
    for (const form of ["linear", "printed"] as const) {
      if (estimate[form])
        Object.assign(
          row,
          complexCells(`${id}_${form}_error`, estimate[form].error),
          complexCells(`${id}_${form}_std`, estimate[form].std),
        );
    }
    Object.assign(row, summaryCells(id, estimate.monteCarlo));
  }
  if (gammaError) Object.assign(row, summaryCells("gamma_error", gammaError));
  for (const key of rlgcError ? RLGC_KEYS : []) {
    Object.assign(row, {
      [`${key}_error_rms`]: rlgcError?.[key].relative?.rms,
      [`${key}_absolute_error_rms`]: rlgcError?.[key].absolute?.rms,
    });
  }
  return row;
}

export const runPresenter: Presenter<RunResult> = {
  heading: "Error of each Zo estimate",
  basis: ({ scenario, sources, trials }) => simulationBasis(scenario, sources.length > 0 ? trials : undefined),
  findings(result) {
    const { points, sources } = result;
    const error = sources.length > 0 ? "95 % error" : "error";
    const [comparison, conventional] = (["comparison", "conventional"] as const).map((id) => errorsOf(result, id));
    const others = mainEstimatorsIn(points[0].estimators).filter((id) => id !== "comparison" && id !== "conventional");
    return sentences(
      `The calibration comparison method's ${error} is ${rangeText(comparison)}, and the conventional method's is ${rangeText(conventional)}.`,
      ...(conventional.worst.value < NEGLIGIBLE
        ? ["Nothing in this scenario disturbs it. Add discontinuities to see where it fails."]
        : safetyFindings(result)),
      ...others.map((id) => `The ${id} method's ${error} is ${rangeText(errorsOf(result, id))}.`),
    );
  },
  keyFigures(result) {
    const error = result.sources.length > 0 ? "95 % error" : "error";
    const [comparison, conventional] = (["comparison", "conventional"] as const).map((id) => errorsOf(result, id));
    const size = (value: number): string => percent(value < NEGLIGIBLE ? 0 : value);
    const ofGamma = extremesOf(result.points, ({ gammaError }) => gammaError);
    const middle = result.points[(result.points.length - 1) >> 1];
    return [
      // Other models are told their Zo, but that of a geometry is news.
      ...(modelOf(result.scenario.line).section
        ? [{ label: `The line's Re Zo at ${hertz(middle.frequency)}`, value: `${significant(middle.zo.re, 4)} Ω` }]
        : []),
      { label: `Comparison, worst ${error}`, value: size(comparison.worst.value) },
      { label: "Conventional, typical", value: size(conventional.typical) },
      { label: "Conventional, worst", value: size(conventional.worst.value) },
      ...(result.scenario.kit ? [{ label: "γ, worst", value: size(ofGamma.worst.value) }] : []),
    ];
  },
  notes: (result) => sentences(linearFinding(result), boxesFinding(result.scenario)),
  tables: (result) => [
    {
      title: result.sources.length > 0 ? "Error of Zo that 95 % of trials stay under" : "Error of Zo",
      header: ["Estimator", "Best", "Typical", "Worst", "Worst at"],
      rows: estimatorsIn(result.points[0].estimators).map((id) => {
        const { best, typical, worst } = errorsOf(result, id);
        const [least, most] = [percent(best.value), percent(worst.value)];
        return [
          ESTIMATOR_STYLES[id].name,
          least,
          percent(typical),
          most,
          least === most && result.points.length > 1 ? "all alike" : hertz(worst.frequency),
        ];
      }),
    },
  ],
  plots: (result) => [errorPlot(result), ...(["re", "im"] as const).map((part) => zoPlot(result, part))],
  figures: runFigures,
  rows: ({ points }) => lazily(points, (point) => [rowOf(point)]),
};
