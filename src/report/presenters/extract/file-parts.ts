/** What the files of an extraction have in common. */

import { bandsWhere, bandText } from "../../../base/bands.js";
import { counted, grouped, listed, sentences } from "../../../base/text.js";
import type { Side } from "../../../network/two-port.js";

export const boxFile = (side: Side, suffix = ""): string => `error-box-${side}${suffix}.s2p`;

/** What an export leaves out, or nothing if it is whole. */
export function omission<P extends { frequency: number }>({ points }: { points: P[] }, kept: P[]): string[] {
  const held = new Set(kept);
  const bands = bandsWhere(points, (point) => !held.has(point));
  return sentences(
    bands.length > 0 &&
      `Left out as not trusted: ${grouped(points.length - kept.length)} of ${counted(points.length, "point")}, at ${listed(bands.map(bandText), "and", Infinity)}.`,
  );
}
