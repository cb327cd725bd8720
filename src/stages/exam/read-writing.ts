import { isAnchor } from "../../exam/layout/cell.ts";
import type { AnswerReaders } from "../../exam/reading/answers.ts";
import { isWords } from "../../exam/reading/word-lines.ts";
import { readWriting } from "../../exam/reading/writing.ts";
import { locate } from "../../exam/rectify/placement.ts";
import { createPageNetwork } from "../../lib/glyphs/network.ts";
import type { Box } from "../../lib/image/geometry.ts";
import { createOcr } from "../../lib/ocr/engine.ts";
import type { OcrFiles } from "../../lib/ocr/files.ts";
import { readPlainly } from "../../lib/ocr/recognise.ts";
import { mathOptionsSchema } from "../../math/options.ts";
import { prepareImage } from "../../math/prepare.ts";
import { FormulaRecogniser } from "../../math/recogniser.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { stripsOf } from "../../words/strip.ts";
import type { WordsReader } from "../../words/words-reader.ts";

/** More strokes than this in one line are a sketch or a scribble. */
const MAX_STROKES = 90;

/** Reads the handwriting that was lifted off the print: chosen letters, entries in blanks, and lines of working. */
export function readWritingStage(files: OcrFiles, words: WordsReader): PageStage {
  const recogniser = new FormulaRecogniser(mathOptionsSchema.parse({ print: false }));
  return {
    scope: "page",
    needs: ["sheet", "print", "lines"],
    adds: ["handwriting"],
    async run({ document, page, layers, model }) {
      const sheet = layers.get("sheet");
      const inPixels = (place: Box) => place.map((edge) => edge * sheet.textHeight) as Box;
      const lines = document.nodes("line");
      const anchors = {
        slots: lines.flatMap(({ slots }) => slots ?? []).map(inPixels),
        openings: lines.filter(isAnchor).map(({ place }) => inPixels(place)),
      };
      const { recognise } = createOcr(files, model);
      const readers: AnswerReaders = {
        recognise,
        look: createPageNetwork(model),
        async readWords(pixels) {
          const [strip] = await stripsOf(pixels, 1);
          if (!strip) return undefined;
          // Most candidates are formulas, which are not worth PP-OCR's time.
          const own = await words.read(strip.ink, [], model);
          return isWords(own) ? words.read(strip.ink, await readPlainly(pixels, strip.box, recognise), model) : own;
        },
        async chooseWord(pixels) {
          const [strip] = words.options.list === undefined ? [] : await stripsOf(pixels, 1);
          return strip && (await words.choose(strip.ink, model))[0];
        },
        async readFormula(pixels, workingDigit) {
          const tools = { load: model, recognise };
          // A page may hold a hundred lines of working, so those get one pass of the pixel reader and no tracing.
          const image = { pixels, width: pixels.width, height: pixels.height };
          const ink = workingDigit ? undefined : await prepareImage(image, model, true);
          if (ink && ink.strokes.length > MAX_STROKES) return undefined;
          const formula = await recogniser.read(
            workingDigit ? { crop: pixels, digit: workingDigit } : { image, ink },
            tools,
          );
          return formula && { text: formula.latex, confidence: formula.confidence };
        },
      };
      const onFault = (cause: string) =>
        document.warn(`page ${page.page}: some handwriting could not be read (${cause})`);
      for (const line of await readWriting(layers.get("print"), anchors, readers, onFault))
        document.add("writing", { ...line, ...locate(line.box, sheet, page) }, page);
    },
  };
}
