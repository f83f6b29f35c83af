export const DB_PER_NEPER = 20 / Math.LN10;
