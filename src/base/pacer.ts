/** In milliseconds. */
const TURN_INTERVAL = 100;

/** For long work on the main thread, to await between its steps. Now and then it gives the event loop a turn, so that Ctrl-C and the signal take effect. */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  let lastTurn = performance.now();
  return async () => {
    if (performance.now() - lastTurn < TURN_INTERVAL) return;
    await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    lastTurn = performance.now();
  };
}
