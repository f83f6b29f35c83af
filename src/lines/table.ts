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
const column = either(
  {
    name: columnName,
    withUnit: block({
      column: columnName.describe("The column's header, or its position counted from 1."),
      unit: text().describe("The unit of the column's numbers, such as GHz or nH/m."),
    }),
  },
  (value) => (isMapping(value) ? "withUnit" : "name"),
);

const COLUMN_CONTENTS: Record<(typeof TABLE_COLUMNS)[number], string> = {
  frequency: "the frequency",
  alpha: "the attenuation constant α",
  beta: "the phase constant β",
  zoRe: "the real part of Zo",
  zoIm: "the imaginary part of Zo",
  r: "the resistance per length",
  l: "the inductance per length",
  g: "the conductance per length",
  c: "the capacitance per length",
};

const schema = block({
  ...lineKeys("table"),
  file: text().describe(
    "The path of a CSV file with columns of frequency, γ and Zo, or of frequency, R, L, G and C. It is interpolated linearly, and must cover the band.",
  ),
  columns: block(
    recordOf(TABLE_COLUMNS, (name) =>
      column
        .optional()
        .describe(
          `The column that holds ${COLUMN_CONTENTS[name]}: its header, its position counted from 1, or a block with column and unit.`,
        ),
    ),
  )
    .optional()
    .describe(
      "Says which column of the file holds which quantity. It is needed only for headers that zolab does not recognize.",
    ),
  cScale: quantity("fraction", POSITIVE)
    .optional()
    .describe("A factor on the table's G and C, as a change of permittivity would give. Default: 1."),
  zoScale: quantity("fraction", POSITIVE)
    .optional()
    .describe("A factor on the table's Zo that leaves γ unchanged, nearly as a change of width would. Default: 1."),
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
