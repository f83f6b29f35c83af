/** The errors that the data show besides those of the contacts, as causes to name. */

import { indices, maxBy } from "../../base/lists.js";
import type { Calibration } from "../calibrating/calibrate.js";
import type { Cause } from "../causes.js";
import type { Measurement } from "../reading/read-kit.js";
import type { QuotedPoint } from "./quoted-point.js";

/** Nearly every reflect leaks a little. That gets a warning once it is half of α's variance at this share of the points. */
const OFTEN = 0.1;

export function beyondContacts(
  { kit }: Measurement,
  { signs: { largestLeak, drifts, possibleDrifts, skew }, rawSign }: Calibration,
  loadInductance: number | undefined,
  points: QuotedPoint[],
): Cause[] {
  const causes: Cause[] = [];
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
