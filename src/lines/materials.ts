/** Metals and dielectrics across frequency. */

import type { Complex } from "../math/complex.js";
import { add, complex, div, log, ONE, scale, sub } from "../math/complex.js";
import { angular, SPEED_OF_LIGHT } from "./line.js";

export const MU_0 = 1.25663706212e-6;
export const EPSILON_0 = 1 / (MU_0 * SPEED_OF_LIGHT ** 2);

export const skinDepth = (resistivity: number, frequency: number): number =>
  Math.sqrt((2 * resistivity) / (angular(frequency) * MU_0));

export interface Dielectric {
  permittivity: number;
  lossTangent: number;
  /** Where both hold. Without it they hold everywhere, which is not causal. */
  at?: number;
}

/** Djordjevic and Sarkar spread a dielectric's relaxations evenly over the decades between these frequencies. */
export const RELAXATIONS = { from: 1e3, to: 1e12 };

const relaxation = (frequency: number): Complex =>
  log(div(complex(RELAXATIONS.to, frequency), complex(RELAXATIONS.from, frequency)));

/** The complex relative permittivity, without conduction. */
export function permittivityAt({ permittivity, lossTangent, at }: Dielectric, frequency: number): Complex {
  if (at === undefined) return complex(permittivity, -permittivity * lossTangent);
  const given = relaxation(at);
  const change = scale(sub(complex(given.re), relaxation(frequency)), lossTangent / given.im);
  return scale(add(ONE, change), permittivity);
}
