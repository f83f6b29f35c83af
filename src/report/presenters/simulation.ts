/** Text that the reports of all simulated studies share. */

import { grouped } from "../../base/text.js";
import type { EstimatorId } from "../../estimators/index.js";
import { ESTIMATORS, estimatorOf } from "../../estimators/index.js";
import { keyInWords } from "../../lines/key-words.js";
import { LADDER_ELEMENTS, LADDER_KINDS } from "../../network/ladder.js";
import type { Element } from "../../network/two-port.js";
import type { Scenario } from "../../scenario/schema.js";
import { ALL_KIT_SOURCES } from "../../sources/index.js";
import { ELEMENT_WORDS } from "../../studies/sensitivity/inputs.js";

export function simulationBasis({ kit }: Scenario, trials?: number): string {
  const boxes = kit ? "error boxes from a simulated multiline TRL" : "error boxes known exactly";
  return `Simulation, ${trials ? `${grouped(trials)} trials, ` : ""}${boxes}`;
}

export function boxesFinding({ kit }: Scenario): string {
  return kit
    ? `The error boxes come from a simulated TRL calibration with ${kit.lengths?.length ?? "its"} lines, so the comparison method's error includes that calibration's scatter.`
    : "The error boxes are taken as exactly known, as in the paper. A real TRL calibration adds scatter, most near its half-wave points: add a kit to include it.";
}

export const estimatorsIn = (record: Partial<Record<EstimatorId, unknown>>): EstimatorId[] =>
  ESTIMATORS.map(({ id }) => id).filter((id) => id in record);

/** Leaves out the comparison's two one-sided estimates, since it is their mean that is reported. */
export const mainEstimatorsIn = (record: Partial<Record<EstimatorId, unknown>>): EstimatorId[] =>
  estimatorsIn(record).filter((id) => !estimatorOf(id).partOf);

/** A source's name or a swept path, for a sentence or an axis. */
export function sourceInWords(name: string): string {
  const [first, second = "", ...rest] = name.replace(/^discontinuities\./, "").split(".");
  const ofKit = ALL_KIT_SOURCES.find(({ key }) => name === `kit.${key}`);
  if (ofKit) return ofKit.label;
  if (first === "kit" && second === "mismatch") return `${keyInWords(rest.join("."))} from line to line`;
  if (first === "line") return second === "length" ? "line length" : keyInWords([second, ...rest].join("."));
  if (first !== "a" && first !== "b") return keyInWords(name);
  const kind = LADDER_KINDS.find((one) => rest.includes(one));
  const what =
    second === "ladder"
      ? `pad ${kind ? LADDER_ELEMENTS[kind] : "element"}`
      : (ELEMENT_WORDS[second as Element] ?? "deviations");
  const aspect = rest.filter((part) => /^[a-z]+$/.test(part)).join(" ");
  return `${aspect && `${aspect} of the `}${what} on side ${first.toUpperCase()}`;
}
