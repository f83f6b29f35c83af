import { bandsWhere } from "../../base/bands.js";
import { indices, largest } from "../../base/lists.js";
import { hertz, significant } from "../../base/text.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { lacksZo } from "../../lines/index.js";
import { effectivePermittivity } from "../../lines/line.js";
import { complex } from "../../math/complex.js";
import { expand } from "../../math/grid.js";
import { PHASE_MARGIN } from "../../network/line-section.js";
import type { LinePoint } from "../../scenario/line-model.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuseAt } from "../../scenario/settings.js";
import { envelope, halfWavesOf, sparseWarning } from "../result.js";
import { mostTrials, requireAffordable } from "../trials.js";
import { confirmationCost, confirmConventional, confirmMultiline } from "./confirm.js";
import { constraintsOf, type DesignConstraints, type DesignMethod, finiteValue, judge } from "./constraints.js";
import { conventionalExperiment, conventionalMethod } from "./conventional.js";
import { multilineMethod } from "./multiline.js";
import type { Audit, Choice, DesignResult, JudgedSet } from "./result.js";
import { auditsOnly } from "./schema.js";

/** Points across the band, whatever the spacing of the scenario's frequencies. */
function evenPoints({ line }: DesignConstraints, count: number, spacing: "linear" | "log" = "linear"): LinePoint[] {
  const [start, stop] = [line.points[0].frequency, line.points[line.points.length - 1].frequency];
  return expand({ start, stop, points: start < stop ? count : 1, spacing }).map((frequency) => ({
    frequency,
    ...line.model(frequency),
  }));
}

async function auditOf(
  constraints: DesignConstraints,
  method: DesignMethod,
  lengths: number[],
  options: StudyOptions,
): Promise<Audit> {
  const { points } = constraints.line;
  const set = judge(method, points, lengths);
  const merit = (at: number): number => (at in set.values ? (set.values[at] ?? Number.MAX_VALUE) : -1);
  const served = points.map((point, at) => method.serves(lengths, point, merit(at)));
  const peaks = indices(points.length)
    .filter((at) => merit(at) > merit(at - 1) && merit(at) >= merit(at + 1))
    .sort((a, b) => merit(b) - merit(a));
  const length = await method.bestAddition(lengths, options);
  return {
    ...set,
    covered: bandsWhere(points, (_, at) => served[at]),
    weak: bandsWhere(points, (_, at) => !served[at]),
    peaks: peaks.slice(0, 5).map((at) => ({ frequency: points[at].frequency, value: set.values[at] })),
    add: length === undefined ? null : { length, ...judge(method, points, [...lengths, length]) },
  };
}

/**
 * A peak between the scenario's frequencies gets a warning if it is this many times the worst value at those
 * frequencies.
 */
const MISSED_PEAK_RATIO = 1.05;

/** Checks the chosen lengths between the scenario's frequencies, where the search did not evaluate them. */
function sparseFrequencyWarnings(
  constraints: DesignConstraints,
  method: DesignMethod,
  { lengths, worst }: JudgedSet,
): string[] {
  const { line, spec } = constraints;
  const span = largest(lengths) - (spec.for === "multiline" ? lengths[0] : 0);
  const degrees = ((line.points[line.points.length - 1].gamma.im - line.points[0].gamma.im) * span * 180) / Math.PI;
  const fine = judge(
    method,
    evenPoints(constraints, Math.min(2000, Math.ceil(Math.abs(degrees) / 2) + 2)),
    lengths,
  ).worst;
  const hidden = worst.value !== null && (fine.value ?? Infinity) > MISSED_PEAK_RATIO * worst.value;
  const reached = fine.value === null ? "is infinite" : `reaches ${significant(fine.value)}`;
  return [
    ...sparseWarning(line, span, PHASE_MARGIN, "the dips between them"),
    ...(hidden
      ? [
          `The frequencies are too sparse: between them, near ${hertz(fine.frequency)}, the figure of merit ${reached}. Add points and design again.`,
        ]
      : []),
  ];
}

function mapOf(constraints: DesignConstraints, method: DesignMethod, chosen: number[]): DesignResult["map"] {
  const { origin, spec, scenario } = constraints;
  const step = (largest([constraints.maxLength, ...chosen]) - origin) / 70;
  const lengths = indices(71).map((row) => origin + (row + 0.5) * step);
  const points = evenPoints(
    constraints,
    110,
    Array.isArray(scenario.frequency) ? "linear" : scenario.frequency.spacing,
  );
  const merits = points.map((point) => method.meritAt(point));
  const rounded = (value: number): number | null => finiteValue(Number(value.toPrecision(4)));
  return {
    lengths,
    frequencies: points.map(({ frequency }) => frequency),
    values: lengths.map((length) =>
      merits.map((meritOf) => rounded(meritOf(spec.for === "multiline" ? [origin, length] : [length]))),
    ),
    halfWavelengths: points.map(({ gamma }) => Math.PI / gamma.im),
    origin,
  };
}

export async function design(scenario: Scenario, options: StudyOptions): Promise<DesignResult> {
  const constraints = constraintsOf(scenario);
  const { spec, line } = constraints;
  if (spec.for === "multiline" && spec.audit && new Set(spec.audit).size < 2)
    refuseAt(scenario, ["design", "audit"], "needs two different lengths: the thru and a line.");
  const experiment = spec.for === "conventional" ? conventionalExperiment(constraints) : undefined;
  const method = experiment ? conventionalMethod(constraints, experiment) : multilineMethod(constraints);
  const confirms = experiment || scenario.kit;
  if (confirms) requireAffordable(scenario, mostTrials(scenario) * confirmationCost(constraints));

  const searched = confirms ? 0.6 : 0.97;
  const choice: Choice = auditsOnly(spec)
    ? { lengths: spec.audit, optimal: false, progression: [] }
    : await method.choose(during(options, "", 0, searched));
  const chosen = judge(method, line.points, choice.lengths);
  const audit = spec.audit
    ? await auditOf(constraints, method, spec.audit, during(options, "Auditing", searched, searched + 0.03))
    : null;
  const last = during(options, "", searched + 0.03, 1);
  const confirmation = await (experiment
    ? confirmConventional(constraints, method, experiment, chosen.lengths, last)
    : confirmMultiline(constraints, chosen.lengths, last));
  options.onProgress?.({ stage: "Searching lengths", fraction: 1 });
  const { length } = scenario.line;
  return {
    ...envelope(
      "design",
      scenario,
      [...constraints.warnings, ...sparseFrequencyWarnings(constraints, method, chosen)],
      length ? halfWavesOf(line, length) : [],
    ),
    for: spec.for,
    ...choice,
    ...chosen,
    target: method.target,
    phaseMargin: constraints.margin,
    frequencies: line.points.map(({ frequency }) => frequency),
    line: [line.points[0], line.points[line.points.length - 1]].map(({ frequency, zo, gamma }) => ({
      frequency,
      zo: lacksZo(scenario.line) ? null : zo,
      ereff: effectivePermittivity(complex(0, gamma.im), frequency).re,
    })),
    audit,
    confirmation,
    map: mapOf(constraints, method, chosen.lengths),
  };
}
