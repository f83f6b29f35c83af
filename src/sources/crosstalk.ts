import { angular } from "../lines/line.js";
import { abs, complex, ONE } from "../math/complex.js";
import { kitSource } from "./source.js";

export const crosstalk = kitSource({
  key: "crosstalk",
  label: "probe crosstalk",
  help: "The capacitance that couples the two probes when they are on the thru. On the other lines it falls as 1/length.",
  example: "0.3 fF",
  dimension: "capacitance",
  shape: "fixed",
  scope: "kit",
  wavesPerUnit: ({ frequency, reference }) => angular(frequency) * abs(reference),
  // It adds −jωC to Y12 and Y21. A thru has no Y, so this works on M = (1 + S)/2 = (1 + Zr·Y)⁻¹.
  onTwoPort({ math: { add, sub, mul, div }, point, draw }, { s11, s12, s21, s22 }, thruLengthRatio) {
    const coupling = mul(draw(), mul(complex(0, -angular(point.frequency) * thruLengthRatio), point.reference));
    const [through11, through22] = [add(ONE, s11), add(ONE, s22)];
    const leak = mul(mul(complex(0.5), coupling), sub(mul(through11, through22), mul(s12, s21)));
    const denominator = add(ONE, mul(mul(complex(0.5), coupling), sub(add(s12, s21), leak)));
    return {
      s11: sub(div(through11, denominator), ONE),
      s12: div(sub(s12, leak), denominator),
      s21: div(sub(s21, leak), denominator),
      s22: sub(div(through22, denominator), ONE),
    };
  },
});
