/** The errors that the data show besides those of the contacts, as causes to name. */

import { indices, maxBy } from "../../base/lists.js";
import { angular } from "../../lines/line.js";
import { abs } from "../../math/complex.js";
import type { Calibration } from "../../measurement/calibrating/calibrate.js";
import type { Cause } from "../../measurement/causes.js";
import type { Suspects } from "../../measurement/line/suspects.js";
import type { Measurement } from "../../measurement/reading/read-kit.js";
import type { ExtractPoint } from "./result.js";

/** Nearly every reflect leaks a little. That gets a warning once it is half of α's variance at this share of the points. */
const OFTEN = 0.1;

function crosstalkLeads({ gammaBudget }: ExtractPoint): boolean {
  const { crosstalk, sharedCrosstalk, ...others } = gammaBudget ?? {};
  return (
    Math.hypot(crosstalk?.re ?? 0, sharedCrosstalk?.re ?? 0) > Math.hypot(...Object.values(others).map(({ re }) => re))
  );
}

export function beyondContacts(
  { kit, points: measured }: Measurement,
  { signs: { largestLeak, drifts, possibleDrifts, skew }, rawSign }: Calibration,
  { unbracketedPad, loadTimeConstant }: Suspects,
  points: ExtractPoint[],
): Cause[] {
  const causes: Cause[] = [];
  if (largestLeak && points.filter(crosstalkLeads).length > OFTEN * points.length)
    causes.push({ kind: "crosstalk", largest: largestLeak });
  // With a third line the residual shows a delay, and the fit removes it as an L and a C, whichever it was.
  const isSure = drifts.some(Boolean);
  const delays = (isSure || kit.lines.length > 2 ? drifts : possibleDrifts).map(Math.abs);
  const line = maxBy(indices(delays.length), (at) => delays[at]);
  if (delays[line])
    causes.push({ kind: isSure ? "drift" : "possible-drift", name: kit.lines[line].file, delay: delays[line] });
  if (skew && !kit.reflect && !rawSign) causes.push({ kind: "skew", delay: skew });
  const { frequency, reference } = measured[measured.length - 1];
  if (unbracketedPad)
    causes.push({ kind: "unbracketed-pad", frequency, error: unbracketedPad * angular(frequency) ** 2 });
  if (loadTimeConstant) causes.push({ kind: "load-inductance", inductance: loadTimeConstant * abs(reference) });
  return causes;
}
