import { lazily } from "../../../base/lists.js";
import { capitalized, complexText, grouped, hertz, percent, sentences, significant } from "../../../base/text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import { quantityText } from "../../../schema/display.js";
import type { SensitivityResult } from "../../../studies/sensitivity/sensitivity.js";
import type { InputTolerance, TargetVerdict } from "../../../studies/sensitivity/verdict.js";
import { EXACT } from "../../../studies/sensitivity/verdict.js";
import { ESTIMATOR_STYLES } from "../../palette.js";
import type { Presenter, Table } from "../../presenter.js";
import { complexCells, intervalCells } from "../../presenter.js";
import { boxesFinding, estimatorsIn, mainEstimatorsIn, simulationBasis } from "../simulation.js";
import { extremePoints, sensitivityFigures, sensitivityPlots } from "./figures.js";
import { budgetFinding, sensitivityFindings } from "./findings.js";
import { inputAt, inputLabel, limitText, methodName, roundedDown } from "./names.js";

const indexText = (value: number | null): string =>
  value === null ? "none" : (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3);
const shareText = (value: number | null): string => (value === null ? "none" : `${(100 * value).toFixed(1)} %`);
const errorText = (value: number | null): string => ((value ?? 1) < EXACT ? "0" : percent(value));

function toleranceTable({ inputs, verdicts, target }: SensitivityResult): Table[] {
  if (!verdicts) return [];
  const ids = estimatorsIn(verdicts);
  const across = (cell: (verdict: TargetVerdict) => string): string[] =>
    ids.map((id) => cell(verdicts[id] as TargetVerdict));
  const toleranceText = ({ outcome, size }: InputTolerance, show: (size: number) => string): string =>
    outcome === "unreachable" ? "none" : `${outcome === "unlimited" ? "> " : ""}${show(size ?? 0)}`;
  return [
    {
      title: `The largest size of each input for ${percent(target, 6)}, the others staying as they are`,
      header: ["Input", "Now", ...ids.map((id) => ESTIMATOR_STYLES[id].name)],
      rows: [
        ...inputs.map((input) => [
          `${capitalized(input.words)}${{ sigma: ", σ", limit: ", ±", fixed: "" }[input.measure]}`,
          quantityText(input.dimension, input.size),
          ...across((verdict) => toleranceText(verdict.inputs[input.name], (size) => limitText(input, size))),
        ]),
        [
          "One factor on all",
          "1",
          ...across(({ common }) => toleranceText(common, (size) => significant(roundedDown(size)))),
        ],
        ["Worst 95 % error now", "", ...across(({ p95 }) => errorText(p95))],
        ["Worst fixed error", "", ...across(({ bias }) => errorText(bias?.size ?? 0))],
      ],
    },
  ];
}

function rankingTable(result: SensitivityResult, id: EstimatorId): Table {
  const [best] = extremePoints(result, "conventional");
  return {
    title: `Scatter of the ${methodName(id)} estimate by input, as means over the band`,
    header: ["Input", "Share", "Sobol first", "Sobol total", `Per SI unit, ${hertz(best.frequency)}`],
    rows: (result.ranking[id] ?? []).map((rank) => {
      const coefficient = inputAt(best, id, rank.input)?.coefficient;
      return [
        capitalized(inputLabel(result, rank.input)),
        shareText(rank.share),
        indexText(rank.sobolFirst),
        indexText(rank.sobolTotal),
        coefficient ? complexText(coefficient, 3) : "none",
      ];
    }),
  };
}

export const sensitivityPresenter: Presenter<SensitivityResult> = {
  heading: "What drives the error",
  basis: ({ scenario }) => simulationBasis(scenario),
  findings: sensitivityFindings,
  keyFigures({ verdicts = {}, target }) {
    const worst = mainEstimatorsIn(verdicts).map((id) => ({
      label: `${ESTIMATOR_STYLES[id].name}, worst 95 % error`,
      value: errorText(verdicts[id]?.p95 ?? null),
    }));
    return [{ label: "Target", value: percent(target, 6) }, ...worst];
  },
  notes: (result) =>
    sentences(
      result.verdicts &&
        `Tolerances are found with the scenario's ${grouped(result.trials)} trials and seed. Other draws move them, most where the other inputs use up nearly all of the target, so leave a margin.`,
      budgetFinding(result),
      boxesFinding(result.scenario),
    ),
  tables: (result) => [
    ...toleranceTable(result),
    ...estimatorsIn(result.ranking).map((id) => rankingTable(result, id)),
  ],
  plots: sensitivityPlots,
  figures: sensitivityFigures,
  rows: ({ points, tolerances }) =>
    lazily(points, ({ frequency, estimators }) =>
      estimatorsIn(estimators).flatMap((estimator) =>
        Object.entries(estimators[estimator]?.inputs ?? {}).map(([input, found]) => ({
          frequency,
          estimator,
          input,
          ...complexCells("coefficient", found.coefficient),
          share: found.share,
          sobolFirst: found.sobolFirst,
          ...intervalCells("sobolFirst", found.sobolFirstInterval),
          sobolTotal: found.sobolTotal,
          ...intervalCells("sobolTotal", found.sobolTotalInterval),
          ...complexCells("bias", estimators[estimator]?.bias ?? null),
          p95: estimators[estimator]?.p95,
          tolerance: tolerances?.[estimator]?.[input],
        })),
      ),
    ),
};
