/** How a line's Zo and γ move with the keys that `kit.mismatch` names. */

import { recordOf } from "../base/lists.js";
import { valueOfKey, withKeys } from "../lines/keys.js";
import type { LineConstants } from "../lines/line.js";
import { scale, sub } from "../math/complex.js";
import type { DataFiles } from "../scenario/data-files.js";
import type { ScenarioLine } from "../scenario/line-model.js";
import { lineOf } from "../scenario/line-model.js";
import type { Scenario } from "../scenario/schema.js";
import { refuseAt } from "../scenario/settings.js";

/**
 * The finite-difference step, as a fraction of the value. Curvature then changes the slope by only 1e-4, and the step
 * is still well above the field solver's numerical noise.
 */
const RELATIVE_KEY_STEP = 0.01;

/** The derivatives of Zo and γ with respect to one key of the line, at each frequency. */
export function slopesOfKey(scenario: Scenario, key: string, line: ScenarioLine, files: DataFiles): LineConstants[] {
  const path = ["kit", "mismatch", key];
  const value = valueOfKey(scenario.line, key) as number;
  const step = RELATIVE_KEY_STEP * (Math.abs(value) || (scenario.kit?.mismatch?.[key] ?? 0));
  // A value on one of its bounds, such as a loss of 0, has a slope on one side only.
  const [below, above] = [value - step, value + step].map((moved) => {
    const settings = withKeys(scenario.line, { [key]: moved });
    return settings ? { at: moved, ...lineOf({ ...scenario, line: settings }, files) } : { at: value, ...line };
  });
  if (below.at === above.at)
    refuseAt(scenario, path, "cannot vary: the line model accepts no slightly larger or smaller value. Remove it.");
  return line.points.map((_, at) =>
    recordOf(["zo", "gamma"], (part) =>
      scale(sub(above.points[at][part], below.points[at][part]), 1 / (above.at - below.at)),
    ),
  );
}
