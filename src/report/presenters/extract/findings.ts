import { mean, median } from "simple-statistics";
import { bandsText, bandsWhere, bandText } from "../../../base/bands.js";
import { isPresent, keysOf, maxBy } from "../../../base/lists.js";
import { counted, grouped, hertz, listed, percent, sentences } from "../../../base/text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import { estimatorOf, priorsIn } from "../../../estimators/index.js";
import { TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import { fileName } from "../../../formats/file-system.js";
import { abs, div, ONE, relativeGap, sub } from "../../../math/complex.js";
import { FEWEST_FOR_JACKKNIFE } from "../../../studies/extract/jackknife.js";
import type { BudgetPart, ExtractPoint, ExtractResult, TransitionAdvice } from "../../../studies/extract/result.js";
import { BUDGET_PARTS } from "../../../studies/extract/result.js";
import { NEGLIGIBLE } from "../../plot.js";
import type { KeyFigure } from "../../presenter.js";
import { mainEstimatorsIn } from "../simulation.js";
import { doubtOf, doubtsText, gammaDoubt } from "./trust.js";
import { BUDGET_NAMES, ereffText, givesZo, isSingleLine, lossText, trustedFor, wholeBudget, zoText } from "./values.js";

type Reader = (point: ExtractPoint) => number | null | undefined;

function typical(points: ExtractPoint[], read: Reader): number {
  const values = points.map(read).filter(isPresent);
  return values.length > 0 ? median(values) : Number.NaN;
}

function spreadText(points: ExtractPoint[], read: Reader): string {
  const worst = maxBy(points, (point) => read(point) ?? 0);
  return `typically ${percent(typical(points, read))}, and ${percent(read(worst))} at ${hertz(worst.frequency)}`;
}

const nameOf = (id: EstimatorId): string => estimatorOf(id).label.toLowerCase();

/** Zo at the ends and in the middle of the trusted points, and γ in the middle. */
export function extractKeyFigures({ points }: ExtractResult): KeyFigure[] {
  const withZo = points.filter(({ leading }) => leading);
  const among = withZo.length > 0 ? withZo : points.filter(({ gammaTrusted }) => gammaTrusted);
  const middle = among[(among.length - 1) >> 1];
  const quoted = withZo.length > 0 ? [...new Set([withZo[0], middle, withZo[withZo.length - 1]])] : [];
  const ofGamma = (point: ExtractPoint): KeyFigure[] => [
    { label: `ε_eff at ${hertz(point.frequency)}`, value: `${ereffText(point)}` },
    { label: `Loss at ${hertz(point.frequency)}`, value: `${lossText(point)} dB/cm` },
  ];
  return [
    ...quoted.map((point) => ({ label: `Re Zo at ${hertz(point.frequency)}`, value: `${zoText(point, "re")} Ω` })),
    ...(middle?.gammaTrusted ? ofGamma(middle) : []),
  ];
}

/** What to do about an estimate's doubts, where the result shows that it helps. */
function remedyText({ points, lines }: ExtractResult, id: EstimatorId): string {
  const doubted = points.filter((point) => doubtOf(id)(point) && point.gammaTrusted);
  if (id !== "broadband" && doubted.length > 0 && doubted.every(({ leading }) => leading === "broadband"))
    return " Use the broadband estimate there.";
  return lines.length > 1 && doubted.some(({ flags }) => flags.includes("weak-kit"))
    ? ' "zolab design" says which line to add.'
    : "";
}

/** The values in the middle of the trusted points. */
function headline(result: ExtractResult): string {
  const [withZo, withGamma] = [
    result.points.filter(({ leading }) => leading),
    result.points.filter(({ gammaTrusted }) => gammaTrusted),
  ];
  const among = withZo.length > 0 ? withZo : withGamma;
  if (among.length === 0) return "Neither γ nor Zo can be trusted at any frequency.";
  const middle = among[(among.length - 1) >> 1];
  const ofGamma = middle.gammaTrusted ? [`ε_eff is ${ereffText(middle)}`, `the loss is ${lossText(middle)} dB/cm`] : [];
  const at = `At ${hertz(middle.frequency)}`;
  if (!middle.leading)
    return `The data give γ but no ${result.rlgcFrom ? "trusted " : ""}Zo. ${at}, ${listed(ofGamma)}.`;
  return `${at}, ${listed([`Re Zo is ${zoText(middle, "re")} Ω by the ${nameOf(middle.leading)} estimate`, ...ofGamma])}.`;
}

function distrustFindings(result: ExtractResult): string[] {
  const { points, rlgcFrom } = result;
  const ofGamma = doubtsText(points, gammaDoubt);
  // What spoils γ spoils the estimates too, and is said once.
  const own = (id: EstimatorId): string =>
    doubtsText(points, (point) => {
      const reason = doubtOf(id)(point);
      return reason === point.gammaReason || (reason === "raw" && id !== rlgcFrom) ? null : reason;
    });
  const shown = mainEstimatorsIn(points[0].estimators).filter((id) => id !== "conventional" || id === rlgcFrom);
  const findings = sentences(
    ofGamma && `Do not trust γ, or what rests on it, ${ofGamma}.`,
    ...shown
      .filter((id) => givesZo(result, id) || (id === "broadband" && givesZo(result, "comparison")))
      .map((id) => own(id) && `Do not trust the ${nameOf(id)} estimate ${own(id)}.${remedyText(result, id)}`),
  );
  return findings.length > 0 ? findings : ["No frequency is in doubt."];
}

function broadbandFinding({ points }: ExtractResult): string | false {
  const leads = points.filter(({ leading }) => leading === "broadband").length;
  const where = leads === points.length ? "every point" : `${grouped(leads)} of ${counted(points.length, "point")}`;
  return (
    leads > 0 &&
    `The broadband estimate leads at ${where}. It carries R and L over from where the comparison is trusted, and assumes a quasi-TEM line.`
  );
}

function adviceFinding({ transitionAdvice: advice, scenario }: ExtractResult): string | false {
  if (!advice) return false;
  const { drifts, flattest, verdict } = advice;
  const others = TRANSITION_MODELS.filter((model) => model !== flattest).map(
    (model) => `${percent(drifts[model].l)} under ${model}`,
  );
  const state = `From ${bandText(advice)}, L changes by ${percent(drifts[flattest].l)} under ${flattest}, against ${listed(others)}.`;
  const verdicts: Record<TransitionAdvice["verdict"], string> = {
    fits: `The ${flattest} transition model fits: it keeps L flat. ${state}${flattest === scenario.transition ? "" : ` Set transition: ${flattest}.`}`,
    undecided: `The transition models part, but the data cannot say which fits. ${state}`,
    "none-fits": `The transition models part, and none of them keeps L flat. ${state}`,
  };
  return verdicts[verdict];
}

function budgetFinding(trusted: ExtractPoint[]): string | false {
  const budgets = trusted.map(({ budget }) => budget).filter(isPresent);
  const width = typical(
    trusted,
    ({ budget, estimators: { comparison } }) =>
      budget && comparison?.zo && wholeBudget(budget, "re") / abs(comparison.zo),
  );
  if (!(width > NEGLIGIBLE)) return false;
  const shareOf = (name: BudgetPart): number =>
    mean(budgets.map((budget) => (budget[name].re / wholeBudget(budget, "re")) ** 2 || 0));
  const first = maxBy(BUDGET_PARTS, shareOf);
  return `The comparison's 95 % band is typically ±${percent(width)} on Re Zo. Its largest part is ${first === "declared" ? "what is" : "the"} ${BUDGET_NAMES[first].toLowerCase()}, with ${percent(shareOf(first))} of the variance on average.`;
}

/** Residuals under this are those of a simulation's digits, or of data in which S12 is a copy of S21. */
const EXACT_DATA = 1e-9;

/** What the data cannot show, and the kit file does not declare. */
function outsideFinding(result: ExtractResult): string | false {
  const { scenario: kit, points, bands } = result;
  if (!bands) return "There are no 95 % bands, since trials is 0 or no point could be modelled.";
  if (!bands.whole)
    return "This stored result's bands hold only noise and what its kit file declared. Extract again for whole bands.";
  const fewLines = points.some(
    ({ gammaTrusted, lines }) => gammaTrusted && lines.filter(({ used }) => used).length < FEWEST_FOR_JACKKNIFE,
  );
  const compares = trustedFor(result, "comparison").length > 0;
  const priors = priorsIn(kit);
  const outside = sentences(
    fewLines &&
      !kit.lengthSigma &&
      !kit.placement &&
      `errors of the lengths, which it takes ${FEWEST_FOR_JACKKNIFE} lines to show (lengthSigma or placement)`,
    compares && !kit.referenceSigma && "an error of the first calibration's reference impedance (referenceSigma)",
    compares && !kit.asymmetry && "an asymmetry that both transitions share, and no pad of L and C has (asymmetry)",
    kit.noise === undefined &&
      typical(points, ({ noise }) => noise) < EXACT_DATA &&
      "any noise, since the data show none (noise)",
    givesZo(result, "resistor") &&
      !kit.resistor?.inductanceSigma &&
      "the resistor's inductance (resistor.inductanceSigma)",
    ...keysOf(priors).map(
      (id) => !priors[id]?.sigma && !priors[id]?.tolerance && `an error of the given ${id} (${id}.sigma)`,
    ),
  );
  return outside.length > 0 && `Outside the bands, until the kit file gives that key: ${outside.join("; ")}.`;
}

function droppedFinding({ points, lines }: ExtractResult): string | false {
  const dropped = lines.flatMap(({ file }, line) => {
    const bands = bandsWhere(points, (point) => !point.lines[line].used);
    return bands.length > 0 ? [`${fileName(file)} at ${bandsText(bands)}`] : [];
  });
  return dropped.length > 0 && `Left out where they sink into the noise: ${dropped.join("; ")}.`;
}

/** R or G is worth a remark if its band holds zero at this share of the points. */
const OFTEN = 1 / 4;

function comparisonFindings(result: ExtractResult, trusted: ExtractPoint[]): string[] {
  if (trusted.length === 0) return [];
  const lost = (["r", "g"] as const).filter(
    (key) =>
      trusted.filter(({ rlgcInterval }) => rlgcInterval && rlgcInterval[key][0] < 0).length > OFTEN * trusted.length,
  );
  return sentences(
    !result.scenario.reflect &&
      "The kit has no reflect, so the two transitions are taken as equally long. That hardly moves the mean of the sides, but each side's own estimate and error box rest on it.",
    `Sides A and B differ by ${spreadText(trusted, ({ estimators: all }) => relativeGap(all.comparisonA?.zo, all.comparisonB?.zo))}.`,
    lost.length > 0 &&
      `${listed(lost.map((key) => key.toUpperCase()))} cannot be told from zero at over a quarter of the trusted points. A small error in the phase of Zo moves loss between R and G.`,
    givesZo(result, "conventional") &&
      `The longest line's conventional estimate departs from the comparison by ${spreadText(trusted, ({ estimators: { conventional, comparison } }) => conventional?.zo && comparison?.zo && abs(sub(div(conventional.zo, comparison.zo), ONE)))}.`,
  );
}

export function extractFindings(result: ExtractResult): string[] {
  const opening = [headline(result), ...distrustFindings(result)];
  if (isSingleLine(result)) {
    return [
      ...opening,
      "One line cannot reveal its transitions, and the error is about as large as they are. So there are no 95 % bands, and a point is trusted only in that nothing speaks against it. A second line would allow the comparison method.",
    ];
  }
  return sentences(
    ...opening,
    adviceFinding(result),
    droppedFinding(result),
    budgetFinding(trustedFor(result, "comparison")),
  );
}

export const extractNotes = (result: ExtractResult): string[] =>
  isSingleLine(result)
    ? []
    : sentences(
        outsideFinding(result),
        broadbandFinding(result),
        ...comparisonFindings(result, trustedFor(result, "comparison")),
      );
