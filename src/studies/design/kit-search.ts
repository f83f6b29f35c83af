/** The figure of merit of a multiline kit, and the search for the lengths that make it least. */

import { indices, largest } from "../../base/lists.js";
import { normalizedDeviation } from "../../calibration/normalized-deviation.js";
import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import type { Complex } from "../../math/complex.js";
import { complex } from "../../math/complex.js";
import type { DesignConstraints, DesignMethod, LengthGrid } from "./constraints.js";
import { gridLengths, requireTableFits, stepsIn } from "./constraints.js";
import { worstOverLengths } from "./length-tolerance.js";
import type { MultilineSolution } from "./multiline-search.js";
import { multilineTask } from "./multiline-search.js";

/** A step of 3° in phase misses a peak of the figure of merit by under 0.1 %. */
const PHASE_STEP = Math.PI / 60;
/** Bounds the size of the table when the lines are very many wavelengths long. */
const MAX_PERMITTIVITY_STEPS = 1000;

/** γ across the permittivity tolerance, in steps that move the phase along `span` by `PHASE_STEP` at most. */
function withinTolerance(gamma: Complex, tolerance: number, span: number): Complex[] {
  if (tolerance === 0) return [gamma];
  const [least, greatest] = [gamma.im * Math.sqrt(1 - tolerance), gamma.im * Math.sqrt(1 + tolerance)];
  const steps = Math.min(MAX_PERMITTIVITY_STEPS, 2 * Math.ceil(((greatest - least) * span) / (2 * PHASE_STEP)));
  return indices(steps + 1).map((step) => complex(gamma.re, least + ((greatest - least) * step) / steps));
}

/** The fraction of the usual work limit that a search gets when it is one of many. */
export const QUICK_EFFORT = 0.02;

export class KitSearch {
  /** The thru, and any lengths to keep. */
  readonly fixed: number[];
  /** Each γ at which a set is judged. */
  readonly gammas: Complex[];
  private readonly span: number;

  constructor(readonly constraints: DesignConstraints) {
    const { spec, line, origin, maxLength } = constraints;
    this.fixed = [...new Set([origin, ...spec.keep])];
    this.span = largest([maxLength, ...(spec.audit ?? [])]);
    this.gammas = line.points.flatMap(({ gamma }) => withinTolerance(gamma, spec.tolerance.ereff, this.span));
    requireTableFits(constraints, stepsIn(constraints), this.gammas.length);
  }

  readonly meritAt: DesignMethod["meritAt"] = ({ gamma }) => {
    const { tolerance } = this.constraints.spec;
    const gammas = withinTolerance(gamma, tolerance.ereff, this.span);
    return (lengths) =>
      largest(
        gammas.map((value) =>
          tolerance.length > 0
            ? Math.sqrt(worstOverLengths(value, lengths, tolerance.length))
            : normalizedDeviation(value, lengths),
        ),
      );
  };

  /** The best set of `lines` on a grid of lengths, with the `given` lengths among them. */
  best(
    {
      lines,
      effort,
      lengthGrid = this.constraints,
      given = this.fixed,
    }: { lines: number; effort: number; lengthGrid?: LengthGrid; given?: number[] },
    options: StudyOptions,
  ): Promise<MultilineSolution> {
    const { spec, scenario } = this.constraints;
    const candidates = gridLengths(lengthGrid, given);
    const count = Math.min(lines - given.length, candidates.length);
    return runTask(
      multilineTask,
      {
        gammas: this.gammas,
        fixed: given,
        candidates,
        count,
        lengthTolerance: spec.tolerance.length,
        seed: scenario.seed,
        effort,
      },
      options,
    );
  }
}
