const SYMBOLS: Record<string, string> = { zo: "Zo", ereff: "effective permittivity", r: "R", l: "L", g: "G", c: "C" };

/** As in "substrate loss tangent". */
export const keyInWords = (key: string): string =>
  key
    .split(".")
    .map((part) => SYMBOLS[part] ?? part.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`))
    .join(" ");

const TRADE_NAMES: Record<string, string> = { permittivity: "Dk", lossTangent: "Df" };
const DIELECTRICS: Record<string, string> = { substrate: "", coating: " of the coating", above: " above the strip" };

/** What a board maker calls a key of a dielectric, and the key of the frequency at which it holds. */
export function tradeNameOf(key: string): { name: string; atKey: string } | undefined {
  const [block, last] = key.split(".");
  return block in DIELECTRICS && last in TRADE_NAMES
    ? { name: TRADE_NAMES[last] + DIELECTRICS[block], atKey: `${block}.at` }
    : undefined;
}
