/** What drives each estimate's error, and what would bring it within the target. */

import { bandsText, bandsWhere } from "../../../base/bands.js";
import { largest, maxBy } from "../../../base/lists.js";
import { hertz, listed, metres, percent, sentences, significant } from "../../../base/text.js";
import type { Interval } from "../../../engine/summary.js";
import type { EstimatorId } from "../../../estimators/index.js";
import { abs, ZERO } from "../../../math/complex.js";
import { LADDER_ELEMENTS, LADDER_KINDS } from "../../../network/ladder.js";
import type { Scenario } from "../../../scenario/schema.js";
import { quantityText } from "../../../schema/display.js";
import type { InputSensitivity, SensitivityPoint } from "../../../studies/sensitivity/budget.js";
import type { Alteration } from "../../../studies/sensitivity/remedies.js";
import type { SensitivityResult } from "../../../studies/sensitivity/sensitivity.js";
import type { TargetVerdict } from "../../../studies/sensitivity/verdict.js";
import { EXACT } from "../../../studies/sensitivity/verdict.js";
import { mainEstimatorsIn } from "../simulation.js";
import { varyingEstimators } from "./figures.js";
import { inputAt, inputLabel, limitText, methodName, roundedDown } from "./names.js";

/** The fixed error is named as the main cause once it is this fraction of the 95 % error. */
const DOMINANT_BIAS_SHARE = 0.7;
const BIAS_CAUSES = {
  transitions: "the fixed effect of the pads or transitions",
  crosstalk: "the fixed effect of the crosstalk",
  assumption: "a fixed error of what this estimate assumes",
};

function causeFinding(result: SensitivityResult, id: EstimatorId): string {
  const verdict = result.verdicts?.[id];
  const point = maxBy(
    result.points,
    ({ estimators }) => (verdict ? estimators[id]?.p95 : estimators[id]?.variance) ?? Infinity,
  );
  const { bias, p95, scatter } = point.estimators[id] ?? {};
  const subject = `The ${methodName(id)} estimate`;
  if (verdict && p95 === null) return `${subject} has no finite value at ${hertz(point.frequency)}.`;
  if (verdict && (p95 ?? 0) < EXACT) return `${subject} is exact here, whatever its inputs do.`;
  const opening = verdict
    ? `${subject}'s 95 % error reaches ${percent(p95)} at ${hertz(point.frequency)}.`
    : `${subject} scatters most at ${hertz(point.frequency)}.`;
  const fixed = abs(bias ?? ZERO);
  if (verdict?.bias && fixed >= DOMINANT_BIAS_SHARE * (p95 ?? 0))
    return `${opening} That is mostly ${BIAS_CAUSES[verdict.bias.cause]}: ${percent(fixed)}, beside a scatter of ${percent(scatter)} RMS.`;

  const totals = result.inputs
    .map(({ name }) => ({ name, total: inputAt(point, id, name)?.sobolTotal ?? 0 }))
    .sort((a, b) => b.total - a.total);
  if (!(totals[0]?.total > 0)) return verdict ? opening : `${subject} does not vary with any input.`;
  const leaders = totals.filter(({ total }) => total >= totals[0].total / 2);
  const sum = totals.reduce((soFar, { total }) => soFar + total, 0);
  const parts = leaders.map(({ name, total }) => `${inputLabel(result, name)} (${percent(total / sum)})`);
  const beside = verdict?.bias && fixed > (p95 ?? 0) / 10 ? ` A fixed ${percent(fixed)} is part of it.` : "";
  return `${opening}${beside} The scatter there comes mostly from ${listed(parts, "and", 4)}.`;
}

function toleranceFinding(
  result: SensitivityResult,
  id: EstimatorId,
  { p95, inputs, common, bias }: TargetVerdict,
): string {
  const [goal, method] = [percent(result.target, 6), `the ${methodName(id)} estimate`];
  const found = result.inputs
    .flatMap((input) => (inputs[input.name].outcome === "found" ? [{ input, ...inputs[input.name] }] : []))
    .map((one) => ({ ...one, slack: (one.size ?? 0) / one.input.size }));
  const meets = (p95 ?? Infinity) <= result.target;
  // Where the target is met the tightest input matters most, and where it is missed the one that needs least change.
  const limits = found
    .sort((a, b) => (meets ? a.slack - b.slack : b.slack - a.slack))
    .map(
      ({ input, size }) =>
        `${input.words} within ${limitText(input, size ?? 0)}${input.measure === "sigma" ? " (sigma)" : ""}`,
    );
  const several = result.inputs.length > 1;
  const together =
    several &&
    common.outcome === "found" &&
    `all inputs at ${significant(roundedDown(common.size ?? 0))} times their size`;
  const confirmed = [...found, ...(together ? [common] : [])].map(({ confirmedP95 }) => confirmedP95 ?? Infinity);
  const check =
    confirmed.length > 0
      ? ` A Monte Carlo with fresh draws gives ${confirmed.length > 1 ? "up to " : ""}${percent(largest(confirmed))} at ${confirmed.length > 1 ? "those tolerances" : "that tolerance"}.`
      : "";
  const alone = limits.length > 0 && `${listed(limits, "or", 3)}${several ? ", the others staying as they are" : ""}`;
  const ways = sentences(alone, together).join("; or ");
  if (meets) {
    const allowance = ways ? `It allows ${ways}.${check}` : "No input breaks it at any size that was tried.";
    return `As things stand, ${method} meets ${goal} across the band. ${allowance}`;
  }
  if (ways)
    return `For ${goal}, ${method} needs ${ways}.${limits.length > 0 ? "" : " No one input is enough alone."}${check}`;
  const obstacle =
    bias && bias.size > result.target
      ? `${BIAS_CAUSES[bias.cause]} is ${percent(bias.size)} at ${hertz(bias.frequency)} by itself`
      : `with no scatter at all it still ${common.confirmedP95 === null ? "has no finite value" : `reaches ${percent(common.confirmedP95)}`} at ${hertz(common.frequency)}`;
  return `No tolerance brings ${method} within ${goal}: ${obstacle}.`;
}

function changeText(change: Alteration): string {
  if (change.kind === "transition") return `transition: ${change.model}`;
  if (change.kind === "smaller-pads") return `pads of ${significant(change.factor)} times the size`;
  return change.kind === "line-length"
    ? `a line of ${metres(change.length)}`
    : `a further line of ${metres(change.length)} in the kit`;
}

function remedyFinding(result: SensitivityResult, id: EstimatorId, { p95, remedies }: TargetVerdict): string | false {
  if ((p95 ?? Infinity) <= result.target) return false;
  const usable = bandsWhere(result.points, ({ estimators }) => (estimators[id]?.p95 ?? Infinity) <= result.target);
  const tried = remedies.map(
    (remedy) => `${changeText(remedy)} (${remedy.p95 < EXACT ? "exact" : percent(remedy.p95)})`,
  );
  return sentences(
    tried.length > 0 && `The ${methodName(id)} estimate's worst error would fall with ${listed(tried, "or")}.`,
    usable.length > 0 &&
      `${tried.length > 0 ? "It" : "The estimate"} already meets ${percent(result.target, 6)} at ${bandsText(usable)}.`,
  ).join(" ");
}

/** The elements of a scenario's ladders at a multiple of their values. */
function padText({ discontinuities: { a, b } }: Scenario, factor: number): string {
  const elements = [a, b].flatMap((side) => (typeof side === "object" ? (side.ladder ?? []) : []));
  const values = elements.flatMap((element) =>
    LADDER_KINDS.flatMap((kind) =>
      element[kind] ? [quantityText(LADDER_ELEMENTS[kind], factor * element[kind], 2)] : [],
    ),
  );
  return listed([...new Set(values)]);
}

function requirementFinding(result: SensitivityResult, id: keyof SensitivityResult["requirements"]): string | false {
  const { requirements, target, scenario, verdicts } = result;
  const { outcome, scale, sigma, mean, confirmedP95, frequency } = requirements[id];
  const [goal, method] = [percent(target, 6), `${methodName(id)} estimate`];
  if (outcome === "no-transitions") return false;
  if (outcome === "unreachable")
    return (
      !verdicts &&
      `No transitions are good enough for the ${method} to meet ${goal}: nearly perfect ones still give ${percent(confirmedP95)} at ${hertz(frequency)}.`
    );
  // If the transitions have no fixed part, the tolerances of their inputs already state the requirement.
  if (verdicts && !mean) return false;
  const pads = verdicts && padText(scenario, scale ?? 0);
  const ofDeviations = sentences(
    Boolean(sigma) && `a sigma of ${significant(sigma ?? 0, 2)}`,
    Boolean(mean) && `a mean |ε| of ${significant(mean ?? 0, 2)}`,
  );
  const sizes = `${pads ? "pads" : "transitions"} of ${outcome === "found" ? "up to " : ""}${significant(roundedDown(scale ?? 0))} times the size (${pads || listed(ofDeviations)})`;
  if (outcome === "found") return `The ${method} meets ${goal} with ${sizes}.`;
  return pads && (confirmedP95 ?? 1) < EXACT
    ? `The ${method} is exact for any pad of this kind.`
    : `The ${method} meets ${goal} even with ${sizes}, the largest tried.`;
}

/** A share of the linear budget agrees with a Sobol index if it is within this of the index's 95 % interval. */
const AGREEMENT = 0.05;

function agrees({ share, sobolFirst, sobolTotal, sobolFirstInterval, sobolTotalInterval }: InputSensitivity): boolean {
  if (sobolTotal === null || sobolFirst === null) return true;
  const near = (ends: Interval | null): boolean =>
    share !== null && ends !== null && share >= ends[0] - AGREEMENT && share <= ends[1] + AGREEMENT;
  return near(sobolFirstInterval) && near(sobolTotalInterval);
}

/** Indices that are known no better than this can neither confirm a budget nor refute it. */
const MAX_INDEX_UNCERTAINTY = 0.1;

export function budgetFinding(result: SensitivityResult): string | false {
  const inputsAt = (point: SensitivityPoint, id: EstimatorId): InputSensitivity[] =>
    Object.values(point.estimators[id]?.inputs ?? {});
  const isImprecise = ({ sobolTotalInterval: ends }: InputSensitivity): boolean =>
    ends !== null && ends[1] - ends[0] > 2 * MAX_INDEX_UNCERTAINTY;
  const checks = varyingEstimators(result).map((id) => ({
    name: methodName(id),
    fails: bandsWhere(result.points, (point) => !inputsAt(point, id).every(agrees)),
    imprecise: bandsWhere(
      result.points,
      (point) => inputsAt(point, id).every(agrees) && inputsAt(point, id).some(isImprecise),
    ),
  }));
  const holding = checks
    .filter(({ fails, imprecise }) => fails.length + imprecise.length === 0)
    .map(({ name }) => name);
  return sentences(
    holding.length > 0 &&
      `The linear budget holds across the band for the ${listed(holding)} estimate${holding.length > 1 ? "s" : ""}: the Sobol indices agree with it.`,
    ...checks.flatMap(({ name, fails, imprecise }) => [
      fails.length > 0 &&
        `The ${name} estimate's linear budget fails at ${bandsText(fails)}, so use its Sobol indices there.`,
      imprecise.length > 0 &&
        `At ${bandsText(imprecise)} the ${name} estimate's indices are too uncertain to check its budget: raise samples.`,
    ]),
  ).join(" ");
}

export function sensitivityFindings(result: SensitivityResult): string[] {
  // The estimate that does best comes first, since that is the one to use.
  const worstOf = (id: EstimatorId): number => result.verdicts?.[id]?.p95 ?? Number.MAX_VALUE;
  const ids = mainEstimatorsIn(result.ranking).sort((a, b) => worstOf(a) - worstOf(b));
  const findingsOf = (id: EstimatorId): string[] => {
    const verdict = result.verdicts?.[id];
    const isExact = (verdict?.p95 ?? 1) < EXACT;
    const ofPads = (id === "conventional" || id === "comparison") && requirementFinding(result, id);
    if (isExact) return [ofPads || causeFinding(result, id)];
    return sentences(
      verdict && sentences(toleranceFinding(result, id, verdict), remedyFinding(result, id, verdict)).join(" "),
      sentences(causeFinding(result, id), ofPads).join(" "),
    );
  };
  return ids.flatMap(findingsOf);
}
