const utf16be = (text) => Buffer.from(text, "utf16le").swap16();

/** The ways in which editors and instruments save the same text. */
export const SAVED_AS = {
  "UTF-8 with a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16, big-endian": (text) => utf16be(`\ufeff${text}`),
  "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
  "a Windows code page": (text) => Buffer.from(text, "latin1"),
  "a Windows code page's dash for minus": (text) => Buffer.from(text.replace(/-(?=\d)/g, "\x96"), "latin1"),
  "CR LF": (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "blank rows": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "a typographic minus": (text) => text.replace(/-(?=\d)/g, "−"),
  "upper case": (text) => text.replace(/[a-z]/g, (letter) => letter.toUpperCase()),
};
