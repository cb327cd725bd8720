// Things that lie on the paper: a sticky note, a finger, a blot. Evening out the light wipes them away, so they are
// looked for in the photo, as patches with a sharp edge and no print.
import type { Glyph } from "../document/glyph.ts";
import { components } from "../image/components.ts";
import { type Box, centreOf, heightOf, widthOf } from "../image/geometry.ts";
import { close, dilate, erode } from "../image/morphology.ts";
import { createRaster, type Raster, resize } from "../image/raster.ts";

/** The photo is looked at with text this many pixels high. */
const TEXT_PIXELS = 8;
/** In text heights: the widest stroke to see through, and the least sides of an occlusion. */
const [STROKE, MIN_WIDTH, MIN_HEIGHT] = [0.7, 2.5, 0.7];
/** A step in any colour, over three pixels and as a share of its brightness, that counts as an edge. */
const EDGE_STEP = 0.06;
/** In grey levels: added to the brightness, so that noise on a dark patch makes no edges. */
const DARK_OFFSET = 40;
/** In pixels: what a patch loses to its edge on each side. */
const RIM = 1;
/** The share of its box that a patch must fill. Less is a band of paper around something else. */
const LEAST_SOLID = 0.5;
/** A patch is paper if it bears so many glyphs of this objectness. Fewer or fainter may be mistakes. */
const PRINT = { glyphs: 2, objectness: 0.7 };

/** The boxes, in the photo's pixels, of the patches that are not paper. */
export async function findOcclusions(photo: Raster, printed: readonly Glyph[], textHeight: number): Promise<Box[]> {
  const scale = TEXT_PIXELS / textHeight;
  const small = await resize(photo, photo.width * scale, photo.height * scale);
  const surface = close(small, (STROKE * TEXT_PIXELS) / 2);
  const withPrint = new Uint8Array(small.width * small.height);
  for (const { box } of printed.filter(({ objectness }) => objectness > PRINT.objectness)) {
    const [x, y] = centreOf(box).map((value) => Math.floor(value * scale));
    withPrint[y * small.width + x] = 1;
  }
  return components(smoothAreas(surface), 255, 255)
    .filter(({ box, pixels }) => {
      const isLarge = widthOf(box) >= MIN_WIDTH * TEXT_PIXELS && heightOf(box) >= MIN_HEIGHT * TEXT_PIXELS - 2 * RIM;
      const isSolid = pixels.length > LEAST_SOLID * widthOf(box) * heightOf(box);
      return isLarge && isSolid && pixels.filter((at) => withPrint[at]).length < PRINT.glyphs;
    })
    .map(({ box }) => box.map((edge, side) => (edge + (side < 2 ? -RIM : RIM)) / scale) as Box);
}

function smoothAreas(surface: Raster): Raster {
  const [high, low] = [dilate(surface, 1).data, erode(surface, 1).data];
  const smooth = createRaster(surface.width, surface.height, 1, 255);
  for (let at = 0; at < high.length; at++) {
    if (high[at] - low[at] > EDGE_STEP * (high[at] + DARK_OFFSET)) smooth.data[Math.floor(at / surface.channels)] = 0;
  }
  return smooth;
}
