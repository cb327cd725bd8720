import type { Random } from "../../base/random.ts";
import type { Point } from "../../image/geometry.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import { type Formula, type Glyph, strokesOf } from "../../ink/formula.ts";
import { boundsOf, mapPoints } from "../../ink/strokes.ts";
import type { Edge } from "../../latex/tree.ts";
import { ROWS } from "../../recognition/words/line-crops.ts";
import type { Controls } from "../hand/style.ts";
import type { Painting } from "../render/picture.ts";
import { BASELINE, DIGIT } from "./guide.ts";

/** In a line crop's columns: the least gap between words, and what the usual spacing adds to it. */
const [LEAST_SPACE, SPACE] = [6, 7];

/** A line crop, and its letters' strokes in its pixels. */
export interface Word {
  ink: Raster;
  glyphs: Glyph[];
}

/** The strokes are as the pen's are, with digits about 1 high and the baseline at y = 0. */
export type PaintedLine = Formula & { painting: Painting };

export function joinWords(words: readonly Word[], { spacing, slant }: Controls, random: Random): PaintedLine {
  let end = DIGIT;
  const lefts = words.map(({ glyphs }) => {
    const [first, , last] = boundsOf(strokesOf(glyphs));
    const left = Math.round(end - first);
    end = left + last + LEAST_SPACE + SPACE * spacing * random.factor(0.2);
    return left;
  });
  const ink = createRaster(Math.ceil(end) + DIGIT, ROWS);
  for (const [index, word] of words.entries()) {
    for (const [at, value] of word.ink.data.entries()) {
      const [x, y] = [lefts[index] + (at % word.ink.width), Math.floor(at / word.ink.width)];
      if (x >= 0 && x < ink.width) ink.data[y * ink.width + x] = Math.max(ink.data[y * ink.width + x], value);
    }
  }

  const lean = Math.tan((slant * Math.PI) / 180);
  const fromInk = (x: number, y: number): Point => [(x - lean * (y - BASELINE)) / DIGIT, (y - BASELINE) / DIGIT];
  const toInk = ([x, y]: Point): Point => [DIGIT * (x + lean * y), BASELINE + DIGIT * y];
  const glyphs = words.flatMap((word, index) =>
    word.glyphs.map(({ label, strokes }) => ({
      label,
      strokes: mapPoints(strokes, (x, y) => fromInk(lefts[index] + x, y)),
    })),
  );
  const edges = glyphs.slice(1).map((_, at): Edge => [at, at + 1, "right"]);
  return { glyphs, edges, painting: { ink, toInk } };
}
