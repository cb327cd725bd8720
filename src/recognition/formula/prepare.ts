import { InputError } from "../../base/errors.ts";
import { type Box, heightOf, widthOf } from "../../image/geometry.ts";
import { type Raster, shrinkToFit, toGrey } from "../../image/raster.ts";
import type { Drawing } from "../../ink/draw.ts";
import { findInk, isCleanDrawing } from "../../ink/from-image.ts";
import { tracePhoto } from "../../ink/photo.ts";
import { mapPoints } from "../../ink/strokes.ts";
import { trace } from "../../ink/trace.ts";
import type { PageImage } from "../../input/page-image.ts";
import { MAX_STROKES, type PenStroke } from "../../input/pen-strokes.ts";
import type { ModelLoader } from "../../runtime/model.ts";
import { drawPenStrokes } from "./features.ts";
import type { Ink } from "./networks.ts";

const MAX_SIDE = 3000;
const WHOLE: Box = [0, 0, 1, 1];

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

/** Traces a picture's strokes. Undefined if it is blank. `isLifted` is for a photo's ink on a ground that was wiped clean. */
export async function prepareImage(
  image: PageImage,
  load: ModelLoader,
  isLifted = false,
): Promise<PreparedInk | undefined> {
  const grey = toGrey(await shrinkToFit(image.pixels, MAX_SIDE));
  const isPhoto = isLifted || !isCleanDrawing(grey);
  const found = isPhoto ? { ...(await tracePhoto(grey, load)), region: WHOLE } : await traceDrawing(grey);
  if (!found || found.strokes.length === 0) return undefined;
  const { strokes, pixels, region } = found;
  if (strokes.length > MAX_STROKES) {
    throw new InputError("too-large", `the picture holds over ${MAX_STROKES} strokes; crop it to a few lines`);
  }
  const inUpload = mapPoints(strokes, (x, y) => [
    tenths(image.width * (region[0] + (widthOf(region) * (x + 0.5)) / pixels.width)),
    tenths(image.height * (region[1] + (heightOf(region) * (y + 0.5)) / pixels.height)),
  ]);
  const sources = inUpload.map((points, index) => ({ id: String(index), index, points }));
  return { strokes, pixels, traced: true, isPhoto, sources };
}

async function traceDrawing(grey: Raster): Promise<(Drawing & { region: Box }) | undefined> {
  const found = await findInk(grey);
  return found && { ...found, strokes: trace(found.pixels) };
}

const tenths = (value: number) => Math.round(10 * value) / 10;
