import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { linearize } from "../../experiment/propagate.js";
import type { Formula } from "./formulas.js";
import type { LinearityCheck, LinearityVerdict } from "./judge.js";
import type { MapRequest } from "./map.js";
import { mapOf } from "./map.js";
import { checkFormulas } from "./verdict.js";

export interface ChecksRequest {
  experiment: Experiment;
  trials: number;
  digits: number;
  map: Pick<MapRequest, "spreads" | "trials">;
}

/** At each point, the checks of the scenario as it stands, and the map's verdicts. */
export const checksTask: Task<
  ChecksRequest,
  { checks: Record<Formula, LinearityCheck>; map: Record<Formula, LinearityVerdict[]> }[]
> = {
  name: "checks",
  run(request, tick) {
    const linear = linearize(request.experiment);
    const checks = checkFormulas(request, linear, partOf(tick, 0, 0.3));
    const maps = mapOf({ ...request, ...request.map }, linear, partOf(tick, 0.3, 1));
    return checks.map((pointChecks, at) => ({ checks: pointChecks, map: maps[at] }));
  },
};
