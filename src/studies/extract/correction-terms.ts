/** What the calibration at one frequency gives a correction, with the 95 % size of each of its errors. */

import { sumNthPowerDeviations } from "simple-statistics";
import { abs, mul, scale, ZERO } from "../../math/complex.js";
import { NORMAL_95 } from "../../math/coverage.js";
import type { CalibrationErrors, CorrectionTerms } from "../../measurement/correct-device.js";
import type { Kit } from "../../scenario/kit-schema.js";
import type { Evidence } from "./evidence.js";
import { FEWEST_FOR_JACKKNIFE } from "./jackknife.js";
import type { Estimate, ExtractPoint } from "./result.js";
import { halfWidths } from "./result.js";

function errorsOf(
  kit: Kit,
  point: ExtractPoint,
  { noises, used }: Evidence,
  zo?: Estimate,
): CalibrationErrors | undefined {
  const { errorBoxes, gammaInterval, normalizedDeviation: deviation, budget, estimators } = point;
  if (!errorBoxes || !gammaInterval || !deviation) return undefined;
  const passed = Math.sqrt(abs(mul(mul(errorBoxes.a.s12, errorBoxes.a.s21), mul(errorBoxes.b.s12, errorBoxes.b.s21))));
  const ofWaves = Math.max(noises.residual, Math.hypot(kit.noise ?? noises.instrument, Math.SQRT2 * kit.repeatability));
  // Directivity less match is the error of Zo, so the scatter in Zo's band shows contacts that the residuals hide.
  // With enough lines to show that, a gap between the sides is their own, and the boxes remove it.
  const fewLines = used.length < FEWEST_FOR_JACKKNIFE;
  const comparison = estimators.comparison?.trusted && estimators.comparison.zo;
  const ofZo =
    budget && comparison
      ? Math.hypot(abs(budget.scatter), fewLines ? abs(budget.sides) : 0) / (Math.SQRT2 * abs(comparison))
      : 0;
  const measurement = Math.max((NORMAL_95 * ofWaves) / passed, ofZo / deviation);
  // γ is the slope of a regression on the lengths, so its band times their leverage is that of one line.
  const lengths = used.map((line) => kit.lines[line].length);
  const gamma = halfWidths(gammaInterval);
  return {
    noise: (NORMAL_95 * Math.hypot(kit.noise ?? noises.instrument, kit.repeatability)) / passed,
    measurement,
    residual: measurement * deviation,
    propagation: scale(gamma, Math.sqrt(sumNthPowerDeviations(lengths, 2))),
    asymmetry: NORMAL_95 * kit.reflectAsymmetry,
    gamma,
    zo: zo?.interval ? halfWidths(zo.interval) : ZERO,
  };
}

export function correctionTermsAt(kit: Kit, point: ExtractPoint, evidence?: Evidence): CorrectionTerms {
  const { estimators, flags, gamma, gammaReason, errorBoxes } = point;
  const zoFrom = (["comparison", "broadband"] as const).find((id) => estimators[id]?.trusted);
  const estimate = estimators[zoFrom ?? "comparison"];
  const errors = evidence && errorsOf(kit, point, evidence, estimate);
  const ofBoxes = flags.includes("weak-kit")
    ? "weak-kit"
    : flags.includes("reflect-sign") || estimators.comparison?.reason === "reflect"
      ? "reflect"
      : null;
  return {
    boxes: errorBoxes,
    gamma,
    zo: estimate?.zo ?? null,
    zoFrom: estimate?.zo ? (zoFrom ?? "comparison") : null,
    reason: gammaReason ?? ofBoxes ?? (errors ? null : "unsolved"),
    zoReason: zoFrom ? null : (estimate?.reason ?? "unavailable"),
    errors,
  };
}
