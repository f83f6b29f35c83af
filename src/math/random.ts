import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import tychei from "seedrandom/lib/tychei.js";

/** One of seedrandom's Tyche-i generators. It returns numbers in [0, 1). */
export interface Generator {
  (): number;
  state(): { a: number; b: number; c: number; d: number };
}

/**
 * The four generators of a named stream. They are seeded with quarters of a hash of the seed and the name, since
 * seedrandom's streams for similar strings can correlate. No stream depends on which others exist.
 */
export function streamLanes(seed: number, name: string): Generator[] {
  const hash = bytesToHex(sha256(utf8ToBytes(`${seed}/${name}`)));
  return [0, 16, 32, 48].map((start) => tychei(hash.slice(start, start + 16), { state: true }));
}

export const randomStream = (seed: number, name: string): Generator => streamLanes(seed, name)[0];
