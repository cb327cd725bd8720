import { type Component, components } from "../image/components.ts";
import { type Box, heightOf, overlapX, overlapY, widthOf } from "../image/geometry.ts";
import type { Raster } from "../image/raster.ts";

/** Pixels up to this value are ink, on a page stretched so that print is black. */
export const INK_LEVEL = 165;

/** A rectified page in grey with print stretched to black, and the separate marks on it. */
export class Print {
  readonly marks: readonly Component[];

  constructor(
    readonly pixels: Raster,
    /** The height of the body text's characters: the unit of every distance in reading. */
    readonly textHeight: number,
  ) {
    const speck = 0.09 * textHeight;
    this.marks = components(pixels, 0, INK_LEVEL).filter(({ box }) => Math.max(widthOf(box), heightOf(box)) >= speck);
  }

  marksTouching(box: Box): Component[] {
    return this.marks.filter((mark) => overlapY(mark.box, box) > 0 && overlapX(mark.box, box) > 0);
  }

  /** The same page with some pixels, and the grey fringe around them, made white. */
  without(erased: Iterable<ArrayLike<number>>): Print {
    const { width } = this.pixels;
    const data = Uint8Array.from(this.pixels.data);
    const fringe = [-2 * width, -width - 1, -width, -width + 1, -2, -1, 1, 2, width - 1, width, width + 1, 2 * width];
    for (const pixels of erased) {
      for (let i = 0; i < pixels.length; i++) {
        data[pixels[i]] = 255;
        for (const offset of fringe) if (data[pixels[i] + offset] > INK_LEVEL) data[pixels[i] + offset] = 255;
      }
    }
    return new Print({ ...this.pixels, data }, this.textHeight);
  }
}
