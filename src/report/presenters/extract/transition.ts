/** The report's section on the transition: the network that was fitted together with Zo. */

import { bandsText, bandText } from "../../../base/bands.js";
import { counted, hertz, listed, percent, sentences, withUnit } from "../../../base/text.js";
import { withInterval } from "../../../base/uncertain-text.js";
import { TRANSITION_MODELS } from "../../../estimators/transition-models.js";
import type { TransitionAdvice } from "../../../measurement/line/transition/advice.js";
import type { FittedLaunch, FittedPad } from "../../../measurement/line/transition/summary.js";
import type { ExtractResult } from "../../../studies/extract/result.js";
import { lineFigure } from "../../charts/line-chart.js";
import { otherStyle } from "../../palette.js";
import type { Axis } from "../../plot.js";
import type { Figure, Section, Table } from "../../presenter.js";

const LAUNCH_FIGURE = "launch";

/** For the first screen. */
export function smoothFitFinding(result: ExtractResult): string | false {
  const transitions = (result.sweeps ?? [result]).flatMap(({ transition }) => transition ?? []);
  const kinds = [...new Set(transitions.map(({ kind }) => kind))];
  const bands = transitions.flatMap(({ restsOn }) => restsOn ?? []);
  const model = kinds.length > 0 ? `, made together with a model of the ${listed(kinds)}` : "";
  const basis = bands.length > 0 ? ` It rests mostly on the data at ${bandsText(bands)}.` : "";
  return result.rlgcFrom === "broadband" && `The quoted Zo is a smooth fit${model}.${basis}`;
}

const PAD_PARTS = [
  { key: "resistance", name: "Series R (Ω)", factor: 1 },
  { key: "inductance", name: "Series L (pH)", factor: 1e12 },
  { key: "capacitance", name: "Shunt C (fF)", factor: 1e15 },
] as const;

const padTable = (pad: FittedPad, hasIntervals: boolean): Table => ({
  title: `The pad's totals at ${hertz(pad.frequency)}${hasIntervals ? ", with 95 % intervals" : ""}`,
  header: PAD_PARTS.map(({ name }) => name),
  rows: [
    PAD_PARTS.map(({ key, factor }) =>
      withInterval(factor * pad[key].value, hasIntervals ? pad[key].interval.map((end) => factor * end) : undefined),
    ),
  ],
});

const padStatements = (pad: FittedPad): string[] =>
  sentences(
    "The transition is best described as a pad of lumped elements. The data show the totals of its R, L and C well, and their order poorly. The interval of Zo allows for every order that fits.",
    PAD_PARTS.some(({ key }) => pad[key].interval[1] < 0) &&
      "A total below 0 means that the analyzer's own calibration removed more than this pad has. That happens when its standards have larger pads, or lie on another substrate.",
  );

const halfPieceOf = ([first, second]: FittedLaunch["pieces"]): number => (second.delay - first.delay) / 2;

function launchStatements({ pieces, planeDelay }: FittedLaunch): string[] {
  const whole = halfPieceOf(pieces) + pieces[pieces.length - 1].delay;
  return [
    `The transition is best described as a launch that has a length, such as a connector or a taper. It was modelled as a lumped pad and ${counted(pieces.length, "piece")} of line, with a one-way delay of ${withUnit(whole, "s")} in all. The top frequency sets the length of a piece, so finer detail cannot be seen.`,
    ...sentences(
      planeDelay < whole - 2 * halfPieceOf(pieces) &&
        `The last ${withUnit(whole - Math.max(0, planeDelay), "s", 2)} of those pieces lie within the lengths that the kit file gives. Where they differ from the line there, as a taper does, the paper's comparison reads them in place of the line.`,
    ),
  ];
}

export function transitionSections({ transition, bands, points }: ExtractResult): Section[] {
  if (!transition) return [];
  const isPad = transition.kind === "pad";
  const endsEarly = points.some(({ frequency, zoTrusted }) => zoTrusted && frequency > transition.band.to);
  return [
    {
      id: "transition",
      title: "The transition",
      statements: sentences(
        `The transition is all that lies between the analyzer's calibration and the line. The mean of the two sides was fitted at ${bandText(transition.band)}.${endsEarly ? " Above that, Zo follows from γ and from the smooth R and L." : ""}`,
        ...(isPad ? padStatements(transition) : launchStatements(transition)),
      ),
      tables: isPad ? [padTable(transition, bands !== null)] : [],
      figures: [LAUNCH_FIGURE, "transition-models", "inductance-by-model", "capacitance-by-model"],
    },
  ];
}

export function launchFigures({ transition, bands }: ExtractResult): Figure[] {
  if (transition?.kind !== "launch") return [];
  const { pieces, planeDelay } = transition;
  // Each piece is drawn as a step, from half a piece before its middle to half a piece behind it.
  const steps = pieces.flatMap(({ delay, impedance }) =>
    [-1, 1].map((end) => ({ x: delay + end * halfPieceOf(pieces), ...impedance })),
  );
  const series = {
    ...otherStyle("Launch", 0),
    x: steps.map(({ x }) => x),
    y: steps.map(({ value }) => value),
    ...(bands ? { low: steps.map(({ interval }) => interval[0]), high: steps.map(({ interval }) => interval[1]) } : {}),
  };
  const x: Axis = {
    title: "One-way delay from the pad (ps)",
    factor: 1e-12,
    domain: [Math.min(0, planeDelay, steps[0].x), Math.max(planeDelay, steps[steps.length - 1].x)],
  };
  return [
    lineFigure(
      LAUNCH_FIGURE,
      "Impedance along the launch",
      "The lengths in the kit file are counted from the reference plane. Whatever lies to the right of it is inside those lengths. The line itself follows the last step.",
      { x, y: { title: "Impedance (Ω)" }, series: [series], marks: { name: "Reference plane", at: [planeDelay] } },
    ),
  ];
}

/** Another transition model changes only the comparison, so that is all that the advice promises. */
export function adviceFinding({ transitionAdvice: advice, scenario, rlgcFrom }: ExtractResult): string | false {
  if (!advice) return false;
  const { drifts, flattest, verdict } = advice;
  const others = TRANSITION_MODELS.filter((model) => model !== flattest).map(
    (model) => `${percent(drifts[model].l)} under ${model}`,
  );
  const state = `From ${bandText(advice)}, L changes by ${percent(drifts[flattest].l)} under ${flattest}, against ${listed(others)}.`;
  const subject =
    "The paper's comparison depends on whether the pad's capacitance comes before or after its inductance.";
  const effect = rlgcFrom === "comparison" ? "the quoted Zo" : "the comparison. The quoted Zo does not depend on it";
  const verdicts: Record<TransitionAdvice["verdict"], string> = {
    fits: `The ${flattest} transition model fits: it keeps L flat. ${state}${flattest === scenario.transition ? "" : ` Set transition: ${flattest} to improve ${effect}.`}`,
    undecided: `${subject} More than one transition model suits this pad. ${state}`,
    "none-fits": `${subject} None of the transition models suits this pad. ${state}`,
  };
  return verdicts[verdict];
}
