// What else a crop of real handwriting holds. None of it is in the label. Lengths are in heights of a digit.

import type { Random } from "../../base/random.ts";
import { type Box, centreOf, heightOf, unionOf, widthOf } from "../../image/geometry.ts";
import { type Formula, strokesOf, treeOf } from "../../ink/formula.ts";
import { boundsOf, mapPoints, type Stroke } from "../../ink/strokes.ts";
import { childrenOf, rootOf, rowFrom } from "../../latex/tree.ts";
import { integer } from "../seeds.ts";

/** A zigzag over a box, dense enough that nobody would read what is under it. */
export function scribble(box: Box, random: Random): Stroke {
  const turns = integer(random, 6, 11);
  return Array.from({ length: turns + 1 }, (_, i) => [
    (i % 2 === 0 ? box[0] - 0.15 : box[2] + 0.15) + random.normal(0.1),
    box[1] + (heightOf(box) * i) / turns + (i % 2 === 0 ? 0.12 : -0.12) + random.normal(0.06),
  ]);
}

/** Makes room in a formula for a symbol that was begun and crossed out. */
export function withCrossingOut(formula: Formula, random: Random): { formula: Formula; crossed: Stroke[] } {
  const boxes = formula.glyphs.map(({ strokes }) => boundsOf(strokes));
  // It goes at the end, or before a symbol of the main line that nothing reaches over.
  const tree = treeOf(formula);
  const starts = rowFrom(childrenOf(tree), rootOf(tree)).map((symbol) => boxes[symbol][0] - 0.1);
  const ends = [...starts, unionOf(boxes)[2]].filter((x) => boxes.every((box) => box[2] <= x || box[0] > x));
  const small = formula.glyphs.filter(
    (_, i) => widthOf(boxes[i]) < 2 && heightOf(boxes[i]) > 0.4 && heightOf(boxes[i]) < 2,
  );
  if (small.length === 0) return { formula, crossed: [] };
  const [at, { strokes }] = [random.pick(ends), random.pick(small)];
  const own = boundsOf(strokes);
  const mistake = mapPoints(strokes, (x, y) => [x - own[0] + at + 0.3, y - centreOf(own)[1] - 0.45]);
  const glyphs = formula.glyphs.map((glyph, i) => {
    const room = boxes[i][0] > at ? widthOf(own) + 0.8 : 0;
    return { ...glyph, strokes: mapPoints(glyph.strokes, (x, y) => [x + room, y]) };
  });
  return { formula: { ...formula, glyphs }, crossed: [...mistake, scribble(boundsOf(mistake), random)] };
}

/** Other writing in the same hand, just outside `frame` above or below, so that only its tips reach in. */
export function neighbouringLine(formula: Formula, frame: Box, side: "above" | "below", random: Random): Stroke[] {
  const line: Stroke[] = [];
  // A bar that reached in would be an accent on the symbol under it.
  const tall = formula.glyphs.filter(({ strokes }) => heightOf(boundsOf(strokes)) > 0.45);
  if (tall.length === 0) return line;
  for (let x = frame[0] + random.between(-1, 2); x < frame[2]; x += random.between(0.2, 1.5)) {
    const { strokes } = random.pick(tall);
    const own = boundsOf(strokes);
    const reach = Math.min(heightOf(own), 1) * random.between(-0.1, 0.35);
    const dy = side === "above" ? frame[1] + reach - own[3] : frame[3] - reach - own[1];
    const dx = x - own[0];
    line.push(...mapPoints(strokes, (u, v) => [u + dx, v + dy]));
    x += widthOf(own);
  }
  return line;
}

/** Writing on the back of the sheet. */
export function backOfSheet(formula: Formula, frame: Box, random: Random): Stroke[] {
  const [dx, dy] = [frame[0] + frame[2] + random.normal(1), random.normal(0.6)];
  return mapPoints(strokesOf(formula.glyphs), (x, y) => [dx - x, y + dy]);
}
