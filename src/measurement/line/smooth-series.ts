/** The fitted R + jωL at any frequency, with its slopes along every source. */

import { pairMultiplierOf } from "../../engine/matrices.js";
import { complex, div, exp, mul } from "../../math/complex.js";
import { inner, zeros } from "../../math/dense.js";
import { SourceList } from "../../uncertainty/sources.js";
import type { Uncertain } from "../../uncertainty/uncertain.js";
import { slopeOf, zeroSlopes } from "../../uncertainty/uncertain.js";
import type { SeriesKnowledge } from "./series-knowledge.js";
import { seriesOf } from "./series-model.js";
import type { SourceName } from "./source-list.js";

export interface SmoothSeries {
  /** The measurement's sources, and then the fit's own. */
  names: SourceName[];
  /** The R + jωL that gives the smooth Zo when it is divided by this γ. */
  at(frequency: number, gamma: Uncertain): Uncertain;
}

/** The fitted R at DC, where only the constant term is left. */
export function dcResistanceOf({ model, mean, errors }: SeriesKnowledge): { value: number; sigma: number } {
  const perUnknown = model.at(0).terms[0].re;
  return { value: perUnknown * mean[0], sigma: perUnknown * Math.hypot(...errors.map(({ slopes }) => slopes[0])) };
}

/** `names` are those of the measurement's sources. */
export function smoothSeriesOf({ model, mean, shared, errors }: SeriesKnowledge, names: SourceName[]): SmoothSeries {
  const own = errors.filter(({ source }) => source === undefined);
  const ordered = [...errors.filter(({ source }) => source !== undefined), ...own];
  const list = new SourceList<SourceName>();
  list.each(names);
  const sources = ordered.map(({ name, source }) => source ?? list.real(name).first);
  const toSources = pairMultiplierOf(ordered.map(({ slopes }) => slopes));
  const count = model.unknownCount;
  const learnt = mean.subarray(count);
  // Every point fills these anew, which is quicker than to allocate its own.
  const [re, im] = zeros(2, mean.length);
  const products = zeroSlopes(2 * ordered.length);
  return {
    names: list.names,
    at(frequency, gamma) {
      const series = seriesOf(model.at(frequency), mean);
      // What the fit has learnt of the shared errors corrects γ too. The result carries that, to cancel γ's own.
      const ofGamma = shared.map((source) => div(slopeOf(gamma, source), gamma.value));
      for (const [unknown, gain] of [...series.slopes, ...ofGamma].entries()) {
        re[unknown] = gain.re;
        im[unknown] = gain.im;
      }
      const value = mul(
        series.value,
        exp(complex(inner(learnt, re.subarray(count)), inner(learnt, im.subarray(count)))),
      );

      toSources(re, im, products);
      const slopes = zeroSlopes(2 * list.names.length);
      const addSlope = (source: number, ofRe: number, ofIm: number): void => {
        slopes[2 * source] += value.re * ofRe - value.im * ofIm;
        slopes[2 * source + 1] += value.re * ofIm + value.im * ofRe;
      };
      for (let at = 0; at < sources.length; at++) addSlope(sources[at], products[2 * at], products[2 * at + 1]);
      for (let at = 0; at < shared.length; at++) addSlope(shared[at], ofGamma[at].re, ofGamma[at].im);
      return { value, slopes };
    },
  };
}
