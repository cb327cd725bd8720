// Each typesetting program has its own way with roots, arrows and formulas in a line. These are picked a paper at a time.

import type { Random } from "../../../src/base/random.ts";
import { centreOf, heightOf } from "../../../src/image/geometry.ts";
import { katexFont } from "../../../src/ink/fonts.ts";
import { boundsOf, mapPoints, type Point, type Stroke } from "../../../src/ink/strokes.ts";
import { ROOT_SIGN } from "../../../src/latex/tree.ts";
import { ACCENT_MARKS } from "../../../src/latex/write.ts";
import { fill } from "../../../src/synth/layout/stretch.ts";
import type { Run } from "../../../src/synth/print/paragraph.ts";
import type { PrintedGlyph } from "../../../src/synth/print/typeset.ts";

const BRACKET = /^(?:[()[\]]|\\[{}])$/;
/** TeX's fonts of ever taller brackets, each with the height in digits from which it is the best fit. */
const TALL_FONTS = [2, 2.9, 3.8].map((height, at) => ({ height, font: katexFont(`Size${at + 2}-Regular`) }));

/** Changes the runs in place. */
export function addQuirks(runs: Run[], random: Random): void {
  const root = { width: random.between(0.6, 1.25), waist: random.between(-0.1, 0.25), isBold: random.chance(0.5) };
  const arrow = {
    length: random.between(0.15, 0.45),
    half: random.between(0.06, 0.15),
    offset: random.between(0, 0.2),
  };
  const head = random.pick(["filled", "filled", "filled", "half", "open"] as const);
  const [isPasted, hasTexBrackets] = [random.chance(0.4), random.chance(0.65)];
  for (const run of runs.filter(({ kind }) => kind === "formula" || kind === "display")) {
    run.glyphs = run.glyphs.map((glyph) => {
      if (glyph.label === ROOT_SIGN) return rootSign(glyph, root);
      if (hasTexBrackets && BRACKET.test(glyph.label)) return texBracket(glyph);
      return glyph.label === ACCENT_MARKS.vec && glyph.lines.length > 0 ? arrowOver(glyph, arrow, head) : glyph;
    });
    if (!isPasted) continue;
    // A word processor holds each formula as a picture, which sits a little off the line and has a size of its own.
    const [scale, rise] = [Math.min(1.03, random.factor(0.07)), random.normal(0.09)];
    const [middle] = centreOf(run.box);
    const move = (strokes: Stroke[]) =>
      mapPoints(strokes, (x, y) => [middle + scale * (x - middle), run.baseline - rise + scale * (y - run.baseline)]);
    run.glyphs = run.glyphs.map((glyph) => ({ ...glyph, outlines: move(glyph.outlines), lines: move(glyph.lines) }));
  }
}

/** A stretched bracket grows bold, and TeX's tall ones do not. */
function texBracket(glyph: PrintedGlyph): PrintedGlyph {
  const box = boundsOf(glyph.outlines);
  const tall = TALL_FONTS.findLast(({ height }) => heightOf(box) > height)?.font(glyph.label.slice(-1));
  return tall ? { ...glyph, outlines: fill(tall.outlines, [box[0] - 0.05, box[1], box[2] + 0.05, box[3]]) } : glyph;
}

function rootSign(glyph: PrintedGlyph, { width, waist, isBold }: { width: number; waist: number; isBold: boolean }) {
  const [knee] = glyph.lines[0].at(-2) as Point;
  const [, top, , bottom] = boundsOf(glyph.lines);
  const lines = mapPoints(glyph.lines.slice(0, isBold ? 2 : 1), (x, y) => [
    x < knee ? knee + width * (x - knee) : x,
    y > top && y < bottom ? y + waist : y,
  ]);
  return { ...glyph, lines };
}

function arrowOver(glyph: PrintedGlyph, { length, half, offset }: Record<string, number>, head: string): PrintedGlyph {
  const [shaft] = mapPoints(glyph.lines, (x, y) => [x, y + offset]);
  const [x, y] = shaft[1];
  const barbs: Stroke = [
    [x - length, y - half],
    [x, y],
    [x - length, head === "half" ? y : y + half],
  ];
  return head === "filled" ? { ...glyph, lines: [shaft], outlines: [barbs] } : { ...glyph, lines: [shaft, barbs] };
}
