import { microns } from "../../../base/text.js";
import { TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import type { Rlgc } from "../../../lines/line.js";
import { RLGC_KEYS, rlgcOf } from "../../../lines/line.js";
import type { Complex } from "../../../math/complex.js";
import { lossUnitOf } from "../../../schema/display.js";
import type { ExtractPoint, ExtractResult } from "../../../studies/extract/result.js";
import { lineFigure, spikyFigure } from "../../charts/line-chart.js";
import { otherStyle } from "../../palette.js";
import type { Axis, Plot, Style } from "../../plot.js";
import { aboveRounding } from "../../plot.js";
import type { Figure } from "../../presenter.js";
import { RLGC_NAMES, rlgcAxis } from "../rlgc.js";
import { benchFigures } from "./bench.js";
import { budgetFigures } from "./budget.js";
import type { Curve } from "./plots.js";
import { estimatorsPlot, gammaCurve, permittivityPlot, plotOf, rlgcPlot, zoPlot } from "./plots.js";
import { asOneLine, figuresOfSweeps } from "./sweeps.js";
import { tdrFigures } from "./tdr.js";
import { launchFigures } from "./transition.js";
import { gammaDoubt } from "./trust.js";
import { givesZo, isSingleLine, trustedFor } from "./values.js";

const PAPER_FIGURES: Rlgc = { r: 3, l: 3, c: 4, g: 5 };

/** Curves that are shown wherever γ is trusted, to explain the result and not to be quoted. */
function diagnosticPlot(result: ExtractResult, y: Axis, curves: [Style, Curve["value"]][]): Plot {
  const plot = plotOf(
    result,
    y,
    curves.map(([style, value]) => ({ style, value, doubt: y.log ? () => null : gammaDoubt })),
  );
  return { ...plot, series: plot.series.slice(1), shades: undefined };
}

function transitionFigures(result: ExtractResult): Figure[] {
  const { transitionAdvice: advice, points } = result;
  // Past the last trusted point the models can be anywhere, and would flatten the rest.
  const last = advice?.to ?? trustedFor(result, "comparison").at(-1)?.frequency;
  if (last === undefined) return [];
  const near = { ...result, points: points.filter(({ frequency }) => frequency <= last) };
  const underEach = (y: Axis, value: (zo: Complex, point: ExtractPoint) => number | null): Plot =>
    diagnosticPlot(
      near,
      y,
      TRANSITION_MODELS.map((model, at) => [
        otherStyle(model, at),
        (point) => point.transitions?.[model] && value(point.transitions[model], point),
      ]),
    );
  const flatness = (key: "l" | "c"): Figure =>
    lineFigure(
      `${RLGC_NAMES[key].toLowerCase()}-by-model`,
      `${RLGC_NAMES[key]} under each transition model`,
      "A line's L and C change little with frequency, and a wrong model bends them.",
      underEach(
        rlgcAxis(
          key,
          near.points.map(({ rlgc }) => rlgc[key]),
        ),
        (zo, { gamma, frequency }) => gamma && rlgcOf({ zo, gamma }, frequency)[key],
      ),
    );
  return [
    lineFigure(
      "transition-models",
      "Comparison estimate under each transition model",
      "Each model assumes another order of the transition's L and C. Their spread shows how much that order matters to the comparison.",
      underEach({ title: "Re Zo (Ω)" }, ({ re }) => re),
    ),
    ...(advice ? [flatness("l"), flatness("c")] : []),
  ];
}

function kitFigures(result: ExtractResult): Figure[] {
  const ofLines = (
    value: (line: ExtractPoint["lines"][number]) => number | null | undefined,
  ): [Style, Curve["value"]][] =>
    result.lines.map(({ length }, at) => [
      { ...otherStyle(`${at + 1}: ${microns([length])}`, at), thin: true },
      ({ lines }) => value(lines[at]),
    ]);
  const eachLine = diagnosticPlot(
    result,
    { title: "Re Zo (Ω)" },
    ofLines(({ zo }) => zo?.re),
  );
  return [
    ...launchFigures(result),
    ...transitionFigures(result),
    ...(givesZo(result, "conventional")
      ? [
          spikyFigure(
            "each-line",
            "Conventional estimate from each line",
            "Each fails near its own half-wave points.",
            { ...eachLine, y: { title: eachLine.y.title } },
          ),
        ]
      : []),
    lineFigure(
      "residuals",
      "Residual of each line",
      "The RMS gap between a line's four S-parameters and the plain multiline TRL. A line that stands above the rest is suspect.",
      diagnosticPlot(
        result,
        { title: "Residual", log: true },
        ofLines(({ residual }) => aboveRounding(residual)),
      ),
    ),
    lineFigure(
      "kit-strength",
      "How much the kit magnifies noise",
      "One pair of lossless lines gives 1 at 90°, and 2.9 at 20°.",
      diagnosticPlot(result, { title: "Normalized standard deviation", log: true }, [
        [otherStyle("Multiline TRL", 0), (point) => point.normalizedDeviation],
      ]),
    ),
  ];
}

export function extractFigures(whole: ExtractResult): Figure[] {
  const result = asOneLine(whole);
  const shading = result.bands ? " Coloured shading is the 95 % interval." : "";
  const zoFigures = (part: "re" | "im", name: string): Figure[] => [
    lineFigure(
      `zo-${name.toLowerCase()}`,
      `${name} part of Zo`,
      `The Zo that the tables and the files quote.${shading}`,
      zoPlot(result, part),
    ),
    ...(isSingleLine(result)
      ? []
      : [
          lineFigure(
            `estimators-${name.toLowerCase()}`,
            `${name} part of Zo by each estimator`,
            `After the paper's Fig. 2. The conventional estimate is dotted where it is not trusted.${result.bands && givesZo(result, "comparison") ? " Coloured shading is the comparison's 95 % interval." : ""}`,
            estimatorsPlot(result, part),
          ),
        ]),
  ];
  const { unit, factor } = lossUnitOf(result.scenario);
  const loss = gammaCurve(
    result,
    ({ gamma }) => gamma?.re,
    ({ gammaInterval }) => gammaInterval?.re,
  );
  return [
    ...tdrFigures(result),
    ...(result.rlgcFrom ? [...zoFigures("re", "Real"), ...zoFigures("im", "Imaginary")] : []),
    ...budgetFigures(result),
    lineFigure(
      "permittivity",
      "Effective permittivity",
      `The real part of −(γc/ω)².${shading}`,
      permittivityPlot(result),
    ),
    lineFigure(
      "loss",
      "Loss",
      `The real part of γ.${shading}`,
      plotOf(result, { title: `α (${unit})`, factor }, [loss]),
    ),
    ...(result.rlgcFrom ? RLGC_KEYS : []).map((key) =>
      lineFigure(
        RLGC_NAMES[key].toLowerCase(),
        `${RLGC_NAMES[key]} per unit length`,
        `By (${key === "r" || key === "l" ? 16 : 15}), after the paper's Fig. ${PAPER_FIGURES[key]}.${shading}`,
        rlgcPlot(result, key, true),
      ),
    ),
    ...figuresOfSweeps(whole, (sweep) => [...benchFigures(sweep), ...(isSingleLine(sweep) ? [] : kitFigures(sweep))]),
  ];
}
