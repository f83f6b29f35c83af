import { CONTACT_SOURCES } from "./contact.js";
import { crosstalk } from "./crosstalk.js";
import { lengthSigma } from "./length-sigma.js";
import { noise } from "./noise.js";
import { placement } from "./placement.js";
import { reflectAsymmetry } from "./reflect-asymmetry.js";
import { repeatability } from "./repeatability.js";
import type { KitSource } from "./source.js";

/** Every source of a calibration kit whose size is one key of the kit, in the order of results and legends. */
const DECLARED = [noise, repeatability, lengthSigma, reflectAsymmetry, placement, crosstalk];

export type KitSourceKey = (typeof DECLARED)[number]["key"];
export const KIT_SOURCES: KitSource<KitSourceKey>[] = DECLARED;
/**
 * The random sources, which a kit file can declare too. A fixed effect is excluded, because it would have to be
 * corrected and not added to the uncertainty.
 */
export const RANDOM_KIT_SOURCES = KIT_SOURCES.filter(({ shape }) => shape !== "fixed");
export const RANDOM_KIT_KEYS = RANDOM_KIT_SOURCES.map(({ key }) => key);

/** Those and the contact's. Each source that acts on a contact goes in front of the last, so the innermost comes first. */
export const ALL_KIT_SOURCES: KitSource[] = [...KIT_SOURCES, ...CONTACT_SOURCES.toReversed()];
