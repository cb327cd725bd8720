// A teacher marks in red. The page network parts ticks from writing by their shape, but a red letter is a letter to it.
import { sum } from "../../base/stats.ts";
import { type Component, components } from "../../image/components.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import type { Inks } from "../text/print.ts";
import { INK } from "./crops.ts";

/** A pixel is red if it takes away less than this much red, against green. */
const MOST_RED_ABSORBED = 0.62;
/** With a greater share of the handwriting in red, that is the pupil's own pen. */
const MOST_RED = 0.75;

/** In pixels: a black stroke has a few red ones at its fringe. */
const FRINGE = 12;

export interface Pens {
  /** The handwriting, less what is in the teacher's red. */
  pupil: Raster;
  /** The strokes in that red. */
  teacher: Component[];
}

export function separatePens({ handwriting, marks }: Inks, lit: Raster): Pens {
  const isRed = (at: number) => 255 - lit.data[3 * at] < MOST_RED_ABSORBED * (255 - lit.data[3 * at + 1]);
  const red = createRaster(lit.width, lit.height, 1, 255);
  const pupil = { ...handwriting, data: Uint8Array.from(handwriting.data) };
  let [written, writtenInRed] = [0, 0];
  for (let at = 0; at < red.data.length; at++) {
    const level = Math.min(handwriting.data[at], marks.data[at]);
    if (level > INK) continue;
    if (isRed(at)) red.data[at] = level;
    if (handwriting.data[at] > INK) continue;
    written++;
    if (red.data[at] <= INK) writtenInRed++;
  }
  const teacher = components(red, 0, INK).filter(({ pixels }) => pixels.length > FRINGE);
  if (writtenInRed > MOST_RED * written) {
    const isMark = ({ pixels }: Component) => sum(pixels.map((at) => handwriting.data[at] - marks.data[at])) > 0;
    return { pupil, teacher: teacher.filter(isMark) };
  }
  for (const { pixels } of teacher)
    for (const at of pixels) for (const step of [0, -1, 1, -red.width, red.width]) pupil.data[at + step] = 255;
  return { pupil, teacher };
}
