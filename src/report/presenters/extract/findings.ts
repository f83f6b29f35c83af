import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../../base/bands.js";
import { isPresent, keysOf, maxBy } from "../../../base/lists.js";
import { hertz, listed, percent, sentences } from "../../../base/text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import { estimatorOf, priorsIn } from "../../../estimators/index.js";
import { fileName } from "../../../formats/file-system.js";
import { abs, div, ONE, relativeGap, sub } from "../../../math/complex.js";
import { assumesNoConductance } from "../../../scenario/kit-schema.js";
import { lossUnitOf } from "../../../schema/display.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import type { KeyFigure } from "../../presenter.js";
import { mainEstimatorsIn } from "../simulation.js";
import { benchFinding } from "./bench.js";
import { budgetFinding } from "./budget.js";
import { couponFindings, couponKeyFigures, couponNotes } from "./coupon.js";
import { asOneLine, sentencesOfSweeps, sweepsFinding } from "./sweeps.js";
import { adviceFinding, smoothFitFinding } from "./transition.js";
import type { DoubtReader } from "./trust.js";
import { doubtOf, doubtsText, gammaDoubt, rlgcDoubt, zoDoubt } from "./trust.js";
import {
  endsAndMiddle,
  ereffText,
  givesZo,
  isSingleLine,
  lossText,
  middleOf,
  quotablePoints,
  trustedFor,
  zoText,
} from "./values.js";

type NumberReader = (point: ExtractPoint) => number | null | undefined;

function typical(points: ExtractPoint[], read: NumberReader): number {
  const values = points.map(read).filter(isPresent);
  return values.length > 0 ? median(values) : Number.NaN;
}

function spreadText(points: ExtractPoint[], read: NumberReader): string {
  const worst = maxBy(points, (point) => read(point) ?? 0);
  return `typically ${percent(typical(points, read))}, and ${percent(read(worst))} at ${hertz(worst.frequency)}`;
}

const nameOf = (id: EstimatorId): string => estimatorOf(id).label.toLowerCase();

/** What the kit file asks for, or else Zo at the ends and in the middle of the trusted points, and γ in the middle. */
export function extractKeyFigures(result: ExtractResult): KeyFigure[] {
  const asked = couponKeyFigures(result);
  if (asked.length > 0) return asked;
  const points = quotablePoints(result);
  const middle = middleOf(points);
  const ofGamma = (point: ExtractPoint): KeyFigure[] => [
    { label: `ε_eff at ${hertz(point.frequency)}`, value: `${ereffText(point)}` },
    {
      label: `Loss at ${hertz(point.frequency)}`,
      value: `${lossText(result, point)} ${lossUnitOf(result.scenario).unit}`,
    },
  ];
  return [
    ...endsAndMiddle(points)
      .filter(({ zoTrusted }) => zoTrusted)
      .map((point) => ({ label: `Re Zo at ${hertz(point.frequency)}`, value: `${zoText(point, "re")} Ω` })),
    ...(middle?.gammaTrusted ? ofGamma(middle) : []),
  ];
}

/** The values in the middle of the trusted points. */
function headline(result: ExtractResult): string {
  const middle = middleOf(quotablePoints(result));
  if (!middle) return "Neither γ nor Zo can be trusted at any frequency.";
  const ofGamma = middle.gammaTrusted
    ? [`ε_eff is ${ereffText(middle)}`, `the loss is ${lossText(result, middle)} ${lossUnitOf(result.scenario).unit}`]
    : [];
  const at = `At ${hertz(middle.frequency)}`;
  if (!middle.zoTrusted)
    return `The data give γ but no ${result.rlgcFrom ? "trusted " : ""}Zo. ${at}, ${listed(ofGamma)}.`;
  return `${at}, ${listed([`Re Zo is ${zoText(middle, "re")} Ω`, ...ofGamma])}.`;
}

/** What spoils γ spoils the estimates too, and is said once. */
const beyondGamma =
  (read: DoubtReader): DoubtReader =>
  (point) =>
    read(point) === point.gammaReason ? null : read(point);

/** Where the quoted values can be trusted, and then where they cannot. */
function trustFindings(result: ExtractResult): string[] {
  const { points, rlgcFrom, lines } = result;
  const where = bandsText(
    bandsWhere(points, ({ gammaTrusted, zoTrusted }) => gammaTrusted && (zoTrusted || !rlgcFrom)),
  );
  const [ofGamma, ofZo] = [doubtsText(points, gammaDoubt), rlgcFrom && doubtsText(points, beyondGamma(zoDoubt))];
  const subject = rlgcFrom ? "Zo and γ are" : "γ is";
  const wantsALine =
    lines.length > 1 &&
    points.some(({ zoTrusted, gammaTrusted, flags }) => !zoTrusted && gammaTrusted && flags.includes("weak-kit"));
  return sentences(
    where && (ofGamma || ofZo ? `${subject} trusted at ${where}.` : `${subject} trusted at every frequency, ${where}.`),
    ofGamma && `Do not trust γ, or what rests on it, ${ofGamma}.`,
    ofZo && `Do not trust Zo ${ofZo}.${wantsALine ? ' "zolab design" says which line to add.' : ""}`,
  );
}

/** Which estimate Zo is, and where each of the others fails. */
function estimatorNotes(result: ExtractResult): string[] {
  const { points, rlgcFrom } = result;
  const quoted = [...new Set(points.map(({ leading }) => leading).filter(isPresent))];
  const others = mainEstimatorsIn(points[0].estimators).filter(
    (id) =>
      id !== "conventional" &&
      !(quoted.length === 1 && quoted[0] === id) &&
      (givesZo(result, id) || (id === "broadband" && givesZo(result, "comparison"))),
  );
  const doubtsOf = (id: EstimatorId): string =>
    doubtsText(
      points,
      beyondGamma((point) => (doubtOf(id)(point) === "raw" && id !== rlgcFrom ? null : doubtOf(id)(point))),
    );
  return sentences(
    quoted.length > 0 &&
      `The quoted Zo is the ${listed(quoted.map(nameOf), "or")} estimate${quoted.length > 1 ? ", whichever is narrower at each point" : ""}.${quoted.includes("broadband") ? " The broadband estimate is a smooth R + jωL, fitted to the error boxes and divided by γ. It assumes a quasi-TEM line." : ""}`,
    ...others.map((id) => doubtsOf(id) && `The ${nameOf(id)} estimate by itself is not trusted ${doubtsOf(id)}.`),
  );
}

function conductanceFinding({ rlgcFrom, scenario }: ExtractResult): string | false {
  return (
    rlgcFrom === "capacitance" &&
    assumesNoConductance(scenario) &&
    "G was assumed to be 0, since the kit file gives no capacitance.conductance. The data cannot say how the loss divides between R and G, so R, G and Im Zo are not measured, and any intervals of theirs span every division. If you know G, give it, even if it is 0."
  );
}

/** Residuals under this are those of a simulation's digits, or of data in which S12 is a copy of S21. */
const EXACT_DATA = 1e-9;

/** What the data cannot show, and the kit file does not declare. */
function outsideFinding(result: ExtractResult): string | false {
  const { scenario: kit, points, bands } = result;
  if (!bands) return "The values have no 95 % intervals, since trials is 0 or no point could be modelled.";
  const compares = trustedFor(result, "comparison").length + trustedFor(result, "broadband").length > 0;
  const priors = priorsIn(kit);
  const outside = sentences(
    compares && !kit.referenceSigma && "an error of the first calibration's reference impedance (referenceSigma)",
    compares &&
      !kit.referenceInductanceSigma &&
      !points.some(({ zoBudget }) => zoBudget?.referenceInductance) &&
      "an inductance of that calibration's load (referenceInductanceSigma)",
    compares &&
      !kit.asymmetry &&
      "an asymmetry that both transitions share even at DC, as a transformer would (asymmetry)",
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
  const always = "The intervals do not hold an error in proportion to all the lengths, which no kit can show.";
  return outside.length > 0
    ? `Outside the intervals, until the kit file gives that key: ${outside.join("; ")}. ${always}`
    : always;
}

function droppedFinding({ points, lines }: ExtractResult): string | false {
  const dropped = lines.flatMap(({ file }, line) => {
    const bands = bandsWhere(points, (point) => !point.lines[line].used);
    return bands.length > 0 ? [`${fileName(file)} at ${bandsText(bands)}`] : [];
  });
  return dropped.length > 0 && `Left out where they sink into the noise: ${dropped.join("; ")}.`;
}

/** R or G is worth a remark if its interval reaches zero at this share of the points. */
const OFTEN = 1 / 4;

function lossSplitNote(result: ExtractResult): string | false {
  const trusted = result.points.filter((point) => !rlgcDoubt(result)(point));
  const lost = (["r", "g"] as const).filter(
    (key) =>
      trusted.filter(({ rlgcInterval }) => rlgcInterval && rlgcInterval[key][0] <= 0).length > OFTEN * trusted.length,
  );
  return (
    lost.length > 0 &&
    `${listed(lost.map((key) => key.toUpperCase()))} cannot be told from zero at over a quarter of the trusted points. A small error in the phase of Zo moves loss between R and G.`
  );
}

function comparisonFindings(result: ExtractResult, trusted: ExtractPoint[]): string[] {
  if (trusted.length === 0) return [];
  return sentences(
    !result.scenario.reflect &&
      "The kit has no reflect, so the two transitions are taken as equally long, but for any delay that the lines' S11 and S22 show. That hardly moves the mean of the sides, but each side's own estimate and error box rest on it.",
    `Sides A and B differ by ${spreadText(trusted, ({ estimators: all }) => relativeGap(all.comparisonA?.zo, all.comparisonB?.zo))}.`,
    givesZo(result, "conventional") &&
      `The longest line's conventional estimate departs from the comparison by ${spreadText(trusted, ({ estimators: { conventional, comparison } }) => conventional?.zo && comparison?.zo && abs(sub(div(conventional.zo, comparison.zo), ONE)))}.`,
  );
}

const dcNote = ({ dcResistance }: ExtractResult): string | false =>
  dcResistance !== undefined &&
  "The smooth R was fitted through the kit file's dcResistance, so its value at DC is that one, and is not found from the sweep.";

export function extractFindings(whole: ExtractResult): string[] {
  const result = asOneLine(whole);
  const asked = couponFindings(result);
  const opening = sentences(
    ...(asked.length > 0 ? asked : [headline(result)]),
    ...trustFindings(result),
    conductanceFinding(result),
  );
  if (isSingleLine(result)) {
    return [
      ...opening,
      "One line cannot reveal its transitions, and the error is about as large as they are. So there are no 95 % intervals, and a point is trusted only in that nothing speaks against it. A second line would allow the comparison method.",
    ];
  }
  return sentences(
    ...opening,
    smoothFitFinding(whole),
    sweepsFinding(whole),
    budgetFinding(result),
    ...sentencesOfSweeps(whole, (sweep) => [benchFinding(sweep), adviceFinding(sweep), droppedFinding(sweep)]),
  );
}

export const extractNotes = (result: ExtractResult): string[] =>
  isSingleLine(result)
    ? couponNotes(result)
    : sentences(
        ...couponNotes(result),
        ...sentencesOfSweeps(result, (sweep) => [outsideFinding(sweep)]),
        ...estimatorNotes(asOneLine(result)),
        dcNote(result),
        lossSplitNote(result),
        ...sentencesOfSweeps(result, (sweep) => comparisonFindings(sweep, trustedFor(sweep, "comparison"))),
      );
