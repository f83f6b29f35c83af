/** Linux's `ulimit -v`, which clusters often set. It counts addresses that are only reserved, and V8 reserves lavishly. */

function readLimit(): number {
  try {
    const limits = process.getBuiltinModule("fs").readFileSync("/proc/self/limits", "latin1");
    return Number(/^Max address space\s+(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** In bytes. Infinity without a limit. */
export const ADDRESS_SPACE = process.platform === "linux" ? readLimit() : Infinity;

/** Without this flag, Node reserves 10 GB for each thread's WebAssembly. */
export const LEAN_FLAG = "--disable-wasm-trap-handler";

/** Under a limit: what each thread may reserve for its kernels and for compiled code, in megabytes. */
export const LEAN_THREAD = { kernels: 768, code: 64 };

/** Node itself and a large result take about 3 GB of addresses, and a thread about 1 GB. */
export const MOST_THREADS = Math.max(1, Math.floor(ADDRESS_SPACE / 1.1e9 - 3));
