import { type Component, components } from "../../image/components.ts";
import { type Box, heightOf, overlapX, overlapY, widthOf } from "../../image/geometry.ts";
import { bareSurface, levelAt, stretch } from "../../image/light.ts";
import { createRaster, type Raster, resize, toGrey } from "../../image/raster.ts";
import type { PagePredictions } from "../glyphs/network.ts";

/** In `Print.pixels`, values up to this are ink. */
export const INK_LEVEL = 165;
/** In an evenly lit page, anything lighter is paper grain. */
const PAPER_LEVEL = 245;
/** Of the pixels that are darker than the palest ink, the darkest share become black, unless even they are pale. */
const [PALEST_INK, BLACK_SHARE, PALEST_BLACK] = [200, 0.15, 170];
/** The paper's own brightness is above this share of the pixels, which shadows and print take up. */
const PAPER_SHARE = 0.8;
/** In text heights: smaller than a full stop. */
const SPECK = 0.09;
/** In 256ths: a little more than the writing's share is taken off the greyscale, so that none of it shows. */
const LIFT = 294;

/** A page's inks apart, in grey. */
export interface Inks {
  /** The print alone, on clean white. */
  print: Raster;
  /** The print on its own paper, with the faint strokes that may be print or grain. PP-OCR reads this best. */
  greyscale: Raster;
  handwriting: Raster;
  /** The teacher's ticks, crosses and scores. */
  marks: Raster;
}

/** Deals each pixel's darkness out among the inks. No ink can be darker than the photo, so none is ever invented. */
export async function separateInks(lit: Raster, { softMasks }: PagePredictions): Promise<Inks> {
  const { width, height, data: grey } = toGrey(lit);
  const { data } = await resize(softMasks, width, height);
  const [print, greyscale, handwriting, marks] = [0, 1, 2, 3].map(() => createRaster(width, height, 1, 255));
  for (let at = 0; at < grey.length; at++) {
    if (grey[at] === 255) continue;
    const darkness = 255 - grey[at];
    const printed = data[3 * at];
    const written = data[3 * at + 1];
    const marked = data[3 * at + 2];
    print.data[at] = levelOf(darkness, printed);
    greyscale.data[at] = levelOf(darkness, Math.max(printed, 255 - ((LIFT * (written + marked)) >> 8)));
    handwriting.data[at] = levelOf(darkness, written);
    marks.data[at] = levelOf(darkness, marked);
  }
  return { print, greyscale, handwriting, marks };
}

/** The grey level of a share of some darkness, both out of 255. */
const levelOf = (darkness: number, share: number): number => 255 - ((darkness * share * 257 + 32896) >> 16);

/** A rectified page with its writing lifted off, and what the page network saw on it. */
export class Print {
  /** As photographed, but evenly lit. */
  readonly greyscale: Raster;
  /** With print stretched to black and paper to white, for measuring. */
  readonly pixels: Raster;
  readonly marks: readonly Component[];

  constructor(
    readonly inks: Inks,
    readonly predictions: PagePredictions,
    /** The height of the body text's characters: the unit of every distance in reading. */
    readonly textHeight: number,
  ) {
    this.greyscale = inks.greyscale;
    this.pixels = stretch(
      inks.print,
      Math.min(PALEST_BLACK, levelAt(inks.print, BLACK_SHARE, PALEST_INK)),
      PAPER_LEVEL,
    );
    const speck = SPECK * textHeight;
    this.marks = components(this.pixels, 0, INK_LEVEL).filter(
      ({ box }) => Math.max(widthOf(box), heightOf(box)) >= speck,
    );
  }

  /** How many pixels wide a cell of the maps of blanks and figures is. */
  get cell(): number {
    return this.pixels.width / this.predictions.blanks.width;
  }

  /** The print on a photo's own bare surface, with its shadows and whatever covers it. */
  async inLightOf(photo: Raster): Promise<Raster> {
    const { width, height, data } = this.pixels;
    const light = await resize(toGrey(await bareSurface(photo, this.textHeight)), width, height);
    const paper = Math.max(1, levelAt(light, PAPER_SHARE));
    return { ...this.pixels, data: data.map((value, at) => value * Math.min(1, light.data[at] / paper)) };
  }

  marksTouching(box: Box): Component[] {
    return this.marks.filter((mark) => overlapY(mark.box, box) > 0 && overlapX(mark.box, box) > 0);
  }
}
