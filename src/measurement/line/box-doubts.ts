/** Whether the error boxes at a point can be used. */

import type { EstimatorId } from "../../estimators/index.js";
import type { Doubt } from "../causes.js";
import type { PointDoubts } from "./doubts.js";
import { firstDoubt } from "./doubts.js";
import type { CalibrationFlag } from "./flags.js";

/** In radians. Sides that differ by more than this can differ in ways that no line shows. */
const MAX_SPLIT_SIGMA = 0.1;

/** Whether an estimate of Zo comes from the error boxes, which are then the transitions themselves. */
export const restsOnBoxes = (id: EstimatorId | null): id is "comparison" | "broadband" =>
  id === "comparison" || id === "broadband";

/**
 * Whether the boxes are fit to be written as files. `zoFrom` is the estimate that their inner ports are referred to.
 * Large transitions spoil the comparison, but not the boxes, as long as another Zo is known for those ports.
 */
export function areBoxesTrusted(
  { gamma, estimates }: PointDoubts,
  flags: CalibrationFlag[],
  zoFrom: EstimatorId | null,
): boolean {
  const isStrong = !flags.includes("weak-kit");
  if (!restsOnBoxes(zoFrom)) return !gamma && isStrong;
  const { comparison } = estimates;
  // With strong lines, it is the transitions that make the comparison's interval too wide.
  const isSpoiltByTransitions = isStrong && (comparison === "transition" || comparison === "wide-band");
  return !gamma && estimates[zoFrom] === null && (!comparison || isSpoiltByTransitions);
}

/** Why the boxes cannot correct a device. `splitSigma` is that of the point's correction terms. */
export function doubtOfBoxes(
  { gamma, estimates }: PointDoubts,
  flags: CalibrationFlag[],
  splitSigma = 0,
): Doubt | null {
  return (
    gamma ??
    firstDoubt(
      ["weak-kit", flags.includes("weak-kit")],
      ["unlike-sides", splitSigma > MAX_SPLIT_SIGMA],
      ["reflect", flags.includes("reflect-sign") || estimates.comparison === "reflect"],
    )
  );
}
