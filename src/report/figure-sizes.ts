/** The command line reads these before anything else loads, so this file imports nothing. */

export const FIGURE_SIZES = ["screen", "page", "column"] as const;
export type FigureSize = (typeof FIGURE_SIZES)[number];
export type PrintSize = Exclude<FigureSize, "screen">;
