// Compiles the AssemblyScript kernels to WebAssembly, inside the module dist/kernels.js.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/** @returns {Promise<void>} */
export async function buildKernels() {
  let compiled = new Uint8Array();
  const options = [
    "--runtime",
    "stub",
    "--enable",
    "simd",
    "--noAssert",
    "--importMemory",
    "--use",
    "abort=",
    "--outFile",
    "kernels.wasm",
  ];
  const { error, stderr } = await asc.main(["src/engine/kernels/index.ts", ...options], {
    writeFile: (_name, contents) => {
      compiled = contents;
    },
  });
  if (error) throw new Error(String(stderr));

  // Node 20 inlines nothing itself. Helpers go into their loops, and the small loops into the dispatcher.
  const module = binaryen.readBinary(compiled);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(2000);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  for (let pass = 0; pass < 3; pass++) module.optimize();
  const bytes = Buffer.from(module.emitBinary());
  writeFileSync(
    "dist/kernels.js",
    `export const KERNELS_BASE64 = "${bytes.toString("base64")}";
export const KERNELS_DIGEST = "${createHash("sha256").update(bytes).digest("hex")}";
`,
  );
}
