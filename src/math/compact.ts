import type { Complex } from "./complex.js";
import { complex } from "./complex.js";

/** A copy from another thread has spare room in each object, and a box around each number of a list. This mends both, in place. */
export function compacted<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  const { re, im } = value as Partial<Complex>;
  if (typeof re === "number" && typeof im === "number") return complex(re, im) as T;
  // A product is a bare number, where a copied one would bring its box along.
  if (Array.isArray(value) && value.length === 2 && value.every((end) => typeof end === "number"))
    return [value[0] * 1, value[1] * 1] as T;
  for (const key in value) if (typeof value[key] === "object") value[key] = compacted(value[key]);
  return value;
}
