import { toSharp } from "../../image/raster.ts";
import type { PageStage } from "../../pipeline/stage.ts";

/** Makes a paper to practise on again: the flattened page with nothing on it but its print. */
export const cleanPageStage: PageStage = {
  scope: "page",
  needs: ["print"],
  adds: ["cleaned"],
  async run({ document, page, layers }) {
    const png = await toSharp(layers.get("print").pixels).toColourspace("b-w").png().toBuffer();
    document.add("cleaned", { page: page.page, box: page.box, confidence: 1, png }, page);
  },
};
