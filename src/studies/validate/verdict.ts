/** The verdicts on the scenario as it stands. */

import { recordOf } from "../../base/lists.js";
import { summarize } from "../../engine/machine.js";
import type { Value } from "../../engine/program.js";
import { Program } from "../../engine/program.js";
import { stdOf } from "../../engine/summary.js";
import type { Tick } from "../../engine/tick.js";
import { commonStream, randomContexts } from "../../experiment/column-context.js";
import type { Experiment } from "../../experiment/experiment.js";
import type { Linearizations } from "../../experiment/propagate.js";
import { linearScatter } from "../../experiment/propagate.js";
import { runTrial } from "../../experiment/trial.js";
import { scale, ZERO } from "../../math/complex.js";
import { FORMULA_IDS, FORMULAS, type Formula } from "./formulas.js";
import type { LinearityCheck } from "./judge.js";
import { areNormal, endError, judge, linearIntervals, SINGULAR, STANDARD_ERRORS } from "./judge.js";

export function checkFormulas(
  { experiment, trials, digits }: { experiment: Experiment; trials: number; digits: number },
  linear: Linearizations[],
  tick: Tick,
): Record<Formula, LinearityCheck>[] {
  const [program, normal] = [new Program(), areNormal(experiment)];
  const outputs = randomContexts(program, experiment, (source, part) => commonStream(source, part)).flatMap(
    (context, at) => {
      const { errors } = runTrial(context);
      return FORMULA_IDS.flatMap((id) => {
        const model = linear[at][id];
        return [errors[FORMULAS[id]] as Value, model && !normal ? linearScatter(context, model) : ZERO];
      });
    },
  );
  const summaries = summarize(program, outputs, trials, tick);
  return linear.map((models, at) =>
    recordOf(FORMULA_IDS, (id, column) => {
      const slot = 2 * (at * FORMULA_IDS.length + column);
      const [model, { interval, std, failed }, sampled] = [models[id], summaries[slot], summaries[slot + 1]];
      if (!model || !interval || !std) return SINGULAR;
      const noise = scale(endError(std, trials - failed), STANDARD_ERRORS);
      return judge(
        linearIntervals(model, 1, normal ? undefined : sampled.interval),
        interval,
        stdOf(model),
        noise,
        digits,
      );
    }),
  );
}
