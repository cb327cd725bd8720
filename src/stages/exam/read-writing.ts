import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { plainOf } from "../../document/plain-text.ts";
import { spreadOver, textSpans } from "../../document/spans.ts";
import { areaOf, type Box, sharedArea } from "../../image/geometry.ts";
import { toGrey } from "../../image/raster.ts";
import { mapBox } from "../../image/warp.ts";
import type { PageImage } from "../../input/page-image.ts";
import { spoiltNumberOf } from "../../layout/labels.ts";
import type { PageStage } from "../../pipeline/stage.ts";
import { boxInSheet, locate, locateSymbols } from "../../recognition/dewarp/placement.ts";
import type { Sheet } from "../../recognition/dewarp/sheet.ts";
import { mathOptionsSchema } from "../../recognition/formula/options.ts";
import { prepareImage } from "../../recognition/formula/prepare.ts";
import { FormulaRecogniser } from "../../recognition/formula/recogniser.ts";
import { createPageNetwork } from "../../recognition/glyphs/network.ts";
import type { AnswerReaders } from "../../recognition/handwriting/answers.ts";
import { gradeOf } from "../../recognition/handwriting/grades.ts";
import { readWriting } from "../../recognition/handwriting/lines.ts";
import { filledBubbles, ringedOptions, tickedBoxes } from "../../recognition/handwriting/picks.ts";
import { type Pens, separatePens } from "../../recognition/handwriting/red-ink.ts";
import { isWords } from "../../recognition/handwriting/word-lines.ts";
import { createOcr } from "../../recognition/ocr/engine.ts";
import type { OcrFiles } from "../../recognition/ocr/files.ts";
import { readPlainly } from "../../recognition/ocr/recognise.ts";
import { lineCropsOf } from "../../recognition/words/line-crops.ts";
import type { WordsReader } from "../../recognition/words/words-reader.ts";

/** More strokes than this in one line are a sketch or a scribble. */
const MAX_STROKES = 90;
/** The confidence under which a reading says nothing. */
const ILLEGIBLE = 0.2;

/** Reads the handwriting that was lifted off the print: chosen letters, entries in blanks, and lines of working. */
export function readWritingStage(files: OcrFiles, words: WordsReader): PageStage {
  const recogniser = new FormulaRecogniser(mathOptionsSchema.parse({ print: false }));
  return {
    scope: "page",
    needs: ["sheet", "print", "lines"],
    uses: ["image"],
    adds: ["handwriting"],
    async run({ document, page, layers, model }) {
      const sheet = layers.get("sheet");
      const inPixels = (place: Box) => boxInSheet(place, sheet);
      const lines = document.nodes("line");
      const anchors = {
        slots: lines.flatMap(({ slots }) => slots ?? []).map(inPixels),
        openings: lines.filter((line) => spoiltNumberOf(plainOf(line))).map(({ place }) => inPixels(place)),
      };
      const { recognise } = createOcr(files, model);
      const readers: AnswerReaders = {
        recognise,
        pageNetwork: createPageNetwork(model),
        async readWords(pixels) {
          const [lineCrop] = await lineCropsOf(pixels, 1);
          if (!lineCrop) return undefined;
          // Most candidates are formulas, which are not worth PP-OCR's time.
          const own = await words.read(lineCrop.ink, [], model);
          return isWords(own)
            ? words.read(lineCrop.ink, await readPlainly(pixels, lineCrop.box, recognise), model)
            : own;
        },
        async chooseWord(pixels) {
          const [lineCrop] = words.options.list === undefined ? [] : await lineCropsOf(pixels, 1);
          return lineCrop && (await words.choose(lineCrop.ink, model))[0];
        },
        async readFormula(pixels, workingDigit) {
          const tools = { load: model, recognise };
          // A page may hold a hundred lines of working, so those get one pass of the pixel reader and no tracing.
          const image = { pixels, width: pixels.width, height: pixels.height };
          const ink = workingDigit ? undefined : await prepareImage(image, model, true);
          if (ink && ink.strokes.length > MAX_STROKES) return undefined;
          return recogniser.read(workingDigit ? { crop: pixels, digit: workingDigit } : { image, ink }, tools);
        },
      };
      // A highlighter's band, or the ghost of print under it, passes for writing.
      const isOnPrint = (box: Box) => lines.some(({ place }) => sharedArea(inPixels(place), box) > areaOf(box) / 2);
      addTypedAnswers(document, page, layers.get("image"), sheet);
      const onFault = (cause: string) =>
        document.warn(`page ${page.page}: some handwriting could not be read (${cause})`);
      const pens = separatePens(layers.get("print").inks, sheet.lit);
      addMarks(document, page, sheet, pens);
      for (const line of await readWriting(layers.get("print"), pens, anchors, readers, onFault)) {
        if (line.role === "working" && line.confidence < ILLEGIBLE && isOnPrint(line.box)) continue;
        const spans = locateSymbols(line.spans, sheet.transform.back, page);
        document.add("writing", { ...line, spans, ...locate(line.box, sheet, page) }, page);
      }
    },
  };
}

/** The options that the pupil has ringed, ticked or filled in, and the teacher's ticks and crosses. */
function addMarks(document: DocumentGraph, page: DocumentNode<"page">, sheet: Sheet, { pupil, strokes }: Pens): void {
  const [lines, grey, unit] = [document.nodes("line").map(({ spans }) => spans), toGrey(sheet.lit), sheet.textHeight];
  const picks = [
    ...ringedOptions(lines, pupil, unit),
    ...tickedBoxes(lines, grey, unit),
    ...filledBubbles(grey, sheet.photo, unit),
  ];
  for (const { box, ...pick } of picks) document.add("pick", { ...pick, ...locate(box, sheet, page) }, page);
  for (const { grade, box } of strokes.flatMap((stroke) => gradeOf(stroke, pupil.width, unit) ?? []))
    document.add("grade", { grade, confidence: 1, ...locate(box, sheet, page) }, page);
}

/** What the pupil has typed into a PDF stands where writing would. */
function addTypedAnswers(document: DocumentGraph, page: DocumentNode<"page">, image: PageImage, sheet: Sheet): void {
  for (const { text, box: drawn } of image.layer?.answers ?? []) {
    const inUpload = drawn.map((edge) => (edge * image.width) / image.pixels.width) as Box;
    const box = mapBox(inUpload, sheet.transform.forward);
    const typed = spreadOver(textSpans(text.replace(/\s+/g, " "), { source: "layer" }), box, "inSheet");
    const role = /^[A-H]{1,4}$/.test(text) ? "choice" : "entry";
    const spans = locateSymbols(typed, sheet.transform.back, page);
    document.add("writing", { ...locate(box, sheet, page), role, spans, confidence: 1 }, page);
  }
}
