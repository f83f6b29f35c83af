/** One simulated trial as the files that a lab would bring to `extract`. */
import { stringify } from "yaml";
import { recordOf } from "../base/lists.js";
import { lengthText, oneLine } from "../base/text.js";
import { compile } from "../engine/compile.js";
import type { Experiment } from "../engine/experiment.js";
import { drawTransitions, loadReflection, measureLine, measureLoad, measureReflect } from "../engine/measure.js";
import type { Value } from "../engine/program.js";
import { sample } from "../engine/simulate.js";
import { splitExperiment } from "../engine/units.js";
import { writeTouchstone } from "../formats/touchstone/write.js";
import { type Complex, isFiniteComplex, ZERO } from "../math/complex.js";
import { S_KEYS, type SParameters } from "../network/two-port.js";
import { checkScenario } from "../scenario/load.js";
import type { Scenario } from "../scenario/schema.js";
import { refuseAt } from "../scenario/settings.js";
import { type Envelope, envelope, halfWavesOf } from "./result.js";

export interface SynthResult extends Envelope<"synth", Scenario> {
  /** Each file's text by its name, `kit.yaml` among them. */
  files: Record<string, string>;
}

interface Standard {
  file: string;
  /** Names the measurement's random numbers, as `run` does. */
  stream: string;
  length: number;
}

/** The kit's lines, and the scenario's own if the kit lacks it. Without a kit, a thru of no length and that line. */
function standardsOf({ kit, length }: Experiment): Standard[] {
  const lines = (kit?.lengths ?? [0]).map((own, index) => ({ stream: `kit${index}`, length: own }));
  if (!lines.some((line) => line.length === length)) lines.push({ stream: "line", length });
  return lines.map((line, index) => ({
    ...line,
    file: `${index === 0 ? "thru" : `line${index}`}-${lengthText(line.length).replace(" ", "")}.s2p`,
  }));
}

/** The first trial of each measurement, by "file key", at each point. */
function firstTrial(experiment: Experiment, standards: Standard[]): Partial<Record<string, Complex[]>>[] {
  return splitExperiment(experiment, 1).flatMap((unit) =>
    sample<string>(
      unit,
      (bench) => {
        const transitions = drawTransitions(bench);
        const { a, b } = measureReflect(bench, transitions);
        const readings: Record<string, Value> = { "reflect s11": a, "reflect s22": b };
        for (const { file, stream, length } of standards) {
          const s = measureLine(bench, transitions, stream, length);
          for (const key of S_KEYS) readings[`${file} ${key}`] = s[key];
        }
        if (experiment.resistor)
          readings["load s11"] = measureLoad(bench, transitions, loadReflection(bench, experiment.resistor));
        return readings;
      },
      1,
    ),
  );
}

export async function synth(input: Scenario): Promise<SynthResult> {
  const scenario = checkScenario(input);
  const { experiment, line, warnings } = compile(scenario);
  const standards = standardsOf(experiment);
  const readings = firstTrial(experiment, standards);
  const title = oneLine(`Simulated: ${scenario.title ?? "a zolab scenario"}`).slice(0, 4096);
  const touchstone = (name: string, ports: 1 | 2 = 2): string => {
    const points = experiment.points.map(({ frequency, reference }, at) => {
      const s: SParameters = recordOf(S_KEYS, (key) => readings[at][`${name} ${key}`]?.[0] ?? ZERO);
      if (!Object.values(s).every(isFiniteComplex))
        refuseAt(scenario, ["discontinuities"], "make a measurement infinite. Make them smaller.");
      return { frequency, s, references: [reference, reference] as [Complex, Complex] };
    });
    return writeTouchstone(
      points,
      [`Simulated by zolab synth with seed ${scenario.seed}. This is not a measurement.`],
      ports,
    );
  };
  const reflect = experiment.kit?.reflect ?? "short";
  const { resistor, capacitance, transition } = scenario;
  const kit = {
    version: 1,
    title,
    lines: standards.map(({ file, length }) => ({ file, length: lengthText(length) })),
    reflect: { file: `${reflect}.s2p`, type: reflect },
    transition,
    resistor: resistor && { file: "load.s1p", resistance: resistor.resistance },
    capacitance,
  };
  return {
    ...envelope("synth", scenario, warnings, halfWavesOf(line, experiment.length)),
    files: {
      ...Object.fromEntries(standards.map(({ file }) => [file, touchstone(file)])),
      [kit.reflect.file]: touchstone("reflect"),
      ...(resistor ? { "load.s1p": touchstone("load", 1) } : {}),
      "kit.yaml": stringify(kit),
    },
  };
}
