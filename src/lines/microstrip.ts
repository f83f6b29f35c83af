import type * as z from "zod";
import { complex, scale, sub, ZERO } from "../math/complex.js";
import { positiveLength } from "../schema/common.js";
import { block, flag } from "../schema/fields.js";
import type { DispersionFormula } from "./geometric.js";
import {
  coatingSchema,
  depthOf,
  insulatorSchema,
  isDifferential,
  layersOf,
  metalKeys,
  pairKeys,
  planeOf,
  sectionOf,
  solvedConstants,
  substrateKeys,
} from "./geometric.js";
import type { Limit } from "./geometric-limits.js";
import { checkGeometry, rangeWarnings, slabMode } from "./geometric-limits.js";
import { SPEED_OF_LIGHT } from "./line.js";
import { dispersionFraction, impedanceRise } from "./microstrip-dispersion.js";
import { lineKeys, lineModel } from "./model.js";
import type { CrossSection } from "./solver/cross-section.js";

const keys = block({
  ...lineKeys("microstrip"),
  ...metalKeys,
  ...pairKeys,
  dispersion: flag()
    .default(true)
    .describe(
      "Whether to include the microstrip's dispersion, by which the effective permittivity rises with frequency. false gives the quasi-static line.",
    ),
  substrate: block({
    ...substrateKeys,
    height: positiveLength.describe("The thickness of the substrate, without any insulator."),
  }).describe("The dielectric between the strip and the ground plane."),
  insulator: insulatorSchema,
  coating: coatingSchema,
});

const schema = keys.superRefine((line, context) => checkGeometry(line, () => section(line), context));

type MicrostripLine = z.output<typeof keys>;

const section = (line: MicrostripLine): CrossSection =>
  sectionOf(line, [planeOf(line, "below", depthOf(line))], layersOf(line));

/** A frequency times a height, from SI to GHz·mm. */
const GHZ_MM = 1e-6;

const dispersionOf =
  (line: MicrostripLine): DispersionFormula =>
  (frequency, substrate, staticEreff) => {
    const shape = { u: line.width / depthOf(line), permittivity: substrate.re, fh: GHZ_MM * frequency * depthOf(line) };
    const pair = line.spacing ? { g: line.spacing / depthOf(line), isOdd: isDifferential(line) } : undefined;
    // If an insulator or a coating raises ε_eff above the substrate's permittivity, the field does not concentrate in the
    // substrate, so no dispersion is added.
    const added =
      substrate.re > staticEreff.re ? scale(sub(substrate, staticEreff), dispersionFraction(shape, pair)) : ZERO;
    const dispersedEreff = staticEreff.re + added.re;
    return {
      added,
      inductance:
        added.re > 0
          ? impedanceRise(shape, staticEreff.re, dispersedEreff) * Math.sqrt(dispersedEreff / staticEreff.re)
          : 1,
    };
  };

/**
 * The range over which the dispersion formulas were fitted. Below `least` GHz·mm dispersion is negligible, so leaving
 * the range does no harm.
 */
const FITTED_RANGE = { u: [0.1, 100], permittivity: 20, fh: 39, least: 1, insulator: 0.1 };

function dispersionLimits(line: MicrostripLine): Limit[] {
  const [height, { permittivity }] = [depthOf(line), line.substrate];
  const u = line.width / height;
  const fits =
    u >= FITTED_RANGE.u[0] &&
    u <= FITTED_RANGE.u[1] &&
    permittivity <= FITTED_RANGE.permittivity &&
    (line.insulator?.thickness ?? 0) <= FITTED_RANGE.insulator * height;
  const cause =
    "its dispersion is fitted for one dielectric of permittivity up to 20, width/height from 0.1 to 100, and a height up to 0.13 wavelengths in air";
  return line.dispersion ? [[(fits ? FITTED_RANGE.fh : FITTED_RANGE.least) / (GHZ_MM * height), cause]] : [];
}

/** The same for the formulas of a pair. */
const FITTED_PAIR = { ratio: [0.1, 10], permittivity: 18, fh: 25 };

function pairLimits(line: MicrostripLine): Limit[] {
  if (!line.spacing || !line.dispersion) return [];
  const [height, [least, most]] = [depthOf(line), FITTED_PAIR.ratio];
  const fits =
    [line.width, line.spacing].every((size) => size >= least * height && size <= most * height) &&
    line.substrate.permittivity <= FITTED_PAIR.permittivity;
  const cause =
    "a pair's dispersion is fitted for a permittivity up to 18, a width and a spacing from 0.1 to 10 heights, and frequency times height up to 25 GHz·mm";
  return [[(fits ? FITTED_PAIR.fh : FITTED_RANGE.least) / (GHZ_MM * height), cause]];
}

export const microstripLine = lineModel({
  name: "microstrip",
  help: "Microstrip, from its cross-section.",
  schema,
  example: {
    width: "540 um",
    thickness: "18 um",
    metalResistivity: 1.72e-8,
    substrate: { height: "254 um", permittivity: 3.66, lossTangent: 0.0037, at: "10 GHz" },
  },
  section,
  inductiveShare(line, frequency) {
    // The share hardly depends on the static ε_eff, so Schneider's closed form stands in for the field solution.
    const { permittivity } = line.substrate;
    const staticEreff =
      (permittivity + 1) / 2 + (permittivity - 1) / 2 / Math.sqrt(1 + (10 * depthOf(line)) / line.width);
    const { added, inductance } = dispersionOf(line)(frequency, complex(permittivity), complex(staticEreff));
    return line.dispersion && added.re > 0 ? Math.log(inductance) / Math.log1p(added.re / staticEreff) : undefined;
  },
  constants: (line) => solvedConstants(line, section(line), line.dispersion ? dispersionOf(line) : undefined),
  warnings: (line, frequencies) =>
    rangeWarnings("microstrip", line, frequencies, line.substrate.height, [
      slabMode(line, true),
      [
        SPEED_OF_LIGHT / (Math.sqrt(line.substrate.permittivity) * (2 * line.width + 0.8 * depthOf(line))),
        "half a wave fits across the strip",
      ],
      ...dispersionLimits(line),
      ...pairLimits(line),
    ]),
});
