import { basename } from "node:path";
import { median } from "simple-statistics";
import { flaggedText } from "../../base/bands.js";
import { isPresent, largest, lazily, maxBy, thinned } from "../../base/lists.js";
import {
  complexText,
  counted,
  hertz,
  listed,
  microns,
  percent,
  sentences,
  significant,
  withUnit,
} from "../../base/text.js";
import { RLGC_KEYS } from "../../lines/line.js";
import { abs, type Complex, sub } from "../../math/complex.js";
import type { ExtractFlag, ExtractPoint, ExtractResult } from "../../studies/extract/result.js";
import { withoutSpikes } from "../plot.js";
import { complexCells, intervalCells, type Presenter, type Row } from "../presenter.js";
import { extractExports } from "./extract-exports.js";
import { extractFigures, givesZo, isSingleLine, permittivityPlot, rlgcPlot, zoPlot } from "./extract-figures.js";

type Reader = (point: ExtractPoint) => number | null | undefined;

const gap = (a?: Complex | null, b?: Complex | null, size = b): number | undefined =>
  a && b && size ? abs(sub(a, b)) / abs(size) : undefined;
const leadingZo = ({ rlgcFrom }: ExtractResult, { estimators }: ExtractPoint): Complex | null | undefined =>
  rlgcFrom && estimators[rlgcFrom]?.zo;

/** The points that no flag casts doubt on, or all of them if there are none. */
function trustedPoints(result: ExtractResult): ExtractPoint[] {
  const doubts: ExtractFlag[] = ["bad-point", "unsolved", isSingleLine(result) ? "half-wave" : "weak-kit"];
  const trusted = result.points.filter(({ flags }) => !flags.some((flag) => doubts.includes(flag)));
  return trusted.length > 0 ? trusted : result.points;
}

function typical(points: ExtractPoint[], read: Reader): number {
  const values = points.map(read).filter(isPresent);
  return values.length > 0 ? median(values) : Number.NaN;
}

function spreadText(points: ExtractPoint[], read: Reader): string {
  const worst = maxBy(points, (point) => read(point) ?? 0);
  return `${percent(typical(points, read), 2)} in the median and ${percent(read(worst), 2)} at ${hertz(worst.frequency)}`;
}

function headline(result: ExtractResult, points: ExtractPoint[]): string {
  const ereff = `ε_eff is ${significant(
    typical(points, (point) => point.ereff?.re),
    4,
  )}`;
  if (!result.rlgcFrom) return `The data give γ but no Zo. In the median, ${ereff}.`;
  const zo = {
    re: typical(points, (point) => leadingZo(result, point)?.re),
    im: typical(points, (point) => leadingZo(result, point)?.im),
  };
  const capacitance = typical(points, ({ rlgc }) => rlgc.c);
  if (Number.isNaN(zo.re + capacitance)) return "No frequency gives a Zo.";
  return `In the median, Zo is ${complexText({ re: zo.re, im: Number(zo.im.toFixed(2)) })} Ω by the ${result.rlgcFrom} method, ${ereff}, and C is ${withUnit(capacitance, "F/m")}.`;
}

function bandFindings({ bands, scenario: kit, rlgcFrom }: ExtractResult, points: ExtractPoint[]): string[] {
  if (!bands) return ["There are no 95 % bands, since trials is 0 or no point could be modelled."];
  const halfWidth = typical(
    points,
    ({ estimators: { comparison } }) =>
      comparison?.interval &&
      comparison.zo &&
      (comparison.interval.re[1] - comparison.interval.re[0]) / 2 / abs(comparison.zo),
  );
  const lost = (["r", "g"] as const).filter(
    (key) =>
      points.filter(({ rlgc, rlgcInterval }) => rlgcInterval && ((rlgc[key] ?? 0) < 0 || rlgcInterval[key][0] < 0))
        .length >
      points.length / 4,
  );
  const noise = `noise of ${significant(
    typical(points, (point) => point.noise),
    2,
  )} in the median, ${bands.noiseFrom === "residuals" ? "estimated from the fit's residuals" : "from the kit file"}`;
  return sentences(
    `The 95 % bands${Number.isNaN(halfWidth) ? "" : `, typically ±${percent(halfWidth, 2)} on Re Zo,`} assume ${noise}.`,
    rlgcFrom === "comparison" &&
      (kit.asymmetry > 0
        ? `They include a transition asymmetry of ${significant(kit.asymmetry)}, as the kit file gives it.`
        : "A transition's own asymmetry is outside these bands: it shifts Zo by e11 − e22, and no measurement shows it. Give its size as asymmetry in the kit file to include it."),
    lost.length > 0 &&
      `${listed(lost.map((key) => key.toUpperCase()))} cannot be told from zero at over a quarter of the frequencies. A small error in the phase of Zo moves loss between R and G.`,
  );
}

function kitFindings(result: ExtractResult, points: ExtractPoint[]): string[] {
  const [weak, worstLine] = [
    flaggedText(result.points, "weak-kit"),
    maxBy(result.lines, ({ residual }) => residual ?? 0),
  ];
  const modelGap: Reader = ({ transitions: all }) =>
    all &&
    largest(
      [
        gap(all.symmetric, all["shunt-series"], all.symmetric),
        gap(all.symmetric, all["series-shunt"], all.symmetric),
        gap(all["shunt-series"], all["series-shunt"], all.symmetric),
      ].map((value) => value ?? 0),
    );
  const compares = givesZo(result, "comparison");
  return sentences(
    weak
      ? `Do not trust ${weak}. The kit is weak there: no pair of lines is far enough from a half-wave point, the zeroth included.`
      : "The kit is strong across the band: its lines are nowhere all near a half-wave point.",
    compares &&
      `Sides A and B give Zo independently. They differ by ${spreadText(points, ({ estimators: all }) => gap(all.comparisonA?.zo, all.comparisonB?.zo, all.comparison?.zo))}.`,
    compares &&
      `The three transition models spread by ${spreadText(points, modelGap)}. The data cannot choose among them, and ${result.scenario.transition} was used.`,
    ...bandFindings(result, points),
    compares &&
      `The conventional estimate from the longest line departs from the comparison by ${spreadText(points, ({ estimators: all }) => gap(all.conventional?.zo, all.comparison?.zo))}.`,
    `The largest median residual is ${significant(worstLine.residual ?? 0, 2)}, in ${basename(worstLine.file)}.${result.lines.length === 2 ? " With two lines the residual tests only reciprocity, so a wrong length cannot show." : ""}`,
  );
}

function singleLineFindings(result: ExtractResult): string[] {
  const near = flaggedText(result.points, "half-wave");
  return [
    near
      ? `Do not trust ${near}. The line is within 20° of a multiple of half a wavelength there, the zeroth included, so formula (5) nears 0/0 and magnifies every flaw of the transitions. Spikes there are not in the line.`
      : "The line is nowhere near a half-wave point.",
    "Elsewhere the error is about that of the transitions, which one line cannot reveal, so there are no 95 % bands. A thru and a reflect would allow the comparison method.",
  ];
}

function physicalFinding({ lines }: ExtractResult): string | false {
  const [gain, lopsided] = [
    lines.map(({ excessGain }) => excessGain).filter(isPresent),
    lines.map(({ nonReciprocity }) => nonReciprocity).filter(isPresent),
  ];
  const passivity = largest(gain) > 1e-9 ? `up to ${percent(largest(gain), 2)} beyond passive` : "passive";
  return (
    gain.length > 0 &&
    `The data are ${passivity}${lopsided.length > 0 ? `, and S12 and S21 differ by up to ${significant(largest(lopsided), 2)}` : ""}.`
  );
}

function rowOf(point: ExtractPoint): Row {
  const row: Row = {
    frequency: point.frequency,
    ...complexCells("gamma", point.gamma),
    ...complexCells("ereff", point.ereff),
    loss_dB_per_m: point.loss,
  };
  for (const [id, { zo }] of Object.entries(point.estimators)) Object.assign(row, complexCells(`${id}_zo`, zo));
  Object.assign(row, point.rlgc, {
    flags: point.flags.join(" "),
    normalizedDeviation: point.normalizedDeviation,
    noise: point.noise,
  });
  for (const part of ["re", "im"] as const) {
    Object.assign(
      row,
      intervalCells(`gamma_${part}`, point.gammaInterval?.[part]),
      intervalCells(`comparison_zo_${part}`, point.estimators.comparison?.interval?.[part]),
    );
  }
  for (const key of RLGC_KEYS) Object.assign(row, intervalCells(key, point.rlgcInterval?.[key]));
  for (const [at, { zo, residual }] of point.lines.entries())
    Object.assign(row, complexCells(`line${at + 1}_zo`, zo), { [`line${at + 1}_residual`]: residual });
  return row;
}

const orNone = <V>(value: V | null | undefined, text: (value: V) => string): string =>
  isPresent(value) ? text(value) : "none";

export const extractPresenter: Presenter<ExtractResult> = {
  heading: "Extracted line parameters",
  basis: ({ lines, referencePlane }) =>
    `Extracted from ${counted(lines.length, "line")}, with the reference plane at ${referencePlane}`,
  findings(result) {
    const points = trustedPoints(result);
    return sentences(
      headline(result, points),
      ...(isSingleLine(result) ? singleLineFindings(result) : kitFindings(result, points)),
      physicalFinding(result),
      `The reference plane is at ${result.referencePlane}.`,
    );
  },
  tables: (result) => [
    {
      title: result.rlgcFrom ? `The line, with Zo by the ${result.rlgcFrom} method` : "The line",
      header: ["Frequency", "Zo (Ω)", "ε_eff", "dB/cm", "C (pF/m)", "Flags"],
      rows: thinned(result.points, 7).map((point) => [
        hertz(point.frequency),
        orNone(
          leadingZo(result, point),
          ({ re, im }) => `${re.toFixed(2)} ${im < 0 ? "−" : "+"} ${Math.abs(im).toFixed(2)}j`,
        ),
        orNone(point.ereff, ({ re }) => re.toFixed(3)),
        orNone(point.loss, (loss) => (loss / 100).toFixed(3)),
        orNone(point.rlgc.c, (c) => (c * 1e12).toFixed(1)),
        point.flags.filter((flag) => flag !== "half-wave" || isSingleLine(result)).join(" "),
      ]),
    },
    {
      title: "Each line",
      header: ["File", "Length", "Median residual", "Beyond passive", "Largest |S12 − S21|"],
      rows: result.lines.map(({ file, length, residual, excessGain, nonReciprocity }) => [
        basename(file),
        microns([length]),
        orNone(residual, (value) => significant(value, 2)),
        orNone(excessGain, (value) => percent(Math.max(0, value), 2)),
        orNone(nonReciprocity, (value) => significant(value, 2)),
      ]),
    },
  ],
  plots: (result) =>
    [
      ...(result.rlgcFrom
        ? [zoPlot(result, "re"), zoPlot(result, "im"), ...RLGC_KEYS.map((key) => rlgcPlot(result, key))]
        : []),
      permittivityPlot(result),
    ].map((plot) => withoutSpikes(plot).plot),
  figures: extractFigures,
  rows: ({ points }) => lazily(points, (point) => [rowOf(point)]),
  exports: extractExports,
  exportNames: /^(error-box-|rlgc\.csv$|scenario\.yaml$)/,
};
