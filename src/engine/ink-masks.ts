import { groupBy } from "../base/lists.ts";
import type { DocumentGraph } from "../document/graph.ts";
import { extentOf } from "../document/spans.ts";
import { type Found, linesOf } from "../exam/search/search.ts";
import { Sheets } from "../exam/verifying/crops.ts";
import { boundsOf, cornersOf, grow, heightOf, pixelBox, widthOf } from "../image/geometry.ts";
import { mappingOf } from "../image/mesh.ts";
import { createRaster, crop, type Raster, toSharp } from "../image/raster.ts";
import type { PageNetwork } from "../recognition/glyphs/network.ts";
import { separateInks } from "../recognition/text/print.ts";

/** The thin strokes of Chinese print are this pale. */
const FAINTEST_INK = 205;

/** By page, a PNG as large as the upload that is white on the ink of what was found. Other ink that crosses it stays black. */
export async function inkMasks(
  found: Found[],
  document: DocumentGraph,
  pageNetwork: PageNetwork,
): Promise<Map<number, Uint8Array>> {
  const lines = found.flatMap((one) => linesOf(one).map((entries) => ({ entries, ink: one.ink })));
  const sheets = new Sheets(document);
  const masks = new Map<number, Uint8Array>();
  for (const [page, onPage] of groupBy(lines, ({ entries }) => entries[0].page)) {
    const node = document.nodes("sheet").find((sheet) => sheet.page === page);
    const sheet = await sheets.of(page);
    if (!sheet || !node?.toUpload) continue;
    const toUpload = mappingOf(node.toUpload);
    const mask = createRaster(widthOf(node.box), heightOf(node.box));
    for (const { entries, ink } of onPage) {
      const extent = extentOf(
        entries.flatMap(({ spans }) => spans),
        "inSheet",
      );
      if (!extent) continue;
      const box = pixelBox(grow(extent, 1), sheet.pixels);
      const around = pixelBox(grow(box, sheet.textHeight), sheet.pixels);
      const picture = crop(sheet.pixels, around);
      const { data, width } = (await separateInks(picture, await pageNetwork(picture, sheet.textHeight)))[ink];
      for (let y = box[1]; y < box[3]; y++) {
        for (let x = box[0]; x < box[2]; x++) {
          if (data[(y - around[1]) * width + x - around[0]] <= FAINTEST_INK)
            whiten(mask, boundsOf(cornersOf([x, y, x + 1, y + 1]).map(toUpload)).map(Math.round));
        }
      }
    }
    masks.set(page, await toSharp(mask).toColourspace("b-w").png().toBuffer());
  }
  return masks;
}

function whiten({ data, width, height }: Raster, [left, top, right, bottom]: number[]): void {
  for (let y = Math.max(0, top); y < Math.min(height, bottom); y++)
    data.fill(255, y * width + Math.max(0, left), y * width + Math.min(width, Math.max(0, right)));
}
