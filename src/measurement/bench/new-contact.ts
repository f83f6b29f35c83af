/** The contacts of something that is measured after the kit, such as a device or a load. Only their sigmas are known. */

import { recordOf } from "../../base/lists.js";
import type { Deviations, Side } from "../../network/two-port.js";
import { ELEMENTS, NO_DEVIATIONS } from "../../network/two-port.js";
import type { SourceHandle } from "../../uncertainty/sources.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { atInnerPort, withInsertion } from "../calibrating/junctions.js";
import type { Bench, BenchPoint } from "./bench.js";
import type { Effect, ErrorKind, ErrorKindName } from "./error-kinds.js";
import { ERROR_KINDS } from "./error-kinds.js";
import { insertionsOf } from "./errors.js";

/** The independent errors of one new contact, each with its sigma in SI units. */
export const newContactErrors = ({
  kinds,
  fit,
  maxPlacement,
}: Bench): { kind: ErrorKindName; effect: Effect; sigma: number }[] =>
  kinds.flatMap(({ name, unit }, at) => {
    const { belongsTo, effects }: ErrorKind = ERROR_KINDS[name];
    const sigma = Math.min(unit * fit.posterior.sigmas[at].rms, name === "placement" ? maxPlacement : Infinity);
    return belongsTo === "contact" ? effects.map((effect) => ({ kind: name, effect, sigma })) : [];
  });

/** What a new contact inserts at a box's inner port. `sources` has one source for each of `newContactErrors`. */
export function newContact(
  bench: Bench,
  { model, data }: BenchPoint,
  side: Side,
  sources: SourceHandle,
): Deviations<Uncertain> {
  const conditions = { ...data, gamma: model.gamma };
  const slopes = newContactErrors(bench).map(({ effect, sigma }) =>
    insertionsOf({ effect, sides: [{ side, size: sigma }] }, conditions, 0, bench.isRaw)
      .map((insertion) => ({ ...insertion, deviations: atInnerPort(model, insertion) }))
      .reduce(withInsertion, NO_DEVIATIONS),
  );
  return recordOf(ELEMENTS, (key) => sources.error(slopes.map((slope) => slope[key])));
}
