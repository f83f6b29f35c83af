/** A Touchstone four-port, and one of its modes as a two-port. */

import { Matrix, solve } from "ml-matrix";
import { refuse } from "../../base/errors.js";
import { indices } from "../../base/lists.js";
import type { Complex } from "../../math/complex.js";
import { abs, complex, PARTS, scale, sub, ZERO } from "../../math/complex.js";
import type { References } from "../../network/conversion.js";
import type { Mode, PairPorts, PortMatrix } from "../../network/modes.js";
import { findPorts, MODE_FACTOR, modalBlock } from "../../network/modes.js";
import type { WaveDefinition } from "./comments.js";
import type { Header } from "./header.js";
import { MIXED_MODE_PORTS } from "./mixed-mode.js";
import type { Network } from "./network.js";
import { toPseudoWaves } from "./network.js";

export interface FourPortPoint {
  frequency: number;
  s: PortMatrix;
  references: Complex[];
}

export type FourPort = Omit<Network, "ports" | "points"> & {
  ports: 4;
  points: FourPortPoint[];
  waves: WaveDefinition;
  /** The file held the modes. They have been turned into single-ended ports in the order `MIXED_MODE_PORTS`. */
  wasMixedMode?: boolean;
};

/** The one-, two- or four-port whose points have matrices of that size. */
export function networkOfMatrices(
  about: Omit<Network, "ports" | "points">,
  points: FourPortPoint[],
  waves: WaveDefinition,
): Network | FourPort {
  const ports = points[0].s.length as 1 | 2 | 4;
  if (ports === 4) return { ...about, ports, points, waves };
  return {
    ...about,
    ports,
    points: points.map(({ frequency, s: [[s11, s12 = ZERO], [s21, s22] = [ZERO, ZERO]], references: each }) => {
      const references: References = [each[0], each[ports - 1]];
      // With real references all definitions of the waves agree, and converting would only add rounding.
      const s = toPseudoWaves({ s11, s12, s21, s22 }, references, each.some(({ im }) => im !== 0) ? waves : "pseudo");
      return { frequency, references, s: ports === 1 ? { ...s, s22: ZERO } : s };
    }),
  };
}

export const portsOf = ({ points, wasMixedMode }: FourPort): ReturnType<typeof findPorts> =>
  wasMixedMode ? { ports: MIXED_MODE_PORTS } : findPorts(points);

/** From the entries of a row, which for a triangle lists the lower or the upper one row by row. */
export function portMatrixOf(entry: (index: number) => Complex, triangle: Header["triangle"]): PortMatrix {
  const place = (row: number, column: number): number => {
    const [low, high] = [Math.min(row, column), Math.max(row, column)];
    if (triangle === "lower") return (high * (high + 1)) / 2 + low;
    return triangle === "upper" ? 4 * low - (low * (low + 1)) / 2 + high : 4 * row + column;
  };
  return indices(4).map((row) => indices(4).map((column) => entry(place(row, column))));
}

/** S = 1 − 2(1 + z)⁻¹ or 2(1 + y)⁻¹ − 1. `references` normalize values that are in ohms or siemens. */
export function fromImmittanceMatrix(kind: "y" | "z", values: PortMatrix, references: number[]): PortMatrix {
  const sign = kind === "z" ? -1 : 1;
  const [re, im] = PARTS.map((part) =>
    values.map((entries, row) =>
      entries.map(
        (value, column) =>
          value[part] * (references[row] * references[column]) ** (sign / 2) + Number(part === "re" && row === column),
      ),
    ),
  );
  // A complex matrix is inverted as the real one of twice its size.
  const real = [
    ...re.map((row, at) => [...row, ...im[at].map((value) => -value)]),
    ...im.map((row, at) => [...row, ...re[at]]),
  ];
  const inverse = solve(new Matrix(real), Matrix.eye(8, 4), true);
  return indices(4).map((row) =>
    indices(4).map((column) =>
      scale(complex(2 * inverse.get(row, column) - Number(row === column), 2 * inverse.get(4 + row, column)), sign),
    ),
  );
}

export function modeOf({ points, waves, ...rest }: FourPort, ports: PairPorts, mode: Mode): Network {
  return {
    ...rest,
    ports: 2,
    points: points.map(({ frequency, s, references: each }) => {
      const references = ports.map(([one, other]) => {
        if (frequency > 0 && abs(sub(each[one - 1], each[other - 1])) > 1e-6 * abs(each[one - 1]))
          refuse(
            rest.file,
            `Ports ${one} and ${other} are a pair, but have different references. Export the file renormalized to 50 ohm.`,
          );
        return scale(each[one - 1], MODE_FACTOR[mode]);
      }) as References;
      return { frequency, references, s: toPseudoWaves(modalBlock(s, ports, mode, mode), references, waves) };
    }),
  };
}
