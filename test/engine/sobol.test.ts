import { describe, expect, test } from "vitest";
import { sobolIndices } from "../../src/engine/sobol.js";
import { sensitivitySchema } from "../../src/studies/sensitivity/sensitivity.js";
import { expectNear, range, z } from "../support/numbers.js";

const INPUTS = ["x1", "x2", "x3"];
// Ishigami's function with a = 7 and b = 0.1 has these indices in closed form.
const FIRST = [0.313905, 0.442411, 0];
const TOTAL = [0.557589, 0.442411, 0.243684];

const ishigami = (offset, factor, seed) => (program, replica) => {
  const { add, sub, mul, exp, conj } = program.math;
  const [x1, x2, x3] = INPUTS.map((name) =>
    program.draw({ seed, name: name + replica(name), shape: "realUniform", size: Math.PI }),
  );
  const sin = (x) => mul(z(0, -0.5), sub(exp(mul(z(0, 1), x)), conj(exp(mul(z(0, 1), x)))));
  const value = add(
    mul(sin(x1), add(z(1), mul(z(0.1), mul(mul(x3, x3), mul(x3, x3))))),
    mul(z(7), mul(sin(x2), sin(x2))),
  );
  return [add(z(offset), mul(z(factor), value))];
};

test.each([
  [0, 1],
  [50, 1],
  [50, 1 / 20],
])("Ishigami's indices to 0.02, with %i added and scaled by %f", (offset, factor) => {
  const [{ plain: found }] = sobolIndices(
    ishigami(offset, factor, 1),
    INPUTS,
    sensitivitySchema.parse({}).samples,
    () => {},
  );
  for (const [input, { first, total }] of found.entries()) {
    expectNear(first.value, FIRST[input], 0.02);
    expectNear(total.value, TOTAL[input], 0.02);
  }
});

test("the intervals hold the true indices 95 % of the time", () => {
  const runs = 300;
  const hits = range(runs).flatMap((seed) =>
    sobolIndices(ishigami(0, 1, seed), INPUTS, 4000, () => {})[0].plain.flatMap(({ first, total }, input) =>
      [
        [first, FIRST[input]],
        [total, TOTAL[input]],
      ].map(([{ interval }, truth]) => interval[0] <= truth && truth <= interval[1]),
    ),
  );
  // Three standard errors of a proportion, counting each run once since its six indices are not independent.
  expectNear(hits.filter(Boolean).length / hits.length, 0.95, 3 * Math.sqrt((0.95 * 0.05) / runs));
  expect(hits).toContain(false);
});

describe("with a control variate", () => {
  // y = 3 + x1 + 2·x2 + c·(x1·x3 + x2² − 1) of standard normal inputs has the variances 1, 4 + 2c², 0, and c² for x1 with x3.
  const c = 0.1;
  const variance = 5 + 3 * c * c;
  const truth = { first: [1, 4 + 2 * c * c, 0], total: [1 + c * c, 4 + 2 * c * c, c * c] };
  const estimate = (seed, slopes) => {
    const draw = (program, name, replica) => program.draw({ seed, name: name + replica, shape: "realNormal", size: 1 });
    const model = (program, replica) => {
      const { add, mul } = program.math;
      const [x1, x2, x3] = INPUTS.map((name) => draw(program, name, replica(name)));
      return [add(add(add(x1, mul(z(2), x2)), mul(z(c), add(mul(x1, x3), mul(x2, x2)))), z(3 - c))];
    };
    const control = {
      variances: slopes.map((slope) => slope ** 2),
      terms: (program, replica) =>
        INPUTS.map((name, at) => program.math.mul(z(slopes[at]), draw(program, name, replica))),
    };
    return sobolIndices(model, INPUTS, 600, () => {}, [control])[0];
  };

  test.each([[[1, 2, 0]], [[1.3, 1.5, 0.2]]])(
    "of the slopes %j, the intervals hold the true indices 95 % of the time",
    (slopes) => {
      const runs = 300;
      const hits = range(runs).flatMap((seed) =>
        estimate(seed, slopes).controlled.flatMap((indices, input) =>
          ["first", "total"].map((kind) => {
            const [low, high] = indices[kind].interval;
            return low <= truth[kind][input] / variance && truth[kind][input] / variance <= high;
          }),
        ),
      );
      expectNear(hits.filter(Boolean).length / hits.length, 0.95, 3 * Math.sqrt((0.95 * 0.05) / runs));
    },
  );
});
