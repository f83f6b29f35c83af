import type { Complex } from "../../math/complex.js";
import { abs, arg, complex, ONE, PARTS, polar, sub } from "../../math/complex.js";
import type { SourceHandle } from "../../uncertainty/sources.js";
import { standardUncertainty, subtractInQuadrature } from "../../uncertainty/summary.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { dependingOn } from "../../uncertainty/uncertain.js";

/** Rounding could undo a phase that lies exactly on its limit. */
const INSIDE_THE_LIMIT = 1 - 1e-9;

/**
 * The nearest Zo that gives neither R nor G below 0. By (15) and (16), its phase may be at most that by which γ
 * departs from the imaginary axis.
 */
function nearestPassive(zo: Complex, gamma: Complex): Complex {
  const limit = Math.atan2(Math.max(0, gamma.re), gamma.im);
  return Math.abs(arg(zo)) <= limit ? zo : polar(abs(zo), Math.sign(zo.im) * INSIDE_THE_LIMIT * limit);
}

/**
 * The same for an uncertain Zo. The data put Zo elsewhere, so its uncertainty is made at least as large as the distance
 * that it is moved, through `source`. A Zo without sources is only moved.
 */
export function keptPassive(zo: Uncertain, gamma: Complex, source: SourceHandle | undefined): Uncertain {
  const value = zo.value.re > 0 && gamma.im > 0 ? nearestPassive(zo.value, gamma) : zo.value;
  if (value === zo.value) return zo;
  if (!source) return { ...zo, value };
  const distance = sub(value, zo.value);
  const known = standardUncertainty(zo);
  const [re, im] = PARTS.map((part) => Math.sign(distance[part]) * subtractInQuadrature(distance[part], known[part]));
  return dependingOn(value, [ONE, ONE], [zo, source.error([complex(re, im)])]);
}
