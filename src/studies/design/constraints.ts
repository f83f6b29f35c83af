/** A scenario's `design` block, checked and with its defaults worked out. */
import { LIMITS } from "../../base/limits.js";
import { indices, largest, maxBy } from "../../base/lists.js";
import { grouped, metres } from "../../base/text.js";
import type { StudyOptions } from "../../execution/task.js";
import { tidy } from "../../math/grid.js";
import { PHASE_MARGIN } from "../../network/line-section.js";
import { type LinePoint, lineOf, type ScenarioLine } from "../../scenario/line-model.js";
import type { Scenario } from "../../scenario/schema.js";
import { refuseAt } from "../../scenario/settings.js";
import type { Choice, JudgedSet } from "./result.js";
import type { DesignSpec } from "./schema.js";
import { auditsOnly } from "./schema.js";

/** The lengths that a design may choose from: `origin` plus multiples of `grid`, up to `maxLength`. */
export interface LengthGrid {
  /** The thru, or 0 for the conventional method. */
  origin: number;
  maxLength: number;
  grid: number;
}

export interface DesignConstraints extends LengthGrid {
  scenario: Scenario;
  spec: DesignSpec;
  line: ScenarioLine;
  /** In radians. */
  margin: number;
  warnings: string[];
}

/** What differs between designing for a multiline kit and for the conventional method. */
export interface DesignMethod {
  target: number | null;
  /** The figure of merit of any set at one point, the worst over the tolerances. */
  meritAt(point: LinePoint): (lengths: number[]) => number;
  /** Whether a set is good enough at a point. */
  serves(lengths: number[], point: LinePoint, merit: number): boolean;
  choose(options: StudyOptions): Promise<Choice>;
  /** The best line to add to a set, if the grid has a free one. */
  bestAddition(lengths: number[], options: StudyOptions): Promise<number | undefined>;
}

export const stepsIn = ({ origin, maxLength, grid }: LengthGrid): number =>
  Math.floor((maxLength - origin) / grid + 1e-9);

/** The lengths on the grid, without those already taken. */
export function gridLengths(lengthGrid: LengthGrid, taken: number[]): number[] {
  return indices(stepsIn(lengthGrid))
    .map((step) => tidy(lengthGrid.origin + (step + 1) * lengthGrid.grid))
    .filter((length) => taken.every((other) => Math.abs(other - length) > 1e-6 * lengthGrid.grid));
}

export const finiteValue = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function judge({ meritAt }: Pick<DesignMethod, "meritAt">, points: LinePoint[], lengths: number[]): JudgedSet {
  const values = points.map((point) => meritAt(point)(lengths));
  const worst = maxBy(indices(points.length), (at) => values[at]);
  return {
    lengths: lengths.toSorted((a, b) => a - b),
    worst: { value: finiteValue(values[worst]), frequency: points[worst].frequency },
    values: values.map(finiteValue),
  };
}

export function requireTableFits({ scenario }: DesignConstraints, rows: number, columns: number): void {
  if (rows * columns > LIMITS.designTable) {
    refuseAt(
      scenario,
      ["design", "grid"],
      `makes a table of ${grouped(rows)} lengths by ${grouped(columns)} frequencies and permittivities, over the limit of ${grouped(LIMITS.designTable)} entries. Use a coarser grid or fewer frequencies.`,
    );
  }
}

export function constraintsOf(scenario: Scenario): DesignConstraints {
  const spec =
    scenario.design ??
    refuseAt(
      scenario,
      ["design"],
      "is missing. Add it, as in design: { for: multiline, lines: 6, maxLength: 5 mm, grid: 50 um }.",
    );
  const fail = (key: string, text: string): never => refuseAt(scenario, ["design", key], text);
  const origin = spec.for === "conventional" ? 0 : auditsOnly(spec) && spec.thru === 0 ? spec.audit[0] : spec.thru;
  const maxLength =
    spec.maxLength ??
    (spec.audit
      ? largest(spec.audit)
      : fail("maxLength", "is missing. Give the longest line that fits, such as 5 mm."));
  if (maxLength <= origin)
    fail(
      "maxLength",
      `is ${metres(maxLength)}, which leaves no room past the thru. Make it longer than ${metres(origin)}.`,
    );
  // By default a round step that gives from 100 to 250 lengths.
  const roughStep = (maxLength - origin) / 100;
  const grid =
    spec.grid ??
    tidy(
      [5, 2, 1]
        .map((digit) => digit * 10 ** Math.floor(Math.log10(roughStep) + 1e-9))
        .find((step) => step <= roughStep * (1 + 1e-9)) ?? roughStep,
    );
  const steps = stepsIn({ origin, maxLength, grid });
  if (steps < 1)
    fail(
      "grid",
      `is ${metres(grid)}, so no length fits within maxLength. A grid of ${metres(maxLength - origin)} or less, or a maxLength of ${metres(origin + grid)}, would be enough for one.`,
    );
  if (steps > LIMITS.gridSteps)
    fail(
      "grid",
      `gives ${grouped(steps)} steps, over the limit of ${grouped(LIMITS.gridSteps)}. Make it at least ${metres((maxLength - origin) / LIMITS.gridSteps)}.`,
    );
  const tooLong = spec.keep.find((length) => length > maxLength * (1 + 1e-12));
  if (tooLong)
    fail(
      "keep",
      `holds ${metres(tooLong)}, which is longer than maxLength. A maxLength of ${metres(largest(spec.keep))} would be enough.`,
    );
  const line = lineOf(scenario);
  const constraints = {
    scenario,
    spec,
    line,
    origin,
    maxLength,
    grid,
    margin: spec.phaseMargin ?? (PHASE_MARGIN * Math.PI) / 180,
    warnings: [...line.warnings],
  };
  requireTableFits(constraints, steps, line.points.length);
  return constraints;
}

/** Refuses a count of lines that the kept lengths exceed or the grid cannot hold. */
export function requireEnoughLengths(constraints: DesignConstraints, lines: number, fixed: number[]): void {
  const { scenario, origin, maxLength, grid } = constraints;
  if (lines < fixed.length) {
    refuseAt(
      scenario,
      ["design", "lines"],
      `is ${lines}, but ${origin > 0 || constraints.spec.for === "multiline" ? "the thru and " : ""}the lengths to keep are already ${fixed.length}. Give at least ${fixed.length}.`,
    );
  }
  const missing = lines - fixed.length - gridLengths(constraints, fixed).length;
  if (missing > 0) {
    const steps = stepsIn(constraints) + missing;
    refuseAt(
      scenario,
      ["design", "maxLength"],
      `has room for only ${lines - missing} of the ${lines} lines on this grid. A maxLength of ${metres(origin + steps * grid)}, or a grid of ${metres((maxLength - origin) / steps)} or less, would be enough.`,
    );
  }
}

/**
 * A suggested target is multiplied by this before it is printed to three digits, so that rounding cannot make it
 * unreachable.
 */
export const ROUND_UP_FACTOR = 1.005;
