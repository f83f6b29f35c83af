import { median } from "simple-statistics";
import { bandsText, bandsWhere } from "../../base/bands.js";
import { isPresent, maxBy, thinned } from "../../base/lists.js";
import { counted, grouped, hertz, listed, microns, percent, sentences, significant } from "../../base/text.js";
import type {
  RehearsedMethod,
  RehearsedQuantity,
  RehearsePoint,
  RehearseResult,
} from "../../studies/rehearse/result.js";
import { METHODS, QUANTITIES } from "../../studies/rehearse/result.js";
import { binomialError, PROMISED, STANDARD_ERRORS } from "../../studies/rehearse/statistics.js";
import type { Presenter, Table } from "../presenter.js";
import { DOUBT_TEXTS } from "./extract/trust.js";
import { errorPlot, QUANTITY_NAMES, rehearseFigures, sharePlot } from "./rehearse-figures.js";

/** A frequency counts as one at which a user will get a value if this share of the kits trust it. */
const USUALLY = 0.9;

/** Rounded down, so that 100 % means all. */
const shareText = (share: number): string => `${Math.floor(100 * share + 1e-9)} %`;

const usuallyTrusted = (
  { points }: RehearseResult,
  quantity: RehearsedQuantity,
  method: RehearsedMethod = "fitted",
): RehearsePoint[] => points.filter((point) => point[method][quantity].trusted >= USUALLY);

/** Each method is judged only at the frequencies at which it is usually trusted. Undefined if there are none. */
const worstPoint = (
  result: RehearseResult,
  quantity: RehearsedQuantity,
  method: RehearsedMethod,
): RehearsePoint | undefined =>
  maxBy(usuallyTrusted(result, quantity, method), (point) => point[method][quantity].rms ?? 0);

const typicalOf = (result: RehearseResult, quantity: RehearsedQuantity, key: "halfWidth" | "halfWidthP90"): number =>
  median(usuallyTrusted(result, quantity).map(({ fitted }) => fitted[quantity][key] ?? 0));

/** An interval that is this many times the typical one is worth a mention of its own. */
const MUCH_WIDER = 2;

function errorFinding(result: RehearseResult, quantity: RehearsedQuantity): string {
  const name = QUANTITY_NAMES[quantity];
  const [fitted, plain] = METHODS.map((method) => {
    const point = worstPoint(result, quantity, method);
    return point && `${percent(point[method][quantity].rms)} at ${hertz(point.frequency)}`;
  });
  if (!fitted) return `With this kit, extract would not reliably trust ${name} at any frequency.`;
  const [typical, ofUnluckyKit] = [
    typicalOf(result, quantity, "halfWidth"),
    typicalOf(result, quantity, "halfWidthP90"),
  ];
  const widthAt = (point: RehearsePoint): number => point.fitted[quantity].halfWidth ?? 0;
  const widest = maxBy(usuallyTrusted(result, quantity), widthAt);
  return sentences(
    `Expect extract to quote ${name} to about ±${percent(typical)} at a typical frequency.`,
    widthAt(widest) > MUCH_WIDER * typical &&
      `That widens to ±${percent(widthAt(widest))} at ${hertz(widest.frequency)}.`,
    ofUnluckyKit > MUCH_WIDER * typical &&
      `One kit in ten gets ±${percent(ofUnluckyKit)} or wider at a typical frequency.`,
    `The worst RMS error of ${name} is ${fitted}, ${plain ? `against ${plain} for the paper's method` : "and the paper's method is not reliably trusted anywhere"}.`,
  ).join(" ");
}

function trustFindings(result: RehearseResult, quantity: RehearsedQuantity): string[] {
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
function failingBands(result: RehearseResult, quantity: RehearsedQuantity): string {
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
  return sentences(
    ...judged.map(
      ({ holds, held, name }) =>
        !holds &&
        `The 95 % intervals of ${name} do not hold: they have the truth only ${shareText(held)} of the time, which chance does not explain in ${counted(result.kits, "kit")}. The usual cause is an error that the data cannot show, such as an asymmetry that both transitions share. A kit file can declare its size, as with asymmetry or referenceSigma.`,
    ),
    holding.length > 0 &&
      `The 95 % intervals hold the truth ${listed(holding.map(({ held, name }) => `${shareText(held)} of the time for ${name}`))}, which is ${holding.every(({ held }) => held >= PROMISED) ? "at least" : "within chance of"} what they promise${result.kits < FEW_KITS ? `, though ${counted(result.kits, "kit")} test that only loosely` : ""}.`,
    ...holding.map(
      ({ quantity, name }) =>
        failingBands(result, quantity) &&
        `At ${failingBands(result, quantity)}, though, the intervals of ${name} fail too often.`,
    ),
  );
}

function tooWideFinding(result: RehearseResult, quantity: RehearsedQuantity): string | false {
  const ratios = usuallyTrusted(result, quantity).map(
    ({ fitted: { [quantity]: one } }) => (one.halfWidth ?? 0) / (one.p95 ?? 1),
  );
  return (
    ratios.length > 0 &&
    median(ratios) > TOO_WIDE &&
    `The intervals of ${QUANTITY_NAMES[quantity]} are typically ${significant(median(ratios), 2)} times the real 95 % error, since they allow for errors that the data cannot rule out and that this scenario lacks.`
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
    `the first calibration's errors${discontinuities.a.file ? " (beyond any that the transitions' files hold)" : ""}`,
    "drift",
    "errors that change smoothly across the band",
  );
  return `A real measurement can come out worse, since the rehearsal leaves out ${listed(never)}.${addable.length > 0 ? ` The scenario could add ${listed(addable)}.` : ""}`;
}

const tableOf = ({ points }: RehearseResult, quantity: RehearsedQuantity): Table => ({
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
  // One statement for each question, so that none is pushed out of the few that the terminal shows.
  findings: (result) =>
    sentences(
      QUANTITIES.map((quantity) => errorFinding(result, quantity)).join(" "),
      coverageFindings(result).join(" "),
      [...trustFindings(result, "gamma"), ...trustFindings(result, "zo")].join(" "),
      omissionFinding(result),
      ...QUANTITIES.map((quantity) => tooWideFinding(result, quantity)),
    ),
  keyFigures(result) {
    const [[fitted, plain], coverage] = [METHODS.map((method) => worstPoint(result, "zo", method)), result.coverage.zo];
    if (!fitted || !coverage) return [{ label: "Zo", value: "not trusted" }];
    return [
      { label: "Typical interval of Zo", value: `±${percent(typicalOf(result, "zo", "halfWidth"))}` },
      { label: "It holds the truth", value: `${shareText(coverage.held)} of the time` },
      { label: "Worst RMS error of Zo", value: percent(fitted.fitted.zo.rms) },
      { label: "By the paper's method", value: plain ? percent(plain.plain.zo.rms) : "not trusted" },
    ];
  },
  notes: ({ scenario, kits }) => [
    `The lines are ${microns(scenario.kit?.lengths ?? [])}. extract is told their lengths, the reflect's type, the transition model and ε_eff to two digits. It is told the size of no error.`,
    "The paper's method is the comparison estimate from a plain multiline TRL, as fitContacts: false gives it.",
    `Each method's worst error is taken over the frequencies at which at least ${percent(USUALLY)} of the kits trust that method. Each RMS error has a standard error of up to ${percent(1 / Math.sqrt(2 * kits))} of itself.`,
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
