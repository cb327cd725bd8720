import sharp from "sharp";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { grow, unionOf } from "../../image/geometry.ts";
import { crop, fromSharp, type Raster, shrinkToFit, toSharp } from "../../image/raster.ts";
import { boxInSheet } from "../../recognition/dewarp/placement.ts";
import type { Evidence } from "./evidence.ts";

/** A crop's longest side in pixels, and its JPEG quality. More makes a heavy request; less blurs small print. */
const [MAX_SIDE, QUALITY] = [1600, 90];
/** In text heights: enough that no stroke is clipped, with little of the neighbouring questions. */
const MARGIN = 0.4;
/** Questions are checked in order, so only the pages around the current one need stay decoded. */
const PAGES_KEPT = 2;

export type OpenSheet = DocumentNode<"sheet"> & { pixels: Raster };

/** The pictures of a document's flattened pages. A pipeline without `gather-evidence` has none. */
export class Sheets {
  readonly #nodes: Map<number, DocumentNode<"sheet">>;
  readonly #decoded = new Map<number, Promise<Raster>>();

  constructor(document: DocumentGraph) {
    this.#nodes = new Map(document.nodes("sheet").map((node) => [node.page, node]));
  }

  async of(page: number): Promise<OpenSheet | undefined> {
    const node = this.#nodes.get(page);
    if (!node) return undefined;
    const pixels = this.#decoded.get(page) ?? fromSharp(sharp(node.jpeg), 3);
    this.#decoded.set(page, pixels);
    for (const old of [...this.#decoded.keys()].slice(0, -PAGES_KEPT)) this.#decoded.delete(old);
    return { ...node, pixels: await pixels };
  }

  /** A question with its figures, as a JPEG for each column that it runs through. */
  async cropsOf({ rows, figures }: Evidence): Promise<Uint8Array[]> {
    const starts = rows.filter((row, at) => at === 0 || row.linePitch === Infinity);
    const crops = starts.map(async (start, at) => {
      const sheet = await this.of(start.page);
      if (!sheet) return [];
      const own = rows.slice(rows.indexOf(start), at + 1 < starts.length ? rows.indexOf(starts[at + 1]) : undefined);
      const places = own.flatMap(({ cells }) => cells.map(({ extent, place }) => extent ?? place));
      const whole = grow(
        unionOf([
          ...places,
          ...figures.filter(({ page }) => at === 0 && page === start.page).map(({ place }) => place),
        ]),
        MARGIN,
      );
      const picture = crop(sheet.pixels, boxInSheet(whole, sheet));
      return [
        await toSharp(await shrinkToFit(picture, MAX_SIDE))
          .jpeg({ quality: QUALITY })
          .toBuffer(),
      ];
    });
    return (await Promise.all(crops)).flat();
  }
}
