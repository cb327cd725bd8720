import { sum } from "../../base/stats.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { plainText, TABLE } from "../../document/plain-text.ts";
import { wordiness } from "../../exam/locale/index.ts";
import { areaOf, type Box, centreOf, contains } from "../../image/geometry.ts";
import { toSharp } from "../../image/raster.ts";
import { figurePicture } from "../../layout/figure-picture.ts";
import { combineFigures } from "../../layout/figure-votes.ts";
import { findDrawings, printedShare, withLabels } from "../../layout/figures.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { boxInSheet, boxInUpload, placeOf } from "../../recognition/dewarp/placement.ts";

/** Below this confidence, a drawing is a scribble. */
const LEAST_CONFIDENCE = 0.15;
/** More print evidence, and more language or more characters, than a figure's label has. */
const RUNNING_TEXT = { printEvidence: 5, wordiness: 5, length: 9 };
/** A frame holds at least so many lines with this much print evidence, over this share of its area. */
const FRAME = { lines: 3, printEvidence: 2, filled: 0.13 };

/** Finds the drawings between the lines of print, and crops them. */
export const findFiguresStage: PageStage = {
  scope: "page",
  needs: ["sheet", "print", "lines"],
  uses: ["regions"],
  adds: ["figures"],
  async run({ document, page, layers }) {
    const sheet = layers.get("sheet");
    const lines = document.targets(page, "contains", "line");
    const inPixels = (place: Box) => boxInSheet(place, sheet);
    const [print, printed] = [layers.get("print"), lines.filter(isRunningText).map(({ place }) => inPixels(place))];
    const drawings = findDrawings(print, printed).filter(
      ({ box, confidence }) => confidence >= LEAST_CONFIDENCE && !isFrame(placeOf(box, sheet), lines),
    );
    const detections = document.targets(page, "contains", "region").map(({ label, place, confidence }) => {
      return {
        label,
        confidence: label === "figure" ? confidence * printedShare(inPixels(place), print, printed) : confidence,
        box: label === "figure" ? withLabels(inPixels(place), print, printed) : inPixels(place),
      };
    });
    for (const drawing of combineFigures(drawings, detections)) {
      const { box, picture } = figurePicture(drawing.box, sheet, print);
      const png = await toSharp(picture).png().toBuffer();
      const where = { page: page.page, box: boxInUpload(box, sheet, page.box), place: placeOf(drawing.box, sheet) };
      document.add("figure", { ...where, confidence: drawing.confidence, isDetected: drawing.isDetected, png }, page);
    }
  },
};

function isRunningText({ spans, printEvidence }: DocumentNode<"line">): boolean {
  const text = plainText(spans);
  const isLong = wordiness(text) >= RUNNING_TEXT.wordiness || text.length >= RUNNING_TEXT.length || text === TABLE;
  return printEvidence > RUNNING_TEXT.printEvidence && isLong;
}

/** A frame that is well filled with print is a box of text, or a table too broken to be read as one. */
function isFrame(frame: Box, lines: DocumentNode<"line">[]): boolean {
  const inside = lines.filter(
    ({ place, printEvidence }) => printEvidence > FRAME.printEvidence && contains(frame, centreOf(place)),
  );
  return inside.length >= FRAME.lines && sum(inside.map(({ place }) => areaOf(place))) > FRAME.filled * areaOf(frame);
}
