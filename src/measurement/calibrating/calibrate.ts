/** From a kit's measurements to γ and the error boxes at each frequency. */

import type { Tick } from "../../engine/tick.js";
import type { Cause, SignOfRawData } from "../causes.js";
import type { Measurement } from "../reading/read-kit.js";
import type { Assessment } from "./assess.js";
import { assess } from "./assess.js";
import type { ErrorBoxes } from "./boxes.js";
import { boxesOf } from "./boxes.js";
import { largestLeakOf } from "./crosstalk.js";
import { diagnose, sweepOf } from "./diagnose.js";

import { portDelaysOf } from "./port-delays.js";
import { signOfRawData } from "./raw-data.js";
import { reflectCauses } from "./reflect.js";
import type { BenchSigns } from "./signs.js";
import type { SolvedPoint } from "./solve.js";
import { solveSweep } from "./solve.js";

/** A solved multiline TRL. Each list has an entry for every point of the measurement. */
export interface Calibration {
  solved: SolvedPoint[];
  assessed: Assessment[];
  /** Undefined for a single line, and at a point that has no solution. */
  boxes: (ErrorBoxes | undefined)[];
  /** What decided the phase wraps: the data, the kit's `ereff`, or that only one count gave an ε_eff from 0.8 to 25. */
  wrapsFrom: "data" | "guess" | "usual";
  /** The ε_eff that other counts of wraps would give, if any fit too. */
  otherEreff: number[];
  /** Why data that the kit takes for corrected look raw, if they do. */
  rawSign?: SignOfRawData;
  /** Whether the order of a pair's ports is a guess that the result depends on. */
  portsAreGuessed: boolean;
  signs: BenchSigns;
  /** Likely faults of the lines and the reflect. */
  causes: Cause[];
}

/** The data fit several counts of phase wraps, or none, so there is no calibration. */
export interface UndecidedWraps {
  wrapsFrom: "undecided";
  /** The ε_eff of each count that fits. */
  ereffOptions: number[];
  causes: Cause[];
}

function signsOf({ kit, points, topFrequency }: Measurement, assessed: Assessment[]): BenchSigns {
  // An analyzer's two ports are not alike, so raw data have no symmetry to go by.
  const symmetric = kit.corrected && kit.lines.length > 1 ? points.filter((_, at) => assessed[at].fits) : [];
  const leaks = points.map(({ leak }) => leak);
  return {
    ...portDelaysOf(symmetric, kit.lines.length, topFrequency),
    largestLeak: largestLeakOf(leaks, assessed, kit.noise),
  };
}

export function calibrate(measurement: Measurement, tick: Tick): Calibration | UndecidedWraps {
  const { kit, points: measured } = measurement;
  const lengths = kit.lines.map(({ length }) => length);
  const sweep = sweepOf(kit, measured, kit.ereff ?? measurement.solverEreff);
  const { wraps, points: solved, rivals } = solveSweep(sweep, tick);
  const ereffOptions = wraps.basis === "undecided" ? wraps.options : [];
  const causes = lengths.length > 1 ? diagnose(measurement, solved, ereffOptions[0]) : [];
  if (wraps.basis === "undecided") return { wrapsFrom: "undecided", ereffOptions, causes };

  const assessed = assess(sweep, solved);
  const signs = signsOf(measurement, assessed);
  const boxes = boxesOf(kit, measured, solved, assessed, signs.skew);
  const rawSign = signOfRawData(measurement, solved, boxes);
  if (lengths.length > 1) {
    const steady = assessed.map((point) => point.steady);
    causes.push(...reflectCauses(kit, measured, boxes, steady, !rawSign));
  }
  return {
    // The boxes have taken over from the lines' own fits, which would only take memory.
    solved: solved.map(({ fit, ...point }) => point),
    assessed,
    boxes,
    wrapsFrom: wraps.basis,
    otherEreff: rivals,
    rawSign,
    portsAreGuessed: measurement.pair?.portsFrom === "convention",
    signs,
    causes,
  };
}
