/** The kit file: a set of measured standards, for `extract`. */

import { sum } from "simple-statistics";
import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { indices, maxBy } from "../base/lists.js";
import { hertz } from "../base/text.js";
import { MODES } from "../network/modes.js";
import { frequencyValue, spread } from "../schema/common.js";
import type { Context } from "../schema/fields.js";
import {
  block,
  complain,
  excludes,
  flag,
  integer,
  isMapping,
  list,
  NOT_NEGATIVE,
  POSITIVE,
  quantity,
  text,
  version,
  word,
} from "../schema/fields.js";
import { RANDOM_KIT_SOURCES } from "../sources/index.js";
import { checkCouponKeys, couponKeys } from "./coupon-schema.js";
import { contactSchema, keysOfSources, priorKeys, resistorSigmaKeys } from "./derived-keys.js";
import { figuresSchema } from "./figures-schema.js";
import type { NetworkData } from "./network-data.js";
import { networkData, oneOrMoreNetworks } from "./network-data.js";
import { reflectType, seed, transitionModel } from "./schema.js";

const blockKey = text().optional().describe("Which block of a file that has several, by its variable, as in vg=0.8.");

/** A standard that is one two-port, or two one-ports. */
const twoPortKeys = {
  file: text().optional(),
  files: list(text(), 2, 2).optional(),
  data: oneOrMoreNetworks(2, 2).optional(),
  block: blockKey,
};

/** `file` is always text in a loaded kit, and is empty where `files` or `data` takes its place. */
const networkKeys = { file: text().default(""), data: networkData.optional(), block: blockKey };

/** The keys that name a block's networks. */
export interface NetworkKeys {
  file?: string;
  files?: string[];
  data?: NetworkData | NetworkData[];
  block?: string;
}

/** Checks that a block names its networks in exactly one way. `ways` finishes the message if it has none. */
const inOneWay =
  (ways: string) =>
  (value: NetworkKeys, context: Context): void => {
    excludes({ ...value }, "file", ["files", "data"], context);
    excludes({ ...value }, "files", ["data"], context);
    excludes({ ...value }, "block", ["data"], context);
    if (!value.file && !value.files && !value.data) complain(context, `needs ${ways}, or the arrays under data.`);
  };
const oneTwoPort = inOneWay("file, an .s2p, or files, a list of two .s1p");
const oneNetwork = inOneWay("file, the name of a Touchstone file");

const lineSchema = block({
  ...networkKeys,
  files: list(text(), 1, LIMITS.lineMeasurements).optional().describe("One line, probed several times."),
  data: oneOrMoreNetworks(1, LIMITS.lineMeasurements).optional(),
  length: quantity("length"),
  distinct: flag().optional().describe("true if this is another line than the others of its length."),
}).superRefine(oneNetwork);

/** The type `Kit` of two releases required this key, so a program that was typed against them gives it as 0. */
const noCrosstalk = quantity("capacitance")
  .superRefine((capacitance, context) => {
    if (capacitance !== 0)
      complain(context, "cannot be declared for a measured kit, since zolab finds it from the reflect. Remove it.");
  })
  .default(0);

export const kitSchema = block({
  $schema: text().optional(),
  version: version(),
  title: text().optional(),
  lines: list(lineSchema, 1, LIMITS.lines).describe(
    "The thru first, the rest in any order. Lengths run from tip to tip, or are relative to the thru.",
  ),
  reflect: block({
    ...twoPortKeys,
    type: reflectType,
    offset: quantity("length").default(0).describe("The distance from the probe tip, positive into the line."),
  })
    .superRefine(oneTwoPort)
    .optional(),
  ereff: quantity("number", POSITIVE)
    .optional()
    .meta({ description: "A rough guess, which chooses among the counts of phase wraps that fit.", examples: [4] }),
  trustEreff: flag()
    .default(false)
    .describe("Takes the phase wraps from ereff at the low end of the band, whatever the data suggest."),
  switchTerms: block(twoPortKeys)
    .superRefine(oneTwoPort)
    .optional()
    .describe("Forward in S21 and reverse in S12, or two .s1p in that order."),
  corrected: flag().default(true).describe("false for raw data, which have no known reference impedance."),
  trustCorrected: flag().default(false).describe("Takes the data as corrected even if they look raw."),
  band: block({ start: frequencyValue.optional(), stop: frequencyValue.optional() })
    .superRefine(({ start = 0, stop = Infinity }, context) => {
      if (stop < start) complain(context, `must not be below start, which is ${hertz(start)}.`, "stop");
    })
    .optional()
    .meta({ description: "The part of the sweep to use.", examples: [{ start: "1 GHz" }] }),
  mode: word(...MODES)
    .optional()
    .describe("For four-port files. Default: differential."),
  ports: list(list(integer(1, 4), 2, 2), 2, 2)
    .superRefine((pairs, context) => {
      if (new Set(pairs.flat()).size < 4) complain(context, "must name each port once, as in [[1, 2], [3, 4]].");
    })
    .optional()
    .describe("For four-port files: the near pair and the far pair. Default: found from the data."),
  transition: transitionModel,
  ...priorKeys,
  resistor: block({
    ...networkKeys,
    resistance: quantity("resistance", POSITIVE),
    port: integer(1, 2).default(1).describe("The port at which the load was measured."),
    ...resistorSigmaKeys,
  })
    .superRefine(oneNetwork)
    .optional(),
  ...keysOfSources(RANDOM_KIT_SOURCES),
  crosstalk: noCrosstalk,
  noise: spread.optional().describe("Sigma of each measured S-parameter. Left out, it is estimated from the data."),
  contact: contactSchema("Sigmas of what each contact adds. Any that is left out is found from the data."),
  fitContacts: flag().default(true).describe("false gives the plain multiline TRL's values, with intervals to suit."),
  asymmetry: spread.default(0).describe("Sigma of e11 − e22 of each transition, which no measurement reveals."),
  referenceSigma: quantity("resistance", NOT_NEGATIVE)
    .default(0)
    .meta({ description: "Sigma of the first calibration's reference impedance.", examples: ["0.2 ohm"] }),
  referenceInductanceSigma: quantity("inductance", { least: 0, most: 1e-6 })
    .optional()
    .meta({ description: "Sigma of the inductance of the first calibration's load.", examples: ["2 pH"] }),
  ...couponKeys,
  trials: integer(0, LIMITS.trials)
    .default(1000)
    .describe("0 leaves the 95 % intervals out. Any other count gives the same result."),
  seed,
  figures: figuresSchema,
});

/** Whether unchecked settings are those of a kit, and not of a scenario. */
export const isKitData = (data: unknown): boolean => isMapping(data) && "lines" in data && !("line" in data);

/** What no single key of a kit file shows. */
export function checkKitWhole(kit: Kit, context: Context): void {
  const { lines, ereff, trustEreff } = kit;
  checkCouponKeys(kit, context);
  if (trustEreff && ereff === undefined) complain(context, "needs ereff beside it. Add it.", "trustEreff");
  const measurements = sum(lines.map(({ files, data }) => files?.length ?? [data].flat().length));
  if (measurements > LIMITS.lineMeasurements)
    complain(context, `have ${measurements} measurements in all. The limit is ${LIMITS.lineMeasurements}.`, "lines");
  if (new Set(lines.map(({ length }) => length)).size === 1 && (measurements > 1 || lines[0].length <= 0)) {
    complain(
      context,
      measurements > 1
        ? "all have the same length. A calibration needs two different lengths."
        : "has one line, whose length is not above 0. Give its whole length.",
      "lines",
    );
  }
}

/** The index of a kit's longest line. */
export const longestLine = ({ lines }: { lines: { length: number }[] }): number =>
  maxBy(indices(lines.length), (line) => lines[line].length);

/** Every file of a kit's standards. */
export const filesOfKit = (kit: Kit): string[] =>
  [...kit.lines, kit.reflect, kit.switchTerms, kit.resistor].flatMap(
    (keys: NetworkKeys = {}) => keys.files ?? (keys.file ? [keys.file] : []),
  );

/** The keys that only one study reads. Each study adds its own to this interface. */
// biome-ignore lint/suspicious/noEmptyInterface: the studies fill it by declaration merging.
export interface KitBlocks {}

/** A kit with defaults filled in, every value in SI units and every path absolute. */
export type Kit = z.output<typeof kitSchema> & KitBlocks;
