/** What the correction of any device needs of a calibration, at one frequency. */

import { indices, recordOf } from "../../base/lists.js";
import { complex, ZERO } from "../../math/complex.js";
import type { Deviations, Side, SParameters } from "../../network/two-port.js";
import { ELEMENTS, SIDES, scatteringOf } from "../../network/two-port.js";
import { merged, regrouped, sourceCount } from "../../uncertainty/covariance.js";
import { SourceList } from "../../uncertainty/sources.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { lift, UNCERTAIN } from "../../uncertainty/uncertain.js";
import { newContact, newContactErrors } from "../bench/new-contact.js";
import type { Leak } from "../calibrating/signs.js";
import { boxStep } from "../calibrating/unknowns.js";
import type { SourceName } from "../line/source-list.js";
import { isPerPoint } from "../line/source-list.js";
import type { UncertainPoint } from "../line/uncertain-point.js";

/** An independent source of a corrected device's uncertainty. Those that are not its own, all devices of a kit share. */
export interface Mechanism {
  name: string;
  isOwn: boolean;
}

/** The uncertain values share one list of sources. */
export interface CorrectionTerms {
  sourceCount: number;
  boxes: Record<Side, SParameters>;
  /** What remains between each box and the device: the error of the box, and the device's own contact. */
  residuals: Record<Side, Deviations<Uncertain>>;
  gamma: Uncertain;
  zo: Uncertain;
  /** The sigma of each part of a reading. */
  noise: number;
  /** The reflect's leak, the fraction of it that the lines share, and the sigma of each line's own fraction. */
  crosstalk?: { leak: Leak; shared: Uncertain; sigma: number };
  /** Without a reflect, the sigma of the phase of S11 and S22 that comes from how the boxes are split. */
  splitSigma: number;
  /** Between the kit's frequencies: the sigmas of each part of what interpolating adds to the residuals, γ and Zo. */
  interpolation?: Record<Side, Deviations<number>> & { gamma: number; zo: number };
  /** What each source is. Left out if they have been merged into a few, which is quicker. */
  mechanisms?: Mechanism[];
}

export const numbered = (name: string, count: number, isOwn: boolean): Mechanism[] =>
  indices(count).map((at) => ({ name: `${name}_${at + 1}`, isOwn }));

/** The fitted fraction of the reflect's leak that all lines share. Its slopes are those of the true fraction less that. */
function sharedLeakOf({ bench, sources: { benchErrors } }: UncertainPoint): Uncertain {
  const { kinds, errors, fit, sources, removesErrors } = bench;
  const error = errors.findIndex(({ kind }) => kind === "sharedCrosstalk");
  const unit = kinds.find(({ name }) => name === "sharedCrosstalk")?.unit;
  if (!unit) return lift(ZERO);
  const found = removesErrors ? unit * fit.posterior.mean[error] : 0;
  return benchErrors.error(
    sources.map((source) => complex(unit * source[error])),
    complex(found),
  );
}

/**
 * Keeps each source that holds across the sweep. Those that are drawn anew at each point are many and nameless, so
 * they are merged by their kind.
 */
function byMechanism(
  quantities: Uncertain[],
  names: SourceName[],
  ofContacts: Mechanism[],
): [Uncertain[], Mechanism[]] {
  const sourcesOf = (name: SourceName): number[] => indices(names.length).filter((source) => names[source] === name);
  const [ofSweep, ofPoint] = [false, true].map((wanted) =>
    [...new Set(names)].filter((name) => isPerPoint(name) === wanted),
  );
  const kept = [...ofSweep.flatMap(sourcesOf), ...ofContacts.map((_, at) => names.length + at)];
  return [
    regrouped(quantities, kept, ofPoint.map(sourcesOf)),
    [
      ...ofSweep.flatMap((name) => numbered(name, sourcesOf(name).length, false)),
      ...ofContacts,
      ...ofPoint.flatMap((name) => numbered(name, 2 * quantities.length, false)),
    ],
  ];
}

/** `zo` is the line's, on the sources that `names` lists. Without a Zo, only the line's own makes sense as a reference. */
export function correctionTermsOf(
  uncertainPoint: UncertainPoint,
  { zo, names }: { zo: Uncertain; names: SourceName[] },
  keepsMechanisms: boolean,
): CorrectionTerms {
  const { bench, point, steps } = uncertainPoint;
  const contactErrors = newContactErrors(bench);
  const ofContacts = new SourceList<Mechanism>(names.length);
  const residuals = SIDES.flatMap((side, port) => {
    const sources = ofContacts.each(
      contactErrors.map(({ kind }, at) => ({ name: `port${port + 1}_${kind}_${at + 1}`, isOwn: true })),
    );
    const contact = newContact(bench, point, side, sources);
    return ELEMENTS.map((key) =>
      UNCERTAIN.sub(contact[key], uncertainPoint.onAllSources(lift(boxStep(steps, side, key)))),
    );
  });
  const { leak } = point.data;
  const whole = [...residuals, uncertainPoint.gamma, zo, ...(leak ? [sharedLeakOf(uncertainPoint)] : [])];
  const [quantities, mechanisms] = keepsMechanisms ? byMechanism(whole, names, ofContacts.names) : [merged(whole)];
  const [gamma, lineZo, shared] = quantities.slice(residuals.length);
  const ofLines = bench.kinds.findIndex(({ name }) => name === "crosstalk");
  return {
    sourceCount: sourceCount(quantities),
    boxes: recordOf(SIDES, (side) => scatteringOf(point.model.boxes[side])),
    residuals: recordOf(SIDES, (_, side) => recordOf(ELEMENTS, (_, key) => quantities[ELEMENTS.length * side + key])),
    gamma,
    zo: lineZo,
    noise: Math.sqrt((point.noise + point.leftover) / 2),
    crosstalk: leak && { leak, shared, sigma: bench.kinds[ofLines].unit * bench.fit.posterior.sigmas[ofLines].rms },
    splitSigma: point.splitSigma,
    mechanisms,
  };
}
