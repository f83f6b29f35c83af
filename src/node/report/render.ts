/** A result to the files of its report. Only the images are made on other threads, so the result is never copied. */

import { indices } from "../../base/lists.js";
import { runTasks, workerCount } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { jsonPieces } from "../../formats/json-writer.js";
import { adjustedFigures } from "../../report/adjust.js";
import { framed } from "../../report/charts/frame.js";
import { imageView, interactiveView } from "../../report/charts/view.js";
import { dataFilesOf } from "../../report/data-files.js";
import type { FigureSize } from "../../report/figure-sizes.js";
import type { Neighbours } from "../../report/html.js";
import { bodyOf, htmlOf, withoutLinksTo } from "../../report/html.js";
import type { Presenter, Spec } from "../../report/presenter.js";
import { titleOf } from "../../report/presenter.js";
import type { AnyResult } from "../../studies/result.js";
import { DRAWING_THREADS } from "../execution/messages.js";
import type { Drawn } from "./draw.js";
import { drawTask } from "./draw.js";
import type { Files } from "./folder.js";
import { vegaScripts } from "./vega-scripts.js";

export interface Rendered {
  files: Files;
  warnings: string[];
}

/** So many characters of a data file are made while the figures are drawn. The rest follows as it is written. */
const READ_AHEAD = 8e6;

function readAhead(pieces: Generator<string>): Iterable<string> {
  let head = "";
  for (let next = pieces.next(); !next.done; next = pieces.next()) {
    head += next.value;
    if (head.length > READ_AHEAD) break;
  }
  return (function* () {
    yield head;
    yield* pieces;
  })();
}

export async function render<R extends AnyResult>(
  result: R,
  presenter: Presenter<R>,
  size: FigureSize,
  options: StudyOptions,
): Promise<Rendered> {
  const warnings: string[] = [];
  const figures = adjustedFigures(presenter.figures(result), result.scenario.figures, warnings);
  const notes = [...(result.scenario.title ? [titleOf(result, presenter)] : []), presenter.basis(result)];
  const specs = figures.map((figure): [string, Spec] => [figure.id, framed(figure, notes, imageView(size))]);
  const shares = Math.min(DRAWING_THREADS, workerCount(options));
  // Figures often come in pairs of a heavy one and a light one, so each round of dealing starts with the next thread.
  const shareOf = (at: number): number => (at + Math.floor(at / shares)) % shares;
  const drawings = indices(shares).map((share) => ({ specs: specs.filter((_, at) => shareOf(at) === share), size }));
  const texts = async (): Promise<{ data: Files; page: string }> => {
    const data = dataFilesOf(result, presenter);
    for (const name of ["result.json", "result.csv"]) data[name] = readAhead(data[name] as Generator<string>);
    const linked = Object.keys(data).filter((name) => !name.includes("/"));
    const figureFiles: Neighbours["figureFiles"] = [
      ...(size === "screen" ? [] : ["pdf" as const]),
      "svg",
      "png",
      "vl.json",
    ];
    return { data, page: htmlOf(bodyOf(result, presenter, figures, { files: linked, figureFiles }), vegaScripts()) };
  };
  const [drawn, { data, page }] = await Promise.all([runTasks(drawTask, drawings, options), texts()]);
  const missing: Drawn["missing"] = Object.assign({}, ...drawn.map((part) => part.missing));
  const lacking = Object.keys(missing).sort();
  return {
    files: Object.assign(
      { ...data, "index.html": lacking.length > 0 ? withoutLinksTo(page, lacking) : page },
      ...figures.map((figure) => ({
        [`figures/${figure.id}.vl.json`]: jsonPieces(framed(figure, notes, interactiveView(size))),
      })),
      ...drawn.map(({ files }) => files),
    ),
    warnings: [
      ...new Set([...warnings, ...drawn.flatMap((part) => part.warnings)]),
      ...lacking.map((name) => `${name} could not be drawn (${missing[name]}). The rest of the report is whole.`),
    ],
  };
}
