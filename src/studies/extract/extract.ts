import { runTask } from "../../execution/executors.js";
import type { StudyOptions } from "../../execution/task.js";
import { during } from "../../execution/task.js";
import { halfWaveFrequencies } from "../../lines/line.js";
import { interpolate } from "../../math/grid.js";
import type { Kit } from "../../scenario/kit-schema.js";
import { placeOf } from "../../scenario/settings.js";
import type { Path } from "../../schema/fields.js";
import { envelope } from "../result.js";
import { calibrateTask } from "./calibrate.js";
import { leadingEstimator, longestLine } from "./estimates.js";
import { addBands } from "./intervals.js";
import type { Places } from "./measurement.js";
import { readMeasurement } from "./measurement.js";
import type { ExtractPoint, ExtractResult } from "./result.js";

function placesOf(kit: Kit): Places {
  const named = (path: Path, block?: { file?: string; files?: string[] }): [string, string][] =>
    (block?.files ?? (block?.file ? [block.file] : [])).map((file) => [file, placeOf(kit, path)]);
  return Object.fromEntries([
    ...kit.lines.flatMap((line, at) => named(["lines", at, "file"], line)),
    ...(["reflect", "switchTerms", "resistor"] as const).flatMap((key) => named([key], kit[key])),
  ]);
}

function halfWavesOf(points: ExtractPoint[], length: number): number[] {
  const good = points.filter(({ gamma, flags }) => gamma && !flags.includes("bad-point"));
  const [knots, betas] = [good.map(({ frequency }) => frequency), good.map(({ gamma }) => gamma?.im as number)];
  return good.length > 0 ? halfWaveFrequencies((frequency) => interpolate(knots, betas, frequency), length, knots) : [];
}

export async function extract(kit: Kit, options: StudyOptions): Promise<ExtractResult> {
  const places = placesOf(kit);
  const { warnings, models, points, ...rest } = await runTask(
    calibrateTask,
    { kit, measurement: readMeasurement(kit, places), place: places[kit.lines[0].file] },
    during(options, "Calibrating", 0, 0.5),
  );
  const banded = kit.trials > 0 && models.length > 0;
  return {
    ...envelope("extract", kit, warnings, halfWavesOf(points, kit.lines[longestLine(kit)].length)),
    referencePlane:
      kit.lines.length > 1
        ? "the ends of the thru, at the probe tips"
        : "the ends of the line, as the file was calibrated",
    rlgcFrom: leadingEstimator(kit),
    bands: banded ? { trials: kit.trials, noiseFrom: kit.noise === undefined ? "residuals" : "kit file" } : null,
    ...rest,
    points: banded ? await addBands(kit, points, models, during(options, "Finding the 95 % bands", 0.5, 1)) : points,
  };
}
