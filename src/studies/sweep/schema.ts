import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { spacing } from "../../schema/common.js";
import {
  block,
  complain,
  either,
  field,
  integer,
  isMapping,
  list,
  NUMBER_OR_TEXT,
  quantity,
  text,
} from "../../schema/fields.js";
import { parsePath } from "../../schema/paths.js";

// The unit of a swept value is that of the path that it stands under, so the sweep reads these later.
const swept = field<number | string>(
  { json: NUMBER_OR_TEXT, unitOf: (path) => parsePath(String(path[1])) },
  (value, context) =>
    typeof value === "string" || Number.isFinite(value)
      ? (value as number | string)
      : complain(context, "must be a number, with or without a unit."),
);

const sweptValues = either(
  {
    range: block({
      start: swept.describe("The first value, in the unit of the key that is swept."),
      stop: swept.describe("The last value, in the unit of the key that is swept."),
      points: integer(2, LIMITS.sweepCells).describe("The number of values, both ends included."),
      spacing,
    }),
    list: list(swept, 1, LIMITS.sweepCells),
  },
  (value) => (isMapping(value) ? "range" : "list"),
);

export const sweepSchema = z
  .record(z.string(), sweptValues, { error: "must be a block of paths, such as line.zo: [50 ohm, 85 ohm]." })
  .superRefine((paths, context) => {
    const count = Object.keys(paths).length;
    if (count < 1 || count > 2) complain(context, `has ${count} paths. Give one or two.`);
  });

export const casesSchema = list(text(), 1, 100).describe(
  "Names for the cases of a sweep. With them, the first case takes the first value of each swept key, and so on. Without them, sweep tries every combination.",
);

export const targetSchema = quantity("fraction", { above: 0, most: 1 }).describe(
  "The relative error of Zo that 95 % of the trials must stay under, for a case of a sweep to meet the target. Default: sensitivity.target, or else the smallest round value that the best case meets.",
);
