import { readFileSync } from "node:fs";
import { packagePath } from "../base/paths.js";

/** As in kernels/vector.ts. */
export const TILE = 200;

/** The exports of kernels/index.ts. */
export interface Kernels {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  release(address: number): void;
  createTally(trials: number, margin: number): number;
  quantile(tally: number, index: number): number;
  execute(from: number, to: number, trials: number): void;
}

let loaded: Kernels | undefined;

/** This thread's instance. */
export function kernels(): Kernels {
  loaded ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packagePath("dist", "kernels.wasm"))))
    .exports as unknown as Kernels;
  return loaded;
}

/** Views go stale when the memory grows, so take one after allocating. */
export const doublesAt = (address: number, count: number): Float64Array =>
  new Float64Array(kernels().memory.buffer, address, count);
export const wordsAt = (address: number, count: number): Int32Array =>
  new Int32Array(kernels().memory.buffer, address, count);

/** Where a trial's real part stands in a column. Its imaginary part is two further. */
export const slotOf = (trial: number): number => 2 * trial - (trial & 1);
