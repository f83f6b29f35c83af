/** JSON in pieces, since a result at the limits is longer than the longest string. */
import { maxBy } from "../base/lists.js";

/** A piece holds about this many numbers. */
const NUMBERS_PER_PIECE = 2000;
/** The typical length of a number in JSON, in characters. */
const NUMBER_LENGTH = 20;

/** The largest item of a list. Items are taken to be of one size, except that their numbers of `points` may differ. */
const largestOf = (list: unknown[]): unknown =>
  maxBy(list, (item) => (item as { points?: unknown[] } | null)?.points?.length ?? 0);

/** Roughly how many numbers a value holds. */
function sizeOf(value: unknown): number {
  if (typeof value === "string") return 1 + value.length / NUMBER_LENGTH;
  if (typeof value !== "object" || value === null) return 1;
  if (Array.isArray(value)) return 1 + value.length * sizeOf(largestOf(value));
  return Object.values(value).reduce((sum: number, part) => sum + sizeOf(part), 1);
}

function* listPieces(list: unknown[]): Generator<string> {
  const step = Math.floor(NUMBERS_PER_PIECE / sizeOf(largestOf(list)));
  for (let at = 0; at < list.length; at += step || 1) {
    yield at === 0 ? "[" : ",";
    if (step === 0) yield* piecesOf(list[at]);
    else yield JSON.stringify(list.slice(at, at + step)).slice(1, -1);
  }
  yield "]";
}

function* piecesOf(value: unknown): Generator<string> {
  if (typeof value === "string" || sizeOf(value) <= NUMBERS_PER_PIECE) yield JSON.stringify(value) ?? "null";
  else if (Array.isArray(value)) yield* listPieces(value);
  else {
    const entries = Object.entries(value as object).filter(([, part]) => part !== undefined);
    for (const [at, [key, part]] of entries.entries()) {
      yield `${at === 0 ? "{" : ","}${JSON.stringify(key)}:`;
      yield* piecesOf(part);
    }
    yield "}";
  }
}

/** The one form in which a result is printed or stored: what `JSON.stringify` makes of plain data, and a line end. */
export function* jsonPieces(data: object): Generator<string> {
  yield* piecesOf(data);
  yield "\n";
}
