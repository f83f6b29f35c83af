/**
 * Records formulas as a list of operations on columns of trials. Constant expressions are evaluated at once, and an
 * operation that was recorded before is reused. Whatever does not depend on frequency is therefore computed only once.
 */

import { recordOf, remembered } from "../base/lists.js";
import { type Arithmetic, SCALAR } from "../math/arithmetic.js";
import { add, type Complex, complex, div, mul, ONE, sub, ZERO } from "../math/complex.js";
import { Tape } from "./tape.js";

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
export type Distribution = (typeof SHAPES)[number];

/** Zero-mean random numbers. `size` is the sigma of each part, the radius, or the half-width. */
export interface Stream {
  seed: number;
  name: string;
  shape: Distribution;
  size: number;
}

/** The result of one operation. Two with the same id are the same column. */
export class Column {
  constructor(readonly id: number) {}
}

/** A column with one number for each trial, or a constant that all trials share. */
export type Value = Column | Complex;

const equals = ({ re, im }: Complex, real: number): boolean => re === real && im === 0;

const { add: ADD, sub: SUB, mul: MUL, div: DIV } = OPERATIONS;

export class Program {
  readonly tape = new Tape();
  /** The random stream of each drawn column. */
  readonly streams = new Map<number, Stream>();
  private readonly draws = new Map<string, Column>();

  readonly math: Arithmetic<Value> = {
    of: (z) => z,
    add: (a, b) =>
      b instanceof Column ? (a instanceof Column ? this.binary(ADD, a, b) : this.shifted(b, a)) : this.shifted(a, b),
    sub: (a, b) => {
      if (!(b instanceof Column)) return this.shifted(a, sub(ZERO, b));
      return a instanceof Column && a.id === b.id ? ZERO : this.binary(SUB, a, b);
    },
    mul: (a, b) => {
      if (a instanceof Column) return b instanceof Column ? this.binary(MUL, a, b) : this.scaled(a, b);
      return b instanceof Column ? this.scaled(b, a) : equals(a, 1) ? b : equals(b, 1) ? a : mul(a, b);
    },
    div: (a, b) => {
      if (b instanceof Column) return this.binary(DIV, a, b);
      return a instanceof Column ? this.scaled(a, div(ONE, b)) : div(a, b);
    },
    conj: (z) => this.unary("conj", z),
    sqrt: (z) => this.unary("sqrt", z),
    exp: (z) => this.unary("exp", z),
    log: (z) => this.unary("log", z),
  };

  /** The same name gives the same column. */
  draw(stream: Stream): Column {
    return remembered(this.draws, stream.name, () => {
      const column = this.once(OPERATIONS.draw, []);
      this.streams.set(column.id, stream);
      return column;
    });
  }

  /** A column that the caller fills. */
  input(): Column {
    return this.once(OPERATIONS.input, []);
  }

  /** Records an operation, unless the same one on the same columns is there already. */
  once(operation: number, operands: Value[]): Column {
    for (const operand of operands) this.push(operand);
    return new Column(this.tape.once(operation));
  }

  private push(operand: Value): void {
    if (operand instanceof Column) this.tape.push(operand.id);
    else this.tape.pushConstant(operand.re, operand.im);
  }

  /** Adds a constant. Successive constants are merged, so that (S − 1) + 1 is S itself. */
  private shifted(value: Value, constant: Complex): Value {
    if (!(value instanceof Column)) return add(value, constant);
    const { operations, starts, operands, constants } = this.tape;
    const first = starts[value.id];
    if (operations[value.id] !== ADD || operands[first] < 0 || operands[first + 1] >= 0)
      return equals(constant, 0) ? value : this.binary(ADD, value, constant);
    const earlier = 2 * ~operands[first + 1];
    return this.shifted(
      new Column(operands[first]),
      add(complex(constants[earlier], constants[earlier + 1]), constant),
    );
  }

  private scaled(column: Column, factor: Complex): Value {
    return equals(factor, 1) ? column : equals(factor, 0) ? factor : this.binary(MUL, column, factor);
  }

  private unary(name: "conj" | "sqrt" | "exp" | "log", z: Value): Value {
    return z instanceof Column ? this.once(OPERATIONS[name], [z]) : SCALAR[name](z);
  }

  private binary(operation: number, a: Value, b: Value): Column {
    this.push(a);
    this.push(b);
    return new Column(this.tape.once(operation));
  }
}
