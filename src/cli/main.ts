/** Exit codes: 0 done, 2 bad input or usage, 3 not passed under --check, 130 interrupted, 1 anything else. */

import { writeSync } from "node:fs";
import { CommanderError } from "commander";
import { causeOf, isInputError, messageOf } from "../base/errors.js";
import { printable } from "../base/text.js";
import { fitKernelsToAddressSpace } from "../node/kernel-memory.js";
import { runProgram } from "./program.js";

/** The message is written last, after any Ink view has given the terminal back. */
function stop(code: number, message?: string): never {
  process.once("exit", () => {
    try {
      if (message) writeSync(2, `${printable(message)}\n`);
    } catch {
      // Standard error is closed too, so there is no one left to tell.
    }
  });
  process.exit(code);
}

function fail(error: unknown): never {
  if (error instanceof CommanderError) stop(error.exitCode === 0 ? 0 : 2);
  if (isInputError(error)) stop(2, error.message);
  return stop(1, process.env.ZOLAB_DEBUG && error instanceof Error ? error.stack : messageOf(error));
}

function listen(): void {
  process.on("SIGINT", () => stop(130, "\nInterrupted. Any earlier report is unchanged."));
  process.on("SIGTERM", () => stop(143, "Terminated. Any earlier report is unchanged."));
  process.on("SIGHUP", () => stop(129));
  process.on("uncaughtException", fail);
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    stop(
      1,
      `The output is incomplete: ${error.code === "EPIPE" ? "the program reading it closed the pipe" : causeOf(error)}.`,
    ),
  );
  process.stderr.on("error", () => {});
}

// Waiting for the worker threads to wind down would only delay the prompt.
const flushed = (stream: NodeJS.WriteStream): Promise<unknown> =>
  new Promise((done) => stream.write("", (error) => error || done(undefined)));

export async function main(): Promise<void> {
  listen();
  fitKernelsToAddressSpace();
  try {
    await runProgram(process.argv.slice(2));
    await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
    stop(Number(process.exitCode ?? 0));
  } catch (error) {
    fail(error);
  }
}
