import { limitKernelMemory } from "../engine/wasm.js";
import { ADDRESS_SPACE, LEAN_FLAG, LEAN_THREAD } from "./address-space.js";

/** Each thread calls this before it uses the kernels, so that they keep within any `ulimit -v`. */
export function fitKernelsToAddressSpace(): void {
  if (ADDRESS_SPACE === Infinity) return;
  limitKernelMemory({
    megabytes: LEAN_THREAD.kernels,
    advice: `"ulimit -v" leaves too few addresses for zolab's kernels. Start Node with ${LEAN_FLAG}, or raise that limit.`,
  });
}
