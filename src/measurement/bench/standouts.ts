/** Finds a standard whose error is far larger than those of the others. */

import { median, sum } from "simple-statistics";
import { indices, maxBy } from "../../base/lists.js";
import type { Posterior } from "../../uncertainty/unknown-sigmas.js";
import { ERROR_KINDS } from "./error-kinds.js";
import type { BenchError, BenchErrors } from "./errors.js";

/** The indices of the errors of one contact, or of one line. The data alone must say which of them is the large one. */
export type Standout = number[];

/** With three, the middle one could as well be the odd one. */
export const MIN_ERRORS_OF_A_KIND = 4;
/** An error stands out beyond this many sigmas of the others. Ordinary scatter does that in under one kit of a hundred. */
const STANDOUT_RATIO = 8;
/** The prior's median counts as this many of the others, since a few of those may be close together by chance. */
const PRIOR_WEIGHT = 2;

/** The contact or the line that stands out most, if any does, among those not yet found. */
export function findStandout(
  { kinds, errors }: BenchErrors,
  { mean, covariance }: Posterior,
  found: Standout[],
): Standout | undefined {
  const candidates = kinds.flatMap(({ name, logWidth }) => {
    if (ERROR_KINDS[name].belongsTo === "sides") return [];
    const members = indices(errors.length).filter((at) => errors[at].kind === name && !found.flat().includes(at));
    // An error that all the contacts at one port share is part of that port's box, so each port has a centre of its own.
    const sideOf = (at: number): string =>
      ERROR_KINDS[name].belongsTo === "contact" ? errors[at].sides.map(({ side }) => side).join() : "";
    return members.flatMap((error) => {
      const peers = members.filter((at) => at !== error && sideOf(at) === sideOf(error));
      if (logWidth === 0 || peers.length + 1 < MIN_ERRORS_OF_A_KIND) return [];
      const centreFor = (of: number): number =>
        median(members.filter((at) => at !== error && sideOf(at) === sideOf(of)).map((at) => mean[at]));
      const rest = members.filter((at) => at !== error);
      const freedom = rest.length - new Set(rest.map(sideOf)).size;
      const centre = centreFor(error);
      const others = Math.sqrt(
        (sum(rest.map((at) => (mean[at] - centreFor(at)) ** 2)) + PRIOR_WEIGHT) / (freedom + PRIOR_WEIGHT),
      );
      const doubt = median(
        peers.map((at) => covariance[error][error] + covariance[at][at] - 2 * covariance[error][at]),
      );
      const size = mean[error] - centre;
      // Three of its own standard deviations are taken off, so that only what the data are sure of counts.
      return [{ error, ratio: (Math.abs(size) - 3 * Math.sqrt(Math.max(0, doubt))) / others }];
    });
  });
  const worst = maxBy(candidates, ({ ratio }) => ratio);
  if (!(worst?.ratio > STANDOUT_RATIO)) return undefined;
  const placeOf = ({ kind, standards, sides }: BenchError): string =>
    [ERROR_KINDS[kind].belongsTo, ...standards, ...sides.map(({ side }) => side)].join();
  return indices(errors.length).filter((at) => placeOf(errors[at]) === placeOf(errors[worst.error]));
}
