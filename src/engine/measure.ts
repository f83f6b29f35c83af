/** What the instrument sees in one trial at one frequency. */
import { recordOf } from "../base/lists.js";
import { REFLECTS } from "../estimators/multiline.js";
import { angular } from "../lines/line.js";
import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { type Complex, complex, scale, ZERO } from "../math/complex.js";
import { bilinear } from "../math/matrix.js";
import { ladderScattering } from "../network/ladder.js";
import {
  embed,
  type LineSection,
  lineSection,
  mismatch,
  propagationFactor,
  transformer,
} from "../network/line-section.js";
import {
  deviationsOf,
  ELEMENTS,
  errorBoxOf,
  NO_DEVIATIONS,
  S_KEYS,
  SIDES,
  type Side,
  type SParameters,
  type Transitions,
  transitionOf,
} from "../network/two-port.js";
import type { Experiment, ExperimentPoint } from "./experiment.js";

/** One frequency of an experiment, and where its random numbers come from. */
export interface Bench<T> {
  math: Arithmetic<T>;
  experiment: Experiment;
  point: ExperimentPoint;
  /** A source's departure from its mean, or zero if there is no such source. `part` picks one of a manifold source. */
  draw(source: string, part?: string): T;
  /** Faster routes to the errors of a noiseless measurement. */
  fusedSymmetric?(transition: SParameters<T>): T | undefined;
  fusedConventional?(a: SParameters<T>, line: LineSection, b: SParameters<T>): T | undefined;
}

/** The bench with every input at its mean. */
export const nominalBench = (experiment: Experiment, point: ExperimentPoint): Bench<Complex> => ({
  math: SCALAR,
  experiment,
  point,
  draw: () => ZERO,
});

/** The ε of both transitions: those of a ladder or a file, plus the abstract ones. */
export function drawTransitions<T>({ math, experiment, point, draw }: Bench<T>): Transitions<T> {
  return recordOf(SIDES, (side) => {
    const { deviations, ladder } = experiment.sides[side];
    const elements = ladder.map(({ kind, value, source }) => ({ kind, value: math.add(complex(value), draw(source)) }));
    const physical =
      elements.length > 0
        ? deviationsOf(math, ladderScattering(math, elements, angular(point.frequency), point.reference))
        : (point.measured?.[side] ?? NO_DEVIATIONS);
    return recordOf(ELEMENTS, (element) => {
      const { mean, source } = deviations[element];
      return math.mul(complex(experiment.transitionScale), math.add(physical[element], math.add(mean, draw(source))));
    });
  });
}

export function idealSection({ zo, gamma, reference }: ExperimentPoint, length: number): LineSection {
  return lineSection(SCALAR, mismatch(zo, reference), propagationFactor(scale(gamma, length)));
}

/** A transition as it is when the probe lands on one standard. */
function contact<T>(
  { math, draw }: Bench<T>,
  transitions: Transitions<T>,
  side: Side,
  standard: string,
): SParameters<T> {
  const slip = (element: string): T => draw("kit.repeatability", `${standard}.${side}.${element}`);
  const { s11, s12, s21, s22 } = transitionOf(math, transitions[side]);
  return {
    s11: math.add(s11, slip("e11")),
    s12: math.add(s12, slip("e12")),
    s21: math.add(s21, slip("e12")),
    s22: math.add(s22, slip("e22")),
  };
}

/** `standard` names the measurement's own random numbers. */
export function measureLine<T>(
  bench: Bench<T>,
  transitions: Transitions<T>,
  standard: string,
  length: number,
): SParameters<T> {
  const { math, point, draw } = bench;
  const stretch = math.exp(math.mul(scale(point.gamma, -1), draw("kit.lengthSigma", standard)));
  const section = lineSection(
    math,
    mismatch(point.zo, point.reference),
    math.mul(propagationFactor(scale(point.gamma, length)), stretch),
  );
  const s = embed(
    math,
    contact(bench, transitions, "a", standard),
    section,
    contact(bench, transitions, "b", standard),
  );
  return recordOf(S_KEYS, (key) => math.add(s[key], draw("kit.noise", `${standard}.${key}`)));
}

/** `reflection` is the one-port's, referred to the line's own Zo. */
function measureOnePort<T>(
  bench: Bench<T>,
  transitions: Transitions<T>,
  side: Side,
  standard: string,
  reflection: T,
): T {
  const { math, point, draw } = bench;
  const inReference = bilinear(math, transformer(point.zo, point.reference), reflection);
  const seen = bilinear(math, errorBoxOf(math, contact(bench, transitions, side, standard)), inReference);
  return math.add(seen, draw("kit.noise", `${standard}.${side}`));
}

export function measureReflect<T>(bench: Bench<T>, transitions: Transitions<T>): Record<Side, T> {
  const { math, experiment, draw } = bench;
  const ideal = REFLECTS[experiment.kit?.reflect ?? "short"];
  const half = math.mul(complex(0.5), draw("kit.reflectAsymmetry"));
  return recordOf(SIDES, (side) =>
    measureOnePort(bench, transitions, side, "reflect", (side === "a" ? math.add : math.sub)(ideal, half)),
  );
}

/** The resistor's true reflection, referred to Zo. */
export function loadReflection<T>(
  { math, point, draw }: Bench<T>,
  { resistance, inductance }: { resistance: number; inductance: number },
): T {
  const { add, sub, mul, div } = math;
  const reactance = mul(complex(0, angular(point.frequency)), add(complex(inductance), draw("resistor.inductance")));
  const impedance = add(add(complex(resistance), draw("resistor.resistance")), reactance);
  return div(sub(impedance, point.zo), add(impedance, point.zo));
}

export function measureLoad<T>(bench: Bench<T>, transitions: Transitions<T>, reflection: T): T {
  return measureOnePort(bench, transitions, "a", "load", reflection);
}
