/** One simulated trial as the files that a lab would bring to `extract`. */

import { stringify } from "yaml";
import { LIMITS } from "../base/limits.js";
import { recordOf } from "../base/lists.js";
import { grouped, lengthText, oneLine } from "../base/text.js";
import { priorsIn } from "../estimators/index.js";
import { compile } from "../experiment/compile.js";
import type { Experiment } from "../experiment/experiment.js";
import type { RandomSourceName } from "../experiment/random-sources.js";
import { SIGMA_PER_SIZE } from "../experiment/random-sources.js";
import type { LineStandard } from "../experiment/simulated-kit.js";
import { lineStandardsOf, measureOnce } from "../experiment/simulated-kit.js";
import { writeTouchstone } from "../formats/touchstone/write.js";
import { type Complex, isFiniteComplex } from "../math/complex.js";
import { tidy } from "../math/grid.js";
import type { SParameters } from "../network/two-port.js";
import type { Scenario } from "../scenario/schema.js";
import { refuseAt } from "../scenario/settings.js";
import { unitFactor } from "../schema/units.js";
import { RANDOM_KIT_KEYS } from "../sources/index.js";
import { type Envelope, envelope, halfWavesOf } from "./result.js";

export interface SynthResult extends Envelope<"synth", Scenario> {
  /** Each file's text by its name, `kit.yaml` among them. */
  files: Record<string, string>;
}

interface SynthesizedStandard extends LineStandard {
  file: string;
}

/** The kit's lines, and the scenario's line if the kit lacks that length. Without a kit, a thru of no length and that line. */
function standardsOf({ kit, length }: Experiment): SynthesizedStandard[] {
  const lines = lineStandardsOf(kit?.lengths ?? [0]);
  if (!lines.some((line) => line.length === length)) lines.push({ stream: "line", length });
  return lines.map((line, index) => ({
    ...line,
    file: `${index === 0 ? "thru" : `line${index}`}-${lengthText(line.length).replace(" ", "")}.s2p`,
  }));
}

/** A kit that was drawn in whole mils stays in them, so that its report gives the loss per inch. */
function writtenLengths(lengths: number[]): string[] {
  const mils = lengths.map((length) => tidy(length / (unitFactor("mil", "length") as number)));
  return mils.every(Number.isInteger) ? mils.map((count) => `${count} mil`) : lengths.map(lengthText);
}

const nonZero = (sizes: Record<string, number>): Record<string, number> =>
  Object.fromEntries(Object.entries(sizes).filter(([, size]) => size > 0));

/**
 * The sigma of e11 − e22 that the abstract ε give the transitions, as a kit file states it: for two independent sides
 * whose mean would scatter as much.
 */
function asymmetryOf({ sides, sources }: Experiment): number {
  const weights = new Map<RandomSourceName, number>();
  for (const { deviations } of Object.values(sides)) {
    for (const [{ source }, sign] of [
      [deviations.e11, 1],
      [deviations.e22, -1],
    ] as const)
      if (sources[source]) weights.set(source, (weights.get(source) ?? 0) + sign);
  }
  const sigmas = [...weights].map(
    ([name, weight]) => weight * sources[name].size * SIGMA_PER_SIZE[sources[name].shape],
  );
  return Math.min(1, Number((Math.hypot(...sigmas) / Math.SQRT2).toPrecision(6)));
}

export function synth(scenario: Scenario): SynthResult {
  const { experiment, line, warnings } = compile(scenario);
  const standards = standardsOf(experiment);
  const pointCount = experiment.points.length * (standards.length + (experiment.load ? 2 : 1));
  if (pointCount > LIMITS.measuredPoints)
    refuseAt(
      scenario,
      ["frequency"],
      `makes ${grouped(pointCount)} points in all files, over the limit of ${grouped(LIMITS.measuredPoints)}. Use fewer frequencies.`,
    );
  const { lines, reflect: ofReflect, load } = measureOnce(experiment, standards);
  if (![...lines, ofReflect, load].flat().every((s) => Object.values(s).every(isFiniteComplex)))
    refuseAt(scenario, ["discontinuities"], "make a measurement infinite. Make them smaller.");
  const title = oneLine(`Simulated: ${scenario.title ?? "a zolab scenario"}`).slice(0, LIMITS.textLength);
  const touchstone = (readings: SParameters[], ports: 1 | 2 = 2): string => {
    const points = experiment.points.map(({ frequency, reference }, at) => ({
      frequency,
      s: readings[at],
      references: [reference, reference] as [Complex, Complex],
    }));
    return writeTouchstone(
      points,
      [`Simulated by zolab synth with seed ${scenario.seed}. This is not a measurement.`],
      ports,
    );
  };
  const reflect = experiment.kit?.reflect ?? "short";
  const { resistor, transition } = scenario;
  const lengths = writtenLengths(standards.map(({ length }) => length));
  const kit = {
    version: 1,
    title,
    lines: standards.map(({ file }, at) => ({ file, length: lengths[at] })),
    reflect: { file: `${reflect}.s2p`, type: reflect },
    transition,
    resistor: resistor && {
      file: "load.s1p",
      resistance: resistor.resistance,
      ...nonZero({ resistanceSigma: resistor.resistanceSigma, inductanceSigma: resistor.inductanceSigma }),
    },
    ...priorsIn(scenario),
    // A kit file has no noise that changes with frequency, so extract is left to find such noise itself.
    ...nonZero({
      ...recordOf(RANDOM_KIT_KEYS, (key) =>
        key === "noise" && scenario.kit?.noiseProfile ? 0 : (scenario.kit?.[key] ?? 0),
      ),
      asymmetry: asymmetryOf(experiment),
    }),
    contact: scenario.kit?.contact,
  };
  return {
    ...envelope("synth", scenario, warnings, halfWavesOf(line, experiment.length)),
    files: {
      ...Object.fromEntries(standards.map(({ file }, at) => [file, touchstone(lines[at])])),
      [kit.reflect.file]: touchstone(ofReflect),
      ...(resistor ? { "load.s1p": touchstone(load, 1) } : {}),
      "kit.yaml": stringify(kit),
    },
  };
}
