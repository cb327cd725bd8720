// For labelling: draws each page that was read with its lines and drawings numbered, and lists their text.
// node build/training/layout/data/show-pages.js PAGES
import { existsSync } from "node:fs";
import { readdir, writeFile } from "node:fs/promises";
import { join, parse } from "node:path";
import sharp from "sharp";
import { toMarked } from "../../../src/document/marked-text.ts";
import { heightOf, widthOf } from "../../../src/image/geometry.ts";
import { graphOf, itemsOf } from "./real-pages.ts";

const [SIDE, LONGEST_TEXT] = [1300, 70];

async function show(folder: string, name: string): Promise<void> {
  const document = graphOf(folder, name);
  const [{ jpeg, textHeight }] = document.nodes("sheet");
  const { data, info } = await sharp(jpeg).resize(SIDE, SIDE, { fit: "inside" }).toBuffer({ resolveWithObject: true });
  const unit = (textHeight * info.width) / (await sharp(jpeg).metadata()).width;
  const items = itemsOf(document);
  const frames = items.map(({ kind, place }, id) => {
    const [x, y, colour] = [place[0] * unit, place[1] * unit, kind === "line" ? "#e00000" : "#008800"];
    return `<rect x="${x}" y="${y}" width="${widthOf(place) * unit}" height="${heightOf(place) * unit}" fill="none" stroke="${colour}" stroke-opacity="0.6"/>
      <text x="${Math.max(x - 1, 20)}" y="${y + 9}" text-anchor="end" font-size="12" font-weight="bold" fill="${colour}">${id}</text>`;
  });
  const rulers = Array.from({ length: 19 }, (_, at) => 5 * (at + 1)).map(
    (percent) => `<g fill="blue" font-size="11"><text x="${percent}%" y="10">|${percent}</text>
      <text x="0" y="${percent}%">_${percent}</text></g>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${info.width}" height="${info.height}" font-family="sans-serif">${[...frames, ...rulers].join("")}</svg>`;
  await sharp(data)
    .composite([{ input: Buffer.from(svg) }])
    .png({ compressionLevel: 2 })
    .toFile(join(folder, `${name}.png`));
  const rows = items.map((item, id) => {
    const [x, y] = [info.width, info.height].map((side, axis) => Math.round((100 * item.place[axis] * unit) / side));
    return `${id} (${x},${y}) ${item.kind === "line" ? toMarked(item.spans).slice(0, LONGEST_TEXT) : "<DRAWING>"}\n`;
  });
  await writeFile(join(folder, `${name}.txt`), rows.join(""));
}

const [folder] = process.argv.slice(2);
for (const { name, ext } of (await readdir(folder)).map(parse))
  if (ext === ".graph" && !existsSync(join(folder, `${name}.txt`))) await show(folder, name);
