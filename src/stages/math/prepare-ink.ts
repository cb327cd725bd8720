import type { PageStage } from "../../pipeline/stage.ts";
import { prepareImage, prepareStrokes } from "../../recognition/formula/prepare.ts";

/** Traces a picture into strokes, or draws strokes into a picture, so that the reader has both. */
export const prepareInkStage: PageStage = {
  scope: "page",
  needs: ["writing"],
  adds: ["ink"],
  async run({ document, layers, model }) {
    const writing = layers.get("writing");
    const ink = "image" in writing ? await prepareImage(writing.image, model) : prepareStrokes(writing.strokes);
    if ("image" in writing && writing.pageCount > 1) {
      document.warn(`only the first of the file's ${writing.pageCount} pages was read`);
    }
    if (!ink) document.warn("image" in writing ? "the image is blank" : "the ink has no strokes");
    layers.set("ink", ink ?? null);
  },
};
