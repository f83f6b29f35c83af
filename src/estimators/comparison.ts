import type { Arithmetic } from "../math/arithmetic.js";
import { complex } from "../math/complex.js";
import type { Side } from "../network/two-port.js";
import type { Observation } from "./estimator.js";
import { estimator } from "./estimator.js";
import { comparisonCoefficients } from "./linear.js";
import { impedanceRatio } from "./transition-models.js";

const ON_SIDE_A = comparisonCoefficients(1, 0);
const ON_SIDE_B = comparisonCoefficients(0, 1);
const ON_BOTH_SIDES = comparisonCoefficients(0.5, 0.5);

type Boxes<T> = Required<Pick<Observation<T>, "boxes" | "reference" | "transition">>;

const sideZo = <T>(math: Arithmetic<T>, { boxes, reference, transition }: Boxes<T>, side: Side): T =>
  math.mul(reference, impedanceRatio(math, boxes[side], transition));

export const comparisonA = estimator({
  id: "comparisonA",
  label: "Comparison, side A",
  color: "#56b4e9",
  partOf: "comparison",
  needs: ["boxes", "reference"],
  estimate: (math, observation) => sideZo(math, observation, "a"),
  coefficients: () => ON_SIDE_A,
});

export const comparisonB = estimator({
  id: "comparisonB",
  label: "Comparison, side B",
  color: "#009e73",
  partOf: "comparison",
  needs: ["boxes", "reference"],
  estimate: (math, observation) => sideZo(math, observation, "b"),
  coefficients: () => ON_SIDE_B,
});

/** The paper's calibration comparison method: the mean of the two sides. */
export const comparison = estimator({
  id: "comparison",
  label: "Comparison",
  color: "#0072b2",
  needs: ["boxes", "reference"],
  estimate: (math, observation) =>
    math.mul(complex(0.5), math.add(sideZo(math, observation, "a"), sideZo(math, observation, "b"))),
  coefficients: () => ON_BOTH_SIDES,
});
