/** The TDR's trace and its reading. */

import { largest, smallest } from "../../../base/lists.js";
import { metres, prefixFor, significant, withUnit } from "../../../base/text.js";
import { withInterval } from "../../../base/uncertain-text.js";
import type { Kit } from "../../../scenario/kit-schema.js";
import { unitFactor } from "../../../schema/units.js";
import type { TdrResult } from "../../../studies/extract/coupon/result.js";
import type { ExtractResult } from "../../../studies/extract/result.js";
import { lineFigure } from "../../charts/line-chart.js";
import { GREY, otherStyle } from "../../palette.js";
import type { Plot, Series } from "../../plot.js";
import type { Figure } from "../../presenter.js";

/** A reading means nothing without these. */
export const tdrSetupText = ({ length, riseTime }: TdrResult, { lossUnit }: Kit): string =>
  `on ${lossUnit === "dB/in" ? `${significant(length / (unitFactor("in", "length") as number), 5)} in` : metres(length)} of line with a rise time of ${withUnit(riseTime, "s")}`;

/** The scale holds the line's own part of the trace, between these fractions of the round trip. */
const IN_SCALE = [0.15, 0.85];

export function tdrPlots({ tdr, scenario }: ExtractResult): Plot[] {
  if (!tdr?.zone || !tdr.roundTrip || tdr.impedance === null) return [];
  const { trace, zone, roundTrip, reference, impedance } = tdr;
  const { min, max } = scenario.spec?.zo ?? {};
  const limits = [min, max].filter((limit) => limit !== undefined);
  const level = (ohms: number): Pick<Series, "x" | "y"> => ({ x: zone, y: [ohms, ohms] });
  const onLine = trace.filter(({ time }) => time > IN_SCALE[0] * roundTrip && time < IN_SCALE[1] * roundTrip);
  const shown = [reference, impedance, ...limits, ...onLine.flatMap((point) => point.interval ?? point.impedance)];
  const margin = 0.15 * Math.max(largest(shown) - smallest(shown), impedance / 50);
  const { prefix, factor } = prefixFor(roundTrip);
  return [
    {
      x: { title: `Time (${prefix}s)`, factor, domain: [-0.1 * roundTrip, 1.1 * roundTrip] },
      y: { title: "TDR impedance (Ω)", domain: [smallest(shown) - margin, largest(shown) + margin] },
      series: [
        {
          ...otherStyle("Trace", 0),
          x: trace.map(({ time }) => time),
          y: trace.map((point) => point.impedance),
          ...(tdr.interval
            ? { low: trace.map(({ interval }) => interval?.[0]), high: trace.map(({ interval }) => interval?.[1]) }
            : {}),
        },
        { ...otherStyle("Reading", 3), ...level(impedance) },
        ...limits.map((limit) => ({ name: "Limit", color: GREY, dash: "dash" as const, thin: true, ...level(limit) })),
      ],
    },
  ];
}

export const tdrFigures = (result: ExtractResult): Figure[] =>
  tdrPlots(result).map((plot) => {
    const tdr = result.tdr as TdrResult;
    const reading = withInterval(tdr.impedance as number, tdr.interval);
    return lineFigure(
      "tdr",
      `A TDR would read ${reading} Ω`,
      `From the measured γ and Zo, ${tdrSetupText(tdr, result.scenario)}, in ${significant(tdr.reference, 6)} Ω. The far end is open. The reading is drawn across its zone.`,
      plot,
    );
  });
