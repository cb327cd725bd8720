import { sum } from "../../base/stats.ts";
import { type Box, centreOf, contains, grow, heightOf, widthOf } from "../../image/geometry.ts";
import { crop, type Raster } from "../../image/raster.ts";
import type { Print } from "./print.ts";

/** In text heights: the sizes of a mark that could be a character. Smaller ones are dust, and larger ones drawings. */
const [SMALLEST, LARGEST] = [0.45, 1.6];
/** In square text heights: a mark with less ink is a hairline, and no character. */
const LEAST_INK = 0.06;
/** In text heights: added around what was read, since glyphs' boxes may fall short of their ink. */
const PADDING = 0.15;
/** With more handwriting in it than this, against its print, a mark is what is left of a written one. */
const MOST_WRITTEN = 0.15;

/** The printed marks of a character's size that lie in none of the boxes that were read. */
export function unreadMarks(print: Print, read: Box[]): Box[] {
  const unit = print.textHeight;
  const boxes = read.map((box) => grow(box, PADDING * unit));
  return print.marks
    .filter(
      ({ box, pixels }) =>
        heightOf(box) > SMALLEST * unit &&
        Math.max(widthOf(box), heightOf(box)) < LARGEST * unit &&
        pixels.length > LEAST_INK * unit ** 2,
    )
    .map(({ box }) => box)
    .filter((box) => !boxes.some((other) => contains(other, centreOf(box))))
    .filter((box) => inkIn(print.inks.handwriting, box) < MOST_WRITTEN * inkIn(print.inks.print, box));
}

const inkIn = (layer: Raster, box: Box): number => sum(crop(layer, box).data.map((level) => 255 - level));
