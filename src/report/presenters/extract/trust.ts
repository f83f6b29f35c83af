/** What an extraction does not vouch for, in words. */

import { bandsText, bandsWhere } from "../../../base/bands.js";
import { isPresent } from "../../../base/lists.js";
import { percent } from "../../../base/text.js";
import type { EstimatorId } from "../../../estimators/index.js";
import type { Doubt } from "../../../measurement/causes.js";
import { MAX_HALF_WIDTH } from "../../../measurement/line/doubts.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";

/** Each finishes "… because". */
export const DOUBT_TEXTS: Record<Doubt, string> = {
  unavailable: "the data do not give it",
  unsolved: "the lines give no solution",
  "in-noise": "too few lines stand clear of the noise",
  misfit: "the lines do not fit one another",
  "bad-point": "the data are far out of step with their neighbours",
  wraps: "the count of phase wraps is in doubt",
  gain: "the line would have gain",
  raw: "the data look raw",
  "half-wave":
    "the line is within 20° of a multiple of half a wavelength, or electrically short, where formula (5) nears 0/0",
  swing: "it swings with the line's phase, which shows connectors or pads that only a second length can remove",
  "port-order": "the data do not show which ports are at the same end",
  "coarse-grid": "the kit's frequencies are too far apart to interpolate its error boxes",
  "weak-kit": "the lines are too nearly alike in phase, or half a wavelength apart",
  reflect: "the reflect's sign contradicts the lines, so its type or offset may be wrong",
  "unlike-sides": "the two transitions differ too much for a kit without a reflect",
  transition: "the transitions are too long or too large for it",
  "wide-band": `its interval is wider than ${percent(MAX_HALF_WIDTH)}`,
  unchecked: "no trusted estimate bounds its error",
  "no-basis": "too few points show the error boxes well enough to fit it",
  "not-quasi-tem": "the data do not follow a smooth, quasi-TEM line behind a pad or a launch",
};

/** Reads why a point is not trusted for one thing. */
export type DoubtReader = (point: ExtractPoint) => Doubt | null | undefined;

export const gammaDoubt: DoubtReader = ({ gammaReason }) => gammaReason;
/** R, L, G and C need γ as well as Zo. */
export const rlgcDoubt =
  ({ rlgcFrom }: ExtractResult): DoubtReader =>
  (point) =>
    doubtOf(rlgcFrom ?? "comparison")(point) ?? point.gammaReason;
export const zoDoubt: DoubtReader = ({ zoReason }) => zoReason;
export const doubtOf =
  (id: EstimatorId): DoubtReader =>
  ({ estimators }) =>
    estimators[id] ? estimators[id].reason : "unavailable";

/** Each reason with its frequencies, the commonest first. Empty if there is no doubt. */
export function doubtsText(points: ExtractPoint[], read: DoubtReader): string {
  const count = (reason: Doubt): number => points.filter((point) => read(point) === reason).length;
  const reasons = [...new Set(points.map(read).filter(isPresent))].sort((a, b) => count(b) - count(a));
  return reasons
    .map((reason) => {
      const where =
        count(reason) === points.length
          ? "anywhere"
          : `at ${bandsText(bandsWhere(points, (point) => read(point) === reason))}`;
      return `${where}, since ${DOUBT_TEXTS[reason]}`;
    })
    .join("; or ");
}
