// A figure is taken from the photo, since evening the light wipes out its shading, and the page network takes many of
// its curves for handwriting. So only the writing that shows itself in another way is lifted off.
import { components } from "../image/components.ts";
import {
  areaOf,
  type Box,
  grow,
  heightOf,
  pixelBox,
  sharedArea,
  shiftBox,
  unionOf,
  widthOf,
} from "../image/geometry.ts";
import { histogramOf, levelIn } from "../image/light.ts";
import { close } from "../image/morphology.ts";
import { createRaster, crop, type Raster, toGrey } from "../image/raster.ts";
import type { Sheet } from "../recognition/dewarp/sheet.ts";
import { INK_LEVEL, type Print } from "../recognition/text/print.ts";

/** In text heights: the paper around a figure, the longest side of a label's character, and half of a pen's width. */
const [MARGIN, LABEL_SIZE, PEN_REACH] = [0.25, 1.6, 0.15];
/** The paper is brighter than this share of a figure's pixels, and what is within its grain of that becomes white. */
const [PAPER_SHARE, GRAIN] = [0.8, 0.93];
/** A pen is coloured if it takes this much less of one colour than of another. */
const COLOURED = 0.7;
/** The level of a stroke's pale edge, and the share of its box within a figure from which it may be the figure's. */
const [PALE_INK, MOSTLY_INSIDE] = [225, 0.7];

/** A figure on white paper, and its box on the sheet, which takes in any label that its edge would cut. */
export function figurePicture(
  figure: Box,
  { photo, lit, textHeight }: Sheet,
  print: Print,
): { box: Box; picture: Raster } {
  const around = pixelBox(grow(figure, (MARGIN + LABEL_SIZE) * textHeight), photo);
  const labels = components(toGrey(crop(lit, around)), 0, INK_LEVEL)
    .map(({ box }) => shiftBox(box, around[0], around[1]))
    .filter((box) => Math.max(widthOf(box), heightOf(box)) < LABEL_SIZE * textHeight && sharedArea(box, figure) > 0);
  const box = pixelBox(grow(unionOf([figure, ...labels]), MARGIN * textHeight), photo);

  const picture = crop(photo, around);
  const bare = close(picture, PEN_REACH * textHeight);
  const inAround = shiftBox(box, -around[0], -around[1]);
  const printed = crop(print.inks.print, around).data;
  for (const at of penPixels(inAround, around, lit, print)) {
    for (const near of [at, at - 1, at + 1, at - picture.width, at + picture.width].filter(
      (one) => printed[one] > INK_LEVEL,
    ))
      picture.data.set(bare.data.subarray(3 * near, 3 * near + 3), 3 * near);
  }
  return { box, picture: whitened(crop(picture, inAround)) };
}

/** The written strokes that are coloured, or that run in from beyond the figure. */
function penPixels(figure: Box, around: Box, lit: Raster, { inks }: Print): number[] {
  const [writing, marks, colours] = [inks.handwriting, inks.marks, lit].map((layer) => crop(layer, around));
  const written = { ...writing, data: writing.data.map((level, at) => Math.min(level, marks.data[at])) };
  const isColoured = (at: number) => {
    const taken = [...colours.data.subarray(3 * at, 3 * at + 3)].map((level) => 255 - level);
    return Math.min(...taken) < COLOURED * Math.max(...taken);
  };
  return components(written, 0, PALE_INK).flatMap(({ box, pixels }) => {
    const runsIn = sharedArea(box, figure) < MOSTLY_INSIDE * areaOf(box);
    return runsIn ? [...pixels] : [...pixels].filter(isColoured);
  });
}

function whitened({ width, height, data }: Raster): Raster {
  const result = createRaster(width, height, 3);
  for (const channel of [0, 1, 2]) {
    const paper = GRAIN * levelIn(histogramOf(data.filter((_, at) => at % 3 === channel)), PAPER_SHARE) || 1;
    for (let at = channel; at < data.length; at += 3) result.data[at] = Math.min(255, (255 * data[at]) / paper);
  }
  return result;
}
