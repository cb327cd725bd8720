import type { Component } from "../../image/components.ts";
import { type Box, centreOf, contains, grow, widthOf } from "../../image/geometry.ts";
import { stretch } from "../../image/light.ts";
import { toSharp } from "../../image/raster.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { INK_LEVEL, type Print } from "../../reading/print.ts";

/** Figures with fewer straight lines than this are taken for the pupil's own sketches. */
const PRINTED_FIGURE = 0.6;
/** In text heights: how far a fraction or a bracket reaches beyond its line. */
const REACH = 0.6;
/** Anything lighter is pencil, or the ghost of a lifted stroke. */
const FAINT = 185;

/** Makes a paper to practise on again: the print, less every mark that is on no printed line, rule or figure. */
export const cleanPageStage: PageStage = {
  scope: "page",
  needs: ["print", "rows", "figures"],
  adds: ["cleaned"],
  async run({ document, page, layers }) {
    const print = layers.get("print");
    const inRows = new Set(document.nodes("row").flatMap((row) => document.targets(row, "contains", "line")));
    const kept = [
      ...document.nodes("line").filter((line) => inRows.has(line) || line.printEvidence > 5),
      ...document.nodes("figure").filter(({ confidence }) => confidence >= PRINTED_FIGURE),
    ].map(({ place }) => grow(place, REACH).map((edge) => edge * print.textHeight) as Box);
    const writing = print.marks.filter(
      (mark) => !kept.some((box) => contains(box, centreOf(mark.box))) && !isRuled(mark, print),
    );
    const cleaned = print.without(writing.map(({ pixels }) => pixels));
    const png = await toSharp(stretch(cleaned.pixels, 0, FAINT))
      .png()
      .toBuffer();
    document.add("cleaned", { page: page.page, box: page.box, confidence: 1, png }, page);
  },
};

/** Whether most of a large mark lies on level rules: a table, a frame or a line to write on. */
function isRuled({ box, pixels }: Component, { pixels: { data }, textHeight }: Print): boolean {
  if (widthOf(box) < 4 * textHeight) return false;
  const steps = [-1, -0.5, 0.5, 1].map((share) => Math.round(share * textHeight));
  return pixels.filter((at) => steps.every((step) => data[at + step] <= INK_LEVEL)).length > 0.4 * pixels.length;
}
