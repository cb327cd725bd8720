import { toGrey, toSharp } from "../../image/raster.ts";
import { figurePicture } from "../../layout/figure-picture.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { boxInSheet } from "../../recognition/dewarp/placement.ts";

/** A less likely figure is as often working, which must not come back. */
const LEAST_CONFIDENCE = 0.3;

/** Makes a paper to practise on again: the flattened page with nothing on it but its print. */
export const cleanPageStage: PageStage = {
  scope: "page",
  needs: ["print"],
  uses: ["sheet", "figures"],
  adds: ["cleaned"],
  async run({ document, page, layers }) {
    const print = layers.get("print");
    const clean = { ...print.pixels, data: print.pixels.data.slice() };
    const figures = document.targets(page, "contains", "figure");
    for (const { place } of figures.filter(({ confidence }) => confidence >= LEAST_CONFIDENCE)) {
      const { box, picture } = figurePicture(boxInSheet(place, print), layers.get("sheet"), print);
      const { data, width, height } = toGrey(picture);
      for (let row = 0; row < height; row++)
        clean.data.set(data.subarray(row * width, (row + 1) * width), (box[1] + row) * clean.width + box[0]);
    }
    const png = await toSharp(clean).toColourspace("b-w").png().toBuffer();
    document.add("cleaned", { page: page.page, box: page.box, confidence: 1, png }, page);
  },
};
