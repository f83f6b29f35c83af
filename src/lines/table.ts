import { recordOf } from "../base/lists.js";
import { complex, scale } from "../math/complex.js";
import { interpolate } from "../math/grid.js";
import { block, either, integer, isMapping, POSITIVE, quantity, text } from "../schema/fields.js";
import { angular, fromImmittances, RLGC_KEYS } from "./line.js";
import { lineKeys, lineModel } from "./model.js";

export const WAVE_COLUMNS = ["alpha", "beta", "zoRe", "zoIm"] as const;
export const TABLE_COLUMNS = ["frequency", ...WAVE_COLUMNS, ...RLGC_KEYS] as const;

const columnName = either({ position: integer(1, 10_000), header: text() }, (value) =>
  typeof value === "number" ? "position" : "header",
);
const column = either({ name: columnName, withUnit: block({ column: columnName, unit: text() }) }, (value) =>
  isMapping(value) ? "withUnit" : "name",
);

const schema = block({
  ...lineKeys("table"),
  file: text().describe("A CSV of frequency, γ and Zo, or of frequency and RLGC."),
  columns: block(recordOf(TABLE_COLUMNS, () => column.optional()))
    .optional()
    .describe("Headers or positions, where they are not recognized."),
  cScale: quantity("fraction", POSITIVE).optional().describe("Multiplies G and C, as another permittivity would."),
  zoScale: quantity("fraction", POSITIVE)
    .optional()
    .describe("Multiplies Zo and leaves γ, as another width nearly would."),
});

/** A field solver's table, interpolated linearly in the columns that it has: those of `WAVE_COLUMNS`, or R, L, G and C. */
export const tableLine = lineModel({
  name: "table",
  help: "γ and Zo, or RLGC, from a CSV file.",
  schema,
  example: { file: "line.csv" },
  constants(settings, readTable) {
    const table = readTable(settings);
    const { cScale = 1, zoScale = 1 } = settings;
    return (frequency) => {
      const at = (name: string): number => interpolate(table.frequency, table[name], frequency);
      const omega = angular(frequency);
      const { zo, gamma } =
        "beta" in table
          ? { zo: complex(at("zoRe"), at("zoIm")), gamma: complex(at("alpha"), at("beta")) }
          : fromImmittances(complex(at("r"), omega * at("l")), complex(at("g"), omega * at("c")));
      return { zo: scale(zo, zoScale / Math.sqrt(cScale)), gamma: scale(gamma, Math.sqrt(cScale)) };
    };
  },
});
