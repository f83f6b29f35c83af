import { KERNELS_BASE64, KERNELS_DIGEST } from "#kernels";

/** As in kernels/vector.ts. */
export const TILE = 200;

/** The exports of kernels/index.ts. */
export interface Kernels {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  borrow(bytes: number): number;
  release(address: number): void;
  createTally(trials: number, margin: number): number;
  quantile(tally: number, index: number): number;
  execute(from: number, to: number, trials: number): void;
  multiply(
    a: number,
    rows: number,
    b: number,
    count: number,
    stride: number,
    out: number,
    outStride: number,
    isLower: boolean,
  ): void;
  factorizeRows(matrix: number, first: number, columns: number, stride: number): void;
  solveRows(factor: number, size: number, rows: number, stride: number): void;
}

const PAGES_PER_MEGABYTE = 16;

/** A cap on the kernels' memory, for a host that is short of virtual address space. */
export interface MemoryLimit {
  megabytes: number;
  /** The message if even that much cannot be reserved. */
  advice: string;
}

/** The bundles that one thread loads share this, since each instance reserves gigabytes of address space. */
const SHARED = Symbol.for(`zolab.kernels ${KERNELS_DIGEST}`);
if (!(SHARED in globalThis)) Reflect.set(globalThis, SHARED, {});
const shared: { instance?: Kernels; hasFailed?: boolean; limit?: MemoryLimit } = Reflect.get(globalThis, SHARED);

/** It takes effect only if the kernels have not yet been used on this thread. */
export function limitKernelMemory(limit: MemoryLimit): void {
  shared.limit = limit;
}

function instantiate(limit?: MemoryLimit): Kernels {
  const text = atob(KERNELS_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const module = new WebAssembly.Module(bytes);
  try {
    const maximum = limit && limit.megabytes * PAGES_PER_MEGABYTE;
    const memory = new WebAssembly.Memory({ initial: PAGES_PER_MEGABYTE, maximum });
    return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  } catch (error) {
    throw error instanceof RangeError && limit ? new Error(limit.advice) : error;
  }
}

/** This thread's instance. */
export function kernels(): Kernels {
  shared.instance ??= instantiate(shared.limit);
  return shared.instance;
}

/** For work that can also be done without them. Undefined if the host cannot give them their memory. */
export function kernelsIfAny(): Kernels | undefined {
  try {
    return shared.hasFailed ? undefined : kernels();
  } catch {
    shared.hasFailed = true;
    return undefined;
  }
}

/** Views go stale when the memory grows, so take one after allocating. */
export const doublesAt = (address: number, count: number): Float64Array =>
  new Float64Array(kernels().memory.buffer, address, count);
export const wordsAt = (address: number, count: number): Int32Array =>
  new Int32Array(kernels().memory.buffer, address, count);

/** Room for some doubles in the kernels' memory, until the kernels are next used. It holds whatever was there. */
export const scratch = (count: number): Float64Array => doublesAt(kernels().borrow(8 * count), count);

/** The index of a trial's real part in a column, which holds pairs of trials as re, re, im, im. The imaginary part is at that index plus 2. */
export const slotOf = (trial: number): number => 2 * trial - (trial & 1);
