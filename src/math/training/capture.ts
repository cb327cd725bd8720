import type { Box } from "../../image/geometry.ts";
import { type Drawing, draw } from "../../ink/draw.ts";
import { type Formula, strokesOf } from "../../ink/formula.ts";
import { boundsOf, longerSide, type Point, resample, type Stroke, typicalSize } from "../../ink/strokes.ts";
import { trace } from "../../ink/trace.ts";
import type { Random } from "../../random.ts";
import { drawPenStrokes } from "../features.ts";

/** A formula as the recogniser meets it, with the glyph that each stroke belongs to. */
export interface Capture extends Drawing {
  owners: number[];
  traced: boolean;
}

const ownersOf = ({ glyphs }: Formula) => glyphs.flatMap(({ strokes }, glyph) => strokes.map(() => glyph));

/** As from a tablet: now and then with late strokes, strokes drawn backwards, or in no order at all. */
export function captureByPen(formula: Formula, random?: Random): Capture {
  const owners = ownersOf(formula);
  let strokes = strokesOf(formula.glyphs);
  let order = [...owners.keys()];
  if (random) {
    strokes = strokes.map((stroke) => (random.chance(0.02) ? stroke.toReversed() : stroke));
    const times = order.map((index) => index + (random.chance(0.02) ? random.between(0, 8) : 0));
    order = random.chance(0.1) ? random.shuffled(order) : order.sort((a, b) => times[a] - times[b]);
  }
  const drawing = drawPenStrokes(order.map((index) => strokes[index]));
  return { ...drawing, owners: order.map((index) => owners[index]), traced: false };
}

/** Draws a formula at some size with some pen. */
export function drawAtRandom(formula: Formula, random: Random): Drawing {
  const strokes = strokesOf(formula.glyphs);
  const symbolSize = random.between(26, 60);
  const scale = Math.min(symbolSize / typicalSize(strokes), 1600 / longerSide(boundsOf(strokes)));
  return draw(strokes, scale, Math.max(1.4, symbolSize * 0.058 * random.factor(0.35)));
}

/** As from a picture: drawn, then traced. Undefined if a symbol is lost, having run into its neighbour. */
export function captureByTracing(formula: Formula, random: Random): Capture | undefined {
  const drawn = drawAtRandom(formula, random);
  const drawnOwners = ownersOf(formula);
  const boxes = drawn.strokes.map((stroke) => boundsOf([stroke]));
  const strokes = trace(drawn.pixels);
  const owners = strokes.map((stroke) => {
    const votes = formula.glyphs.map(() => 0);
    for (const point of resample(stroke, 9).slice(1, -1)) votes[drawnOwners[nearest(point, drawn.strokes, boxes)]]++;
    return votes.indexOf(Math.max(...votes));
  });
  if (new Set(owners).size < formula.glyphs.length) return undefined;
  return { strokes, pixels: drawn.pixels, owners, traced: true };
}

/** The index of the stroke that passes nearest to a point on the ink. */
function nearest([x, y]: Point, strokes: Stroke[], boxes: Box[]): number {
  const reach = 6;
  let [best, bestSquare] = [0, Infinity];
  strokes.forEach((stroke, index) => {
    const box = boxes[index];
    if (x < box[0] - reach || y < box[1] - reach || x > box[2] + reach || y > box[3] + reach) return;
    for (let i = 0; i < stroke.length; i++) {
      const from = stroke[Math.max(i - 1, 0)];
      const dx = stroke[i][0] - from[0];
      const dy = stroke[i][1] - from[1];
      const along = Math.min(1, Math.max(0, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1)));
      const square = (x - from[0] - along * dx) ** 2 + (y - from[1] - along * dy) ** 2;
      if (square < bestSquare) [best, bestSquare] = [index, square];
    }
  });
  return best;
}
