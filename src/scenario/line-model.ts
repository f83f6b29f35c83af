/** A scenario's `line` to Zo and γ. */

import { bandsText, bandsWhere, bandText } from "../base/bands.js";
import { hertz, significant } from "../base/text.js";
import { modelOf, pairModeOf } from "../lines/index.js";
import type { LineConstants, LineConstantsAt } from "../lines/line.js";
import { effectivePermittivity } from "../lines/line.js";
import { abs, isFiniteComplex } from "../math/complex.js";
import { covers } from "../math/grid.js";
import { USUAL_REFERENCE } from "../network/conversion.js";
import { MODE_FACTOR } from "../network/modes.js";
import type { Path } from "../schema/fields.js";
import { DataFiles } from "./data-files.js";
import { frequenciesOf, type Scenario } from "./schema.js";
import { placeOf, refuseAt } from "./settings.js";

export interface LinePoint extends LineConstants {
  frequency: number;
}

export interface ScenarioLine {
  model: LineConstantsAt;
  /** At the scenario's frequencies. */
  points: LinePoint[];
  warnings: string[];
}

/** Tabulated data are interpolated and never extrapolated. */
export function requireCoverage(scenario: Scenario, path: Path, knots: number[]): void {
  const outside = frequenciesOf(scenario).find((frequency) => !covers(knots, frequency));
  if (outside === undefined) return;
  const covered = bandText({ from: knots[0], to: knots[knots.length - 1] });
  refuseAt(
    scenario,
    path,
    `covers ${covered}, but the scenario asks for ${hertz(outside)}. zolab does not extrapolate: narrow the band, or check the file's frequency unit.`,
  );
}

/** An ε_eff outside this range is far more often a slip of units than a real line. */
const LIKELY_EREFF = { least: 0.2, most: 1e5 };

export function lineOf(scenario: Scenario, files = new DataFiles(scenario)): ScenarioLine {
  const [frequencies, declared] = [frequenciesOf(scenario), modelOf(scenario.line)];
  const warnings = declared.warnings?.(scenario.line, frequencies) ?? [];
  const model = declared.constants(scenario.line, (source) => {
    const read = files.table(source, placeOf(scenario, ["line", "file"]));
    requireCoverage(scenario, ["line", "file"], read.table.frequency);
    warnings.push(...read.warnings);
    return read.table;
  });
  const points = frequencies.map((frequency) => ({ frequency, ...model(frequency) }));
  const broken = points.find(
    ({ zo, gamma }) => !(isFiniteComplex(zo) && isFiniteComplex(gamma) && zo.re > 0 && gamma.im > 0),
  );
  if (broken)
    refuseAt(
      scenario,
      ["line"],
      `gives no Zo and β above 0 at ${hertz(broken.frequency)}. Check its values and their units.`,
    );

  const mode = pairModeOf(scenario.line);
  if (mode && scenario.reference.re === USUAL_REFERENCE)
    warnings.push(
      `The line is a pair's ${mode} mode, and is simulated as one line in ${USUAL_REFERENCE} Ω. An analyzer's ports give that mode ${USUAL_REFERENCE * MODE_FACTOR[mode]} Ω: set reference to that.`,
    );
  const active = bandsWhere(points, ({ gamma }) => gamma.re < -1e-9 * gamma.im);
  if (active.length > 0) warnings.push(`The line has gain (α below 0) at ${bandsText(active)}.`);
  const { gamma, frequency } = points[points.length - 1];
  const ereff = abs(effectivePermittivity(gamma, frequency));
  if (ereff < LIKELY_EREFF.least || ereff > LIKELY_EREFF.most) {
    warnings.push(
      `The line's effective permittivity is ${significant(ereff)} at ${hertz(frequency)}. Check the units: a bare number is in SI.`,
    );
  }
  return { model, points, warnings };
}
