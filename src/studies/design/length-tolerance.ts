import { maxBy } from "../../base/lists.js";
import { normalizedVariance, varianceOf } from "../../calibration/normalized-deviation.js";
import { abs, absSquared, arg, type Complex, exp, scale, sub, total, wrap } from "../../math/complex.js";

/** N lines have 2^N combinations of tolerance limits, which takes too long to try for more lines than this. */
const MAX_LINES_FOR_CORNERS = 12;

/** The worst of all sets with each line at one of its two limits. */
function worstCorner(limits: Complex[][]): Complex[] {
  let [worst, highest] = [0, -1];
  const visit = (line: number, corner: number, re: number, im: number, energy: number): void => {
    if (line === limits.length) {
      const variance = normalizedVariance(line, energy, re * re + im * im);
      if (variance > highest) [worst, highest] = [corner, variance];
      return;
    }
    for (let end = 0; end < 2; end++) {
      const u = limits[line][end];
      visit(line + 1, corner | (end << line), re + u.re, im + u.im, energy + absSquared(u));
    }
  };
  visit(0, 0, 0, 0, 0);
  return limits.map((ends, line) => ends[(worst >> line) & 1]);
}

/**
 * The largest normalized variance when each length may be off by ±tolerance.
 *
 * Without loss, the worst case turns every u = e^(−2γl) as far as it can towards one direction. Which way each turns
 * changes only where that direction passes a u or its opposite, so the 2N sectors between those are tried. With loss
 * a length changes |u| too, so every corner of the tolerances is tried as well. The worst of each kind is then
 * refined one line at a time.
 */
export function worstOverLengths(gamma: Complex, lengths: number[], tolerance: number): number {
  const roundTrip = (length: number): Complex => exp(scale(gamma, -2 * length));
  const phases = lengths.map((length) => wrap(-2 * gamma.im * length));
  const limits = lengths.map((length) => [roundTrip(length - tolerance), roundTrip(length + tolerance)]);
  const turned = (line: number, direction: number): Complex => {
    const error = wrap(phases[line] - direction) / (2 * gamma.im);
    return Math.abs(error) < tolerance ? roundTrip(lengths[line] + error) : limits[line][error < 0 ? 0 : 1];
  };
  const refined = (start: Complex[]): number => {
    let set = start;
    for (let pass = 0, before = 0; pass < 30 && varianceOf(set) > before * (1 + 1e-10); pass++) {
      before = varianceOf(set);
      for (const [line, ends] of limits.entries()) {
        // Between its limits a line is worst when its u points along the others' sum, or with loss a little beside it.
        const others = sub(total(set), set[line]);
        const pull = (gamma.re * (set.length - 1 - 1 / before) * abs(set[line])) / (abs(gamma) * abs(others));
        const aside = Math.atan2(gamma.re, gamma.im) - Math.asin(Math.max(-1, Math.min(1, pull || 0)));
        const choices = [set[line], turned(line, arg(others) + aside), ...ends];
        set = maxBy(
          choices.map((u) => set.with(line, u)),
          varianceOf,
        );
      }
    }
    return varianceOf(set);
  };
  const edges = phases.flatMap((phase) => [phase, wrap(phase + Math.PI)]).sort((a, b) => a - b);
  const sectors = edges.map((edge, at) =>
    phases.map((_, line) => turned(line, (edge + (edges[at + 1] ?? edges[0] + 2 * Math.PI)) / 2)),
  );
  const corners = gamma.re !== 0 && lengths.length <= MAX_LINES_FOR_CORNERS ? [worstCorner(limits)] : [];
  return Math.max(...[maxBy(sectors, varianceOf), ...corners].map(refined));
}
