import { join } from "node:path";
import sharp, { type OverlayOptions } from "sharp";
import { writeFiles } from "../../base/write-files.ts";
import type { Records } from "../set/record.ts";

const GRIDS = {
  lines: { columns: 3, rows: 12, width: 480, height: 96 },
  pages: { columns: 4, rows: 2, width: 480, height: 620 },
};
const GAP = 8;

/** `preview/contact-sheet.jpg`: the first samples at a glance. It has a folder of its own, so as not to pass for one. */
export async function writeContactSheet(out: string, records: Records, of: keyof typeof GRIDS): Promise<void> {
  const { columns, rows, width, height } = GRIDS[of];
  const tiles: OverlayOptions[] = [];
  for await (const { image } of records()) {
    const shrunk = sharp(join(out, image)).resize(width, height, { fit: "inside", withoutEnlargement: true });
    const [column, row] = [tiles.length % columns, Math.floor(tiles.length / columns)];
    tiles.push({
      input: await shrunk.png().toBuffer(),
      left: GAP + column * (width + GAP),
      top: GAP + row * (height + GAP),
    });
    if (tiles.length === columns * rows) break;
  }
  const size = {
    width: GAP + Math.min(columns, tiles.length) * (width + GAP),
    height: GAP + Math.ceil(tiles.length / columns) * (height + GAP),
  };
  const sheet = sharp({ create: { ...size, channels: 3, background: "white" } }).composite(tiles);
  await writeFiles(join(out, "preview"), [["contact-sheet.jpg", await sheet.jpeg({ quality: 80 }).toBuffer()]]);
}
