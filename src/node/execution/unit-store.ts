/**
 * The finished units of one piece of work, in a folder that many computers may write at once. Each writer appends to a
 * file of its own, and each record has a checksum, so one that a crash cut off is simply done again.
 */

import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, closeSync, fstatSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { pacer } from "../../base/pacer.js";
import type { Task } from "../../execution/task.js";
import { packagePath } from "../paths.js";

/** Tells this zolab, on this Node, from any other whose numbers might differ. */
export const buildId = (): string => `${readFileSync(packagePath("dist", ".built-from"), "utf8")} ${process.version}`;

/** A name that only this very work has: the same code, the same task and the same inputs. */
export async function nameOfWork<I>(task: Task<I>, inputs: I[], signal?: AbortSignal): Promise<string> {
  const [hash, pause] = [createHash("sha256").update(`${buildId()} ${task.name}`), pacer(signal)];
  for (const input of inputs) {
    hash.update(JSON.stringify(input));
    await pause();
  }
  return hash.digest("hex").slice(0, 24);
}

/** A record starts with the length of its body and the body's checksum. */
const [LENGTH_BYTES, CHECKSUM_BYTES] = [4, 12];
const HEAD_BYTES = LENGTH_BYTES + CHECKSUM_BYTES;
const PREFIX = "done-";

const checksumOf = (body: Buffer): Buffer => createHash("sha256").update(body).digest().subarray(0, CHECKSUM_BYTES);

export class UnitStore<Output> {
  /** By unit. */
  readonly outputs = new Map<number, Output>();
  private readonly own = `${PREFIX}${randomUUID()}`;
  /** How far each file has been read. */
  private readonly read = new Map<string, number>();

  constructor(readonly folder: string) {}

  save(unit: number, output: Output): void {
    const [body, head] = [serialize([unit, output]), Buffer.alloc(HEAD_BYTES)];
    head.writeUInt32LE(body.length);
    checksumOf(body).copy(head, LENGTH_BYTES);
    appendFileSync(join(this.folder, this.own), Buffer.concat([head, body]));
  }

  /** Takes in what has been saved since it last looked. */
  async refresh(signal?: AbortSignal): Promise<void> {
    const pause = pacer(signal);
    for (const name of readdirSync(this.folder).filter((one) => one.startsWith(PREFIX))) {
      this.readOn(name);
      await pause();
    }
  }

  private readOn(name: string): void {
    const file = openSync(join(this.folder, name), "r");
    const bytesAt = (at: number, count: number): Buffer => {
      const bytes = Buffer.alloc(count);
      readSync(file, bytes, 0, count, at);
      return bytes;
    };
    try {
      const { size } = fstatSync(file);
      for (let at = this.read.get(name) ?? 0; at + HEAD_BYTES <= size; ) {
        const head = bytesAt(at, HEAD_BYTES);
        const end = at + HEAD_BYTES + head.readUInt32LE();
        const body = end <= size && bytesAt(at + HEAD_BYTES, head.readUInt32LE());
        if (!body || !checksumOf(body).equals(head.subarray(LENGTH_BYTES))) break;
        this.outputs.set(...(deserialize(body) as [number, Output]));
        at = end;
        this.read.set(name, at);
      }
    } finally {
      closeSync(file);
    }
  }
}
