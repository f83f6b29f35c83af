/**
 * Node 20 optimizes a function so early that, in a study of a few seconds, its compiler takes nearly a third of the
 * processor's time. This makes it wait for the functions that are really hot, which pays only where every core is busy. It
 * holds for the whole process, so only the command asks for it, and only of the V8 that it was measured on.
 */
export function tuneCompiler(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  process.getBuiltinModule("v8").setFlagsFromString("--interrupt-budget=2000000");
}

/** The bytes of data past which memory counts for more than speed. */
const LARGE = 200e6;
const LOOK_EVERY_MS = 200;

/** V8 lets garbage grow to three times the live data before it collects. Once the data are large, this allows a tenth. */
export function keepHeapLean(): void {
  const timer = setInterval(() => {
    // Packed points lie outside the heap.
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    if (heapUsed + arrayBuffers < LARGE) return;
    clearInterval(timer);
    collectSooner();
  }, LOOK_EVERY_MS).unref();
}

/** The same from now on, for work that gives the timer no turn. */
export const collectSooner = (): void => process.getBuiltinModule("v8").setFlagsFromString("--heap-growing-percent=10");
