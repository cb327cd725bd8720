import { type Component, components } from "../image/components.ts";
import { type Box, heightOf, overlapX, overlapY, widthOf } from "../image/geometry.ts";
import { levelAt, stretch } from "../image/light.ts";
import type { Raster } from "../image/raster.ts";

/** In `Print.pixels`, values up to this are ink. */
export const INK_LEVEL = 165;
/** In an evenly lit page, anything lighter is paper grain or show-through. */
const PAPER_LEVEL = 238;

/** A rectified page in grey, and the separate marks on it. */
export class Print {
  /** With print stretched to black and paper to white, for measuring. */
  readonly pixels: Raster;
  readonly marks: readonly Component[];

  constructor(
    /** As photographed, but evenly lit. The networks read this: stretching clogs small and blurred characters. */
    readonly tones: Raster,
    /** The height of the body text's characters: the unit of every distance in reading. */
    readonly textHeight: number,
    private readonly black: number = Math.min(170, levelAt(tones, 0.15, 200)),
  ) {
    this.pixels = stretch(tones, black, PAPER_LEVEL);
    const speck = 0.09 * textHeight;
    this.marks = components(this.pixels, 0, INK_LEVEL).filter(
      ({ box }) => Math.max(widthOf(box), heightOf(box)) >= speck,
    );
  }

  marksTouching(box: Box): Component[] {
    return this.marks.filter((mark) => overlapY(mark.box, box) > 0 && overlapX(mark.box, box) > 0);
  }

  /** The same page with some pixels, and the grey fringe around them, turned to paper. */
  without(erased: Iterable<ArrayLike<number>>): Print {
    const { width, data: contrasted } = this.pixels;
    const data = Uint8Array.from(this.tones.data);
    const paper = Math.max(PAPER_LEVEL, levelAt(this.tones, 0.5));
    const fringe = [-2 * width, -width - 1, -width, -width + 1, -2, -1, 1, 2, width - 1, width, width + 1, 2 * width];
    for (const pixels of erased) {
      for (let i = 0; i < pixels.length; i++) {
        data[pixels[i]] = paper;
        for (const offset of fringe) if (contrasted[pixels[i] + offset] > INK_LEVEL) data[pixels[i] + offset] = paper;
      }
    }
    return new Print({ ...this.tones, data }, this.textHeight, this.black);
  }
}
