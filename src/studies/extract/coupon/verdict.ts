/** Pass, fail or undecided, from the 95 % intervals. */

import type { Interval } from "../../../engine/summary.js";
import { DB_PER_NEPER } from "../../../math/decibels.js";
import type { QuotedValues } from "../../../measurement/line/quoted-point.js";
import type { CouponKeys } from "../../../scenario/coupon-schema.js";
import type { CouponAnswers, SpecCheck, SpecVerdict } from "./result.js";
import { valuesAt } from "./values-at.js";

/** A value with no interval is undecided, since nothing says how far it may be from the truth. */
function verdictOf(interval: Interval | null, min: number | null, max: number | null): SpecVerdict {
  if (!interval) return "undecided";
  const [low, high] = interval;
  const least = min ?? -Infinity;
  const most = max ?? Infinity;
  if (high < least || low > most) return "fail";
  return low >= least && high <= most ? "pass" : "undecided";
}

export function judgeSpec(
  { zo, loss = [] }: NonNullable<CouponKeys["spec"]>,
  { at = [], tdr }: CouponAnswers,
  points: QuotedValues[],
): NonNullable<CouponAnswers["spec"]> {
  const limits = { min: zo?.min ?? null, max: zo?.max ?? null };
  const ofZo: Omit<SpecCheck, "verdict">[] = tdr
    ? [
        {
          quantity: "tdr",
          frequency: null,
          ...limits,
          value: tdr.impedance,
          interval: tdr.interval,
          reason: tdr.reason,
        },
      ]
    : at.map(({ frequency, zo: value, zoInterval, zoReason }) => ({
        quantity: "zo",
        frequency,
        ...limits,
        value: value?.re ?? null,
        interval: zoInterval?.re ?? null,
        reason: zoReason,
      }));
  const ofLoss = loss.map(({ at: frequency, max }): Omit<SpecCheck, "verdict"> => {
    const { loss: value, lossInterval: interval, gammaReason: reason } = valuesAt(points, frequency);
    return { quantity: "loss", frequency, min: null, max: max * DB_PER_NEPER, value, interval, reason };
  });
  const checks = [...(zo ? ofZo : []), ...ofLoss].map((check) => ({
    ...check,
    verdict: check.quantity === "tdr" && !tdr?.resolved ? "undecided" : verdictOf(check.interval, check.min, check.max),
  }));
  const worst = (["fail", "undecided"] as const).find((verdict) => checks.some((check) => check.verdict === verdict));
  return { verdict: worst ?? "pass", checks };
}
