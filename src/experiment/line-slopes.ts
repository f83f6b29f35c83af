/** How a line's Zo and γ move with the keys that `kit.mismatch` names. */

import { recordOf } from "../base/lists.js";
import { valueOfKey, withKeys } from "../lines/keys.js";
import type { LineConstants } from "../lines/line.js";
import { scale, sub } from "../math/complex.js";
import type { DataFiles } from "../scenario/data-files.js";
import type { Line } from "../scenario/line-model.js";
import { lineOf } from "../scenario/line-model.js";
import type { Scenario } from "../scenario/schema.js";
import { refuseAt } from "../scenario/settings.js";

/** Of the value. Curvature then costs 1e-4 of the slope, and a field solver's own roughness does not show. */
const KEY_STEP = 0.01;

/** At each of the line's points. */
export function slopesOfKey(scenario: Scenario, key: string, line: Line, files: DataFiles): LineConstants[] {
  const path = ["kit", "mismatch", key];
  const value = valueOfKey(scenario.line, key) as number;
  const step = KEY_STEP * (Math.abs(value) || (scenario.kit?.mismatch?.[key] ?? 0));
  // A value on one of its bounds, such as a loss of 0, has a slope on one side only.
  const [below, above] = [value - step, value + step].map((moved) => {
    const settings = withKeys(scenario.line, { [key]: moved });
    return settings ? { at: moved, ...lineOf({ ...scenario, line: settings }, files) } : { at: value, ...line };
  });
  if (below.at === above.at) refuseAt(scenario, path, "cannot vary: the line takes no value near its own. Remove it.");
  return line.points.map((_, at) =>
    recordOf(["zo", "gamma"], (part) =>
      scale(sub(above.points[at][part], below.points[at][part]), 1 / (above.at - below.at)),
    ),
  );
}
