import { InputError } from "../errors.ts";
import { heightOf, widthOf } from "../image/geometry.ts";
import { findInk } from "../ink/from-image.ts";
import { mapPoints } from "../ink/strokes.ts";
import { trace } from "../ink/trace.ts";
import type { PageImage } from "../input/page-image.ts";
import { MAX_STROKES, type PenStroke } from "../input/pen-strokes.ts";
import { drawPenStrokes } from "./features.ts";
import type { Ink } from "./networks.ts";

/** Handwriting as both strokes and pixels, whichever it came as. */
export interface PreparedInk extends Ink {
  /** Each of `strokes` in the upload's own coordinates, with its index among the upload's strokes. */
  sources: (PenStroke & { index: number })[];
}

/** Draws a pen's strokes. Undefined if there are none with a point in them. */
export function prepareStrokes(strokes: PenStroke[]): PreparedInk | undefined {
  const sources = strokes.map((stroke, index) => ({ ...stroke, index })).filter(({ points }) => points.length > 0);
  if (sources.length === 0) return undefined;
  return { ...drawPenStrokes(sources.map(({ points }) => points)), traced: false, sources };
}

/** Traces a picture's strokes. Undefined if it is blank. */
export async function prepareImage(image: PageImage): Promise<PreparedInk | undefined> {
  const found = await findInk(image.pixels);
  const strokes = found ? trace(found.pixels) : [];
  if (!found || strokes.length === 0) return undefined;
  if (strokes.length > MAX_STROKES) {
    throw new InputError("too-large", `the picture holds over ${MAX_STROKES} strokes; crop it to one formula`);
  }
  const { pixels, region } = found;
  const inUpload = mapPoints(strokes, (x, y) => [
    tenths(image.width * (region[0] + (widthOf(region) * (x + 0.5)) / pixels.width)),
    tenths(image.height * (region[1] + (heightOf(region) * (y + 0.5)) / pixels.height)),
  ]);
  return {
    strokes,
    pixels,
    traced: true,
    sources: inUpload.map((points, index) => ({ id: String(index), index, points })),
  };
}

const tenths = (value: number) => Math.round(10 * value) / 10;
