export function indices(count: number): number[] {
  const list: number[] = [];
  for (let index = 0; index < count; index++) list.push(index);
  return list;
}

/** The first item with the highest score. An empty list has none. */
export function maxBy<T>(items: readonly T[], score: (item: T) => number): T {
  let best = items[0];
  let highest = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > highest) [best, highest] = [item, value];
  }
  return best;
}

export const minBy = <T>(items: readonly T[], score: (item: T) => number): T => maxBy(items, (item) => -score(item));

/** Unlike `Math.max(...values)`, these take lists of any length. */
export const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const smallest = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

export const isPresent = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;

export function recordOf<K extends string, V>(keys: readonly K[], value: (key: K, index: number) => V): Record<K, V> {
  const record = {} as Record<K, V>;
  keys.forEach((key, index) => {
    record[key] = value(key, index);
  });
  return record;
}

export const keysOf = <K extends string>(record: Partial<Record<K, unknown>>): K[] => Object.keys(record) as K[];

/** At most `count` items, evenly spaced, with the first and the last. */
export function thinned<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  return indices(count).map((i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** Like `flatMap`, but each part is made only when it is read. */
export function* lazily<T, R>(items: T[], expand: (item: T) => R[]): Generator<R> {
  for (const item of items) yield* expand(item);
}

/** `count` neighbouring items, centred on one as far as the ends allow. */
export function windowAround<T>(items: T[], at: number, count: number): T[] {
  const start = Math.max(0, Math.min(at - (count >> 1), items.length - count));
  return items.slice(start, start + count);
}

/** What a store holds under a key. It is made when first asked for. */
export function remembered<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const known = store.get(key);
  if (known !== undefined) return known;
  const made = make();
  store.set(key, made);
  return made;
}

/** The items in order, at most `size` at a time. */
export const chunksOf = <T>(items: T[], size: number): T[][] =>
  indices(Math.ceil(items.length / size)).map((chunk) => items.slice(chunk * size, (chunk + 1) * size));

/** The first of `form(1)`, `form(2)` and so on that is not taken. */
export function firstFree(form: (count: number) => string, isTaken: (name: string) => boolean): string {
  let count = 1;
  while (isTaken(form(count))) count++;
  return form(count);
}
