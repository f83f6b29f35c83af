import { expect, test } from "vitest";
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
