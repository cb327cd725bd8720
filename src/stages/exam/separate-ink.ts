import { withoutColouredInk } from "../../image/coloured-ink.ts";
import { levelAt, stretch } from "../../image/light.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { Print } from "../../reading/print.ts";

/** Anything lighter than this is paper grain or show-through. */
const PAPER_LEVEL = Number(process.env.PAPER ?? 238);

/** Lifts red, blue and other coloured writing off the print. */
export const separateInkStage: PageStage = {
  scope: "page",
  needs: ["sheet"],
  adds: ["print"],
  async run({ layers }) {
    const { lit, printSamples, textHeight } = layers.get("sheet");
    const grey = await withoutColouredInk(lit, printSamples, textHeight);
    const black = Math.min(170, levelAt(grey, Number(process.env.BLACK ?? 0.15), 200));
    layers.set("print", new Print(stretch(grey, black, PAPER_LEVEL), textHeight));
  },
};
