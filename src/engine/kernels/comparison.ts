// AssemblyScript. The SIMD equivalent of `impedanceRatio` for the symmetric model, minus 1.
import {
  add,
  COLUMN,
  constant,
  imaginaryOf,
  mul,
  norm,
  ONE,
  PAIR,
  productIm,
  productRe,
  put,
  realOf,
  sub,
} from "./vector";

/** 2·(S11 − S22)/(1 + S12·S21 − S11·S22 − (S11 − S22)), from columns of S11, S22 and S12·S21. */
export function symmetricError(out: usize, s11: usize, s22: usize, roundTrip: usize): void {
  for (let at: usize = 0; at < COLUMN; at += PAIR) {
    const aRe = realOf(s11 + at);
    const aIm = imaginaryOf(s11 + at);
    const bRe = realOf(s22 + at);
    const bIm = imaginaryOf(s22 + at);
    const stepRe = sub(aRe, bRe);
    const stepIm = sub(aIm, bIm);
    const re = sub(add(constant(ONE), realOf(roundTrip + at)), add(productRe(aRe, aIm, bRe, bIm), stepRe));
    const im = sub(imaginaryOf(roundTrip + at), add(productIm(aRe, aIm, bRe, bIm), stepIm));
    const factor = f64x2.div(constant(memory.data<f64>([2])), norm(re, im));
    put(
      out + at,
      mul(factor, add(mul(stepRe, re), mul(stepIm, im))),
      mul(factor, sub(mul(stepIm, re), mul(stepRe, im))),
    );
  }
}
