import { lengthSigma } from "./length-sigma.js";
import { noise } from "./noise.js";
import { reflectAsymmetry } from "./reflect-asymmetry.js";
import { repeatability } from "./repeatability.js";
import type { KitSource } from "./source.js";

/** Every random source of a calibration kit, in the order of results and legends. */
const DECLARED = [noise, repeatability, lengthSigma, reflectAsymmetry];

export type KitSourceKey = (typeof DECLARED)[number]["key"];
export const KIT_SOURCES: KitSource<KitSourceKey>[] = DECLARED;
export const KIT_SOURCE_KEYS = KIT_SOURCES.map(({ key }) => key);
