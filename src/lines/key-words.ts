const SYMBOLS: Record<string, string> = { zo: "Zo", ereff: "effective permittivity", r: "R", l: "L", g: "G", c: "C" };

/** As in "substrate loss tangent". */
export const keyInWords = (key: string): string =>
  key
    .split(".")
    .map((part) => SYMBOLS[part] ?? part.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`))
    .join(" ");
