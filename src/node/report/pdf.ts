/** A figure as vector PDF, with its font embedded. */

import { createRequire } from "node:module";

export async function pdfOf({
  svg,
  width,
  height,
}: {
  svg: string;
  width: number;
  height: number;
}): Promise<Uint8Array> {
  // They are large, and most reports have no PDF.
  const [{ default: Document }, { default: draw }] = await Promise.all([import("pdfkit"), import("svg-to-pdfkit")]);
  const font = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
  // A fixed date keeps the bytes the same from run to run.
  const document = new Document({ size: [width, height], margin: 0, font, info: { CreationDate: new Date(0) } });
  const chunks: Buffer[] = [];
  const done = new Promise((resolve, reject) =>
    document
      .on("data", (chunk: Buffer) => chunks.push(chunk))
      .on("end", resolve)
      .on("error", reject),
  );
  // PDF has no dash with a gap of 0.
  const plain = svg.replace(/ width="[\d.]+in" height="[\d.]+in"/, "").replaceAll(' stroke-dasharray="1,0"', "");
  draw(document, plain, 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: () => font,
  });
  document.end();
  await done;
  return Buffer.concat(chunks);
}
