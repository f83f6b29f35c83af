/** JSON that is longer than the longest string. Only its large lists and blocks are taken apart here: the rest is `JSON.parse`'s. */
import { closeSync, openSync, readSync } from "node:fs";
import type { Packer } from "../math/packed.js";
import { isMapping } from "../schema/fields.js";

const [QUOTE, BACKSLASH, COMMA, COLON, LIST, LIST_END, BLOCK, BLOCK_END] = Buffer.from('"\\,:[]{}');
const isSpace = (byte: number): boolean => byte === 32 || byte === 10 || byte === 13 || byte === 9;

/** Most bytes are of numbers and names, and one look into this table passes them by. */
const IS_PUNCTUATION = new Uint8Array(256);
for (const byte of [QUOTE, COMMA, COLON, LIST, LIST_END, BLOCK, BLOCK_END]) IS_PUNCTUATION[byte] = 1;

/** What becomes of the items of a long list of `points`. */
export interface PointReading {
  pack: Packer;
  /** The only keys that a point must have, given what its block holds before the list. The rest are then not parsed. */
  keysIn?(head: Record<string, unknown>): readonly string[] | undefined;
}

class JsonReader {
  private readonly bytes: Buffer;
  private at = 0;
  private end = 0;
  private isDrained = false;

  /** `piece` is the longest value that is parsed in one go. */
  constructor(
    private readonly file: number,
    private readonly piece: number,
    private readonly reading: PointReading,
  ) {
    this.bytes = Buffer.alloc(8 * piece);
  }

  /** The next byte that is no space, with a whole piece read beyond it. Undefined at the end of the file. */
  peek(): number | undefined {
    for (; ; this.at++) {
      while (this.end - this.at < this.piece && !this.isDrained) {
        this.bytes.copyWithin(0, this.at, this.end);
        [this.at, this.end] = [0, this.end - this.at];
        const count = readSync(this.file, this.bytes, this.end, this.bytes.length - this.end, null);
        this.end += count;
        this.isDrained = count === 0;
      }
      if (this.at === this.end) return undefined;
      if (!isSpace(this.bytes[this.at])) return this.bytes[this.at];
    }
  }

  take(...expected: number[]): boolean {
    return expected.every((byte) => this.peek() === byte && ++this.at > 0);
  }

  /** `item` reads each item of a list that is too long to be parsed in one go. */
  value(item = (): unknown => this.value()): unknown {
    this.peek();
    const [from, to] = [this.at, this.endOfValue()];
    if (to !== undefined) {
      this.at = to;
      return JSON.parse(this.bytes.toString("utf8", from, to));
    }
    if (this.take(LIST)) return this.items(LIST_END, item);
    if (!this.take(BLOCK)) throw new SyntaxError("a value has no end");
    const entries: [string, unknown][] = [];
    this.items(BLOCK_END, () => {
      const key = this.value();
      if (typeof key !== "string" || !this.take(COLON)) throw new SyntaxError("a key is missing");
      const keys = key === "points" ? this.reading.keysIn?.(Object.fromEntries(entries)) : undefined;
      entries.push([key, key === "points" ? this.value(() => this.point(keys)) : this.value()]);
    });
    return Object.fromEntries(entries);
  }

  private point(keys?: readonly string[]): unknown {
    const text = keys && this.textWithOnly(keys);
    const point = text ? JSON.parse(text) : this.value();
    return isMapping(point) ? this.reading.pack(point) : point;
  }

  /** The next block with only these keys. Undefined, with nothing taken, unless it has no spaces and fits a piece. */
  private textWithOnly(keys: readonly string[]): string | undefined {
    if (this.peek() !== BLOCK) return undefined;
    const [{ bytes }, members] = [this, [] as string[]];
    for (let from = this.at + 1; ; ) {
      const colon = bytes[from] === QUOTE ? this.endOfValue(from) : undefined;
      const to =
        colon !== undefined && bytes[colon] === COLON && bytes[colon - 1] === QUOTE
          ? this.endOfValue(colon + 1)
          : undefined;
      if (colon === undefined || to === undefined || (bytes[to] !== COMMA && bytes[to] !== BLOCK_END)) return undefined;
      if (keys.includes(bytes.toString("latin1", from + 1, colon - 1))) members.push(bytes.toString("utf8", from, to));
      from = to + 1;
      if (bytes[to] === COMMA) continue;
      this.at = from;
      return `{${members.join(",")}}`;
    }
  }

  private items<T>(closing: number, item: () => T): T[] {
    const items: T[] = [];
    if (this.take(closing)) return items;
    do items.push(item());
    while (this.take(COMMA));
    if (!this.take(closing)) throw new SyntaxError("a list or block has no end");
    return items;
  }

  /** Undefined if the value goes on past a piece. */
  private endOfValue(from = this.at): number | undefined {
    const [{ bytes }, limit] = [this, Math.min(this.end, this.at + this.piece)];
    let depth = 0;
    for (let at = from; at < limit; at++) {
      const byte = bytes[at];
      if (IS_PUNCTUATION[byte] === 0) continue;
      if (byte === QUOTE) for (at++; at < limit && bytes[at] !== QUOTE; at++) at += Number(bytes[at] === BACKSLASH);
      else if (byte === LIST || byte === BLOCK) depth++;
      else if (byte === LIST_END || byte === BLOCK_END) {
        // With nothing open, this closes the list or block around the value.
        if (depth === 0) return at;
        if (--depth === 0) return at + 1;
      } else if (depth === 0 && (byte === COMMA || byte === COLON)) return at;
    }
    return undefined;
  }
}

/** A file of UTF-8 that holds one block. Throws a `SyntaxError` at the first fault. */
export function readLargeJson(path: string, reading: PointReading, piece = 2 ** 20): unknown {
  const file = openSync(path, "r");
  try {
    const reader = new JsonReader(file, piece, reading);
    reader.take(...Buffer.from("\ufeff"));
    if (reader.peek() !== BLOCK) throw new SyntaxError("it does not start with a block");
    const data = reader.value();
    if (reader.peek() !== undefined) throw new SyntaxError("text follows the end");
    return data;
  } finally {
    closeSync(file);
  }
}
