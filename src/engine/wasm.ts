import { readFileSync } from "node:fs";
import { ADDRESS_SPACE, LEAN_FLAG, LEAN_THREAD } from "../base/address-space.js";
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

const PAGES_PER_MEGABYTE = 16;

function instantiate(): Kernels {
  const module = new WebAssembly.Module(readFileSync(packagePath("dist", "kernels.wasm")));
  const maximum = ADDRESS_SPACE < Infinity ? LEAN_THREAD.kernels * PAGES_PER_MEGABYTE : undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES_PER_MEGABYTE, maximum });
    return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  } catch (error) {
    if (!(error instanceof RangeError) || !maximum) throw error;
    throw new Error(
      `"ulimit -v" leaves too few addresses for zolab's kernels. Start Node with ${LEAN_FLAG}, or raise that limit.`,
    );
  }
}

/** The scripts that one thread loads share an instance, since each reserves many addresses. */
const SHARED = Symbol.for(`zolab.kernels ${packagePath()}`);
let loaded: Kernels | undefined;

/** This thread's instance. */
export function kernels(): Kernels {
  if (!loaded) {
    loaded = (Reflect.get(globalThis, SHARED) as Kernels | undefined) ?? instantiate();
    Reflect.set(globalThis, SHARED, loaded);
  }
  return loaded;
}

/** Views go stale when the memory grows, so take one after allocating. */
export const doublesAt = (address: number, count: number): Float64Array =>
  new Float64Array(kernels().memory.buffer, address, count);
export const wordsAt = (address: number, count: number): Int32Array =>
  new Int32Array(kernels().memory.buffer, address, count);

/** Where a trial's real part stands in a column. Its imaginary part is two further. */
export const slotOf = (trial: number): number => 2 * trial - (trial & 1);
