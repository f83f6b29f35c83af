/**
 * Records formulas as a list of operations on columns of trials. Whatever is constant is worked out on the spot, and
 * an operation that was recorded before is reused. So all that does not depend on frequency is hoisted by itself.
 */
import { recordOf } from "../base/lists.js";
import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { add, type Complex, div, ONE, sub, ZERO } from "../math/complex.js";

/** In the order of `Operation` in kernels/columns.ts. An input is no instruction. */
export const OPERATIONS = recordOf(
  [
    "add",
    "sub",
    "mul",
    "div",
    "mulAdd",
    "mulSub",
    "subMul",
    "conj",
    "sqrt",
    "exp",
    "log",
    "conventional",
    "conventionalDirect",
    "conventionalUniform",
    "symmetric",
    "draw",
    "moments",
    "quantiles",
    "input",
  ],
  (_, code) => code,
);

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
    add: (a, b) =>
      b instanceof Column ? (a instanceof Column ? this.binary("add", a, b) : this.shifted(b, a)) : this.shifted(a, b),
    sub: (a, b) => (b instanceof Column ? (a === b ? ZERO : this.binary("sub", a, b)) : this.shifted(a, sub(ZERO, b))),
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

  /** Constants added in turn become one, so that (S − 1) + 1 is S itself. */
  private shifted(value: Value, constant: Complex): Value {
    if (!(value instanceof Column)) return add(value, constant);
    const earlier = value.operation === OPERATIONS.add ? value.operands[1] : value;
    if (!(earlier instanceof Column)) return this.shifted(value.operands[0], add(earlier, constant));
    return equals(constant, 0) ? value : this.once(OPERATIONS.add, [value, constant]);
  }

  private unary(name: "conj" | "sqrt" | "exp" | "log", z: Value): Value {
    return z instanceof Column ? this.once(OPERATIONS[name], [z]) : SCALAR[name](z);
  }

  private binary(name: "add" | "sub" | "mul" | "div", a: Value, b: Value): Value {
    return a instanceof Column || b instanceof Column ? this.once(OPERATIONS[name], [a, b]) : SCALAR[name](a, b);
  }
}
