/** What the instrument sees in one trial at one frequency. */

import { recordOf } from "../base/lists.js";
import { REFLECTS } from "../calibration/multiline.js";
import type { ByEstimator } from "../estimators/index.js";
import { angular } from "../lines/line.js";
import type { Arithmetic } from "../math/arithmetic.js";
import { SCALAR } from "../math/arithmetic.js";
import type { Complex } from "../math/complex.js";
import { complex, scale, ZERO } from "../math/complex.js";
import { bilinear } from "../math/matrix.js";
import { ladderScattering } from "../network/ladder.js";
import type { LineSection } from "../network/line-section.js";
import { embed, lineSection, mismatch, propagationFactor, transformer } from "../network/line-section.js";
import type { Side, SParameters, Transitions } from "../network/two-port.js";
import { deviationsOf, ELEMENTS, errorBoxOf, NO_DEVIATIONS, S_KEYS, SIDES, transitionOf } from "../network/two-port.js";
import type { Disturbance, KitSource } from "../sources/source.js";
import type { Experiment, ExperimentPoint, Load } from "./experiment.js";
import { kitSourcesOf, transitionsVaryWithFrequency } from "./experiment.js";
import type { RandomSourceName, RandomValue } from "./random-sources.js";

/** One frequency of an experiment, and where its random numbers come from. */
export interface TrialContext<T> {
  math: Arithmetic<T>;
  experiment: Experiment;
  point: ExperimentPoint;
  /** A source's departure from its mean, or zero if it has no size. `part` picks one of several draws. */
  draw(source: RandomSourceName, part?: string): T;
  /** Faster routes to the errors of a noiseless measurement. */
  fusedSymmetric?(transition: SParameters<T>): T | undefined;
  fusedConventional?(a: SParameters<T>, b: SParameters<T>): ((point: ExperimentPoint) => T) | undefined;
  /** Shared by points whose transitions are the same, so that what follows from those is worked out once. */
  hoisted?: { shortcuts?: (point: ExperimentPoint) => ByEstimator<T> };
}

export const hoistedFor = <T>(experiment: Experiment): TrialContext<T>["hoisted"] =>
  transitionsVaryWithFrequency(experiment) ? undefined : {};

/** A context for each of the experiment's points. */
export function contextsOf<T>(
  experiment: Experiment,
  contextAt: (point: ExperimentPoint) => TrialContext<T>,
): TrialContext<T>[] {
  const hoisted = hoistedFor<T>(experiment);
  return experiment.points.map((point) => Object.assign(contextAt(point), { hoisted }));
}

/** The trial with every input at its mean. */
export const nominalContext = (experiment: Experiment, point: ExperimentPoint): TrialContext<Complex> => ({
  math: SCALAR,
  experiment,
  point,
  draw: () => ZERO,
});

export const drawValue = <T>({ math, draw }: TrialContext<T>, { value, source }: RandomValue): T =>
  math.add(complex(value), draw(source));

/** The ε of both transitions: those of a ladder or a file, plus the abstract ones. */
export function drawTransitions<T>(context: TrialContext<T>): Transitions<T> {
  const { math, experiment, point, draw } = context;
  const scaled = (value: T | Complex): T => math.mul(complex(experiment.transitionScale), value);
  return recordOf(SIDES, (side) => {
    const { deviations, ladder } = experiment.sides[side];
    const elements = ladder.map((element) => ({ kind: element.kind, value: scaled(drawValue(context, element)) }));
    const ofLadder =
      elements.length > 0 &&
      deviationsOf(math, ladderScattering(math, elements, angular(point.frequency), point.reference));
    return recordOf(ELEMENTS, (element) => {
      const { mean, source } = deviations[element];
      const physical = ofLadder ? ofLadder[element] : scaled((point.measured?.[side] ?? NO_DEVIATIONS)[element]);
      return math.add(physical, scaled(math.add(mean, draw(source))));
    });
  });
}

export function idealSection({ zo, gamma, reference }: ExperimentPoint, length: number): LineSection {
  return lineSection(SCALAR, mismatch(zo, reference), propagationFactor(scale(gamma, length)));
}

/** Measures the standards of one trial, each disturbed by the kit's sources. The name of a `standard` selects its random draws. */
export class SimulatedVna<T> {
  readonly transitions: Transitions<T>;
  private readonly sources: [KitSource, Disturbance<T>][];

  constructor(private readonly context: TrialContext<T>) {
    const { math, point, experiment, draw } = context;
    this.transitions = drawTransitions(context);
    this.sources = kitSourcesOf(experiment).map(({ declared, name, source }) => [
      declared,
      {
        math,
        point,
        draw: (part) => (source ? draw(name, part) : math.of(complex(experiment.kit?.fixed?.[name] ?? 0))),
      },
    ]);
  }

  line(standard: string, length: number): SParameters<T> {
    const { math, experiment } = this.context;
    const exact = embed(math, this.contact(standard, "a"), this.section(standard, length), this.contact(standard, "b"));
    const thruLengthRatio = length > 0 ? (experiment.kit?.lengths[0] ?? 0) / length : 1;
    const s = this.disturbed(exact, (source, by, value) => source.onTwoPort?.(by, value, thruLengthRatio));
    return recordOf(S_KEYS, (key) => this.reading(s[key], `${standard}.${key}`));
  }

  reflect(): Record<Side, T> {
    const { math, experiment } = this.context;
    const ideal = math.of(REFLECTS[experiment.kit?.reflect ?? "short"]);
    return recordOf(SIDES, (side) =>
      this.onePort(
        "reflect",
        side,
        this.disturbed(ideal, (source, by, value) => source.onReflect?.(by, value, side)),
      ),
    );
  }

  load(load: Load): T {
    return this.onePort("load", load.side, this.loadReflection(load));
  }

  /** The resistor's true reflection, referred to Zo. */
  loadReflection({ resistance, inductance }: Load): T {
    const { context } = this;
    const { add, sub, mul, div } = context.math;
    const reactance = mul(complex(0, angular(context.point.frequency)), drawValue(context, inductance));
    const impedance = add(drawValue(context, resistance), reactance);
    return div(sub(impedance, context.point.zo), add(impedance, context.point.zo));
  }

  /** One line standard without its transitions. */
  private section(standard: string, length: number): LineSection<T> {
    const { math, point } = this.context;
    const { add, sub, mul, div, exp } = math;
    const nominal = { zo: math.of(point.zo), gamma: math.of(point.gamma) };
    const constants = this.disturbed(nominal, (source, by, value) => source.onConstants?.(by, value, standard));
    const [step, ideal] =
      constants === nominal
        ? [mismatch(point.zo, point.reference), math.of(propagationFactor(scale(point.gamma, length)))]
        : [
            div(sub(constants.zo, point.reference), add(constants.zo, point.reference)),
            exp(mul(complex(-length), constants.gamma)),
          ];
    const factor = this.disturbed(ideal, (source, by, value) => source.onPropagation?.(by, value, standard));
    return lineSection(math, step, factor);
  }

  /** `reflection` is the one-port's, referred to the line's Zo. */
  private onePort(standard: string, side: Side, reflection: T): T {
    const { math, point } = this.context;
    const placed = this.disturbed(reflection, (source, by, value) =>
      source.onOnePort?.(by, value, `${standard}.${side}`),
    );
    const inReference = bilinear(math, transformer(point.zo, point.reference), placed);
    const measured = bilinear(math, errorBoxOf(math, this.contact(standard, side)), inReference);
    return this.reading(measured, `${standard}.${side}`);
  }

  /** A transition as it is when the probe lands on one standard. */
  private contact(standard: string, side: Side): SParameters<T> {
    return this.disturbed(transitionOf(this.context.math, this.transitions[side]), (source, by, transition) =>
      source.onContact?.(by, transition, `${standard}.${side}`),
    );
  }

  private reading(exact: T, name: string): T {
    return this.disturbed(exact, (source, by, value) => source.onReading?.(by, value, name));
  }

  private disturbed<V>(start: V, apply: (source: KitSource, by: Disturbance<T>, value: V) => V | undefined): V {
    return this.sources.reduce((value, [source, by]) => apply(source, by, value) ?? value, start);
  }
}
