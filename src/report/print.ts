/** The physical size of a figure for a journal. */

import type { PrintSize } from "./figure-sizes.js";

export const POINTS_PER_INCH = 72;
/** The widths of IEEE's journals, with the PNG's dots per inch. */
export const PRINT_SIZES: Record<PrintSize, { inches: number; dpi: number }> = {
  column: { inches: 3.5, dpi: 600 },
  page: { inches: 7.16, dpi: 300 },
};

/** Gives an SVG its width in inches, and returns its size in points. A narrower one is padded, and a wider one shrunk. */
export function atPrintSize(svg: string, size: PrintSize): { svg: string; width: number; height: number } {
  const [drawnWidth, drawnHeight] = [/ width="([\d.]+)"/, / height="([\d.]+)"/].map((pattern) =>
    Number(pattern.exec(svg)?.[1]),
  );
  const { inches } = PRINT_SIZES[size];
  const width = POINTS_PER_INCH * inches;
  const boxWidth = drawnWidth > width + 1 ? drawnWidth : width;
  const height = (drawnHeight * width) / boxWidth;
  const attributes = ` width="${inches}in" height="${(height / POINTS_PER_INCH).toFixed(4)}in" viewBox="0 0 ${boxWidth} ${drawnHeight}"`;
  const sized = svg
    .replace(/ width="[\d.]+" height="[\d.]+" viewBox="[^"]*"/, attributes)
    .replace(/<rect width="[\d.]+"/, `<rect width="${boxWidth}"`);
  return { svg: sized, width, height };
}
