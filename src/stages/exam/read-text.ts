import { centreOf } from "../../image/geometry.ts";
import { createOcr } from "../../ocr/engine.ts";
import type { OcrFiles } from "../../ocr/files.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { readLines } from "../../reading/lines.ts";
import { extentAt } from "../../rectify/paper.ts";
import { boxInUpload, placeOf } from "../../rectify/placement.ts";

/** Reads the lines of Chinese and English on a sheet, with their blanks, fractions and scripts. */
export function readTextStage(files: OcrFiles): PageStage {
  return {
    scope: "page",
    needs: ["sheet", "print"],
    adds: ["lines"],
    async run({ document, page, layers, model }) {
      const sheet = layers.get("sheet");
      for (const { band, box, ...line } of await readLines(layers.get("print"), createOcr(files, model))) {
        const [left, right] = extentAt(sheet.outline, centreOf(band)[1]);
        const clearance: [number, number] = [(band[0] - left) / sheet.textHeight, (right - band[2]) / sheet.textHeight];
        const where = { page: page.page, box: boxInUpload(box, sheet, page.box), place: placeOf(band, sheet) };
        document.add("line", { ...line, ...where, clearance }, page);
      }
    },
  };
}
