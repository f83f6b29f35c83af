/**
 * Other people's files, which lie beside the checkout if at all. docs/contributing.md says where they come from.
 * Only a missing folder skips a test. A file that is missing from a folder fails it, so no test drops out unseen.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./files.js";

export const publicData = (...parts) => join(ROOT, "../shared/data", ...parts);
export const hasPublicData = existsSync(publicData());

/** A kit file or a scenario of this project that names some of those files. */
export const publicDataInput = (name) => join(ROOT, "test/public-data", name);

/** The values that scikit-rf finds from those files. They derive from the files, so they stay outside too. */
export const publicDataReference = (...parts) => join(ROOT, "../shared/reference", ...parts);
export const hasPublicDataReferences = hasPublicData && existsSync(publicDataReference());
