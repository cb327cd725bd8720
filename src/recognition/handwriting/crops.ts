// Short runs of handwriting, cut out of the lifted ink so that nothing else is in their picture.

import { maxBy, median } from "../../base/stats.ts";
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
/** In text heights: joined-up characters make a mark that is wider than it may be high. */
const WIDEST = 1.5 * LARGEST;
/** In square text heights: a mark with no more ink is dust. */
const DUST = 0.012;
/** In text heights: how far outside its digits a decimal point may stand. Less than a crop's margin. */
const POINT_REACH = 0.15;
/** The share of a mark's box that must lie in a zone. With less, it is a neighbour's that reaches in. */
const LEAST_INSIDE = 0.45;
/** In text heights: how far a crop may run on beyond its zone. Less beyond a slot, which shows where its entry is. */
const RUN_ON = { usual: 3, slot: 1 };
/** A mark joins a crop if this share of it is level with it, unless it is so many times as tall, like a tick. */
const NEXT_MARK = { level: 0.65, tallest: 1.5 };
/** Width over height: a narrower mark is a lone stroke, and no letter. */
const NARROWEST_LETTER = 0.25;
/** In text heights: how far above its slot a mark may be centred, and its least height, which leaves out the rule. */
const [ABOVE_SLOT, LEAST_STANDING] = [0.5, 0.3];
/** A fraction's bar: its least width over height, its gap to a half in text heights (more if it has both), and its least length against the entry's. */
const BAR = { aspect: 2, gap: 0.6, loneGap: 1, span: 0.7 };
/** In text heights: the tallest half of a fraction, and how far a denominator that crosses the rule starts above the slot's foot. */
const [HALF_HEIGHT, ABOVE_RULE] = [1.4, 0.2];
/** A minus sign stands within so many text heights of its entry, and above this share of its height. */
const [SIGN_GAP, FOOT] = [1.2, 0.15];
/** The paper above and below a crop, which keeps strokes off its edge: a share of its height, plus some pixels. */
const MARGIN = { share: 0.12, pixels: 3 };
/** So that pencil is as dark as pen, this darkest share of the ink turns black, but nothing lighter than this level. */
const BLACK = { share: 0.2, lightest: 150 };
/** The grey level from which a stroke's fringe turns to paper. */
const WHITE = 245;

/** A mark of this size in text heights is scribbled out if its ink fills this share of its box, and so many times the usual. */
const STRUCK = { size: 0.8, density: 0.38, times: 1.4 };

const densityOf = ({ box, pixels }: Component): number => pixels.length / areaOf(box);

export class Handwriting {
  readonly #marks: Component[];
  readonly #dust: Component[];

  constructor(
    private readonly ink: Raster,
    readonly unit: number,
    dropsStruckOut = false,
  ) {
    const all = components(ink, 0, INK);
    this.#dust = all.filter(({ pixels }) => pixels.length <= DUST * unit ** 2);
    const marks = all.filter(
      ({ box, pixels }) =>
        pixels.length > DUST * unit ** 2 && heightOf(box) < LARGEST * unit && widthOf(box) < WIDEST * unit,
    );
    const large = marks.filter(({ box }) => Math.min(widthOf(box), heightOf(box)) > STRUCK.size * unit);
    const usual = median(large.map(densityOf));
    const struck = dropsStruckOut
      ? large.filter((mark) => densityOf(mark) > Math.max(STRUCK.density, STRUCK.times * usual))
      : [];
    this.#marks = marks.filter((mark) => !struck.includes(mark));
  }

  hasInkIn(place: Box): boolean {
    return this.#marks.some(({ box }) => sharedArea(box, place) > LEAST_INSIDE * Math.min(areaOf(box), areaOf(place)));
  }

  /** The marks that lie mostly within a box, and those that go on from them along the line. */
  cropAt(zone: Box, reach = RUN_ON.usual): HandwritingCrop | undefined {
    const own = this.#marks.filter(({ box }) => sharedArea(box, zone) > LEAST_INSIDE * areaOf(box));
    if (own.length === 0) return undefined;
    const limit = grow(zone, reach * this.unit);
    for (let box = unionOf(own.map((mark) => mark.box)); ; ) {
      const next = this.#marks.find(
        (mark) =>
          !own.includes(mark) &&
          overlapX(mark.box, box) > -GAP * this.unit &&
          overlapX(mark.box, limit) > 0 &&
          overlapY(mark.box, box) > NEXT_MARK.level * heightOf(mark.box) &&
          heightOf(mark.box) < NEXT_MARK.tallest * heightOf(box),
      );
      // Among an entry's digits, a speck is their point.
      const specks = () =>
        this.#dust.filter((speck) => contains(grow(box, POINT_REACH * this.unit), centreOf(speck.box)));
      if (!next) return this.#cropOf(reach === RUN_ON.slot ? [...own, ...specks()] : own, box);
      own.push(next);
      box = unionOf([box, next.box]);
    }
  }

  /** The tallest mark that is centred in a box, if it is larger than print, with those that go on from it. */
  largestIn(zone: Box): HandwritingCrop | undefined {
    const tall = this.#marks.filter(
      ({ box }) =>
        contains(zone, centreOf(box)) && heightOf(box) > this.unit && widthOf(box) > NARROWEST_LETTER * heightOf(box),
    );
    const tallest = maxBy(tall, ({ box }) => heightOf(box));
    return tallest && this.cropAt(tallest.box);
  }

  /** What is written on a blank's rule, or between brackets. */
  entryIn(slot: Box): HandwritingCrop | undefined {
    const { unit } = this;
    const inSlot = this.#marks
      .map(({ box }) => box)
      .filter((box) => centreOf(box)[0] > slot[0] && centreOf(box)[0] < slot[2]);
    const standing = inSlot.filter(
      (box) =>
        centreOf(box)[1] > slot[1] - ABOVE_SLOT * unit &&
        centreOf(box)[1] < slot[3] &&
        heightOf(box) > LEAST_STANDING * unit,
    );
    const isFlat = (box: Box) => widthOf(box) > BAR.aspect * heightOf(box);
    const isStacked = (a: Box, b: Box, gap = BAR.gap) => overlapX(a, b) > 0 && overlapY(a, b) > -gap * unit;
    // A tall fraction has only its bar in the slot.
    const isBetweenHalves = (bar: Box) =>
      [-1, 1].every((side) =>
        inSlot.some((box) => side * (box[1] - bar[1]) > 0 && !isFlat(box) && isStacked(box, bar, BAR.loneGap)),
      );
    const lone = inSlot.find(
      (box) => isFlat(box) && box[1] > slot[1] - ABOVE_SLOT * unit && box[3] < slot[3] && isBetweenHalves(box),
    );
    if (standing.length === 0 && !lone) return undefined;
    const entry = standing.length === 0 && lone ? lone : unionOf(standing);
    // What is left of the blank's rule is flat too, but lies at the entry's foot.
    const signs = inSlot.filter(
      (box) =>
        isFlat(box) &&
        overlapX(box, entry) > -SIGN_GAP * unit &&
        box[1] > entry[1] &&
        box[3] < entry[3] - FOOT * heightOf(entry),
    );
    const isBar = (box: Box) =>
      isFlat(box) && widthOf(box) > BAR.span * widthOf(entry) && overlapY(box, entry) < ABOVE_RULE * unit;
    const bars = inSlot.filter((box) => box === entry || (isBar(box) && isStacked(box, entry)));
    // A fraction's other half may stand across the rule, or well above it. Above, with no bar, it is someone's working.
    const isOverBar = (box: Box) =>
      inSlot.some((bar) => isFlat(bar) && bar[1] > box[3] - ABOVE_RULE * unit && isStacked(box, bar));
    const isHalf = (box: Box) =>
      bars.some((bar) => isStacked(box, bar)) ||
      (box[1] < slot[3] - ABOVE_RULE * unit && isStacked(box, entry) && (box[3] > entry[1] || isOverBar(box)));
    const halves = inSlot.filter((box) =>
      entry === lone ? isStacked(box, lone, BAR.loneGap) : heightOf(box) < HALF_HEIGHT * unit && isHalf(box),
    );
    return this.cropAt(grow(unionOf([entry, ...signs, ...halves]), POINT_REACH * unit), RUN_ON.slot);
  }

  #cropOf(marks: Component[], box: Box): HandwritingCrop {
    const { data, width } = this.ink;
    const margin = Math.ceil(MARGIN.share * heightOf(box)) + MARGIN.pixels;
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
    const stretched = stretch(picture, Math.min(BLACK.lightest, levelAt(picture, BLACK.share, INK)), WHITE);
    return { box, picture: stretched, origin: [left - 2 * margin, top - margin] };
  }
}
