import { existsSync, mkdirSync, rmdirSync } from "node:fs";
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
