import { runsWhere } from "../../base/bands.js";
import { indices, largest, lazily, maxBy, minBy, smallest, thinned } from "../../base/lists.js";
import { capitalized, counted, hertz, listed, percent, sentences } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import { quantityText } from "../../schema/display.js";
import type { SweepAxis } from "../../studies/sweep/cells.js";
import type { CellRanking } from "../../studies/sweep/ranking.js";
import type { SweepCase, SweepResult } from "../../studies/sweep/sweep.js";
import { ESTIMATOR_STYLES } from "../palette.js";
import type { Presenter } from "../presenter.js";
import { boxesFinding, estimatorsIn, mainEstimatorsIn, simulationBasis, sourceInWords } from "./simulation.js";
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
  return `${subject} runs from ${least} in the best cell, ${caseText(result, best)}, to ${most} for ${caseText(result, worst)}, at ${hertz(frequency)}.`;
}

/** Some cells in words: by name, as ranges of the one path, or by the bounds of two. */
function cellsText(result: SweepResult, places: number[]): string {
  const { cases, axes, scenario } = result;
  if (scenario.cases) return listed(places.map((at) => caseText(result, cases[at])));
  const range = ({ dimension }: SweepAxis, values: number[]): string =>
    [...new Set([smallest(values), largest(values)].map((value) => quantityText(dimension, value, 4)))].join(" to ");
  if (axes.length > 1) {
    const bounds = axes.map(
      (axis) =>
        `${sourceInWords(axis.path)} ${range(
          axis,
          places.map((at) => cases[at].values[axis.path]),
        )}`,
    );
    return `${places.length} of ${counted(cases.length, "cell")}, all within ${listed(bounds)}`;
  }
  const ordered = axes[0].values.map((value, at) => ({ value, at })).sort((a, b) => a.value - b.value);
  const chosen = new Set(places);
  const runs = runsWhere(
    ordered,
    ({ at }) => chosen.has(at),
    ({ value }) => value,
  );
  return `${sourceInWords(axes[0].path)} of ${listed(
    runs.map(({ from, to }) => range(axes[0], [from, to])),
    "or",
  )}`;
}

/** Cells whose usable share is at least this fraction of the best one's are about as good. */
const NEARLY_BEST = 0.9;

function targetFinding(result: SweepResult, id: EstimatorId): string {
  const ranking = result.ranking[id];
  if (!ranking) return rangeFinding(result, id);
  const { target, by, best, meeting, usable } = ranking;
  const [method, goal] = [`${ESTIMATOR_STYLES[id].name.toLowerCase()} method`, percent(target, 6)];
  const most = largest(usable);
  const share = `${caseText(result, result.cases[by === "usable" ? best : usable.indexOf(most)])}, where ${percent(most)} of the frequencies meet ${goal}`;
  const meets =
    meeting.length === usable.length
      ? `Every cell meets ${goal} across the band.`
      : meeting.length > 0 && `It meets ${goal} across the band for ${cellsText(result, meeting)}.`;
  const nowhere = `No cell meets ${goal} at any frequency.`;
  if (by === "worst")
    return `${rangeFinding(result, id)} ${meets || (most > 0 ? `No cell meets ${goal} across the band. The nearest is ${share}.` : nowhere)}`;
  const near = indices(usable.length).filter((at) => usable[at] >= NEARLY_BEST * most);
  const alike =
    near.length > 1 &&
    `The share is within a tenth of that for ${near.length === usable.length ? "every cell" : cellsText(result, near)}.`;
  return sentences(
    most > 0
      ? `For the ${method} the best cell is ${share}.`
      : `For the ${method}, no cell meets ${goal} at any frequency.`,
    "Every cell holds a half-wave point, so it is judged by the share of the band that is usable.",
    meets || (most > 0 && alike),
  ).join(" ");
}

/** For a size that grows from cell to cell: how far it can go before the comparison error is a tenth worse. */
function kneeFinding(result: SweepResult): string | false {
  const [{ path }, second] = result.axes;
  if (second || !path.startsWith("kit.") || path.startsWith("kit.lengths")) return false;
  const cells = result.cases.toSorted((a, b) => a.values[path] - b.values[path]);
  const first = cells.findIndex((cell) => worstOf(cell, "comparison") > 1.1 * worstOf(cells[0], "comparison"));
  return (
    first > 1 &&
    `The comparison method's worst error stays within a tenth of its lowest value up to ${sourceInWords(path)} of ${caseText(result, cells[first - 1])}, and is past that at ${caseText(result, cells[first])}.`
  );
}

export const sweepPresenter: Presenter<SweepResult> = {
  heading: "Error across a sweep",
  basis: ({ scenario, cases }) => simulationBasis(scenario, cases[0].trials),
  findings(result) {
    // Estimates that the swept value affects come first, since they are what the sweep asks about.
    const isAffected = (id: EstimatorId): number =>
      Number(
        new Set(result.cases.map((cell) => percent(worstOf(cell, id)))).size > 1 || result.ranking[id]?.by === "usable",
      );
    const ids = mainEstimatorsIn(result.cases[0].estimators).sort(
      (a, b) => isAffected(b) - isAffected(a) || Number(b === "comparison") - Number(a === "comparison"),
    );
    return sentences(...ids.map((id) => targetFinding(result, id)), kneeFinding(result));
  },
  keyFigures: (result) =>
    mainEstimatorsIn(result.ranking).map((id) => {
      const { by, best, usable, target } = result.ranking[id] as CellRanking;
      const [cell, name] = [result.cases[best], ESTIMATOR_STYLES[id].name];
      return by === "usable"
        ? {
            label: `${name}, share under ${percent(target, 6)} for ${caseText(result, cell)}`,
            value: percent(usable[best]),
          }
        : { label: `${name}, worst 95 % error for ${caseText(result, cell)}`, value: percent(worstOf(cell, id)) };
    }),
  notes({ cases, scenario }) {
    const wins = cases.filter((cell) => worstOf(cell, "comparison") < worstOf(cell, "conventional")).length;
    return [
      `The comparison method is the better in ${wins === cases.length ? "all" : `${wins} of`} ${counted(cases.length, "cell")}.`,
      boxesFinding(scenario),
    ];
  },
  tables(result) {
    const [ids, cases] = [mainEstimatorsIn(result.cases[0].estimators), thinned(result.cases, 14)];
    const shares = ids.flatMap((id) => {
      const ranking = result.ranking[id];
      return ranking?.by === "usable" ? [{ ...ranking, id }] : [];
    });
    return [
      {
        title: `Worst 95 % error in the band${cases.length < result.cases.length ? `, for ${cases.length} of ${counted(result.cases.length, "cell")}` : ""}`,
        header: [
          result.scenario.cases ? "Case" : capitalized(result.axes.map(({ path }) => sourceInWords(path)).join(", ")),
          ...ids.map((id) => ESTIMATOR_STYLES[id].name),
          ...shares.map(({ id, target }) => `${ESTIMATOR_STYLES[id].name}: share under ${percent(target, 6)}`),
        ],
        rows: cases.map((cell) => [
          caseText(result, cell),
          ...ids.map((id) => percent(worstOf(cell, id))),
          ...shares.map(({ usable }) => percent(usable[result.cases.indexOf(cell)])),
        ]),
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
