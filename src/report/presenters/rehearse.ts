import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent, maxBy, thinned } from "../../base/lists.js";
import { counted, grouped, hertz, listed, microns, percent, sentences, significant } from "../../base/text.js";
import type { Method, Quantity, RehearsePoint, RehearseResult } from "../../studies/rehearse/result.js";
import { METHODS, QUANTITIES } from "../../studies/rehearse/result.js";
import { binomialError, PROMISED, STANDARD_ERRORS } from "../../studies/rehearse/statistics.js";
import type { Presenter, Table } from "../presenter.js";
import { DOUBT_TEXTS } from "./extract/trust.js";
import { errorPlot, QUANTITY_NAMES, rehearseFigures, sharePlot } from "./rehearse-figures.js";

/** A frequency counts as one at which a user will get a value if this share of the kits trust it. */
const USUALLY = 0.9;

/** Rounded down, so that 100 % means all. */
const shareText = (share: number): string => `${Math.floor(100 * share + 1e-9)} %`;

const usuallyTrusted = ({ points }: RehearseResult, quantity: Quantity): RehearsePoint[] =>
  points.filter(({ fitted }) => fitted[quantity].trusted >= USUALLY);

/** Over the frequencies at which the quoted value is usually trusted. Undefined if there are none. */
function outlookOf(
  result: RehearseResult,
  quantity: Quantity,
): { halfWidth: number; worst: Record<Method, RehearsePoint> } | undefined {
  const points = usuallyTrusted(result, quantity);
  if (points.length === 0) return undefined;
  const [fitted, plain] = METHODS.map((method) => maxBy(points, (point) => point[method][quantity].rms ?? 0));
  return { halfWidth: median(points.map((point) => point.fitted[quantity].halfWidth ?? 0)), worst: { fitted, plain } };
}

function errorFinding(result: RehearseResult, quantity: Quantity): string {
  const [outlook, name] = [outlookOf(result, quantity), QUANTITY_NAMES[quantity]];
  if (!outlook) return `With this kit, extract would not reliably trust ${name} at any frequency.`;
  const [fitted, plain] = METHODS.map((method) => {
    const point = outlook.worst[method];
    return `${percent(point[method][quantity].rms)} at ${hertz(point.frequency)}`;
  });
  return `Expect extract to quote ${name} to about ±${percent(outlook.halfWidth)}. The worst RMS error of ${name} is ${fitted}, against ${plain} for the paper's method.`;
}

function trustFindings(result: RehearseResult, quantity: Quantity): string[] {
  // Whatever spoils γ spoils Zo too, and is said once.
  const reasonAt = ({ fitted }: RehearsePoint): keyof typeof DOUBT_TEXTS | null =>
    fitted[quantity].trusted >= USUALLY || (quantity === "zo" && fitted.gamma.trusted < USUALLY)
      ? null
      : (fitted[quantity].reason ?? "unsolved");
  const subject = quantity === "zo" ? "Zo" : "γ and Zo";
  return [...new Set(result.points.map(reasonAt).filter(isPresent))].map((reason) => {
    const where = bandsText(bandsWhere(result.points, (point) => reasonAt(point) === reason));
    const least = Math.min(
      ...result.points.filter((point) => reasonAt(point) === reason).map(({ fitted }) => fitted[quantity].trusted),
    );
    return `Up to ${percent(1 - least)} of the kits do not trust ${subject} at ${where}, mostly because ${DOUBT_TEXTS[reason]}.`;
  });
}

/** With fewer kits, intervals that hold only four times in five could pass. */
const FEW_KITS = 20;
/** Beyond this many times the 95 % error, an interval is said to be wider than it need be. */
const TOO_WIDE = 2.5;

/** Where the intervals fail at a part of the band. There are many frequencies to fail by chance, so it takes more to say so. */
function failingBands(result: RehearseResult, quantity: Quantity): string {
  return bandsText(
    bandsWhere(
      result.points,
      ({
        fitted: {
          [quantity]: { held, trusted },
        },
      }) => (held === null ? false : held < PROMISED - 2 * STANDARD_ERRORS * binomialError(trusted * result.kits)),
    ),
  );
}

function coverageFindings(result: RehearseResult): string[] {
  const judged = QUANTITIES.flatMap((quantity) => {
    const coverage = result.coverage[quantity];
    return coverage ? [{ ...coverage, quantity, name: QUANTITY_NAMES[quantity] }] : [];
  });
  const holding = judged.filter(({ holds }) => holds);
  const widthOf = (quantity: Quantity): number => {
    const ratios = usuallyTrusted(result, quantity).map(
      ({ fitted: { [quantity]: one } }) => (one.halfWidth ?? 0) / (one.p95 ?? 1),
    );
    return ratios.length > 0 ? median(ratios) : 0;
  };
  return sentences(
    ...judged.map(
      ({ holds, held, name }) =>
        !holds &&
        `The 95 % intervals of ${name} do not hold: they have the truth only ${shareText(held)} of the time, which chance does not explain in ${counted(result.kits, "kit")}. The scenario has an error that the data do not show, so declare its size in the kit file of the real measurement.`,
    ),
    holding.length > 0 &&
      `The 95 % intervals hold the truth ${listed(holding.map(({ held, name }) => `${shareText(held)} of the time for ${name}`))}, which is ${holding.every(({ held }) => held >= PROMISED) ? "at least" : "within chance of"} what they promise${result.kits < FEW_KITS ? `, though ${counted(result.kits, "kit")} test that only loosely` : ""}.`,
    ...holding.map(
      ({ quantity, name }) =>
        failingBands(result, quantity) &&
        `At ${failingBands(result, quantity)}, though, those of ${name} fail too often.`,
    ),
    ...holding.map(
      ({ quantity, name }) =>
        widthOf(quantity) > TOO_WIDE &&
        `Those of ${name} are typically ${significant(widthOf(quantity), 2)} times the real 95 % error, since they allow for errors that the data cannot rule out and that this scenario lacks.`,
    ),
  );
}

/** What a real bench has and the simulation does not. */
function omissionFinding({ scenario: { kit, discontinuities }, sources }: RehearseResult): string {
  const lacks = (...names: string[]): boolean =>
    !sources.some((source) => names.some((name) => source.startsWith(`kit.${name}`)));
  const addable = sentences(
    lacks("noise") && "noise (kit.noise)",
    lacks("contact", "repeatability") && "contacts that differ (kit.contact)",
    lacks("placement", "lengthSigma") && "misplaced probes (kit.placement)",
    lacks("mismatch") && "lines that differ (kit.mismatch)",
    !kit?.crosstalk && "crosstalk (kit.crosstalk)",
  );
  // Measured error boxes hold the errors of the calibration that they were measured with.
  const never = sentences(
    !discontinuities.a.file && "the first calibration's errors",
    "drift",
    "errors that change smoothly across the band",
  );
  return `A real measurement can come out worse, since the rehearsal leaves out ${listed(never)}.${addable.length > 0 ? ` The scenario could add ${listed(addable)}.` : ""}`;
}

const tableOf = ({ points }: RehearseResult, quantity: Quantity): Table => ({
  title: `${QUANTITY_NAMES[quantity]} as extract quotes it, beside the paper's method`,
  header: ["Frequency", "RMS error", "Paper's method", "Interval", "Held", "Trusted"],
  rows: thinned(points, 7).map(({ frequency, fitted: { [quantity]: quoted }, plain }) => {
    const shown = (fraction: number | null, sign = ""): string =>
      fraction === null ? "none" : sign + percent(fraction);
    return [
      hertz(frequency),
      shown(quoted.rms),
      shown(plain[quantity].rms),
      shown(quoted.halfWidth, "±"),
      quoted.held === null ? "none" : shareText(quoted.held),
      shareText(quoted.trusted),
    ];
  }),
});

export const rehearsePresenter: Presenter<RehearseResult> = {
  heading: "Rehearsal",
  basis: ({ kits, scenario }) =>
    `Simulation, ${grouped(kits)} kits of ${counted(scenario.kit?.lengths?.length ?? 0, "line")}, each through extract`,
  findings: (result) => [
    ...QUANTITIES.map((quantity) => errorFinding(result, quantity)),
    ...trustFindings(result, "gamma"),
    ...trustFindings(result, "zo"),
    ...coverageFindings(result),
    omissionFinding(result),
  ],
  keyFigures(result) {
    const [outlook, coverage] = [outlookOf(result, "zo"), result.coverage.zo];
    if (!outlook || !coverage) return [{ label: "Zo", value: "not trusted" }];
    return [
      { label: "Typical interval of Zo", value: `±${percent(outlook.halfWidth)}` },
      { label: "It holds the truth", value: `${shareText(coverage.held)} of the time` },
      { label: "Worst RMS error of Zo", value: percent(outlook.worst.fitted.fitted.zo.rms) },
      { label: "By the paper's method", value: percent(outlook.worst.plain.plain.zo.rms) },
    ];
  },
  notes: ({ scenario, kits }) => [
    `The lines are ${microns(scenario.kit?.lengths ?? [])}. extract is told their lengths, the reflect's type, the transition model and ε_eff to two digits. It is told the size of no error.`,
    "The paper's method is the comparison estimate from a plain multiline TRL, as fitContacts: false gives it.",
    `The worst errors are those at the frequencies that at least ${percent(USUALLY)} of the kits trust. Each RMS error has a standard error of up to ${percent(1 / Math.sqrt(2 * kits))} of itself.`,
    "How often the intervals hold is given for the worse of the real and the imaginary part.",
  ],
  tables: (result) => QUANTITIES.map((quantity) => tableOf(result, quantity)),
  plots: (result) => [
    errorPlot(result, "zo"),
    errorPlot(result, "gamma"),
    sharePlot(result, "held"),
    sharePlot(result, "trusted"),
  ],
  figures: rehearseFigures,
  rows: ({ points }) =>
    points.map((point) => ({
      frequency: point.frequency,
      ...Object.fromEntries(
        METHODS.flatMap((method) =>
          QUANTITIES.flatMap((quantity) =>
            Object.entries(point[method][quantity]).map(([key, value]) => [`${method}_${quantity}_${key}`, value]),
          ),
        ),
      ),
    })),
};
