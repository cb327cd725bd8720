// A teacher marks in red. The page network parts ticks from writing by their shape, but a red letter is a letter to it.
import { median, sum } from "../../base/stats.ts";
import { type Component, components } from "../../image/components.ts";
import { grow, pixelBox } from "../../image/geometry.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import type { Inks } from "../text/print.ts";
import { INK } from "./crops.ts";

/** A pixel is red if it takes away less than this much red, against green. */
const MOST_RED_ABSORBED = 0.85;
/** From these shares of red pixels a mark is mostly red, and all red. */
const [MOSTLY, ALL] = [0.5, 0.8];
/** With a greater share of the handwriting in red, that is the pupil's own pen. */
const PUPILS_RED = 0.6;
/** In pixels: a black stroke has a few red ones at its fringe. */
const FRINGE = 12;
/** JPEG smears colour, so the middle of a red stroke takes this much more red, against green, than most of it. */
const CHROMA_NOISE = 0.08;
/** In pixels around a red stroke, and the print's level from which a pixel holds none. */
const [AROUND_RED, CLEAR_OF_PRINT] = [8, 215];

export interface Pens {
  /** The handwriting, parted by whether it is in the teacher's red. */
  pupil: Raster;
  teacher: Raster;
  /** The red strokes, ticks and crosses among them. */
  strokes: Component[];
}

export function separatePens({ print, handwriting, marks }: Inks, lit: Raster): Pens {
  const isRed = (at: number) => 255 - lit.data[3 * at] < MOST_RED_ABSORBED * (255 - lit.data[3 * at + 1]);
  const [red, teacher] = [0, 1].map(() => createRaster(lit.width, lit.height, 1, 255));
  for (let at = 0; at < red.data.length; at++) {
    const level = Math.min(handwriting.data[at], marks.data[at]);
    if (level <= INK && isRed(at)) red.data[at] = level;
  }
  const strokes = components(red, 0, INK).filter(({ pixels }) => pixels.length > FRINGE);
  const written = components(handwriting, 0, INK);
  const inRed = written.filter(({ pixels }) => pixels.filter(isRed).length > MOSTLY * pixels.length);
  const inkOf = (some: Component[]) => sum(some.map(({ pixels }) => pixels.length));
  if (inkOf(inRed) > PUPILS_RED * inkOf(written)) {
    const isMark = ({ pixels }: Component) => sum(pixels.map((at) => handwriting.data[at] - marks.data[at])) > 0;
    return { pupil: handwriting, teacher, strokes: strokes.filter(isMark) };
  }
  const pupil = { ...handwriting, data: Uint8Array.from(handwriting.data) };
  // The page network is less sure of pencil, and passes on only a part of its darkness. That would break its strokes.
  for (let at = 0; at < pupil.data.length; at++) {
    const whole = lit.data[3 * at + 1];
    if (255 - pupil.data[at] > MOSTLY * (255 - whole)) pupil.data[at] = Math.min(pupil.data[at], whole);
  }
  // A digit that a cross runs through is one mark with it, and must lose only its red.
  const allRed = inRed.filter(({ pixels }) => pixels.filter(isRed).length > ALL * pixels.length);
  for (const { pixels } of [...allRed, ...strokes])
    for (const at of pixels)
      for (const near of [at, at - 1, at + 1, at - lit.width, at + lit.width]) {
        teacher.data[near] = handwriting.data[near];
        pupil.data[near] = 255;
      }
  restoreUnderRed(pupil, strokes, lit, print);
  return { pupil, teacher, strokes };
}

/**
 * Red ink lets most red light through, and the pupil's does not. So in and around a red stroke the two can be unmixed,
 * where the page network gives both to the teacher.
 */
function restoreUnderRed(pupil: Raster, strokes: Component[], lit: Raster, print: Raster): void {
  const densityAt = (at: number, channel: number) => -Math.log((lit.data[3 * at + channel] + 1) / 256);
  for (const { box, pixels } of strokes) {
    // Most of a stroke is on bare paper, and shows how much red the pen itself takes.
    const own = median(Array.from(pixels, (at) => densityAt(at, 0) / densityAt(at, 1))) + CHROMA_NOISE;
    if (own > MOST_RED_ABSORBED) continue;
    const [left, top, right, bottom] = pixelBox(grow(box, AROUND_RED), lit);
    for (let y = top; y < bottom; y++) {
      for (let at = y * lit.width + left; at < y * lit.width + right; at++) {
        if (lit.data[3 * at] > INK || print.data[at] < CLEAR_OF_PRINT) continue;
        const level = 255 * Math.exp(-(densityAt(at, 0) - own * densityAt(at, 1)) / (1 - own));
        if (level <= INK) pupil.data[at] = Math.min(pupil.data[at], level);
      }
    }
  }
}
