import { type Complex, complex } from "../math/complex.js";
import { angular, type LineModel, SPEED_OF_LIGHT } from "./line.js";

/** Either `ereff`, with any `loss` in Np/m, or `gamma` with `gammaAt`. */
export interface IdealLine {
  zo: Complex;
  ereff?: number;
  loss?: number;
  lossAt?: number;
  gamma?: Complex;
  gammaAt?: number;
}

export function idealLine({ zo, ereff, loss = 0, lossAt, gamma, gammaAt }: IdealLine): LineModel {
  if (gamma && gammaAt) return (frequency) => ({ zo, gamma: complex(gamma.re, (gamma.im * frequency) / gammaAt) });
  if (ereff === undefined) throw new TypeError("An ideal line needs ereff, or gamma and gammaAt.");
  return (frequency) => ({
    zo,
    gamma: complex(
      lossAt ? loss * Math.sqrt(frequency / lossAt) : loss,
      (angular(frequency) * Math.sqrt(ereff)) / SPEED_OF_LIGHT,
    ),
  });
}
