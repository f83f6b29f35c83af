// AssemblyScript. Steps the four seedrandom generators of a stream side by side, and shapes their output.
import { putDrawn, squaredRadius } from "./tabulated";
import { add, COLUMN, constant, HALF, mul, ONE, PAIR, put, realOf, sub } from "./vector";

enum Shape {
  Normal,
  Disc,
  Ring,
  RealNormal,
  RealUniform,
}

function rotate(x: v128, left: i32): v128 {
  return v128.xor(i32x4.shl(x, left), i32x4.shr_u(x, 32 - left));
}

/** The low two of four 32-bit words, as the centres of their cells in (0, 1). */
function uniform(words: v128): v128 {
  return mul(add(f64x2.convert_low_i32x4_u(words), constant(HALF)), constant(memory.data<f64>([1.0 / 4294967296.0])));
}

/** Tyche-i with the last rotation as seedrandom has it. Lanes 0 and 1 set two trials' radii, and lanes 2 and 3 their angles. */
function fillUniform(out: usize, stream: usize): void {
  let a = v128.load(stream);
  let b = v128.load(stream, 16);
  let c = v128.load(stream, 32);
  let d = v128.load(stream, 48);
  for (const end = out + COLUMN; out < end; out += PAIR) {
    b = v128.xor(rotate(b, 25), c);
    c = i32x4.sub(c, d);
    d = v128.xor(rotate(d, 24), a);
    a = i32x4.sub(a, b);
    b = v128.xor(rotate(b, 20), c);
    c = i32x4.sub(c, d);
    d = v128.xor(v128.xor(i32x4.shl(d, 16), i32x4.shr_u(c, 16)), a);
    a = i32x4.sub(a, b);
    put(out, uniform(a), uniform(i64x2.shuffle(a, a, 1, 1)));
  }
  put(stream, a, b);
  put(stream + 32, c, d);
}

/** `stream` holds the generators' states (64 bytes), the size (f64) and the shape (i32). */
export function draw(out: usize, stream: usize): void {
  fillUniform(out, stream);
  const size = constant(stream + 64);
  const shape = load<i32>(stream, 72);
  const end = out + COLUMN;
  if (shape === Shape.Normal || shape === Shape.RealNormal) {
    // Box and Muller: −2·ln u is the squared radius of a pair of standard normal numbers.
    for (let pair = out; pair < end; pair += PAIR) v128.store(pair, squaredRadius(realOf(pair)));
  }
  if (shape === Shape.RealUniform) {
    for (let pair = out; pair < end; pair += PAIR)
      v128.store(pair, mul(size, sub(add(realOf(pair), realOf(pair)), constant(ONE))));
  } else {
    if (shape === Shape.Ring) for (let pair = out; pair < end; pair += PAIR) v128.store(pair, constant(ONE));
    for (let pair = out; pair < end; pair += PAIR)
      putDrawn(pair, mul(size, f64x2.sqrt(realOf(pair))), v128.load(pair, 16));
  }
  if (shape >= Shape.RealNormal) for (let pair = out; pair < end; pair += PAIR) v128.store(pair, f64x2.splat(0), 16);
}
