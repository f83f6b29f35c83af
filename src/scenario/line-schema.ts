import type * as z from "zod";
import { recordOf } from "../base/lists.js";
import {
  block,
  complain,
  complexQuantity,
  either,
  excludes,
  integer,
  isMapping,
  NOT_NEGATIVE,
  POSITIVE,
  quantity,
  text,
  together,
  variants,
  word,
} from "./fields.js";

export const frequencyValue = quantity("frequency", { above: 0, most: 1e15 });
export const impedance = complexQuantity("resistance", POSITIVE);
export const lengthValue = quantity("length", NOT_NEGATIVE);
const size = quantity("length", POSITIVE);
const permittivity = quantity("number", { least: 1 });
const length = size.optional().describe("The length of the line that the conventional method measures.");

const ideal = block({
  model: word("ideal").default("ideal"),
  length,
  zo: impedance.describe("The true characteristic impedance."),
  ereff: quantity("number", POSITIVE).optional().describe("Effective permittivity: β = ω·√ereff/c."),
  loss: quantity("attenuation", NOT_NEGATIVE).optional().describe("α, such as 0.3 dB/cm. A bare number is in Np/m."),
  lossAt: frequencyValue.optional().describe("With it, loss grows as √f. Without it, loss is flat."),
  gamma: complexQuantity("propagation", NOT_NEGATIVE)
    .optional()
    .describe("γ in 1/m at gammaAt, instead of ereff and loss."),
  gammaAt: frequencyValue.optional(),
})
  .superRefine((line, context) => {
    together(line, "gamma", "gammaAt", context);
    excludes(line, "gamma", ["ereff", "loss", "lossAt"], context);
    if (line.gamma && line.gamma.im <= 0) complain(context, "must have β above 0, as in 3.5+324j.", "gamma");
    if (!line.gamma && line.ereff === undefined)
      complain(context, "is missing. Give ereff, or gamma and gammaAt.", "ereff");
  })
  .transform((line) => (line.gamma ? line : { ...line, loss: line.loss ?? 0 }));

const rlgc = block({
  model: word("rlgc"),
  length,
  r: quantity("r", NOT_NEGATIVE).default(0),
  l: quantity("l", POSITIVE),
  g: quantity("g", NOT_NEGATIVE).default(0),
  c: quantity("c", POSITIVE),
  skin: quantity("r", NOT_NEGATIVE).optional().describe("Skin-effect resistance per metre at skinAt."),
  skinAt: frequencyValue.optional(),
  lossTangent: quantity("fraction", NOT_NEGATIVE).default(0),
}).superRefine((line, context) => together(line, "skin", "skinAt", context));

export const TABLE_COLUMNS = ["frequency", "alpha", "beta", "zoRe", "zoIm", "r", "l", "g", "c"] as const;

const columnName = either({ position: integer(1, 10_000), header: text() }, (value) =>
  typeof value === "number" ? "position" : "header",
);
const column = either({ name: columnName, withUnit: block({ column: columnName, unit: text() }) }, (value) =>
  isMapping(value) ? "withUnit" : "name",
);

const table = block({
  model: word("table"),
  length,
  file: text().describe("A CSV of frequency, γ and Zo, or of frequency and RLGC."),
  columns: block(recordOf(TABLE_COLUMNS, () => column.optional()))
    .optional()
    .describe("Headers or positions, where they are not recognized."),
});

const cpw = block({
  model: word("cpw"),
  length,
  width: size.describe("Of the centre conductor."),
  gap: size,
  thickness: lengthValue.default(0).describe("Of the metal. 0 means thin perfect conductors."),
  groundWidth: size.default(250e-6).describe("Of each ground. It sets their DC resistance."),
  metalResistivity: quantity("resistivity", NOT_NEGATIVE).default(2.44e-8).describe("Default: gold."),
  substrate: block({
    permittivity,
    resistivity: quantity("resistivity", POSITIVE).optional().describe("Leave it out for an insulator."),
    lossTangent: quantity("fraction", NOT_NEGATIVE).default(0),
  }),
  insulator: block({ thickness: lengthValue, permittivity: permittivity.default(3.9) })
    .optional()
    .describe("An oxide or depletion layer under the metal."),
}).superRefine((line, context) => {
  if (line.thickness > Math.min(line.width, line.gap)) {
    complain(
      context,
      "exceeds the width or the gap, where the model fails. Check its unit, or use a table from a field solver.",
      "thickness",
    );
  }
});

export const lineSchema = variants("model", { ideal, rlgc, table, cpw }, () => "ideal");

export type TableSpec = z.output<typeof table>;
