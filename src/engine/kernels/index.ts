// AssemblyScript. Runs a program of column operations, as engine/machine.ts lays it out, on one tile of trials.
import { binary, Operation, unary, withProduct } from "./columns";
import { symmetricError } from "./comparison";
import { conventionalError } from "./conventional";
import { draw } from "./draw";
import { addTrials } from "./tally";

export { allocate, borrow, release } from "./heap";
export { factorizeRows, multiply, solveRows } from "./matrices";
export { createTally, quantile } from "./tally";

/** An instruction is 32-bit words: the operation, the number of operands, the target, and the operands. */
export function execute(from: usize, to: usize, trials: i32): void {
  for (let at = from; at < to; at += 12 + 4 * load<u32>(at, 4)) {
    const operation = load<i32>(at);
    const out = load<usize>(at, 8);
    const a = load<usize>(at, 12);
    const b = load<usize>(at, 16);
    if (operation === Operation.Mul) binary(Operation.Mul, out, a, b);
    else if (operation === Operation.MulAdd) withProduct(Operation.MulAdd, out, a, b, load<usize>(at, 20));
    else if (operation === Operation.MulSub) withProduct(Operation.MulSub, out, a, b, load<usize>(at, 20));
    else if (operation === Operation.SubMul) withProduct(Operation.SubMul, out, a, b, load<usize>(at, 20));
    else if (operation === Operation.Add) binary(Operation.Add, out, a, b);
    else if (operation === Operation.Sub) binary(Operation.Sub, out, a, b);
    else if (operation === Operation.Div) binary(Operation.Div, out, a, b);
    else if (operation === Operation.Conventional) conventionalError(Operation.Conventional, out, at + 12);
    else if (operation === Operation.ConventionalDirect) conventionalError(Operation.ConventionalDirect, out, at + 12);
    else if (operation === Operation.ConventionalUniform)
      conventionalError(Operation.ConventionalUniform, out, at + 12);
    else if (operation === Operation.Symmetric) symmetricError(out, a, b, load<usize>(at, 20));
    else if (operation === Operation.Draw) draw(out, a);
    else if (operation === Operation.Moments) addTrials(out, a, trials, false);
    else if (operation === Operation.Quantiles) addTrials(out, a, trials, true);
    else unary(operation, out, a);
  }
}
