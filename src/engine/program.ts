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
  /** A linked list of the operations whose latest operand this is. A repeat of one of them is found there. */
  firstReader: Column | undefined = undefined;
  nextReader: Column | undefined = undefined;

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

function areSame(some: Value[], others: Value[]): boolean {
  for (let at = 0; at < some.length; at++) {
    const a = some[at];
    const b = others[at];
    if (a !== b && (a instanceof Column || b instanceof Column || a.re !== b.re || a.im !== b.im)) return false;
  }
  return true;
}

export class Program {
  readonly columns: Column[] = [];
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

  /** Records an operation, unless the same one is there already. */
  once(operation: number, operands: Value[]): Column {
    let latest: Column | undefined;
    for (const operand of operands)
      if (operand instanceof Column && (!latest || operand.id > latest.id)) latest = operand;
    for (let reader = latest?.firstReader; reader; reader = reader.nextReader) {
      if (reader.operation === operation && areSame(reader.operands, operands)) return reader;
    }
    const column = this.append(operation, operands);
    if (latest) {
      column.nextReader = latest.firstReader;
      latest.firstReader = column;
    }
    return column;
  }

  private append(operation: number, operands: Value[], stream?: Stream): Column {
    const column = new Column(this.columns.length, operation, operands, stream);
    this.columns.push(column);
    return column;
  }

  private unary(name: "conj" | "sqrt" | "exp" | "log", z: Value): Value {
    return z instanceof Column ? this.once(OPERATIONS[name], [z]) : SCALAR[name](z);
  }

  private binary(name: "add" | "sub" | "mul" | "div", a: Value, b: Value): Value {
    return a instanceof Column || b instanceof Column ? this.once(OPERATIONS[name], [a, b]) : SCALAR[name](a, b);
  }
}
