// A teacher marks in red. The page network parts ticks from writing by their shape, but a red letter is a letter to it.
import { sum } from "../../base/stats.ts";
import { type Component, components } from "../../image/components.ts";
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

export interface Pens {
  /** The handwriting, parted by whether it is in the teacher's red. */
  pupil: Raster;
  teacher: Raster;
  /** The red strokes, ticks and crosses among them. */
  strokes: Component[];
}

export function separatePens({ handwriting, marks }: Inks, lit: Raster): Pens {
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
  return { pupil, teacher, strokes };
}
