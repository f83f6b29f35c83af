/** A scenario's `line` to Zo and γ. A new line model takes a block in line-schema.ts and a case here. */
import { bandsText, bandsWhere, bandText } from "../base/bands.js";
import { hertz, significant } from "../base/text.js";
import { cpwLine, cpwRangeWarnings } from "../lines/cpw.js";
import { idealLine } from "../lines/ideal.js";
import { effectivePermittivity, type LineConstants, type LineModel } from "../lines/line.js";
import { rlgcLine } from "../lines/rlgc.js";
import { tableLine } from "../lines/table.js";
import { abs, isFiniteComplex } from "../math/complex.js";
import { covers } from "../math/grid.js";
import { DataFiles } from "./data-files.js";
import type { Path } from "./fields.js";
import { frequenciesOf, type Scenario } from "./schema.js";
import { placeOf, refuseAt } from "./settings.js";

export interface LinePoint extends LineConstants {
  frequency: number;
}

export interface Line {
  model: LineModel;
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

function modelOf(scenario: Scenario, highest: number, files: DataFiles): Omit<Line, "points"> {
  const { line } = scenario;
  switch (line.model) {
    case "ideal":
      return { model: idealLine(line), warnings: [] };
    case "rlgc":
      return { model: rlgcLine(line), warnings: [] };
    case "cpw":
      return { model: cpwLine(line), warnings: cpwRangeWarnings(line, highest) };
    case "table": {
      const { table, warnings } = files.table(line, placeOf(scenario, ["line", "file"]));
      requireCoverage(scenario, ["line", "file"], table.frequency);
      return { model: tableLine(table), warnings: [...warnings] };
    }
  }
}

export function lineOf(scenario: Scenario, files = new DataFiles()): Line {
  const frequencies = frequenciesOf(scenario);
  const { model, warnings } = modelOf(scenario, frequencies[frequencies.length - 1], files);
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

  const active = bandsWhere(points, ({ gamma }) => gamma.re < -1e-9 * gamma.im);
  if (active.length > 0) warnings.push(`The line has gain (α below 0) at ${bandsText(active)}.`);
  const { gamma, frequency } = points[points.length - 1];
  const ereff = abs(effectivePermittivity(gamma, frequency));
  if (ereff < 0.2 || ereff > 1e5) {
    warnings.push(
      `The line's effective permittivity is ${significant(ereff)} at ${hertz(frequency)}. Check the units: a bare number is in SI.`,
    );
  }
  return { model, points, warnings };
}
