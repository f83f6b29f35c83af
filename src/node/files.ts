import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** Makes a folder. Returns what takes away again the folders that this made, as far as they are empty. */
export function makeFolder(folder: string): () => void {
  const first = mkdirSync(folder, { recursive: true });
  return () => {
    try {
      for (let path = resolve(folder); first && path.length >= resolve(first).length; path = dirname(path))
        if (existsSync(path)) rmdirSync(path);
    } catch {
      // It holds something, so it stays.
    }
  };
}

/** Writes a new file whole or not at all. Fails if it exists. */
export function createFile(file: string, text: string): void {
  closeSync(openSync(file, "wx"));
  try {
    writeFileSync(file, text);
  } catch (error) {
    rmSync(file, { force: true });
    throw error;
  }
}

/** Replaces a file whole or not at all. */
export function replaceFile(file: string, text: string, mode?: number): void {
  const aside = `${file}.${process.pid}.saving`;
  try {
    writeFileSync(aside, text, { mode });
    renameSync(aside, file);
  } catch (error) {
    if (existsSync(aside)) rmSync(aside);
    throw error;
  }
}

const pending = new Set<() => void>();
const runPending = (): void => {
  for (const tidyUp of pending) tidyUp();
};

/** Returns what runs `tidyUp`. Should the process end before that is called, it runs then. */
export function evenAtExit(tidyUp: () => void): () => void {
  if (pending.size === 0) process.on("exit", runPending);
  pending.add(tidyUp);
  return () => {
    pending.delete(tidyUp);
    if (pending.size === 0) process.off("exit", runPending);
    tidyUp();
  };
}
