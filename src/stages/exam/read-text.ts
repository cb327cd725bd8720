import { plainOf } from "../../document/plain-text.ts";
import { foreignAlphabetOf } from "../../exam/locale/alphabets.ts";
import { centreOf } from "../../image/geometry.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { extentAt } from "../../recognition/dewarp/paper.ts";
import { locate, locateSymbols, placeOf } from "../../recognition/dewarp/placement.ts";
import { DIGIT } from "../../recognition/glyphs/vocabulary.ts";
import { withLayer } from "../../recognition/layer/glyphs.ts";
import { createOcr } from "../../recognition/ocr/engine.ts";
import type { OcrFiles } from "../../recognition/ocr/files.ts";
import { withBlanks } from "../../recognition/text/blanks.ts";
import { withoutShowThrough } from "../../recognition/text/show-through.ts";
import { readLinesAndTables } from "../../recognition/text/tables.ts";
import { createPrintReader } from "./print-reader.ts";

/** Reads the lines of Chinese and English on a sheet, with their formulas and blanks. A ruled table is one line. */
export function readTextStage(files: OcrFiles): PageStage {
  return {
    scope: "page",
    needs: ["sheet", "print"],
    adds: ["lines"],
    async run({ document, page, layers, model }) {
      const sheet = layers.get("sheet");
      const print = layers.get("print");
      const { recognise } = createOcr(files, model);
      const { printed, blanks } = print.predictions;
      const found = sheet.layer
        ? await withLayer(printed, sheet.layer, print.greyscale, recognise)
        : { glyphs: printed };
      const glyphs = withBlanks(found.glyphs, blanks, print.cell, DIGIT * print.textHeight);
      const onFault = (cause: string) =>
        document.warn(`page ${page.page}: a printed line could not be read (${cause})`);
      const readPrint = createPrintReader({ load: model, recognise });
      const readers = { recognise, readPrint, ...("explained" in found && { explained: found.explained }) };
      const lines = withoutShowThrough(await readLinesAndTables(glyphs, print, readers, onFault), sheet.photo);
      for (const { band, box, slots, ...line } of lines) {
        const [left, right] = extentAt(sheet.outline, centreOf(band)[1]);
        const clearance: [number, number] = [(band[0] - left) / sheet.textHeight, (right - band[2]) / sheet.textHeight];
        const { place: extent, ...where } = locate(box, sheet, page);
        const places = { place: placeOf(band, sheet), extent, slots: slots.map((slot) => placeOf(slot, sheet)) };
        const spans = locateSymbols(line.spans, sheet.transform.back, page);
        document.add("line", { ...line, spans, ...where, ...places, clearance }, page);
      }
      const seen = document.nodes("line").filter(({ isExact }) => !isExact);
      const alphabet = files.isBundled ? foreignAlphabetOf(seen.map(plainOf).join(" ")) : undefined;
      if (!alphabet) return;
      page.isOutsideAlphabet = true;
      document.warn(
        `page ${page.page} seems to be in ${alphabet}, whose letters the bundled text model lacks; "inkgraph models pull ppocr-v6" fetches one with more`,
      );
    },
  };
}
