/** Gives a result that an earlier release stored the keys that it lacks. */

import { keysOf, recordOf } from "../../base/lists.js";
import { sentences } from "../../base/text.js";
import type { Complex } from "../../math/complex.js";
import { packerFor } from "../../math/packed.js";
import type { Doubt } from "../../measurement/causes.js";
import { areBoxesTrusted } from "../../measurement/line/box-doubts.js";
import type { CalibrationFlag } from "../../measurement/line/flags.js";
import type { Estimate, ExtractPoint, ExtractResult } from "./result.js";

const DOUBTS_OF_FLAGS: [CalibrationFlag, Doubt][] = [
  ["unsolved", "unsolved"],
  ["bad-point", "bad-point"],
  ["weak-kit", "weak-kit"],
];

/** A point that was stored before points were judged has only its flags to go by. */
function withTrustFromFlags(point: ExtractPoint, { rlgcFrom }: ExtractResult): ExtractPoint {
  const gammaReason = DOUBTS_OF_FLAGS.find(([flag]) => point.flags.includes(flag))?.[1] ?? null;
  const estimators = recordOf(keysOf(point.estimators), (id): Estimate => {
    const estimate = point.estimators[id] as Estimate;
    const halfWave = id === "conventional" && point.flags.includes("half-wave") ? "half-wave" : null;
    const reason = estimate.zo ? (gammaReason ?? halfWave) : "unavailable";
    return { ...estimate, trusted: reason === null, reason };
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

/** `zo` is what the release referred the boxes' inner ports to, if it could. */
function boxKeysOf(
  { errorBoxes, gammaReason, estimators, flags, reference }: ExtractPoint,
  { rlgcFrom }: ExtractResult,
  zo: Complex | null | undefined,
): Pick<ExtractPoint, "errorBoxesTrusted" | "errorBoxReference"> {
  if (!errorBoxes) return { errorBoxesTrusted: false, errorBoxReference: null };
  const doubts = {
    gamma: gammaReason,
    estimates: recordOf(keysOf(estimators), (id) => estimators[id]?.reason ?? null),
  };
  return {
    errorBoxesTrusted: areBoxesTrusted(doubts, flags, rlgcFrom),
    errorBoxReference: reference && (zo && zo.re > 0 ? zo : reference),
  };
}

/** Before the bench was fitted there was no one Zo, and the error boxes and R, L, G and C went with the comparison. */
function withOneZo(result: ExtractResult): ExtractResult {
  const { bands, rlgcFrom, points } = result;
  const isJudged = "gammaTrusted" in points[0];
  const notes = sentences(
    bands &&
      !bands.whole &&
      "This stored result's intervals hold only noise and what its kit file declared. Extract again for whole ones.",
    rlgcFrom && `In this stored result, R, L, G and C are from the ${rlgcFrom} estimate.`,
  );
  return {
    ...result,
    upgraded: { lacked: ["bench"], notes },
    bench: null,
    transitionAdvice: result.transitionAdvice ?? null,
    points: points.map((stored) => {
      const point = withLeadingAsZo(isJudged ? stored : withTrustFromFlags(stored, result), result);
      return { ...point, ...boxKeysOf(point, result, point.estimators.comparison?.zo) };
    }),
  };
}

export function upgradeExtract(result: ExtractResult): ExtractResult {
  if (!("bench" in (result as object))) return withOneZo(result);
  const [first] = result.points;
  // A comparison of results reads only some keys of each point, and none of the boxes'.
  if ("errorBoxesTrusted" in first || !("errorBoxes" in first)) return result;
  const pack = packerFor(result.points.length);
  return { ...result, points: result.points.map((point) => pack({ ...point, ...boxKeysOf(point, result, point.zo) })) };
}
