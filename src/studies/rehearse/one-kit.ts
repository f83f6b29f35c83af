/** Simulates one kit, runs the real extraction on it, and compares that with the truth. */

import { isInputError } from "../../base/errors.js";
import { recordOf } from "../../base/lists.js";
import type { Tick } from "../../engine/tick.js";
import { partOf } from "../../engine/tick.js";
import type { Task } from "../../execution/task.js";
import type { Experiment } from "../../experiment/experiment.js";
import { lineStandardsOf, measureOnce } from "../../experiment/simulated-kit.js";
import { NO_FILES } from "../../formats/file-system.js";
import type { LineConstants } from "../../lines/line.js";
import { effectivePermittivity } from "../../lines/line.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, PARTS, sub } from "../../math/complex.js";
import type { Doubt } from "../../measurement/causes.js";
import { quotedPointsOf } from "../../measurement/findings.js";
import { doubtsAbout } from "../../measurement/line/doubts.js";
import { pointValuesAt } from "../../measurement/line/point-values.js";
import { sweepUncertaintyOf } from "../../measurement/line/sweep-uncertainty.js";
import type { MeasuredSweep } from "../../measurement/measure-line.js";
import type { SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { kitSchema } from "../../scenario/kit-schema.js";
import { checkSettings, inCode } from "../../scenario/settings.js";
import type { ComplexInterval } from "../../uncertainty/summary.js";
import { measuredLineOf, requestFor } from "../measuring.js";
import type { RehearsedMethod, RehearsedQuantity } from "./result.js";

/** One value of one kit. Sizes are fractions of the true value's magnitude. */
export interface ValueOutcome {
  error: number | null;
  /** Null unless the value is trusted and has an interval. */
  interval: { halfWidth: number; holds: Record<"re" | "im", boolean> } | null;
  reason: Doubt | null;
}

/** At each frequency. The plain method is left out if it was not asked for. */
export type KitOutcomes =
  Partial<Record<RehearsedMethod, Record<RehearsedQuantity, ValueOutcome[]>>> | { refusal: string };

/**
 * The kit file that a user would write: the lengths, the reflect, the transition model, and the ε_eff that the lines
 * were designed for, to two digits. It has no size of any error.
 */
function kitOf(experiment: Experiment): Kit {
  const { points, transition } = experiment;
  const { lengths, reflect } = experiment.kit as NonNullable<Experiment["kit"]>;
  const measured = measureOnce(experiment, lineStandardsOf(lengths));
  const arraysOf = (sweep: SParameters[], name: string): object => ({
    name,
    frequency: points.map(({ frequency }) => frequency),
    reference: points[0].reference,
    s: sweep.map(({ s11, s12, s21, s22 }) => [
      [s11, s12],
      [s21, s22],
    ]),
  });
  const middle = points[points.length >> 1];
  const kit = {
    // Each of the scenario's lengths is a line of its own, even if another is as long.
    lines: lengths.map((length, at) => ({
      length,
      distinct: true,
      data: arraysOf(measured.lines[at], `line ${at + 1}`),
    })),
    reflect: { type: reflect, data: arraysOf(measured.reflect, reflect) },
    transition,
    ereff: Number(effectivePermittivity(complex(0, middle.gamma.im), middle.frequency).re.toPrecision(2)),
  };
  return checkSettings(kitSchema, kit, [], inCode("kit file", kit, NO_FILES));
}

function outcomeOf(
  truth: Complex,
  value: Complex | null | undefined,
  interval: ComplexInterval | null | undefined,
  reason: Doubt | null | undefined,
): ValueOutcome {
  const size = abs(truth);
  const error = value ? abs(sub(value, truth)) / size : null;
  if (reason || !value || !interval) return { error, interval: null, reason: reason ?? "unavailable" };
  const halfWidth = Math.max(...PARTS.map((part) => interval[part][1] - interval[part][0])) / 2 / size;
  const holds = recordOf(PARTS, (part) => interval[part][0] <= truth[part] && truth[part] <= interval[part][1]);
  return { error, interval: { halfWidth, holds }, reason: null };
}

/** γ and the comparison as the paper finds them, from a plain multiline TRL. */
function plainOutcomesOf(
  { measurement, calibration, uncertainty, fit }: MeasuredSweep,
  truths: LineConstants[],
  tick: Tick,
): Record<RehearsedQuantity, ValueOutcome[]> {
  const plain = uncertainty && sweepUncertaintyOf(measurement, uncertainty.bench.plain());
  const points = truths.map((_, at) => {
    tick(at / truths.length);
    const values = pointValuesAt(measurement, calibration, at, plain?.at(at), fit?.effects);
    return { values, doubts: doubtsAbout(values, calibration, at) };
  });
  return {
    zo: points.map(({ values: { estimates }, doubts }, at) =>
      outcomeOf(truths[at].zo, estimates.comparison?.zo, estimates.comparison?.interval, doubts.estimates.comparison),
    ),
    gamma: points.map(({ values, doubts }, at) =>
      outcomeOf(truths[at].gamma, values.gamma, values.gammaInterval, doubts.gamma),
    ),
  };
}

function rehearseKit(
  { experiment, withPlain }: { experiment: Experiment; withPlain: boolean },
  tick: Tick,
): KitOutcomes {
  const truths = experiment.points;
  try {
    const [line] = measuredLineOf(requestFor(kitOf(experiment)), tick).sweeps;
    const quoted = quotedPointsOf(line, partOf(tick, 1, 1));
    const fitted = {
      zo: quoted.map(({ zo, zoInterval, zoReason }, at) => outcomeOf(truths[at].zo, zo, zoInterval, zoReason)),
      gamma: quoted.map(({ gamma, gammaInterval, gammaReason }, at) =>
        outcomeOf(truths[at].gamma, gamma, gammaInterval, gammaReason),
      ),
    };
    return withPlain ? { fitted, plain: plainOutcomesOf(line, truths, partOf(tick, 1, 1)) } : { fitted };
  } catch (error) {
    if (isInputError(error)) return { refusal: error.problems[0].text };
    throw error;
  }
}

export const rehearsalTask: Task<Parameters<typeof rehearseKit>[0], KitOutcomes> = {
  name: "rehearsal",
  run: rehearseKit,
};
