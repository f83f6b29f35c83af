/** In milliseconds. */
const LONGEST_SILENCE = 100;

/** For long work on the main thread, to await between its steps. Now and then it lets Ctrl-C and the signal be heard. */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  let heard = performance.now();
  return async () => {
    if (performance.now() - heard < LONGEST_SILENCE) return;
    await new Promise((resume) => setImmediate(resume));
    signal?.throwIfAborted();
    heard = performance.now();
  };
}
