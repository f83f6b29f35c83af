import type { Complex } from "./complex.js";
import { complex } from "./complex.js";

/**
 * Reduces, in place, the memory of a value received from another thread. In such a copy V8 gives each object spare
 * slots, and stores each number of a list as a separate heap object.
 */
export function compacted<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  const { re, im } = value as Partial<Complex>;
  if (typeof re === "number" && typeof im === "number") return complex(re, im) as T;
  // Multiplying by 1 makes V8 store the numbers unboxed. Copying them would keep the heap objects.
  if (Array.isArray(value) && value.length === 2 && value.every((end) => typeof end === "number"))
    return [value[0] * 1, value[1] * 1] as T;
  for (const key in value) if (typeof value[key] === "object") value[key] = compacted(value[key]);
  return value;
}
