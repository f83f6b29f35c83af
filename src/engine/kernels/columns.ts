// AssemblyScript. Complex arithmetic on whole columns: the SIMD equivalent of math/complex.ts.
import {
  add,
  angle,
  COLUMN,
  constant,
  exponential,
  HALF,
  imaginaryOf,
  logarithm,
  mul,
  norm,
  ONE,
  PAIR,
  productIm,
  productRe,
  put,
  putPolar,
  putRoot,
  realOf,
  rootScale,
  sub,
} from "./vector";

/** An operand is the address of a column or, with its lowest bit set, of one pair that holds a constant. */
export function start(operand: usize): usize {
  return operand & ~1;
}

// V8 moves arithmetic on a loop's invariants into the loop, but leaves loads outside it.
const STRIDES = memory.data<u32>([32, 0]);

function stride(operand: usize): usize {
  return load<usize>(STRIDES + 4 * (operand & 1));
}

export enum Operation {
  Add,
  Sub,
  Mul,
  Div,
  MulAdd,
  MulSub,
  SubMul,
  Conj,
  Sqrt,
  Exp,
  Log,
  Conventional,
  ConventionalDirect,
  ConventionalUniform,
  Symmetric,
  Draw,
  Moments,
  Quantiles,
}

function binaryPair(operation: Operation, out: usize, a: usize, b: usize): void {
  const aRe = realOf(a);
  const aIm = imaginaryOf(a);
  const bRe = realOf(b);
  const bIm = imaginaryOf(b);
  if (operation === Operation.Add) put(out, add(aRe, bRe), add(aIm, bIm));
  else if (operation === Operation.Sub) put(out, sub(aRe, bRe), sub(aIm, bIm));
  else if (operation === Operation.Mul) put(out, productRe(aRe, aIm, bRe, bIm), productIm(aRe, aIm, bRe, bIm));
  else {
    const size = norm(bRe, bIm);
    put(out, f64x2.div(add(mul(aRe, bRe), mul(aIm, bIm)), size), f64x2.div(sub(mul(aIm, bRe), mul(aRe, bIm)), size));
  }
}

/** Each caller passes a literal operation, so the compiler leaves one branch-free loop for each. */
export function binary(operation: Operation, out: usize, left: usize, right: usize): void {
  const aStep = stride(left);
  const bStep = stride(right);
  let a = start(left);
  let b = start(right);
  for (const end = out + COLUMN; out < end; out += 2 * PAIR) {
    binaryPair(operation, out, a, b);
    binaryPair(operation, out + PAIR, a + aStep, b + bStep);
    a += 2 * aStep;
    b += 2 * bStep;
  }
}

function productPair(operation: Operation, out: usize, a: usize, b: usize, c: usize): void {
  const re = productRe(realOf(a), imaginaryOf(a), realOf(b), imaginaryOf(b));
  const im = productIm(realOf(a), imaginaryOf(a), realOf(b), imaginaryOf(b));
  if (operation === Operation.MulAdd) put(out, add(re, realOf(c)), add(im, imaginaryOf(c)));
  else if (operation === Operation.MulSub) put(out, sub(re, realOf(c)), sub(im, imaginaryOf(c)));
  else put(out, sub(realOf(c), re), sub(imaginaryOf(c), im));
}

/** a·b + c, a·b − c or c − a·b. */
export function withProduct(operation: Operation, out: usize, left: usize, right: usize, third: usize): void {
  const aStep = stride(left);
  const bStep = stride(right);
  const cStep = stride(third);
  let a = start(left);
  let b = start(right);
  let c = start(third);
  for (const end = out + COLUMN; out < end; out += 2 * PAIR) {
    productPair(operation, out, a, b, c);
    productPair(operation, out + PAIR, a + aStep, b + bStep, c + cStep);
    a += 2 * aStep;
    b += 2 * bStep;
    c += 2 * cStep;
  }
}

/** A function of a constant is worked out before it gets here, so the operand is always a column. */
export function unary(operation: Operation, out: usize, column: usize): void {
  for (let offset: usize = 0; offset < COLUMN; offset += PAIR) {
    const re = realOf(column + offset);
    const im = imaginaryOf(column + offset);
    if (operation === Operation.Conj) put(out + offset, re, f64x2.neg(im));
    else if (operation === Operation.Sqrt) {
      put(out + offset, f64x2.sqrt(norm(re, im)), constant(ONE));
      rootScale(out + offset, re);
      putRoot(out + offset, re, im, out + offset);
    } else if (operation === Operation.Exp) {
      putPolar(out + offset, exponential(re), mul(im, constant(memory.data<f64>([0.5 / Math.PI]))));
    } else {
      // Adding size − size hands on an infinity or a NaN, which the logarithm's bit arithmetic would hide.
      const size = norm(re, im);
      put(out + offset, add(mul(logarithm(size), constant(HALF)), sub(size, size)), angle(re, im));
    }
  }
}
