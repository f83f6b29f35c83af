import { thinned } from "../../base/lists.js";
import { counted } from "../../base/text.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { modelOf } from "../../lines/index.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { refuseAt } from "../../scenario/settings.js";
import { extract, withIntervals } from "../extract/extract.js";
import { envelope } from "../result.js";
import { constantsOf, estimateTask } from "./estimate.js";
import { dataOf, measuredLine } from "./observations.js";
import type { FitResult } from "./result.js";

/** A denser sweep is thinned for the search. Its errors are correlated, so more points would add nothing. */
const MAX_POINTS = 2000;

export async function fit(kit: Kit, options: StudyOptions): Promise<FitResult> {
  const spec =
    kit.fit ??
    refuseAt(
      kit,
      ["fit"],
      "is missing. Add a line and the keys to find, as in fit: { line: { zo: 50, ereff: 4 }, vary: [zo, ereff] }.",
    );
  if (kit.lines.length < 2)
    refuseAt(kit, ["lines"], "has one line, which gives no uncertainties to weight a fit by. Measure a second length.");
  const measured = await extract(withIntervals(kit), during(options, "", 0, 0.4));
  const points = measured.points.map(measuredLine);
  const usable = thinned(
    points.filter(({ gamma, zo }) => gamma || zo),
    MAX_POINTS,
  );
  if (dataOf(usable).length <= spec.vary.length)
    refuseAt(
      kit,
      ["lines"],
      `give ${counted(usable.length, "trusted point")}, too few to find ${counted(spec.vary.length, "value")}. "zolab extract" says why. ${measured.warnings[0] ?? ""}`.trim(),
    );

  const outcome = await runTask(estimateTask, { spec, points: usable }, during(options, "Fitting", 0.4, 1));
  const model = constantsOf(outcome.line);
  const outOfRange =
    modelOf(outcome.line).warnings?.(
      outcome.line,
      usable.map(({ frequency }) => frequency),
    ) ?? [];
  return {
    ...envelope("fit", kit, [...measured.warnings, ...outOfRange], measured.halfWaveFrequencies),
    ...outcome,
    ...(measured.pair ? { pair: measured.pair } : {}),
    points: points.map((point) => ({ ...point, model: model(point.frequency) })),
  };
}
