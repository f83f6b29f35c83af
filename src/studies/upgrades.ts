/** Gives the results that earlier releases stored the keys that they lack. extract/upgrade.ts does so for `extract`. */

import { bandsWhere } from "../base/bands.js";
import { keysOf, recordOf } from "../base/lists.js";
import { LINE_KEYS } from "../measurement/line/line-evidence.js";
import type { DesignResult } from "./design/result.js";
import type { FitResult } from "./fit/result.js";
import type { SensitivityResult } from "./sensitivity/sensitivity.js";
import type { SweepResult } from "./sweep/sweep.js";

/** The first release did not rank the cells of a sweep. */
export const upgradeSweep = (result: SweepResult): SweepResult => ({ ...result, ranking: result.ranking ?? {} });

/** The first release did not record the line that a design is for. */
export const upgradeDesign = (result: DesignResult): DesignResult => ({ ...result, line: result.line ?? [] });

/** The first release named an input only by its label. Its results have no `verdicts`, and only a new study can give them. */
export const upgradeSensitivity = (result: SensitivityResult): SensitivityResult => ({
  ...result,
  inputs: result.inputs.map((input) => ({ ...input, words: input.words ?? input.label })),
});

/** Earlier fits used every trusted point, and missed a quantity if its RMS residual was over one half-width. */
export function upgradeFit(result: FitResult): FitResult {
  const { misfits, points, missed, fittedAt } = result;
  return {
    ...result,
    missed: missed ?? keysOf(misfits).filter((quantity) => (misfits[quantity] as number) > 1),
    fittedAt: fittedAt ?? recordOf(LINE_KEYS, (key) => bandsWhere(points, (point) => point[key] !== null)),
  };
}
