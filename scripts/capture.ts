/** A picture of the workbench: the characters and colours that tmux holds, set in a monospaced font. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { packagePath } from "../src/node/paths.js";
import { Terminal } from "./tmux.js";

const [COLUMNS, ROWS] = [110, 32];
const [CELL_WIDTH, CELL_HEIGHT] = [9.63, 18.6];

function glyphs(screen: string): string[] {
  let [color, bold, dim] = ["#e4e4e4", false, false];
  return screen.split("\n").flatMap((row, line) => {
    let column = 0;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: escape codes are what is being read.
    return [...row.matchAll(/\x1b\[([\d;]*)m|./gu)].flatMap(([character, escapes]) => {
      for (const [code] of escapes?.matchAll(/38;2;\d+;\d+;\d+|\d+/g) ?? []) {
        if (code.startsWith("38;")) color = `rgb(${code.split(";").slice(2)})`;
        if (code === "0" || code === "39") color = "#e4e4e4";
        if (["0", "1", "2", "22"].includes(code)) [bold, dim] = [code === "1", code === "2"];
      }
      if (escapes !== undefined) return [];
      const [x, y] = [++column * CELL_WIDTH, (line + 1) * CELL_HEIGHT];
      const dots = (character.codePointAt(0) ?? 0) - 0x2800;
      // The font has no Braille, so its dots are drawn.
      if (dots >= 0 && dots < 256) {
        const bits = [0, 1, 2, 6, 3, 4, 5, 7];
        return bits.flatMap((bit, at) =>
          (dots >> bit) & 1
            ? [
                `<circle cx="${x + (0.25 + 0.5 * (at >> 2)) * CELL_WIDTH}" cy="${y - 11.5 + ((at & 3) * CELL_HEIGHT) / 4}" r="1.5" fill="${color}"/>`,
              ]
            : [],
        );
      }
      return [
        `<text x="${x}" y="${y}" fill="${color}" fill-opacity="${dim ? 0.6 : 1}" font-weight="${bold ? "bold" : "normal"}">&#${character.codePointAt(0)};</text>`,
      ];
    });
  });
}

export async function captureWorkbench(): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), "zolab-capture-"));
  const terminal = new Terminal(folder, COLUMNS, ROWS, { FORCE_COLOR: "3", COLORTERM: "truecolor", NO_COLOR: "" });
  try {
    terminal.keys("zolab ui quartz", "Enter");
    await terminal.shows(/Done/);
    terminal.keys("p");
    terminal.keys("5 mm", "Enter");
    await terminal.shows(/5 mm.*28.8 GHz.*Done/s);
    const size = `width="${Math.ceil((COLUMNS + 2) * CELL_WIDTH)}" height="${Math.ceil(ROWS * CELL_HEIGHT)}"`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono" font-size="16">${glyphs(terminal.screen("-e")).join("")}</svg>`;
    const fontFiles = ["DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf"].map((name) =>
      packagePath("node_modules/dejavu-fonts-ttf/ttf", name),
    );
    return new Resvg(svg, {
      background: "#1c1c1c",
      fitTo: { mode: "zoom", value: 1.5 },
      font: { fontFiles, loadSystemFonts: false },
    })
      .render()
      .asPng();
  } finally {
    terminal.close();
    rmSync(folder, { recursive: true });
  }
}
