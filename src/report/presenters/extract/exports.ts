/** The files that carry an extraction on to other tools, and to zolab's own studies. Each holds only trusted points. */

import { lazily } from "../../../base/lists.js";
import { sentences } from "../../../base/text.js";
import { writeCsv } from "../../../formats/csv-writer.js";
import { writeTouchstone } from "../../../formats/touchstone/write.js";
import { complex } from "../../../math/complex.js";
import type { References } from "../../../network/conversion.js";
import { renormalize } from "../../../network/conversion.js";
import type { Side } from "../../../network/two-port.js";
import { SIDES } from "../../../network/two-port.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { innerReference } from "../../../studies/extract/result.js";
import { predatesBench } from "../../../studies/extract/stored.js";
import type { Exports } from "../../presenter.js";
import { lineValues } from "../values-table.js";
import { boxFile, omission, restsOnBoxes } from "./file-parts.js";
import { scenarioText } from "./measured-scenario.js";
import { rlgcDoubt } from "./trust.js";

function errorBoxText(result: ExtractResult, kept: ExtractPoint[], side: Side, renormalized: boolean): string {
  const rows = kept.flatMap((point) => {
    const { frequency, errorBoxes, reference, estimators } = point;
    const outer = reference ?? complex(50);
    const references: References = [
      outer,
      innerReference(predatesBench(result) ? { ...point, zo: estimators.comparison?.zo ?? null } : point, outer),
    ];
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

/** Large transitions spoil the comparison, but not the boxes, as long as another Zo is known for their inner ports. */
function areBoxesTrusted(result: ExtractResult, point: ExtractPoint): boolean {
  const { errorBoxes, gammaTrusted, estimators, flags } = point;
  const isStrong = !flags.includes("weak-kit");
  if (!restsOnBoxes(result)) return Boolean(errorBoxes) && gammaTrusted && isStrong;
  const { trusted, reason } = estimators.comparison ?? {};
  // With strong lines, it is the transitions that make the comparison's interval too wide.
  const isSpoiltByTransitions = isStrong && (reason === "transition" || reason === "wide-band");
  return Boolean(errorBoxes) && !rlgcDoubt(result)(point) && (trusted || isSpoiltByTransitions);
}

export function extractExports(result: ExtractResult): Exports {
  const { points } = result;
  const files = lineValues(result);
  const boxed = points.filter((point) => areBoxesTrusted(result, point));
  for (const side of boxed.length > 0 ? SIDES : []) {
    // Each text is made only as it is written, so that a long sweep's are not all in memory at once.
    const textOf = (renormalized: boolean): Iterable<string> =>
      lazily([side], () => [errorBoxText(result, boxed, side, renormalized)]);
    files[boxFile(side)] = textOf(false);
    if (restsOnBoxes(result)) files[`error-box-${side}-renormalized.s2p`] = textOf(true);
  }
  const usable = points.filter(
    (point) => !rlgcDoubt(result)(point) && (point.rlgc.l ?? 0) > 0 && (point.rlgc.c ?? 0) > 0,
  );
  if (usable.length === 0) return files;
  // Its rows hold only numbers, for any reader. The report says which frequencies are not trusted, and so are missing.
  files["rlgc.csv"] = writeCsv(
    usable.map(({ frequency, rlgc }) => ({
      "frequency (Hz)": frequency,
      "R (ohm/m)": rlgc.r,
      "L (H/m)": rlgc.l,
      "G (S/m)": rlgc.g,
      "C (F/m)": rlgc.c,
    })),
  );
  const simulated = restsOnBoxes(result) ? usable.filter((point) => areBoxesTrusted(result, point)) : usable;
  if (simulated.length > 0) files["scenario.yaml"] = scenarioText(result, simulated);
  return files;
}
