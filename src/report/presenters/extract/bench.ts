/** The report's section on the bench: what differed from one standard to the next. */

import { median } from "simple-statistics";
import { isPresent, keysOf } from "../../../base/lists.js";
import { counted, sentences, significant } from "../../../base/text.js";
import { ERROR_KINDS } from "../../../measurement/bench/error-kinds.js";
import { MIN_ERRORS_OF_A_KIND } from "../../../measurement/bench/standouts.js";
import type { BenchSummary, ErrorSize } from "../../../measurement/bench/summary.js";
import { errorSizeText, standoutText } from "../../../studies/cause-text.js";
import type { ExtractResult } from "../../../studies/extract/result.js";
import { lineFigure } from "../../charts/line-chart.js";
import { otherStyle } from "../../palette.js";
import { aboveRounding, frequencyAxis } from "../../plot.js";
import type { Figure, Section, Table } from "../../presenter.js";

const RESIDUAL_FIGURE = "bench-residual";

/** What the fit did. */
export function benchFinding({ bench, points }: ExtractResult): string | false {
  if (!bench) return false;
  if (bench.explained === null)
    return "The lines fit one another to within rounding, so no error of a contact was removed.";
  const trusted = points.filter(({ gammaTrusted }) => gammaTrusted).length;
  const where =
    trusted > 0 && trusted < points.length ? `, at the ${counted(trusted, "point")} where γ is trusted` : "";
  const share = `${Math.floor(100 * bench.explained)} % of the residual's variance${where}`;
  // Two measurements leave a residual only in S12 against S21, which no contact touches.
  const hasTwoMeasurements = bench.measurements === 2;
  if (!bench.removed)
    return `With fitContacts: false the calibration is the plain multiline TRL, and the contacts' errors count in full in the intervals.${hasTwoMeasurements ? "" : ` Fitting them would explain ${share}.`}`;
  if (!hasTwoMeasurements && bench.explained < 0.05)
    return "The errors of the contacts and the lines were fitted, but are too small to show beside the rest of the residual.";
  return hasTwoMeasurements
    ? "Two lines leave no residual that could show their contacts, so the sizes of those errors are largely the ones that are usual on such a bench. A third line would measure them."
    : `The errors of the contacts and the lines were fitted and removed. They explain ${share}.`;
}

const SIZE_SOURCES: Record<ErrorSize["from"], string> = {
  data: "The data",
  prior: "Left open by the data",
  "kit file": "The kit file",
};

const sizeTable = ({ sizes }: BenchSummary): Table => ({
  title: "The sigma of each kind of error",
  header: ["Error", "Sigma", "95 % interval", "From"],
  rows: keysOf(sizes).map((kind) => {
    const { value, interval, from } = sizes[kind] as ErrorSize;
    const ends = from === "kit file" ? "" : interval.map((end) => errorSizeText(kind, end)).join(" to ");
    return [ERROR_KINDS[kind].label, errorSizeText(kind, value), ends, SIZE_SOURCES[from]];
  }),
});

function residualStatement({ points, bench }: ExtractResult): string | false {
  const residuals = points.map(({ residual }) => residual).filter(isPresent);
  if (residuals.length === 0 || !isPresent(bench?.explained)) return false;
  const [before, after] = (["before", "after"] as const).map((when) =>
    significant(median(residuals.map((residual) => residual[when])), 2),
  );
  return `The typical residual of an S-parameter is ${before} before the fit, and ${after} after it.`;
}

export function benchSections(result: ExtractResult): Section[] {
  const { bench, points } = result;
  if (!bench) return [];
  const statements = sentences(
    benchFinding(result),
    residualStatement(result),
    ...bench.standouts.map((standout) => standoutText(standout, bench.removed)),
    Object.values(bench.sizes).some(({ from }) => from === "prior") &&
      "A sigma that the data leave open is one that they cannot see, or cannot tell from another kind. The intervals average over all that it may be, starting from what is usual on such a bench.",
    bench.standouts.length === 0 &&
      (bench.measurements < MIN_ERRORS_OF_A_KIND
        ? `It takes ${MIN_ERRORS_OF_A_KIND} lines to tell whether one of them stands out.`
        : // A standard that is too far out to be fitted at all shows as a misfit.
          !points.some(({ gammaReason }) => gammaReason === "misfit") &&
          "No standard's fitted error stands out from those of the others."),
  );
  return [
    {
      id: "bench",
      title: "The bench",
      statements,
      tables: [sizeTable(bench)],
      figures: [RESIDUAL_FIGURE, "residuals"],
    },
  ];
}

export function benchFigures({ points, bench }: ExtractResult): Figure[] {
  if (!isPresent(bench?.explained)) return [];
  const x = points.map(({ frequency }) => frequency);
  const series = (["before", "after"] as const).map((when, at) => ({
    ...otherStyle(`${when === "before" ? "Before" : "After"} the fit`, at),
    x,
    y: points.map(({ residual }) => aboveRounding(residual?.[when])),
  }));
  return [
    lineFigure(
      RESIDUAL_FIGURE,
      "Residual before and after the contacts are fitted",
      "The RMS gap between the lines' S-parameters and the calibration. What remains has other causes, such as noise, drift or crosstalk.",
      { x: frequencyAxis(x), y: { title: "Residual", log: true }, series },
    ),
  ];
}
