/** The errors that the data show besides those of the contacts, as causes to name. */

import { indices, maxBy } from "../../base/lists.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { Cause } from "../causes.js";
import { OFTEN } from "../judgements.js";
import type { Measurement } from "../reading/read-kit.js";
import type { QuotedPoint } from "./quoted-point.js";

export function beyondContacts(
  { kit }: Measurement,
  { signs: { largestLeak, drifts, possibleDrifts, skew }, rawSign }: Calibration,
  loadInductance: number | undefined,
  points: QuotedPoint[],
): Cause[] {
  const causes: Cause[] = [];
  // Nearly every reflect leaks a little, so that gets a warning only if it often leads the variance of α.
  if (largestLeak && points.filter(({ crosstalkLeads }) => crosstalkLeads).length > OFTEN * points.length)
    causes.push({ kind: "crosstalk", largest: largestLeak });
  // With a third line the residual shows a delay, and the fit removes it as an L and a C, whichever it was.
  const isSure = drifts.some(Boolean);
  const delays = (isSure || kit.lines.length > 2 ? drifts : possibleDrifts).map(Math.abs);
  const line = maxBy(indices(delays.length), (at) => delays[at]);
  if (delays[line])
    causes.push({ kind: isSure ? "drift" : "possible-drift", name: kit.lines[line].file, delay: delays[line] });
  if (skew && !kit.reflect && !rawSign) causes.push({ kind: "skew", delay: skew });
  if (loadInductance) causes.push({ kind: "load-inductance", inductance: loadInductance });
  return causes;
}
