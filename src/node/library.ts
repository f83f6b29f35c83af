/** The studies with this computer's files and threads. */

import { libraryOn } from "../catalogue/library.js";
import { DISK } from "./disk.js";
import { executorOf } from "./execution/shared-threads.js";
import { fitKernelsToAddressSpace } from "./kernel-memory.js";

fitKernelsToAddressSpace();

export const {
  run,
  validate,
  sensitivity,
  sweep,
  design,
  rehearse,
  extract,
  fit,
  correct,
  exportLine,
  compare,
  synth,
} = libraryOn(DISK, executorOf);
