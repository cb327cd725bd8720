import { withoutColouredInk } from "../../image/coloured-ink.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { Print } from "../../reading/print.ts";

/** Lifts red, blue and other coloured writing off the print. */
export const separateInkStage: PageStage = {
  scope: "page",
  needs: ["sheet"],
  adds: ["print"],
  async run({ layers }) {
    const { lit, printSamples, textHeight } = layers.get("sheet");
    layers.set("print", new Print(await withoutColouredInk(lit, printSamples, textHeight), textHeight));
  },
};
