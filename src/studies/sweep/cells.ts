/** A scenario's `sweep` block to one checked scenario for each cell. */

import { refuse } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { indices } from "../../base/lists.js";
import { grouped } from "../../base/text.js";
import { expand } from "../../math/grid.js";
import { benchSchema, frequenciesOf, type Scenario } from "../../scenario/schema.js";
import { fieldOf, placeOf, refuseAt, revised } from "../../scenario/settings.js";
import { KNOWN_KEYS } from "../../schema/fields.js";
import type { Change } from "../../schema/paths.js";
import { parsePath, valueAt } from "../../schema/paths.js";
import type { Dimension } from "../../schema/units.js";
import { parseQuantity } from "../../schema/units.js";

export interface SweepAxis {
  path: string;
  dimension: Dimension;
  values: number[];
}

export interface SweepCell {
  name?: string;
  values: Record<string, number>;
  scenario: Scenario;
}

/** Whether a top-level key enters the simulation. The blocks that configure a study do not. */
const isSimulated = (key: string): boolean =>
  key in benchSchema.shape && !["digits", "version", "title", "transition", "figures"].includes(key);

function axisOf(scenario: Scenario, path: string, written: NonNullable<Scenario["sweep"]>[string]): SweepAxis {
  const [steps, place] = [parsePath(path), placeOf(scenario, ["sweep", path])];
  const fail = (text: string): never => refuse(place, `The sweep's ${path} ${text}`);
  if (KNOWN_KEYS.has(String(steps[0]).toLowerCase()) && !isSimulated(String(steps[0])))
    fail("is not a number that the simulation uses. Sweep a value such as line.length.");
  const { dimension } = fieldOf(scenario, steps);
  if (!dimension) {
    // If the path does not exist, the schema says so, and what was likely meant.
    revised(scenario, [{ path: steps, value: 1, place }]);
    return fail("is not a number. Sweep a value such as line.length.");
  }
  const read = (value: string | number): number => {
    const parsed = typeof value === "number" ? { re: value, im: 0 } : parseQuantity(value, dimension);
    if (typeof parsed === "string") return fail(`has a value that ${parsed}`);
    return parsed.im === 0 ? parsed.re : fail(`has a complex value. Sweep ${path}.re or ${path}.im.`);
  };
  if (Array.isArray(written)) return { path, dimension, values: written.map(read) };
  const [start, stop] = [read(written.start), read(written.stop)];
  if (written.spacing === "log" && !(start * stop > 0))
    fail("has log spacing, so start and stop must have one sign and neither may be 0.");
  if (start === stop) fail("has the same start and stop. Make them differ.");
  return { path, dimension, values: expand({ ...written, start, stop }) };
}

export function cellsOf(scenario: Scenario): { axes: SweepAxis[]; cells: SweepCell[] } {
  const { sweep, cases } = scenario;
  if (!sweep)
    refuseAt(
      scenario,
      ["sweep"],
      "is missing. Add one or two paths, as in sweep: { line.zo: { start: 20 ohm, stop: 150 ohm, points: 27 } }.",
    );
  const axes = Object.entries(sweep).map(([path, written]) => axisOf(scenario, path, written));
  const uneven = axes.find(({ values }) => cases && values.length !== cases.length);
  if (uneven)
    refuseAt(
      scenario,
      ["cases"],
      `names ${cases?.length} cells, but ${uneven.path} has ${uneven.values.length} values. Give one value for each name.`,
    );
  const count = cases?.length ?? axes.reduce((product, { values }) => product * values.length, 1);
  if (count > LIMITS.sweepCells)
    refuseAt(
      scenario,
      ["sweep"],
      `has ${grouped(count)} cells, over the limit of ${grouped(LIMITS.sweepCells)}. Use fewer points.`,
    );

  let rows = 0;
  const cells = indices(count).map((cell): SweepCell => {
    const inner = axes[1]?.values.length ?? 1;
    const chosen = axes.map(
      ({ values }, axis) => values[cases ? cell : axis === 0 ? Math.floor(cell / inner) : cell % inner],
    );
    const overrides = axes.map(({ path }, axis) => ({
      path: parsePath(path),
      value: chosen[axis],
      place: placeOf(scenario, ["sweep", path]),
    }));
    // A value that is taken from another, as side B's from A, must take it as this cell has it.
    const inherits = ({ path }: Change): number => Number(valueAt(scenario, path) === undefined);
    const cellScenario = revised(
      scenario,
      overrides.sort((a, b) => inherits(a) - inherits(b)),
    );
    rows += frequenciesOf(cellScenario).length;
    if ((rows / (cell + 1)) * count > LIMITS.sweepRows) {
      refuseAt(
        scenario,
        ["sweep"],
        `has more than the limit of ${grouped(LIMITS.sweepRows)} cells times frequencies. Use fewer of either.`,
      );
    }
    return {
      name: cases?.[cell],
      values: Object.fromEntries(axes.map(({ path }, axis) => [path, chosen[axis]])),
      scenario: cellScenario,
    };
  });
  return { axes, cells };
}
