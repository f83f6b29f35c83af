/** The files that carry an extraction on to other tools, and to zolab's own studies. */
import { median } from "simple-statistics";
import { stringify } from "yaml";
import { isPresent, largest, thinned } from "../../base/lists.js";
import { lengthText, oneLine } from "../../base/text.js";
import { writeCsv } from "../../formats/csv-writer.js";
import { writeTouchstone } from "../../formats/touchstone/write.js";
import { complex } from "../../math/complex.js";
import { SIDES, type Side } from "../../network/two-port.js";
import type { ExtractPoint, ExtractResult } from "../../studies/extract/result.js";

const boxFile = (side: Side): string => `error-box-${side}.s2p`;

function errorBoxText({ points, referencePlane }: ExtractResult, side: Side): string {
  const rows = points.flatMap(({ frequency, errorBoxes, reference, estimators }) => {
    const [outer, zo] = [reference ?? complex(50), estimators.comparison?.zo];
    return errorBoxes
      ? [
          {
            frequency,
            s: errorBoxes[side],
            references: [outer, zo && zo.re > 0 ? zo : outer] as [typeof outer, typeof outer],
          },
        ]
      : [];
  });
  const comments = [
    `Error box ${side.toUpperCase()}, by zolab extract. Port 1 faces the instrument.`,
    `Port 2 is at ${referencePlane}, and is referred to the line's own Zo.`,
  ];
  return writeTouchstone(rows, comments);
}

function scenarioText({ scenario: kit, points, lines, rlgcFrom }: ExtractResult, usable: ExtractPoint[]): string {
  const lengths = lines.map(({ length }) => length);
  const noises = points.map(({ noise }) => noise).filter(isPresent);
  const { repeatability, lengthSigma, reflectAsymmetry, asymmetry } = kit;
  const side = (which: Side): object => ({
    file: boxFile(which),
    ...(asymmetry > 0 ? { e11: { distribution: "normal", sigma: asymmetry } } : {}),
  });
  const calibrated = lines.length > 1;
  const scenario = {
    version: 1,
    title: oneLine(`As measured: ${kit.title ?? "a kit"}`).slice(0, 4096),
    reference: usable[0].reference ?? 50,
    line: { model: "table", file: "rlgc.csv", length: lengthText(largest(lengths)) },
    discontinuities: rlgcFrom === "comparison" ? { a: side("a"), b: side("b") } : undefined,
    transition: kit.transition,
    kit: calibrated
      ? {
          lengths: lengths.map(lengthText),
          reflect: kit.reflect?.type,
          noise: noises.length > 0 ? Math.min(1, Number(median(noises).toPrecision(3))) : 0,
          repeatability,
          lengthSigma,
          reflectAsymmetry,
        }
      : undefined,
    trials: 2000,
    design: calibrated
      ? {
          for: "multiline",
          lines: lines.length,
          thru: lengthText(Math.min(...lengths)),
          maxLength: lengthText(largest(lengths)),
          audit: lengths.map(lengthText),
        }
      : { for: "conventional", lines: 1, maxLength: lengthText(2 * lengths[0]) },
  };
  const frequencies = thinned(usable, 250).map(({ frequency }) => frequency);
  return `# The line and kit that zolab extract found, for run, sensitivity and design. The noise is the median over the band.\n${stringify(scenario)}frequency: [${frequencies.join(", ")}]\n`;
}

export function extractExports(result: ExtractResult): Record<string, string> {
  const files: Record<string, string> = {};
  if (result.points.some(({ errorBoxes }) => errorBoxes))
    for (const side of SIDES) files[boxFile(side)] = errorBoxText(result, side);
  // A table is interpolated, so one bad row would spoil its neighbours.
  const usable = result.points.filter(
    ({ rlgc, flags, gamma }) =>
      (rlgc.l ?? 0) > 0 && (rlgc.c ?? 0) > 0 && (gamma?.im ?? 0) > 0 && !flags.includes("bad-point"),
  );
  if (usable.length > 0) {
    files["rlgc.csv"] = writeCsv(
      usable.map(({ frequency, rlgc }) => ({
        "frequency (Hz)": frequency,
        "R (ohm/m)": rlgc.r,
        "L (H/m)": rlgc.l,
        "G (S/m)": rlgc.g,
        "C (F/m)": rlgc.c,
      })),
    );
    files["scenario.yaml"] = scenarioText(result, usable);
  }
  return files;
}
