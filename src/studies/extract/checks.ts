/** What the user should know before trusting an extraction. */
import { basename } from "node:path";
import { median } from "simple-statistics";
import { flaggedText } from "../../base/bands.js";
import { isPresent, largest, maxBy } from "../../base/lists.js";
import { percent, significant } from "../../base/text.js";
import { abs, sub } from "../../math/complex.js";
import { largestGain, type SParameters } from "../../network/two-port.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { ExtractPoint, LineCheck } from "./result.js";
import type { SolvedPoint } from "./solve.js";

/** Good calibrations leave passive lines beyond passive by up to about this. */
export const PASSIVITY_SLACK = 0.005;

export const excessGain = (line: SParameters): number => largestGain(line) - 1;

export function checkLines(kit: Kit, solved: SolvedPoint[], points: ExtractPoint[], onePath: boolean): LineCheck[] {
  return kit.lines.map(({ file, length }, line) => {
    const residuals = points.map(({ lines }) => lines[line].residual).filter(isPresent);
    const worst = (measure: (s: SParameters) => number): number =>
      largest(solved.map(({ lines }) => measure(lines[line])).filter(Number.isFinite));
    return {
      file,
      length,
      residual: residuals.length > 0 ? median(residuals) : null,
      excessGain: kit.corrected ? worst(excessGain) : null,
      nonReciprocity: kit.corrected && !onePath ? worst(({ s12, s21 }) => abs(sub(s12, s21))) : null,
    };
  });
}

function whatIsMissing({ lines, reflect, corrected, switchTerms, resistor }: Kit): string[] {
  const single = lines.length === 1;
  const notes: [boolean, string][] = [
    [
      !corrected,
      "The data are raw, so their reference impedance is unknown, and neither the comparison nor the conventional method can give Zo.",
    ],
    [
      !single && !reflect,
      "The kit has no reflect, so the error boxes and the comparison estimate of Zo are missing. γ is not affected. Add a short or an open, measured at both ports.",
    ],
    [
      single && (reflect !== undefined || resistor !== undefined),
      "One line makes no calibration, so the reflect and the resistor are not used. Add a thru.",
    ],
    [single && !corrected, "One raw line cannot give γ either: what is shown includes the instrument. Add a thru."],
    [
      corrected && switchTerms !== undefined,
      "The kit has switchTerms, which belong to raw data, but is taken as corrected. If the data are raw, Zo is meaningless: set corrected: false.",
    ],
  ];
  return notes.filter(([holds]) => holds).map(([, text]) => text);
}

/** With one length difference, only β's proportion to frequency counts the wraps, and dispersion can fake one. */
function wrapWarnings({ lines, trustEreff }: Kit, points: ExtractPoint[]): string[] {
  const lengths = [...new Set(lines.map(({ length }) => length))];
  const beta = points.find(({ gamma }) => gamma)?.gamma?.im ?? 0;
  const wraps = (beta * Math.abs(lengths[0] - (lengths[1] ?? 0))) / (2 * Math.PI);
  if (trustEreff || lengths.length > 2 || wraps < 5) return [];
  return [
    `The band starts ${Math.round(wraps)} phase wraps above DC. Their count is right if the line's phase and group velocities agree within ${percent(0.5 / wraps, 1)} there. If the line is more dispersive, add a shorter line, or give an exact ereff with trustEreff: true.`,
  ];
}

export function extractionWarnings(
  kit: Kit,
  solved: SolvedPoint[],
  points: ExtractPoint[],
  lines: LineCheck[],
): string[] {
  const warnings = [...whatIsMissing(kit), ...wrapWarnings(kit, points)];
  if (flaggedText(points, "unsolved"))
    warnings.push(
      `There is no solution at ${flaggedText(points, "unsolved")}: a line does not transmit there, or all are half a wavelength apart.`,
    );
  if (flaggedText(points, "bad-point"))
    warnings.push(
      `The data at ${flaggedText(points, "bad-point")} fit far worse than their neighbours. Those points are flagged, and affect no others.`,
    );
  // Noise alone gives a nearly lossless line some gain at half of its points.
  const gaining = points.filter(({ flags }) => flags.includes("gain")).length;
  if (gaining > 0.1 * points.length)
    warnings.push(
      `The line has gain at ${flaggedText(points, "gain")}. Check ${kit.corrected ? "that each file has its right length" : "the lengths and the switch terms"}.`,
    );

  const active = maxBy(lines, (line) => line.excessGain ?? 0);
  if ((active.excessGain ?? 0) > PASSIVITY_SLACK) {
    warnings.push(
      `The data are up to ${percent(active.excessGain, 2)} beyond passive, most in ${basename(active.file)}. They are used as they are, so expect errors of that size.`,
    );
  }
  const lopsided =
    lines[0].nonReciprocity === null
      ? 0
      : median(solved.map(({ lines: [{ s12, s21 }] }) => abs(sub(s12, s21)) / (abs(s12) + abs(s21)) || 0));
  if (lopsided > 0.05)
    warnings.push(
      `S12 and S21 of ${basename(lines[0].file)} differ by ${percent(2 * lopsided, 2)}, as in raw data. If they are raw, Zo is meaningless: set corrected: false.`,
    );

  const found = points.map(({ ereff }) => ereff?.re).filter(isPresent);
  const ereff = found.length > 0 ? median(found) : undefined;
  if (ereff !== undefined && kit.ereff !== undefined && Math.abs(Math.log(Math.abs(ereff) / kit.ereff)) > Math.LN2) {
    warnings.push(
      `The data give ε_eff near ${significant(ereff)}, far from the guess of ${significant(kit.ereff)}. Check the lengths and their units.`,
    );
  } else if (ereff !== undefined && kit.ereff === undefined && (ereff < 0.9 || ereff > 100)) {
    warnings.push(
      `ε_eff comes out near ${significant(ereff)}, which is unusual. Check the lengths and their units: a bare number is in metres.`,
    );
  }
  return warnings;
}
