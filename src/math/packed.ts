/**
 * Keeps the points of a long sweep in typed arrays. As ordinary objects, a complex number takes 72 bytes and not 16. A
 * packed point has the same keys as the original, and builds the value of a key each time that it is read.
 */

import { remembered } from "../base/lists.js";
import type { Complex } from "./complex.js";
import { complex } from "./complex.js";

interface Cursor {
  numbers: Float64Array;
  at: number;
}

type Builder = (cursor: Cursor) => unknown;

/** All of a value but its numbers. Shapes form a tree, in which each step is one key, length or constant. */
interface PackedShape {
  next: Map<unknown, PackedShape>;
  /** The step that was last taken from here. Most points are alike, so this nearly always saves the search. */
  usual?: { by: unknown; shape: PackedShape };
  /** Only where a whole value has had this shape. */
  id?: number;
}

const [NUMBER, COMPLEX, LIST, RECORD, END] = ["number", "complex", "list", "record", "end"].map(Symbol);

function isComplex(value: object): value is Complex {
  const { re, im } = value as Partial<Complex>;
  if (typeof re !== "number" || typeof im !== "number") return false;
  const keys = Object.keys(value);
  return keys.length === 2 && keys[0] === "re";
}

const newShape = (): PackedShape => ({ next: new Map(), usual: undefined, id: undefined });

function step(from: PackedShape, by: unknown): PackedShape {
  if (!from.usual || from.usual.by !== by) from.usual = { by, shape: remembered(from.next, by, newShape) };
  return from.usual.shape;
}

/** Appends a value's numbers to `numbers`, and follows the tree to its shape. */
function flatten(value: unknown, shape: PackedShape, numbers: number[]): PackedShape {
  if (typeof value === "number") {
    numbers.push(value);
    return step(shape, NUMBER);
  }
  if (typeof value !== "object" || value === null) return step(shape, value);
  if (isComplex(value)) {
    numbers.push(value.re, value.im);
    return step(shape, COMPLEX);
  }
  let reached = step(shape, Array.isArray(value) ? LIST : RECORD);
  if (Array.isArray(value)) for (const item of value) reached = flatten(item, reached, numbers);
  else for (const key in value) reached = flatten(value[key as keyof object], step(reached, key), numbers);
  return step(reached, END);
}

/**
 * What it builds is a copy, so a record is frozen: a change to it must fail, and not be lost without a word. Lists and
 * complex numbers are not, since V8 would then store and read them far more slowly.
 */
function builderLike(value: unknown): Builder {
  if (typeof value === "number") return (cursor) => cursor.numbers[cursor.at++];
  if (typeof value !== "object" || value === null) return () => value;
  if (isComplex(value)) return (cursor) => complex(cursor.numbers[cursor.at++], cursor.numbers[cursor.at++]);
  const [keys, builders] = [Object.keys(value), Object.values(value).map(builderLike)];
  if (Array.isArray(value) && value.length === 2 && value.every((end) => typeof end === "number"))
    return (cursor) => [cursor.numbers[cursor.at++], cursor.numbers[cursor.at++]];
  if (Array.isArray(value)) return (cursor) => builders.map((build) => build(cursor));
  const blank: Record<string, unknown> = Object.fromEntries(keys.map((key) => [key, null]));
  return (cursor) => {
    const record = { ...blank };
    for (let at = 0; at < keys.length; at++) record[keys[at]] = builders[at](cursor);
    return Object.freeze(record);
  };
}

/**
 * The numbers in one typed array. From this size on, the C library takes memory from the system only as it is used, and
 * gives it back once it is freed.
 */
const BLOCK = 2 ** 22;

/** A record of more numbers than this is packed key by key, so that to read one of them does not build them all. */
const MAX_BUILT_AT_ONCE = 60;

/** A stored value is its shape's id and then its numbers. One with no numbers takes no room: its place is −1 − id. */
class Store {
  private readonly blocks: Float64Array[] = [];
  private readonly root = newShape();
  private readonly shapes: { build: Builder }[] = [];
  private readonly cursor: Cursor = { numbers: new Float64Array(0), at: 0 };
  private end = 0;

  /** Returns the value's place. Undefined for a record that is too large to be built at once. */
  put(value: unknown): number | undefined {
    const numbers: number[] = [];
    const shape = flatten(value, this.root, numbers);
    if (numbers.length > MAX_BUILT_AT_ONCE && !Array.isArray(value)) return undefined;
    shape.id ??= this.shapes.push({ build: builderLike(value) }) - 1;
    if (numbers.length === 0) return -1 - shape.id;
    const place = this.reserve(1 + numbers.length);
    const [block, first] = [this.blockAt(place), place % BLOCK];
    block[first] = shape.id;
    for (let at = 0; at < numbers.length; at++) block[first + 1 + at] = numbers[at];
    return place;
  }

  get(place: number): unknown {
    const { cursor } = this;
    if (place < 0) return this.shapes[-1 - place].build(cursor);
    cursor.numbers = this.blockAt(place);
    cursor.at = place % BLOCK;
    return this.shapes[cursor.numbers[cursor.at++]].build(cursor);
  }

  private blockAt(place: number): Float64Array {
    return this.blocks[Math.floor(place / BLOCK)];
  }

  private reserve(count: number): number {
    if (this.end + count > BLOCK * this.blocks.length) {
      this.end = BLOCK * this.blocks.length;
      this.blocks.push(new Float64Array(BLOCK));
    }
    this.end += count;
    return this.end - count;
  }
}

const PLACES = Symbol("places");
/** For each key, its value's place in the store, or the value itself as a packed record. */
type Packed = { [PLACES]: (number | object)[] };

export type Packer = <T extends object>(point: T) => T;

/** For points of plain data. A packed point cannot be changed. */
export function packer(): Packer {
  const [store, accessors] = [new Store(), [] as PropertyDescriptor[]];
  const accessorAt = (at: number): PropertyDescriptor => ({
    enumerable: true,
    get(this: Packed): unknown {
      const place = this[PLACES][at];
      return typeof place === "number" ? store.get(place) : place;
    },
  });
  // V8 shares a layout only among objects with the same accessors, so each packer's points start from one of their own.
  function Point(): void {}
  Point.prototype = Object.prototype;
  const keep = (value: unknown): number | object => store.put(value) ?? pack(value as object);
  function pack<T extends object>(point: T): T {
    const packed = new (Point as unknown as new () => T)();
    Object.defineProperty(packed, PLACES, { value: Object.values(point).map((value) => keep(value)) });
    let at = 0;
    for (const key in point) {
      accessors[at] ??= accessorAt(at);
      Object.defineProperty(packed, key, accessors[at++]);
    }
    return packed;
  }
  return pack;
}

/** Shorter lists than this take little memory as they are. */
const LONG_SWEEP = 10_000;
let shortestPacked = Infinity;

/** Only the command asks for this, since it writes a result and ends. The library's results stay ordinary objects. */
export function packLongSweeps(from = LONG_SWEEP): void {
  shortestPacked = from;
}

/** For a list of this many points: a packer if they are to be packed, and otherwise one that leaves them as they are. */
export const packerFor = (count: number): Packer => (count >= shortestPacked ? packer() : (point) => point);
