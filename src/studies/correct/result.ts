import type { CorrectedPoint } from "../../measurement/correct-device.js";
import type { Pair } from "../../measurement/pair.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Envelope } from "../result.js";

export interface CorrectedDevice {
  file: string;
  /** Of the corrected file in the report folder. */
  name: string;
  ports: 1 | 2;
  points: CorrectedPoint[];
}

export interface CorrectResult extends Envelope<"correct", Kit> {
  /** In ohms, or the line's own Zo. */
  reference: number | "line";
  shift: number;
  /** Before the shift. */
  referencePlane: string;
  pair?: Pair;
  devices: CorrectedDevice[];
}
