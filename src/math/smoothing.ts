import { mean, median } from "simple-statistics";
import { isPresent, windowAround } from "../base/lists.js";

/** The RMS of the known values among each one's `count` neighbours, the unknown ones passed over. Undefined if none is known. */
export function neighbourRms(values: (number | undefined)[], count: number): (number | undefined)[] {
  const squares = values.filter(isPresent).map((value) => value * value);
  let rank = 0;
  return values.map((value) => {
    const at = value === undefined ? rank : rank++;
    return squares.length > 0 ? Math.sqrt(mean(windowAround(squares, at, count))) : undefined;
  });
}

/** The median of the known values among each one's `count` neighbours. */
export function neighbourMedian(values: (number | undefined)[], count: number): (number | undefined)[] {
  return values.map((_, at) => {
    const near = windowAround(values, at, count).filter(isPresent);
    return near.length > 0 ? median(near) : undefined;
  });
}
