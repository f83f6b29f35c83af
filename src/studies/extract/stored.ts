/** Results that earlier releases stored, with the keys filled in that they lack. */

import { keysOf, recordOf } from "../../base/lists.js";
import type { Doubt } from "../../measurement/causes.js";
import type { Estimate, ExtractFlag, ExtractPoint, ExtractResult } from "./result.js";
import { judged } from "./trust.js";

const DOUBTS_OF_FLAGS: [ExtractFlag, Doubt][] = [
  ["unsolved", "unsolved"],
  ["bad-point", "bad-point"],
  ["weak-kit", "weak-kit"],
];

/** A point that was stored before points were judged has only its flags to go by. */
function withTrustFromFlags(point: ExtractPoint, { rlgcFrom }: ExtractResult): ExtractPoint {
  const gammaReason = DOUBTS_OF_FLAGS.find(([flag]) => point.flags.includes(flag))?.[1] ?? null;
  const estimators = recordOf(keysOf(point.estimators), (id) => {
    const estimate = point.estimators[id] as Estimate;
    const halfWave = id === "conventional" && point.flags.includes("half-wave") ? "half-wave" : null;
    return judged(estimate, estimate.zo ? (gammaReason ?? halfWave) : "unavailable");
  });
  const leading = rlgcFrom && estimators[rlgcFrom]?.trusted ? rlgcFrom : null;
  const lines = point.lines.map((line) => ({ ...line, used: true }));
  return { ...point, gammaTrusted: gammaReason === null, gammaReason, estimators, leading, lines, budget: null };
}

/** Before there was one Zo, each point quoted its leading estimate. */
function withLeadingAsZo(point: ExtractPoint, { rlgcFrom }: ExtractResult): ExtractPoint {
  const id = point.leading ?? rlgcFrom;
  const { zo = null, interval = null, reason = "unavailable" } = (id && point.estimators[id]) || {};
  const unknown = { zoBudget: null, gammaBudget: null, ereffBudget: null, residual: null };
  return { ...point, zo, zoInterval: interval, zoTrusted: point.leading !== null, zoReason: reason, ...unknown };
}

/** Whether a result is from before the bench was fitted. Its `rlgc` and error boxes then go with the comparison's Zo. */
export const predatesBench = (result: ExtractResult): boolean => !("bench" in result);

export function withCurrentKeys(result: ExtractResult): ExtractResult {
  if (!predatesBench(result) || "zo" in result.points[0]) return result;
  const isJudged = "gammaTrusted" in result.points[0];
  return {
    ...result,
    transitionAdvice: result.transitionAdvice ?? null,
    points: result.points.map((point) => withLeadingAsZo(isJudged ? point : withTrustFromFlags(point, result), result)),
  };
}
