// The part of a page's text layer that the page shows. Text may be white, painted over, clipped or switched off. To tell,
// the page is drawn with its text and without, and a character counts only if its box holds a difference of its own size.
import { heightOf, pixelBox, widthOf } from "../../image/geometry.ts";
import { createRaster, type Raster, toGrey } from "../../image/raster.ts";
import { type ClaimedCharacter, charactersOn, INVISIBLE, type LayerCharacter } from "./characters.ts";
import { drawWithFallback, needsFallback } from "./fallback-font.ts";
import type { PdfPage } from "./page.ts";
import { type TypedAnswer, takeTypedAnswers } from "./typed-answers.ts";

/** Boxes are in the pixels of the pictures, which are the size of the page's own. */
export interface TextLayer {
  /** Those that are upright and can be seen. Their text may still be wrong. */
  characters: LayerCharacter[];
  /** The page without its typed answers, and without text that is set aside. */
  print: Raster;
  /** In grey: the page without any text. Rules, figures and pictures remain. */
  artwork: Raster;
  /** Text that runs sideways or aslant, as a watermark or a margin's fields do. */
  setAside: string;
  answers: TypedAnswer[];
}

/** Of 255: fainter text than this cannot be read. */
const LEAST_CONTRAST = 40;
/** The share of its box's width and height that a character's ink must span. */
const LEAST_SPAN = 0.6;
/** In pixels: smoothing and rounding move an edge by about this much. */
const PLAY = 2;

/** Draws a page as a viewer shows it, and finds its layer. */
export async function drawWithLayer(page: PdfPage): Promise<{ shown: Raster; layer: TextLayer }> {
  const shown = page.draw();
  const answers = takeTypedAnswers(page);
  const claimed = charactersOn(page);
  const isSideways = claimed.filter(({ isUpright }) => isUpright).length < claimed.length / 2;
  // A page that lies on its side is left to be turned as a photo is.
  const [upright, others] = [true, false].map((kind) =>
    isSideways ? [] : claimed.filter(({ isUpright }) => isUpright === kind),
  );
  hide(page, others);
  const print = answers.length + others.length > 0 ? page.draw() : shown;
  hide(page, upright);
  const bare = upright.length > 0 ? page.draw() : print;
  let ink = differenceOf(print, bare);
  const missing = upright.filter((character) => needsFallback(character) && !isInked(character, ink));
  await drawWithFallback(missing, [...new Set([shown, print])]);
  if (missing.length > 0) ink = differenceOf(print, bare);
  const characters = upright.filter((character) => isInked(character, ink));
  const setAside = others.map(({ text }) => text).join("");
  return { shown, layer: { characters, print, artwork: toGrey(bare), setAside, answers } };
}

function hide({ pdfium: { api } }: PdfPage, characters: ClaimedCharacter[]): void {
  for (const run of new Set(characters.map(({ run }) => run))) api.FPDFTextObj_SetTextRenderMode(run, INVISIBLE);
}

/** The most that any colour differs, pixel by pixel. */
function differenceOf({ data: a, width, height }: Raster, { data: b }: Raster): Raster {
  const difference = createRaster(width, height);
  for (let pixel = 0, at = 0, { data } = difference; a !== b && at < a.length; pixel++, at += 3)
    data[pixel] = Math.max(Math.abs(a[at] - b[at]), Math.abs(a[at + 1] - b[at + 1]), Math.abs(a[at + 2] - b[at + 2]));
  return difference;
}

function isInked({ box }: LayerCharacter, ink: Raster): boolean {
  const [left, top, right, bottom] = pixelBox(box, ink);
  const [columns, rows] = [new Set<number>(), new Set<number>()];
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      if (ink.data[y * ink.width + x] < LEAST_CONTRAST) continue;
      columns.add(x);
      rows.add(y);
    }
  }
  const spans = (inked: Set<number>, side: number) =>
    Math.max(...inked) - Math.min(...inked) + PLAY >= LEAST_SPAN * side;
  return spans(columns, widthOf(box)) && spans(rows, heightOf(box));
}
