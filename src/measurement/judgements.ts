/** The judgements that several steps of a measurement share. One that a single step needs stands beside that step. */

/** Neighbouring points share most of their error, so a fit across the sweep gains little but time from more than this many. */
export const MAX_SAMPLES = 200;

/** Fewer points than this cannot show how anything changes with frequency. */
export const MIN_POINTS_OF_A_CURVE = 5;

/** What a file of six or seven digits leaves of an S-parameter. Data with no larger residual count as exact. */
export const FILE_ROUNDING = 1e-6;

/** −70 dB. No calibration leaves two ports more alike than this, and no smaller leak moves a result. */
export const ANALYZER_FLOOR = 3e-4;

/** A change of an S-parameter below this is linear: its square is below any noise. */
export const LINEAR_ENOUGH = 3e-3;

/** A difference of this many standard uncertainties is taken as real. Chance gives one about once in 2,000 times. */
export const BEYOND_DOUBT = 3.5;

/** What shows at this share of the points is no accident of the noise. */
export const OFTEN = 0.1;

/** Below this fraction of the top frequency, the metal's internal inductance and the line's R still bend L, ε_eff and Zo. */
export const LOW_END = 0.3;

/** In radians. A longer transition acts as a piece of line, and no longer as lumped elements. */
export const SHORT = 0.5;
