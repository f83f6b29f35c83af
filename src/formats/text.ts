export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows as a zero beside every ASCII character.
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, index) => index % 2 === parity && byte === 0).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : "utf-8";
}

/** Text from UTF-8, UTF-16 or, failing those, the Western Windows code page, with every line ending as a line feed. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    // Unless it streams, Node 20 decodes this code page as Latin-1, which has no dashes.
    text = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS programs end a file with Ctrl-Z.
  return text.replace(/\r\r?\n?/g, (end) => (end === "\r\r" ? "\n\n" : "\n")).replace(/^\ufeff|\x1a$/g, "");
}
