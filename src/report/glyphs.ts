/** The images carry one font, DejaVu Sans, so that they look the same everywhere. It lacks some scripts. */

const DRAWN = ["Latin", "Greek", "Cyrillic", "Armenian", "Georgian", "Hebrew", "Arabic", "Common", "Inherited"];
const LACKING = new RegExp(
  `(?:[^${DRAWN.map((script) => `\\p{Script=${script}}`).join("")}]|[\\u3000-\\u30ff\\uff00-\\uffef\\u{1f000}-\\u{1faff}])+`,
  "gu",
);

export const lackingGlyphs = (text: string): string[] => text.match(LACKING) ?? [];

/** Marks the gaps, where the font would draw empty boxes. */
export const withoutLackingGlyphs = (svg: string): string => svg.replace(LACKING, "[…]");
