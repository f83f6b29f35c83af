/** Which cells of a sweep are good enough, and which is best. */

import { indices, largest, minBy, smallest } from "../../base/lists.js";
import type { ByEstimator, EstimatorId } from "../../estimators/index.js";
import { tidy } from "../../math/grid.js";
import type { SweepPoint } from "./curve.js";

export interface CellRanking {
  /** The scenario's target or, without one, the least round limit that tells the cells apart. */
  target: number;
  /** By the worst error in the band or, where every cell holds a half-wave point, by the share that is usable. */
  by: "worst" | "usable";
  /** Places in `cases`: the best cell, and those that meet the target across the band. */
  best: number;
  meeting: number[];
  /** For each cell, the share of its frequencies that meet the target. */
  usable: number[];
}

export interface RankedCell {
  halfWave: boolean;
  estimators: ByEstimator<{ worstP95: number | null; medianP95: number | null }>;
  points: SweepPoint[];
}

/** 1, 2 and 5 in each decade, from 0.01 % to 100 %. */
const ROUND_LIMITS = [
  ...[1e-4, 1e-3, 1e-2, 1e-1].flatMap((decade) => [1, 2, 5].map((digit) => tidy(digit * decade))),
  1,
];

export function rankCells(cells: RankedCell[], id: EstimatorId, given?: number): CellRanking {
  const by = id === "conventional" && cells.every(({ halfWave }) => halfWave) ? "usable" : "worst";
  const errors = (key: "worstP95" | "medianP95"): number[] =>
    cells.map(({ estimators }) => estimators[id]?.[key] ?? Infinity);
  const [worst, typical] = [errors("worstP95"), errors("medianP95")];
  const least = smallest(by === "worst" ? worst : typical);
  const target = given ?? ROUND_LIMITS.find((limit) => limit >= least) ?? 1;
  const usable = cells.map(
    ({ points }) => points.filter(({ p95 }) => (p95[id] ?? Infinity) <= target).length / points.length,
  );
  const [places, most] = [indices(cells.length), largest(usable)];
  return {
    target,
    by,
    best:
      by === "worst"
        ? minBy(places, (at) => worst[at])
        : minBy(
            places.filter((at) => usable[at] === most),
            (at) => typical[at],
          ),
    meeting: places.filter((at) => usable[at] === 1),
    usable,
  };
}
