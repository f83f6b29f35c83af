/** What a calibration hands on to the making of the bands. */

import type { ExperimentPoint } from "../../experiment/experiment.js";
import type { Named } from "../../experiment/simulate.js";
import type { Complex } from "../../math/complex.js";
import type { Noises } from "../../measurement/assess.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { RANDOM_KIT_SOURCES } from "../../sources/index.js";
import type { Quantity } from "./quantities.js";
import type { ExtractResult } from "./result.js";

/** What the bands of a point are made from. */
export interface Evidence {
  /** The extracted line and transitions, as a simulation takes them. */
  model: ExperimentPoint;
  used: number[];
  noises: Noises;
  jackknife?: Named<Quantity, Complex>;
  /** Of each error box, in radians from DC. */
  electricalLength: number;
  /** The sigma of a slip at each contact that would explain how unlike the two boxes are. */
  sideSlip: number;
}

export interface Calibrated
  extends Pick<ExtractResult, "warnings" | "wrapsFrom" | "otherEreff" | "lines" | "points" | "rlgcFrom"> {
  evidence: (Evidence | undefined)[];
}

/** Whether the kit file gives the size of errors that show in the residuals too. */
export const declaresScatter = (kit: Kit): boolean =>
  RANDOM_KIT_SOURCES.some(({ key, scope }) => scope === "measurement" && kit[key]);
