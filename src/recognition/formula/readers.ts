// Runs the readers that an input calls for.
import { PIXEL_MODEL } from "../../base/package-files.ts";
import { mean } from "../../base/stats.ts";
import type { PageImage } from "../../input/page-image.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import type { Recogniser } from "../ocr/recognise.ts";
import type { Opinions } from "./candidates.ts";
import type { MathSettings } from "./options.ts";
import { readInPieces } from "./pieces.ts";
import { likelySymbols } from "./pixels/decoding.ts";
import type { Proposals } from "./pixels/networks.ts";
import { PixelReader } from "./pixels/reader.ts";
import type { Draft } from "./predictions.ts";
import type { PreparedInk } from "./prepare.ts";
import type { Source } from "./ranker.ts";
import { type Sheet, sheetOfCrop, sheetOfImage, sheetOfStrokes } from "./sheet.ts";
import { draftOfStrokes, type StrokeDraft } from "./stroke-draft.ts";
import { StrokeReader } from "./stroke-reader.ts";

/** If the pixel reader finds no symbol in a picture, the stroke reader must be this sure to be believed. */
const SURE_ALONE = 0.5;
/** A formula with a greater share of handwritten symbols is handwriting, as a printed sum with its answer is. */
const MOST_HANDWRITTEN = 0.35;

export type FormulaInput =
  /** A pen's strokes. */
  | { ink: PreparedInk; image?: undefined }
  /** A picture of any size, with the strokes that were traced from it, if any were. */
  | { image: PageImage; ink?: PreparedInk }
  /** A crop from a page, whose digits are `digit` pixels high. Print comes with the page network's reading of it. */
  | { crop: PageImage["pixels"]; digit: number; printed?: Draft };

export interface Tools {
  load: ModelLoader;
  /** For words. */
  recognise: Recogniser;
  warn?(message: string): void;
}

/** What the readers have to say. Without `pixels`, the draft is all there is. */
export interface Consultation extends Omit<Opinions, "pixels">, Partial<Pick<Opinions, "pixels">> {
  source: Source;
  sheet(): Sheet;
}

export class Readers {
  readonly #strokes: StrokeReader;
  readonly #pixels: PixelReader;
  /** Whether handwriting is read from pixels too. Someone's own stroke model may know symbols that ours would overrule. */
  readonly #isFused: boolean;

  constructor(private readonly settings: MathSettings) {
    this.#strokes = new StrokeReader(settings);
    this.#pixels = new PixelReader(settings.pixelModel ?? PIXEL_MODEL);
    this.#isFused = settings.fusion && (settings.model === undefined || settings.pixelModel !== undefined);
  }

  /** Undefined if the input holds no formula. */
  async consult(input: FormulaInput, tools: Tools): Promise<Consultation | undefined> {
    if (!("crop" in input))
      return input.image ? this.#onPicture(input.image, input.ink, tools) : this.#onPen(input.ink, tools);
    const { crop, digit, printed } = input;
    const sheet = sheetOfCrop(crop, digit);
    const pixels = await this.#pixels.read(sheet, !printed, tools.load);
    return pixels && { source: printed ? "page" : "handwriting", digit, pixels, draft: printed, sheet: () => sheet };
  }

  /** The pixel reader is not asked: on a drawing of the strokes it spoils more readings than it corrects. */
  async #onPen(ink: PreparedInk, tools: Tools): Promise<Consultation> {
    const draft = await this.#readStrokes(ink, tools);
    let drawn: Sheet | undefined;
    const sheet = () => (drawn ??= sheetOfStrokes(draft.strokes, draft.digit));
    return { source: "handwriting", digit: draft.digit, draft, sheet };
  }

  async #onPicture(image: PageImage, ink: PreparedInk | undefined, tools: Tools): Promise<Consultation | undefined> {
    const sheet = await sheetOfImage(image);
    if (!sheet) return undefined;
    const first = await this.#pixels.readAnySize(sheet, tools.load);
    const isPrinted = this.settings.print && first.proposals !== undefined && isMostlyPrint(first.proposals);
    const draft = ink && !isPrinted ? await this.#readStrokes(ink, tools) : undefined;
    // One cleanly drawn line traces so well that the pixel reader spoils more readings than it corrects.
    const isOneCleanLine =
      !ink?.isPhoto && draft?.readings[0].tree.edges.every(([, , relation]) => relation !== "line_start");
    const isRead = first.proposals !== undefined && (isPrinted || (this.#isFused && !isOneCleanLine));
    const second = isRead
      ? await this.#pixels.read({ ...sheet, digit: first.digit }, !isPrinted, tools.load)
      : undefined;
    const [pixels, firstPass] = (isRead ? [second, first.proposals] : []).flatMap((one) =>
      one ? [sheet.place(one)] : [],
    );
    if (pixels) {
      const source = isPrinted ? "print" : "handwriting";
      return { source, digit: first.digit * sheet.scale, pixels, firstPass, draft, sheet: () => sheet };
    }
    const hasSymbols = first.proposals !== undefined || first.isTooLarge;
    const isBelieved = !this.#isFused || hasSymbols || (draft?.readings[0].confidence ?? 0) >= SURE_ALONE;
    return draft && isBelieved ? { source: "handwriting", digit: draft.digit, draft, sheet: () => sheet } : undefined;
  }

  async #readStrokes(ink: PreparedInk, { load, warn }: Tools): Promise<StrokeDraft> {
    const recognition = await readInPieces(
      ink,
      (piece) => this.#strokes.read(piece, load),
      (strokes) => warn?.(`${strokes} strokes are too many for one formula, so they were read in pieces`),
    );
    return draftOfStrokes(recognition, ink);
  }
}

function isMostlyPrint(proposals: Proposals): boolean {
  const isHandwritten = likelySymbols(proposals).map((at) => Number(proposals.styles[at] === "handwritten"));
  return mean(isHandwritten) < MOST_HANDWRITTEN;
}
