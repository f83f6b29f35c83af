import { complex } from "../math/complex.js";
import { angular, fromImmittances, type LineModel, type Rlgc } from "./line.js";

export interface RlgcLine extends Rlgc {
  /** The skin-effect resistance at `skinAt`. It grows as √f and brings an equal internal reactance. */
  skin?: number;
  skinAt?: number;
  lossTangent?: number;
}

export function rlgcLine({ r, l, g, c, skin = 0, skinAt = 1, lossTangent = 0 }: RlgcLine): LineModel {
  return (frequency) => {
    const omega = angular(frequency);
    const surface = skin * Math.sqrt(frequency / skinAt);
    return fromImmittances(complex(r + surface, omega * l + surface), complex(g + omega * c * lossTangent, omega * c));
  };
}
