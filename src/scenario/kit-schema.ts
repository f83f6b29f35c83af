/** The kit file: a set of measured standards, for `extract`. */

import { sum } from "simple-statistics";
import type * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { indices, isPresent, keysOf, maxBy } from "../base/lists.js";
import { hertz } from "../base/text.js";
import { MODES } from "../network/modes.js";
import { frequencyValue, schemaAddress, spread, title } from "../schema/common.js";
import type { Context, Path } from "../schema/fields.js";
import {
  block,
  complain,
  either,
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

const blockKey = text()
  .optional()
  .describe(
    "Which data to use from a file that holds several sweeps. Name them by their variable, as in vg=0.8, or else by their place, as in number=2.",
  );

/** A standard that is one two-port, or two one-ports. `inOne` and `inTwo` say what the file or the two files hold. */
const twoPortKeys = (inOne: string, inTwo: string): TwoPortKeys => ({
  file: text().optional().describe(`The path of a two-port file, with ${inOne}.`),
  files: list(text(), 2, 2).optional().describe(`In place of file, the paths of two one-port files: ${inTwo}.`),
  data: oneOrMoreNetworks(2, 2)
    .optional()
    .describe("The S-parameters as arrays: one two-port in place of file, or two one-ports in place of files."),
  block: blockKey,
});

type TwoPortKeys = {
  file: z.ZodOptional<z.ZodType<string>>;
  files: z.ZodOptional<z.ZodType<string[]>>;
  data: z.ZodOptional<z.ZodType<NetworkData | NetworkData[]>>;
  block: typeof blockKey;
};

/** `file` is always text in a loaded kit, and is empty where `files` or `data` takes its place. */
const networkKeys = {
  file: text()
    .default("")
    .describe(
      "The path of the measured S-parameters, such as a Touchstone file. It is empty or left out if another key gives them.",
    ),
  data: networkData.optional(),
  block: blockKey,
};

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
  files: list(text(), 1, LIMITS.lineMeasurements)
    .optional()
    .describe(
      "In place of file, the paths of several measurements of this one line, with the probes landed anew for each.",
    ),
  data: oneOrMoreNetworks(1, LIMITS.lineMeasurements)
    .optional()
    .describe(
      "The S-parameters as arrays: one measurement in place of file, or a list of measurements in place of files.",
    ),
  length: quantity("length").describe(
    "The line's length from probe tip to probe tip. If the thru is given a length of 0, this is the difference from the thru, and may be negative.",
  ),
  distinct: flag()
    .optional()
    .describe(
      "Entries of equal length count as one line that was measured again. Set this to true if the entry is a separate line.",
    ),
}).superRefine(oneNetwork);

/** The type `Kit` of two releases required this key, so a program that was typed against them gives it as 0. */
const noCrosstalk = quantity("capacitance")
  .superRefine((capacitance, context) => {
    if (capacitance !== 0)
      complain(context, "cannot be declared for a measured kit, since zolab finds it from the reflect. Remove it.");
  })
  .default(0)
  .describe(
    "Must be 0 or left out. Crosstalk cannot be declared for a measured kit, since zolab finds it from the reflect.",
  );

const LINES_HELP =
  "The measured lines: the thru first, and the rest in any order. Two different lengths allow a multiline TRL calibration. One line alone gives only the conventional estimate of Zo, which ignores the pads.";
const FOUND_IF_ZERO = "With 0, zolab estimates such errors from the data.";

/** The keys that describe one sweep: its standards, and the bench that measured them. */
const sweepKeys = {
  lines: list(lineSchema, 1, LIMITS.lines).describe(LINES_HELP),
  reflect: block({
    ...twoPortKeys("the reflect at port 1 in S11 and at port 2 in S22", "port 1, and then port 2"),
    type: reflectType,
    offset: quantity("length")
      .default(0)
      .describe("The distance from the probe tip to the short or the open, positive into the line."),
  })
    .superRefine(oneTwoPort)
    .optional()
    .describe(
      "The reflect standard: a short or an open, measured at both ports. The lines give γ and Zo without it, but the resistor's estimate needs it.",
    ),
  ereff: quantity("number", POSITIVE)
    .optional()
    .meta({
      description:
        "A rough guess of the line's effective permittivity. zolab uses it when the data leave open how many whole turns the phase makes along the lines.",
      examples: [4],
    }),
  trustEreff: flag()
    .default(false)
    .describe(
      "If true, ereff alone decides how many whole turns the phase makes at the lowest frequency, whatever the data suggest.",
    ),
  switchTerms: block(
    twoPortKeys("the forward term in S21 and the reverse term in S12", "the forward term, and then the reverse term"),
  )
    .superRefine(oneTwoPort)
    .optional()
    .describe("The analyzer's forward and reverse switch terms, which zolab removes from raw data."),
  corrected: flag()
    .default(true)
    .describe(
      "Whether the analyzer was calibrated when it measured the kit. Set it to false for raw data. Those have no known reference impedance, so they give Zo only through capacitance or resistor.",
    ),
  trustCorrected: flag()
    .default(false)
    .describe(
      "If true, zolab takes the data as calibrated even if they look raw. Otherwise it does not trust the Zo of such data.",
    ),
  band: block({
    start: frequencyValue
      .optional()
      .describe("The lowest frequency to use. Left out, the band starts where the data do."),
    stop: frequencyValue
      .optional()
      .describe("The highest frequency to use. Left out, the band ends where the data do."),
  })
    .superRefine(({ start = 0, stop = Infinity }, context) => {
      if (stop < start) complain(context, `must not be below start, which is ${hertz(start)}.`, "stop");
    })
    .optional()
    .meta({
      description: "The range of measured frequencies to use. Left out, all are used.",
      examples: [{ start: "1 GHz" }],
    }),
  mode: word(...MODES)
    .optional()
    .describe("Which mode of a coupled pair to take from four-port files. Default: differential."),
  ports: list(list(integer(1, 4), 2, 2), 2, 2)
    .superRefine((pairs, context) => {
      if (new Set(pairs.flat()).size < 4) complain(context, "must name each port once, as in [[1, 2], [3, 4]].");
    })
    .optional()
    .describe(
      "For four-port files, the two ports at the near end and the two at the far end, as in [[1, 2], [3, 4]]. Left out, they are found from the data.",
    ),
  resistor: block({
    ...networkKeys,
    resistance: quantity("resistance", POSITIVE).describe(
      "The load's DC resistance, which the estimate takes to be its whole impedance.",
    ),
    port: integer(1, 2).default(1).describe("The port at which the load was measured: 1 or 2."),
    ...resistorSigmaKeys,
  })
    .superRefine(oneNetwork)
    .optional()
    .describe(
      "A measured small resistive load. It adds an estimate of Zo from the load's reflection and its DC resistance, and needs a reflect.",
    ),
  ...keysOfSources(RANDOM_KIT_SOURCES, {
    lengthSigma: `${FOUND_IF_ZERO} Given alone, it also covers placement.`,
    placement: FOUND_IF_ZERO,
  }),
  crosstalk: noCrosstalk,
  noise: spread
    .optional()
    .describe(
      "The standard deviation of the noise on the real and on the imaginary part of each S-parameter. Left out, it is estimated from the data.",
    ),
  contact: contactSchema(
    "Standard deviations of the small C, L and R that each landing of a probe or tightening of a connector adds. Any that is left out is estimated from the data.",
  ),
  fitContacts: flag()
    .default(true)
    .describe(
      "Whether to fit the errors of each probe contact and remove them from the values. false gives the values of a plain multiline TRL, with 95 % intervals that allow for those errors.",
    ),
  asymmetry: spread
    .default(0)
    .describe(
      "The standard deviation of S11 − S22 of each pad or launch. The data cannot show this asymmetry, so give it to include it in the 95 % interval of Zo.",
    ),
  referenceSigma: quantity("resistance", NOT_NEGATIVE)
    .default(0)
    .meta({
      description:
        "The standard deviation of the reference impedance to which the analyzer was calibrated. With 0, the 95 % interval of Zo takes that impedance as exact.",
      examples: ["0.2 ohm"],
    }),
  referenceInductanceSigma: quantity("inductance", { least: 0, most: 1e-6 })
    .optional()
    .meta({
      description:
        "The standard deviation of the inductance of the load with which the analyzer was calibrated. It widens the 95 % interval of Zo.",
      examples: ["2 pH"],
    }),
};

const sweepSchema = block({ title, ...sweepKeys });
export const SWEEP_KEYS = keysOf(sweepKeys);
/** Sweeps share no standard, so these keys cannot stand beside `sweeps`. */
const STANDARDS = ["reflect", "switchTerms", "resistor"] as const;

/** The loader has replaced each path by its file's keys before this is checked. The path is here for editors. */
const sweepOrPath = either(
  { whole: sweepSchema, path: text().describe("The path of a kit file.") },
  () => "whole",
) as z.ZodType<z.output<typeof sweepSchema>>;

export const kitSchema = block({
  $schema: schemaAddress,
  version: version(),
  title,
  ...sweepKeys,
  lines: list(lineSchema, 0, LIMITS.lines)
    .default([])
    .describe(`${LINES_HELP} The list is empty if sweeps takes its place.`),
  sweeps: list(sweepOrPath, 1, LIMITS.sweeps)
    .optional()
    .describe(
      "In place of lines: kits of one line that were measured in different bands, each as the path of its kit file or as a block of keys. They share one smooth R + jωL.",
    ),
  transition: transitionModel,
  ...priorKeys,
  conductanceAssumed: flag()
    .optional()
    .describe(
      "zolab sets this when capacitance is given without a conductance. G is then taken as 0, and the 95 % intervals allow for any G that the loss permits.",
    ),
  dcResistance: block({
    value: quantity("r", POSITIVE).describe("The resistance per metre of the signal conductor and its return, at DC."),
    sigma: quantity("r", NOT_NEGATIVE).default(0).describe("The standard deviation of that value."),
  })
    .optional()
    .describe(
      "The line's R at DC, as an ohmmeter shows it. The smooth R + jωL is fitted through it, and an export then holds down to DC.",
    ),
  ...couponKeys,
  trials: integer(0, LIMITS.trials)
    .default(1000)
    .describe(
      "0 leaves the 95 % intervals out of the result of extract. Any other count gives the same intervals, since they need no Monte Carlo trials.",
    ),
  seed: seed.describe("Has no effect on a measured kit. It is accepted so that earlier kit files still load."),
  figures: figuresSchema,
});

/** Whether unchecked settings are those of a kit, and not of a scenario. */
export const isKitData = (data: unknown): boolean =>
  isMapping(data) && ("lines" in data || "sweeps" in data) && !("line" in data);

/** Notes that `capacitance` comes without a `conductance`, before the default of 0 hides that. */
export function withAssumedConductance(data: unknown): unknown {
  if (!isMapping(data) || !isPresent(data.capacitance)) return data;
  const isGiven = isMapping(data.capacitance) && isPresent(data.capacitance.conductance);
  return isGiven ? data : { ...data, conductanceAssumed: true };
}

export const assumesNoConductance = ({ conductanceAssumed, capacitance }: Omit<Kit, "lines">): boolean =>
  conductanceAssumed === true && capacitance?.conductance === 0;

/** What no single key of a sweep shows. `path` leads to the sweep. */
function checkSweep({ lines, ereff, trustEreff }: Kit, context: Context, path: Path): void {
  const fault = (problem: string, key: string): unknown => complain(context, problem, ...path, key);
  if (trustEreff && ereff === undefined) fault("needs ereff beside it. Add it.", "trustEreff");
  const measurements = sum(lines.map(({ files, data }) => files?.length ?? [data].flat().length));
  if (measurements > LIMITS.lineMeasurements)
    fault(`have ${measurements} measurements in all. The limit is ${LIMITS.lineMeasurements}.`, "lines");
  if (new Set(lines.map(({ length }) => length)).size > 1) return;
  if (lines.length === 0) fault("is missing or empty. List the measured lines, or give sweeps.", "lines");
  else if (measurements > 1) fault("all have the same length. A calibration needs two different lengths.", "lines");
  else if (path.length > 0) fault("has one line, but every sweep needs two different lengths.", "lines");
  else if (lines[0].length <= 0) fault("has one line, whose length is not above 0. Give its whole length.", "lines");
}

export function checkKitWhole(kit: Kit, context: Context): void {
  checkCouponKeys(kit, context);
  for (const key of kit.sweeps
    ? [...(kit.lines.length > 0 ? ["lines"] : []), ...STANDARDS.filter((one) => kit[one])]
    : [])
    complain(context, "cannot be given beside sweeps. Move it into the sweep that it was measured in.", key);
  for (const [at, sweep] of sweepsOf(kit).entries()) checkSweep(sweep, context, kit.sweeps ? ["sweeps", at] : []);
}

/** Each sweep as a whole kit. A key that a sweep leaves at its default is taken from the kit around it. */
export function sweepsOf(kit: Kit): Kit[] {
  const { sweeps, ...shared } = kit;
  if (!sweeps) return [kit];
  const defaults = sweepSchema.parse({ lines: [{ length: 1, file: "none" }] });
  return sweeps.map((sweep) => ({
    ...shared,
    ...Object.fromEntries(SWEEP_KEYS.filter((key) => sweep[key] !== defaults[key]).map((key) => [key, sweep[key]])),
  }));
}

export const lineCountOf = (kit: Kit): number => sum(sweepsOf(kit).map(({ lines }) => lines.length));
export const lacksReflect = (kit: Kit): boolean => sweepsOf(kit).some(({ reflect }) => !reflect);

/** The index of a kit's longest line. */
export const longestLine = ({ lines }: { lines: { length: number }[] }): number =>
  maxBy(indices(lines.length), (line) => lines[line].length);

/** Every file of a kit's standards. */
export const filesOfKit = (kit: Kit): string[] =>
  sweepsOf(kit)
    .flatMap((sweep) => [...sweep.lines, ...STANDARDS.map((key) => sweep[key])])
    .flatMap((keys: NetworkKeys = {}) => keys.files ?? (keys.file ? [keys.file] : []));

/** The keys that only one study reads. Each study adds its own to this interface. */
// biome-ignore lint/suspicious/noEmptyInterface: the studies fill it by declaration merging.
export interface KitBlocks {}

/** A kit with defaults filled in, every value in SI units and every path absolute. */
export type Kit = z.output<typeof kitSchema> & KitBlocks;
