import { createPageNetwork } from "../../glyphs/network.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { Print, separateInks } from "../../reading/print.ts";

/** Parts print, handwriting and grading marks, and finds the glyphs of the first two. */
export const separateInkStage: PageStage = {
  scope: "page",
  needs: ["sheet"],
  adds: ["print"],
  async run({ layers, model }) {
    const { lit, textHeight } = layers.get("sheet");
    const sighting = await createPageNetwork(model)(lit, textHeight);
    layers.set("print", new Print(await separateInks(lit, sighting), sighting, textHeight));
  },
};
