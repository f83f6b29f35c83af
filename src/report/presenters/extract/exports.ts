/** The files that carry an extraction on to other tools, and to zolab's own studies. Each holds only trusted points. */

import { lazily } from "../../../base/lists.js";
import { sentences } from "../../../base/text.js";
import { writeCsv } from "../../../formats/csv-writer.js";
import { writeTouchstone } from "../../../formats/touchstone/write.js";
import { complex } from "../../../math/complex.js";
import { covers } from "../../../math/grid.js";
import { restsOnBoxes } from "../../../measurement/line/box-doubts.js";
import type { References } from "../../../network/conversion.js";
import { renormalize } from "../../../network/conversion.js";
import type { Side } from "../../../network/two-port.js";
import { SIDES } from "../../../network/two-port.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import type { Exports } from "../../presenter.js";
import { lineValues } from "../values-table.js";
import { boxFile, omission } from "./file-parts.js";
import { scenarioText } from "./measured-scenario.js";
import type { SweepView } from "./sweeps.js";
import { asOneLine, sweepViewsOf } from "./sweeps.js";
import { rlgcDoubt } from "./trust.js";

function errorBoxText(result: ExtractResult, kept: ExtractPoint[], side: Side, renormalized: boolean): string {
  const rows = kept.flatMap(({ frequency, errorBoxes, reference, errorBoxReference }) => {
    const outer = reference ?? complex(50);
    const references: References = [outer, errorBoxReference ?? outer];
    const wanted: References = renormalized ? [outer, outer] : references;
    return errorBoxes ? [{ frequency, s: renormalize(errorBoxes[side], references, wanted), references: wanted }] : [];
  });
  const comments = sentences(
    `Error box ${side.toUpperCase()}, by zolab extract. Port 1 faces the instrument.`,
    `Port 2 is at ${result.referencePlane}, and is referred to ${renormalized ? "the same reference as port 1" : "the line's own Zo"}.`,
    !result.scenario.reflect && "The kit has no reflect, so the two boxes are taken as equally long.",
    ...omission(result, kept),
  );
  return writeTouchstone(rows, comments);
}

const withRlgc = (result: ExtractResult): ExtractPoint[] =>
  result.points.filter((point) => !rlgcDoubt(result)(point) && (point.rlgc.l ?? 0) > 0 && (point.rlgc.c ?? 0) > 0);

/** One calibration's error boxes, and the scenario that simulates it within the rows of rlgc.csv. */
function filesOfSweep({ result, suffix }: SweepView, tabulated: number[]): Exports {
  const files: Exports = {};
  const boxed = result.points.filter(({ errorBoxesTrusted }) => errorBoxesTrusted);
  for (const side of boxed.length > 0 ? SIDES : []) {
    // Each text is made only as it is written, so that a long sweep's are not all in memory at once.
    const textOf = (renormalized: boolean): Iterable<string> =>
      lazily([side], () => [errorBoxText(result, boxed, side, renormalized)]);
    files[boxFile(side, suffix)] = textOf(false);
    if (restsOnBoxes(result.rlgcFrom)) files[boxFile(side, `${suffix}-renormalized`)] = textOf(true);
  }
  const simulated = withRlgc(result).filter(
    ({ errorBoxesTrusted, frequency }) =>
      (errorBoxesTrusted || !restsOnBoxes(result.rlgcFrom)) && covers(tabulated, frequency),
  );
  if (simulated.length > 0) files[`scenario${suffix}.yaml`] = scenarioText(result, simulated, suffix);
  return files;
}

export function extractExports(whole: ExtractResult): Exports {
  const result = asOneLine(whole);
  const files = lineValues(result);
  const usable = withRlgc(result);
  // Its rows hold only numbers, for any reader. The report says which frequencies are not trusted, and so are missing.
  if (usable.length > 0)
    files["rlgc.csv"] = writeCsv(
      usable.map(({ frequency, rlgc }) => ({
        "frequency (Hz)": frequency,
        "R (ohm/m)": rlgc.r,
        "L (H/m)": rlgc.l,
        "G (S/m)": rlgc.g,
        "C (F/m)": rlgc.c,
      })),
    );
  const tabulated = usable.map(({ frequency }) => frequency);
  return Object.assign(files, ...sweepViewsOf(whole).map((view) => filesOfSweep(view, tabulated)));
}
