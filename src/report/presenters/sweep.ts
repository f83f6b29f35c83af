import { lazily, maxBy, minBy, thinned } from "../../base/lists.js";
import { counted, hertz, listed, percent, sentences } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import type { SweepCase, SweepResult } from "../../studies/sweep/sweep.js";
import { ESTIMATOR_STYLES } from "../palette.js";
import type { Presenter } from "../presenter.js";
import { boxesFinding, estimatorsIn, mainEstimatorsIn, simulationBasis } from "./simulation.js";
import { caseText, sweepFigures, sweepPlot } from "./sweep-figures.js";

const worstOf = (cell: SweepCase, id: EstimatorId): number => cell.estimators[id]?.worstP95 ?? Infinity;

function rangeFinding(result: SweepResult, id: EstimatorId): string {
  const [best, worst] = [
    minBy(result.cases, (cell) => worstOf(cell, id)),
    maxBy(result.cases, (cell) => worstOf(cell, id)),
  ];
  const [least, most] = [percent(worstOf(best, id)), percent(worstOf(worst, id))];
  const subject = `The ${ESTIMATOR_STYLES[id].name.toLowerCase()} method's worst 95 % error in the band`;
  if (least === most) return `${subject} is ${most} in every cell.`;
  const frequency = worst.estimators[id]?.worstFrequency ?? 0;
  return `${subject} runs from ${least} for ${caseText(result, best)} to ${most} for ${caseText(result, worst)}, at ${hertz(frequency)}.`;
}

/** For a size that grows from cell to cell: how far it can go before the comparison error is a tenth worse. */
function kneeFinding(result: SweepResult): string | false {
  const [{ path }, second] = result.axes;
  if (second || !path.startsWith("kit.") || path.startsWith("kit.lengths")) return false;
  const cells = result.cases.toSorted((a, b) => a.values[path] - b.values[path]);
  const first = cells.findIndex((cell) => worstOf(cell, "comparison") > 1.1 * worstOf(cells[0], "comparison"));
  return (
    first > 1 &&
    `The comparison method's worst error stays within a tenth of its lowest value up to ${path} = ${caseText(result, cells[first - 1])}, and is past that at ${caseText(result, cells[first])}.`
  );
}

export const sweepPresenter: Presenter<SweepResult> = {
  heading: "Error across a sweep",
  basis: ({ scenario, cases }) => simulationBasis(scenario, cases[0].trials),
  findings(result) {
    const { cases, axes, scenario } = result;
    const wins = cases.filter((cell) => worstOf(cell, "comparison") < worstOf(cell, "conventional")).length;
    return sentences(
      ...mainEstimatorsIn(cases[0].estimators).map((id) => rangeFinding(result, id)),
      kneeFinding(result),
      `The comparison method is the better in ${wins === cases.length ? "all" : `${wins} of`} ${counted(cases.length, "cell")} of ${listed(axes.map(({ path }) => path))}.`,
      boxesFinding(scenario),
    );
  },
  tables(result) {
    const [ids, cases] = [mainEstimatorsIn(result.cases[0].estimators), thinned(result.cases, 14)];
    return [
      {
        title: `Worst 95 % error in the band${cases.length < result.cases.length ? `, for ${cases.length} of ${counted(result.cases.length, "cell")}` : ""}`,
        header: [
          result.scenario.cases ? "Case" : result.axes.map(({ path }) => path).join(", "),
          ...ids.map((id) => ESTIMATOR_STYLES[id].name),
        ],
        rows: cases.map((cell) => [caseText(result, cell), ...ids.map((id) => percent(worstOf(cell, id)))]),
      },
    ];
  },
  plots: (result) => [sweepPlot(result)],
  figures: sweepFigures,
  rows: ({ cases }) =>
    lazily(cases, ({ name, values, estimators, points }) =>
      points.flatMap(({ frequency, p95, failed }) =>
        estimatorsIn(estimators).map((estimator) => ({
          ...(name === undefined ? {} : { case: name }),
          ...values,
          frequency,
          estimator,
          p95: p95[estimator],
          worstP95: estimators[estimator]?.worstP95,
          failed,
        })),
      ),
    ),
};
