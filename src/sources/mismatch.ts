import { keyInWords } from "../lines/key-words.js";
import type { LineConstants } from "../lines/line.js";
import { abs } from "../math/complex.js";
import type { Dimension } from "../schema/units.js";
import type { KitSource, TruePoint } from "./source.js";

/** One key of the line model that differs from standard to standard. It moves Zo and γ along their slopes. */
export function mismatchSource(lineKey: string, dimension: Dimension): KitSource {
  const slopesAt = ({ lineSlopes }: TruePoint): LineConstants => lineSlopes?.[lineKey] as LineConstants;
  return {
    key: `mismatch.${lineKey}`,
    label: `${keyInWords(lineKey)} from line to line`,
    help: `Sigma of line.${lineKey}, drawn for each line standard.`,
    dimension,
    shape: "realNormal",
    scope: "measurement",
    wavesPerUnit: (point, length) =>
      Math.hypot(abs(slopesAt(point).zo) / abs(point.zo), abs(slopesAt(point).gamma) * length),
    onConstants: ({ math: { add, mul }, point, draw }, { zo, gamma }, standard) => ({
      zo: add(zo, mul(slopesAt(point).zo, draw(standard))),
      gamma: add(gamma, mul(slopesAt(point).gamma, draw(standard))),
    }),
  };
}
