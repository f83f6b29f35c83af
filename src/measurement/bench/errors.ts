/** The list of errors that one kit can have, by kind and by standard. */

import { indices, keysOf } from "../../base/lists.js";
import type { Side } from "../../network/two-port.js";
import { SIDES } from "../../network/two-port.js";

import type { Insertion } from "../calibrating/junctions.js";
import type { BenchSigns } from "../calibrating/signs.js";
import type { KitSettings } from "../reading/read-kit.js";
import type { Conditions, Effect, ErrorKind, ErrorKindName } from "./error-kinds.js";
import { ERROR_KINDS } from "./error-kinds.js";

/** One real number of the bench, in units of its kind's `unit`. */
export interface BenchError {
  kind: ErrorKindName;
  effect: Effect;
  /** The standards that it touches: indices of the kit's lines, or one past them for the reflect. A difference of the sides touches none. */
  standards: number[];
  /** Its size on each side that it touches, in SI units. */
  sides: { side: Side; size: number }[];
}

/** A kind of error as it applies to one kit. */
export interface KindInKit {
  name: ErrorKindName;
  /** The declared sigma, or else the prior's median. */
  unit: number;
  /** 0 for a declared sigma. */
  logWidth: number;
  /** In units. */
  maxSigma: number;
}

export interface BenchErrors {
  kinds: KindInKit[];
  errors: BenchError[];
  /** Each error with each standard that it touches, in the order of the errors. */
  touches: { error: number; standard: number }[];
  /** Whether the boxes hold an analyzer. The contacts then all lie on the line's side of them. */
  isRaw: boolean;
  /** The largest sigma that a probe's placement can have, since `lengthSigma` was taken to hold both probes' errors. */
  maxPlacement: number;
}

const PRIORS_TOP_FREQUENCY = 100e9;

/**
 * How many times its prior's median a sigma may be. Two standards show their errors only as a difference between the
 * boxes, and there huge errors that nearly cancel could mimic the first calibration's errors. No bench has those.
 */
const MAX_SIGMA = { twoStandards: 6, more: 100 };

export function benchErrorsOf(kit: KitSettings, topFrequency: number, isRaw: boolean, signs: BenchSigns): BenchErrors {
  const measurements = indices(kit.lines.length);
  const physicalLines = [...new Set(kit.lines.map(({ line }) => line))].map((physical) =>
    measurements.filter((at) => kit.lines[at].line === physical),
  );
  const reflect = kit.reflect ? [kit.lines.length] : [];
  // Unless a line is probed again, an error of its length looks just like its two probes landing further apart, and
  // must count once. So an undeclared length error is left out. If only `lengthSigma` is declared, placement is left
  // with the part that keeps the length: both probes moving the same way.
  const isProbedOnce = physicalLines.length === measurements.length;
  const probesMoveTogether = isProbedOnce && kit.lengthSigma > 0 && !kit.placement;

  const kinds = keysOf(ERROR_KINDS).flatMap((name): KindInKit[] => {
    const { declared, priorIfShown, belongsTo, prior = priorIfShown?.(signs) }: ErrorKind = ERROR_KINDS[name];
    const size = declared(kit);
    if (size === 0 || (belongsTo === "reflect" && !kit.reflect) || (belongsTo === "sides" && isRaw)) return [];
    if (size !== undefined || !prior) return size ? [{ name, unit: size, logWidth: 0, maxSigma: 1 }] : [];
    if (name === "length" && isProbedOnce) return [];
    const count = belongsTo === "line" ? physicalLines.length : measurements.length;
    return [
      {
        name,
        unit: prior.median * (prior.scales ? PRIORS_TOP_FREQUENCY / topFrequency : 1),
        logWidth: prior.logWidth,
        maxSigma: count > 2 || belongsTo === "sides" ? MAX_SIGMA.more : MAX_SIGMA.twoStandards,
      },
    ];
  });

  const errors = kinds.flatMap(({ name, unit }) => {
    const { belongsTo, effects }: ErrorKind = ERROR_KINDS[name];
    const onBothSides = (a: number, b: number): BenchError["sides"] => [
      { side: "a", size: a * unit },
      { side: "b", size: b * unit },
    ];
    const across = [{ side: SIDES[0], size: unit }];
    const places = {
      line: () => physicalLines.map((standards) => ({ standards, sides: onBothSides(1, 1) })),
      reflect: () => [{ standards: reflect, sides: onBothSides(1, -1) }],
      probes: () => measurements.map((standard) => ({ standards: [standard], sides: across })),
      sides: () => [{ standards: [], sides: [{ side: SIDES[1], size: unit }] }],
      kit: () => [{ standards: measurements, sides: across }],
      contact: () =>
        [...measurements, ...reflect].flatMap((standard) =>
          name === "placement" && probesMoveTogether && standard < kit.lines.length
            ? [{ standards: [standard], sides: onBothSides(Math.SQRT1_2, -Math.SQRT1_2) }]
            : SIDES.map((side) => ({ standards: [standard], sides: [{ side, size: unit }] })),
        ),
    }[belongsTo]();
    return places.flatMap((place) => effects.map((effect) => ({ kind: name, effect, ...place })));
  });
  const touches = errors.flatMap(({ standards }, error) => standards.map((standard) => ({ error, standard })));
  return { kinds, errors, touches, isRaw, maxPlacement: probesMoveTogether ? kit.lengthSigma / Math.SQRT2 : Infinity };
}

/** What one unit of an error inserts into a standard of the given length. */
export function insertionsOf(
  { effect, sides }: Pick<BenchError, "effect" | "sides">,
  conditions: Conditions,
  length: number,
  isRaw: boolean,
): Insertion[] {
  const insertions: Insertion[] = [];
  for (const { position, deviations } of effect(conditions, length))
    for (const { side, size } of sides)
      insertions.push({ side, position: isRaw && position === "outer" ? "inner" : position, deviations, size });
  return insertions;
}
