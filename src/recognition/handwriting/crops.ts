// Short pieces of handwriting, cut out of the lifted ink so that nothing else is in their picture.

import { maxBy } from "../../base/stats.ts";
import { type Component, components } from "../../image/components.ts";
import type { Point } from "../../image/geometry.ts";
import {
  areaOf,
  type Box,
  centreOf,
  contains,
  grow,
  heightOf,
  overlapX,
  overlapY,
  pixelBox,
  sharedArea,
  unionOf,
  widthOf,
} from "../../image/geometry.ts";
import { levelAt, stretch } from "../../image/light.ts";
import { createRaster, type Raster } from "../../image/raster.ts";

export interface HandwritingCrop {
  box: Box;
  /** Its own marks alone, black on white, with a margin. */
  picture: Raster;
  /** Where the picture's corner lies on the sheet. */
  origin: Point;
}

/** Pencil is this faint. */
export const INK = 205;
/** In text heights: the largest mark that can be a character, and the widest gap inside one handwriting crop. */
const [LARGEST, GAP] = [5, 0.6];

export class Handwriting {
  readonly #marks: Component[];

  constructor(
    private readonly ink: Raster,
    private readonly unit: number,
  ) {
    this.#marks = components(ink, 0, INK).filter(
      ({ box, pixels }) =>
        pixels.length > 0.012 * unit ** 2 && heightOf(box) < LARGEST * unit && widthOf(box) < 1.5 * LARGEST * unit,
    );
  }

  /** The marks that lie mostly within a box, and those that go on from them along the line. */
  cropAt(zone: Box, reach = 3): HandwritingCrop | undefined {
    const own = this.#marks.filter(({ box }) => sharedArea(box, zone) > 0.45 * areaOf(box));
    if (own.length === 0) return undefined;
    const limit = grow(zone, reach * this.unit);
    for (let box = unionOf(own.map((mark) => mark.box)); ; ) {
      const next = this.#marks.find(
        (mark) =>
          !own.includes(mark) &&
          overlapX(mark.box, box) > -GAP * this.unit &&
          overlapX(mark.box, limit) > 0 &&
          overlapY(mark.box, box) > 0.65 * heightOf(mark.box) &&
          heightOf(mark.box) < 1.5 * heightOf(box),
      );
      if (!next) return this.#cropOf(own, box);
      own.push(next);
      box = unionOf([box, next.box]);
    }
  }

  /** The tallest mark that is centred in a box, if it is larger than print, with those that go on from it. */
  largestIn(zone: Box): HandwritingCrop | undefined {
    const tall = this.#marks.filter(
      ({ box }) => contains(zone, centreOf(box)) && heightOf(box) > this.unit && widthOf(box) > 0.25 * heightOf(box),
    );
    const tallest = maxBy(tall, ({ box }) => heightOf(box));
    return tallest && this.cropAt(tallest.box);
  }

  /** What is written on a blank's rule, or between brackets. */
  entryIn(slot: Box): HandwritingCrop | undefined {
    const { unit } = this;
    const standing = this.#marks.filter(({ box }) => {
      const [x, y] = centreOf(box);
      return x > slot[0] && x < slot[2] && y > slot[1] - 0.5 * unit && y < slot[3] && heightOf(box) > 0.3 * unit;
    });
    if (standing.length === 0) return undefined;
    const [left, top, right, bottom] = unionOf(standing.map(({ box }) => box));
    // A bar over all of it makes it a denominator.
    const bar = this.#marks.find(
      ({ box }) =>
        widthOf(box) > 2 * heightOf(box) &&
        overlapX(box, [left, top, right, bottom]) > 0.7 * (right - left) &&
        Math.abs(box[3] - top) < 0.35 * unit,
    );
    return this.cropAt(grow([left, bar ? bar.box[1] - 1.2 * unit : top, right, bottom], 2), 1);
  }

  #cropOf(marks: Component[], box: Box): HandwritingCrop {
    const { data, width } = this.ink;
    const margin = Math.ceil(0.12 * heightOf(box)) + 3;
    const [left, top, right, bottom] = pixelBox(box, this.ink);
    const picture = createRaster(right - left + 4 * margin, bottom - top + 2 * margin, 1, 255);
    for (const { pixels } of marks) {
      for (const at of pixels) {
        const to = (Math.floor(at / width) - top + margin) * picture.width + (at % width) - left + 2 * margin;
        // With the pale fringe, so that strokes keep their soft edges.
        for (let step = -1; step <= 1; step++) {
          picture.data[to + step] = data[at + step] ?? 255;
          picture.data[to + step * picture.width] = data[at + step * width] ?? 255;
        }
      }
    }
    const stretched = stretch(picture, Math.min(150, levelAt(picture, 0.2, INK)), 245);
    return { box, picture: stretched, origin: [left - 2 * margin, top - margin] };
  }
}
