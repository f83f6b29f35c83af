/**
 * Records formulas as a list of operations on columns of trials. Whatever is constant is worked out on the spot, and
 * an operation that was recorded before is reused. So all that does not depend on frequency is hoisted by itself.
 */
import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { type Complex, div, ONE, ZERO } from "../math/complex.js";

/** In the order of `Operation` in kernels/columns.ts. */
export const OPERATIONS = {
  add: 0,
  sub: 1,
  mul: 2,
  div: 3,
  mulAdd: 4,
  conj: 5,
  sqrt: 6,
  exp: 7,
  log: 8,
  conventional: 9,
  draw: 10,
  moments: 11,
  quantiles: 12,
  input: -1,
} as const;

/** In the order of `Shape` in kernels/draw.ts. */
export const SHAPES = ["normal", "disc", "ring", "realNormal", "realUniform"] as const;
export type Shape = (typeof SHAPES)[number];

/** Zero-mean random numbers. `size` is the sigma of each part, the radius, or the half-width. */
export interface Stream {
  seed: number;
  name: string;
  shape: Shape;
  size: number;
}

export class Column {
  constructor(
    readonly id: number,
    readonly operation: number,
    readonly operands: Value[],
    readonly stream?: Stream,
  ) {}
}

/** One number for each trial, or one for all. */
export type Value = Column | Complex;

const equals = (value: Value, real: number): boolean =>
  !(value instanceof Column) && value.re === real && value.im === 0;

export class Program {
  readonly columns: Column[] = [];
  private readonly recorded = new Map<number | string, Column>();
  private readonly constants = new Map<number, Map<number, number>>();
  private constantCount = 0;
  private readonly draws = new Map<string, Column>();

  readonly math: Arithmetic<Value> = {
    of: (z) => z,
    add: (a, b) => (equals(a, 0) ? b : equals(b, 0) ? a : this.binary("add", a, b)),
    sub: (a, b) => (equals(b, 0) ? a : a === b && a instanceof Column ? ZERO : this.binary("sub", a, b)),
    mul: (a, b) => {
      if (equals(a, 1) || (equals(b, 0) && a instanceof Column)) return b;
      return equals(b, 1) || (equals(a, 0) && b instanceof Column) ? a : this.binary("mul", a, b);
    },
    div: (a, b) =>
      a instanceof Column && !(b instanceof Column) ? this.math.mul(a, div(ONE, b)) : this.binary("div", a, b),
    conj: (z) => this.unary("conj", z),
    sqrt: (z) => this.unary("sqrt", z),
    exp: (z) => this.unary("exp", z),
    log: (z) => this.unary("log", z),
  };

  /** The same name gives the same column. */
  draw(stream: Stream): Column {
    const column = this.draws.get(stream.name) ?? this.append(OPERATIONS.draw, [], stream);
    this.draws.set(stream.name, column);
    return column;
  }

  /** A column that the caller fills. */
  input(): Column {
    return this.append(OPERATIONS.input, []);
  }

  /** An operation with any number of operands. */
  appendOnce(operation: number, operands: Value[]): Column {
    return this.once(operation, operands, `${operation} ${operands.map((operand) => this.keyOf(operand))}`);
  }

  private append(operation: number, operands: Value[], stream?: Stream): Column {
    const column = new Column(this.columns.length, operation, operands, stream);
    this.columns.push(column);
    return column;
  }

  private unary(name: "conj" | "sqrt" | "exp" | "log", z: Value): Value {
    return z instanceof Column
      ? this.once(OPERATIONS[name], [z], 16 * this.keyOf(z) + OPERATIONS[name])
      : SCALAR[name](z);
  }

  private binary(name: "add" | "sub" | "mul" | "div", a: Value, b: Value): Value {
    if (!(a instanceof Column || b instanceof Column)) return SCALAR[name](a, b);
    const [first, second] = [this.keyOf(a), this.keyOf(b)];
    const swaps = first > second && (name === "add" || name === "mul");
    const pair = swaps ? second * 2 ** 24 + first : first * 2 ** 24 + second;
    return this.once(OPERATIONS[name], [a, b], 16 * pair + OPERATIONS[name]);
  }

  private once(operation: number, operands: Value[], key: number | string): Column {
    let column = this.recorded.get(key);
    if (!column) {
      column = this.append(operation, operands);
      this.recorded.set(key, column);
    }
    return column;
  }

  /** Even for a column and odd for a constant. A program has far fewer than 2²³ of each, so two keys fit one number. */
  private keyOf(value: Value): number {
    if (value instanceof Column) return 2 * value.id;
    let sameReal = this.constants.get(value.re);
    if (!sameReal) {
      sameReal = new Map();
      this.constants.set(value.re, sameReal);
    }
    if (!sameReal.has(value.im)) sameReal.set(value.im, 2 * this.constantCount++ + 1);
    return sameReal.get(value.im) as number;
  }
}
