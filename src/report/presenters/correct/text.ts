/** What the report, the figures and the files of a correction all say. */

import { metres, significant } from "../../../base/text.js";
import type { CorrectedDevice, CorrectedPoint, CorrectResult } from "../../../studies/correct/result.js";

export const trustedIn = ({ points }: CorrectedDevice): CorrectedPoint[] => points.filter(({ trusted }) => trusted);
export const decibels = (magnitude: number): number => 20 * Math.log10(magnitude);
export const DEGREE = Math.PI / 180;

export const referenceText = ({ reference }: CorrectResult): string =>
  reference === "line" ? "the line's own Zo" : `${significant(reference, 6)} Ω`;
export const planeText = ({ shift, referencePlane }: CorrectResult): string =>
  shift === 0
    ? `at ${referencePlane}`
    : `${metres(Math.abs(shift))} ${shift > 0 ? "into the line from" : "outside"} ${referencePlane.replace(", at the probe tips", "")}`;
export const NO_REFLECT =
  "The kit has no reflect, so the two error boxes are taken as equally long, but for any delay that the lines' S11 and S22 show. A difference that reflects nothing turns the phases of S11 and S22, and is outside the intervals.";
