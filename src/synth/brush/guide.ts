// The pen's own drawing of each letter, which shows the brush what to paint where.

import type { Random } from "../../base/random.ts";
import { centreOf } from "../../image/geometry.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import { drawOnto } from "../../ink/draw.ts";
import { strokesOf } from "../../ink/formula.ts";
import { boundsOf, mapPoints, type Stroke } from "../../ink/strokes.ts";
import { ROWS } from "../../recognition/words/line-crops.ts";
import { type Draw, write } from "../hand/write.ts";
import type { Writer } from "../hand/writer.ts";
import { parseText } from "../notation/text.ts";

/** In a line crop's pixels: the height of a digit, the row that letters stand on, and the width of a stroke. */
export const [DIGIT, BASELINE, STROKE] = [16, 22, 1.5];
const NARROWING = 0.85;

/** A letter's strokes in a line crop's pixels, about column 0. */
export async function sketch(letter: string, writer: Writer, random: Random, draw?: Draw): Promise<Stroke[]> {
  const strokes = strokesOf((await write(parseText(letter), writer, random, draw)).glyphs);
  const [middle] = centreOf(boundsOf(strokes));
  return mapPoints(strokes, (x, y) => [NARROWING * DIGIT * (x - middle), BASELINE + DIGIT * y]);
}

export function drawGuide(letters: readonly { strokes: Stroke[]; x: number }[], width: number): Raster {
  const guide = createRaster(width, ROWS);
  for (const letter of letters) {
    const placed = mapPoints(letter.strokes, (x, y) => [letter.x + x, y]);
    drawOnto(guide, placed, STROKE);
  }
  return guide;
}
