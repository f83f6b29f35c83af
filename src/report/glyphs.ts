/** The images carry one font, DejaVu Sans, so that they look the same everywhere. It lacks some scripts. */

const SUPPORTED_SCRIPTS = [
  "Latin",
  "Greek",
  "Cyrillic",
  "Armenian",
  "Georgian",
  "Hebrew",
  "Arabic",
  "Common",
  "Inherited",
];
const UNSUPPORTED_TEXT = new RegExp(
  `(?:[^${SUPPORTED_SCRIPTS.map((script) => `\\p{Script=${script}}`).join("")}]|[\\u3000-\\u30ff\\uff00-\\uffef\\u{1f000}-\\u{1faff}])+`,
  "gu",
);

export const lackingGlyphs = (text: string): string[] => text.match(UNSUPPORTED_TEXT) ?? [];

/** Replaces text that the font lacks with […], since it would be drawn as empty boxes. */
export const withoutLackingGlyphs = (svg: string): string => svg.replace(UNSUPPORTED_TEXT, "[…]");
