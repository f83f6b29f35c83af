import { crosstalk } from "./crosstalk.js";
import { lengthSigma } from "./length-sigma.js";
import { noise } from "./noise.js";
import { placement } from "./placement.js";
import { reflectAsymmetry } from "./reflect-asymmetry.js";
import { repeatability } from "./repeatability.js";
import type { KitSource } from "./source.js";

/** Every source of a calibration kit that one number sizes, in the order of results and legends. */
const DECLARED = [noise, repeatability, lengthSigma, reflectAsymmetry, placement, crosstalk];

export type KitSourceKey = (typeof DECLARED)[number]["key"];
export const KIT_SOURCES: KitSource<KitSourceKey>[] = DECLARED;
/** Those that a kit file can declare too. A fixed effect would have to be corrected, and not added to a band. */
export const RANDOM_KIT_SOURCES = KIT_SOURCES.filter(({ shape }) => shape !== "fixed");
export const RANDOM_KIT_KEYS = RANDOM_KIT_SOURCES.map(({ key }) => key);
