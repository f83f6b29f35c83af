import { ADDRESS_SPACE, LEAN_FLAG } from "../node/address-space.js";

export const needsRestart = (): boolean => ADDRESS_SPACE < Infinity && !process.execArgv.includes(LEAN_FLAG);

/** Runs the same command in a Node that reserves few addresses, which can only be asked for at its start. */
export function restart(): void {
  const child = process
    .getBuiltinModule("child_process")
    .spawn(process.execPath, [LEAN_FLAG, ...process.execArgv, ...process.argv.slice(1)], {
      stdio: "inherit",
      // The C library would reserve 64 MB more for each thread.
      env: { MALLOC_ARENA_MAX: "2", ...process.env },
    });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => {
    if (signal)
      console.error(
        `zolab ended with ${signal}. If memory was short, raise "ulimit -v", which is ${(ADDRESS_SPACE / 1e9).toFixed(1)} GB.`,
      );
    process.exit(code ?? 1);
  });
}
