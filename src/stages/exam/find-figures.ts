import { sum } from "../../base/stats.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { wordiness } from "../../exam/questions/notation.ts";
import { findDrawings } from "../../layout/figures.ts";
import { boxInUpload, placeOf } from "../../recognition/dewarp/placement.ts";
import { areaOf, type Box, centreOf, contains, grow } from "../../image/geometry.ts";
import { levelAt, stretch } from "../../image/light.ts";
import { crop, type Raster, toGrey, toSharp } from "../../image/raster.ts";
import type { PageStage } from "../../pipeline/stage.ts";

/** Below this confidence, a drawing is a scribble. */
const LEAST_CONFIDENCE = 0.15;

/** Finds the drawings between the lines of print, and crops them. */
export const findFiguresStage: PageStage = {
  scope: "page",
  needs: ["sheet", "print", "lines"],
  adds: ["figures"],
  async run({ document, page, layers }) {
    const sheet = layers.get("sheet");
    const lines = document.targets(page, "contains", "line");
    const printed = lines
      .filter(({ text, printEvidence }) => printEvidence > 5 && (wordiness(text) >= 5 || text.length >= 12))
      .map(({ place }) => place.map((edge) => edge * sheet.textHeight) as Box);
    for (const drawing of findDrawings(layers.get("print"), printed)) {
      if (drawing.confidence < LEAST_CONFIDENCE || isFrame(placeOf(drawing.box, sheet), lines)) continue;
      const box = grow(drawing.box, sheet.textHeight / 4);
      const png = await toSharp(brightened(crop(sheet.photo, box)))
        .png()
        .toBuffer();
      const where = { page: page.page, box: boxInUpload(box, sheet, page.box), place: placeOf(drawing.box, sheet) };
      document.add("figure", { ...where, confidence: drawing.confidence, png }, page);
    }
  },
};

/** A frame that is well filled with print is a box of text, or a table too broken to be read as one. */
function isFrame(frame: Box, lines: DocumentNode<"line">[]): boolean {
  const inside = lines.filter(({ place, printEvidence }) => printEvidence > 2 && contains(frame, centreOf(place)));
  return inside.length >= 3 && sum(inside.map(({ place }) => areaOf(place))) > 0.13 * areaOf(frame);
}

/** Dividing out the light would also wipe out a shaded area, so a crop is only brightened as a whole. */
function brightened(picture: Raster): Raster {
  return stretch(picture, 0, Math.max(1, levelAt(toGrey(picture), 0.8)));
}
