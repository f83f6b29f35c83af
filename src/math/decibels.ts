export const DB_PER_NEPER = 20 / Math.LN10;

/** In Np/m. */
export const DB_PER_CM = 100 / DB_PER_NEPER;
