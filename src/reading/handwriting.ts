// Tells print from black pen and pencil, which colour cannot: print is even in size, level, dark and easy to read.
import { HAN, wordiness } from "../exam/notation.ts";
import { heightOf } from "../image/geometry.ts";
import { levelAt } from "../image/light.ts";
import { crop } from "../image/raster.ts";
import { clamp, mean, median, quantile } from "../stats.ts";
import type { Glyph } from "./glyph.ts";
import type { Print } from "./print.ts";

/** Characters that print sets to one height, with that height as a share of the text height. */
const SHAPES: [RegExp, number][] = [
  [/^(?![一二三])\p{Script=Han}$/u, 1],
  [/^[A-IK-PR-Z0-9bdhk]$/, 0.76],
  [/^[acemnorsuvwxz]$/, 0.53],
];

const shapeOf = (glyph: Glyph): number =>
  glyph.isMeasured ? SHAPES.findIndex(([pattern]) => pattern.test(glyph.text)) : -1;
const sizeOf = (glyph: Glyph): number => heightOf(glyph.box) / SHAPES[shapeOf(glyph)][1];

/** A glyph with the evidence, from about -3 to 3, that it is printed. */
export interface WeighedGlyph extends Glyph {
  evidence: number;
}

/** Weighs every glyph of every line against the page's own print. */
export function weighGlyphs(lines: Glyph[][], print: Print): WeighedGlyph[][] {
  const shadeOf = (glyph: Glyph) => levelAt(crop(print.pixels, glyph.box), 0.1, 200);
  const sure = lines.flat().filter((glyph) => glyph.confidence > 0.98 && shapeOf(glyph) >= 0);
  const bodySize = sure.length >= 8 ? median(sure.map(sizeOf)) : print.textHeight;
  const palest = sure.length >= 8 ? quantile(sure.map(shadeOf), 0.85) : 255;
  // In a small or blurred photo even print is hard to read, so doubt is measured against the longest lines.
  const longest = lines.toSorted((a, b) => countOfWords(b) - countOfWords(a)).slice(0, 3);
  const doubtful = clamp(mean(longest.flat().map(({ confidence }) => confidence)) - 0.13, 0.5, 0.85);
  return lines.map((glyphs) =>
    glyphs.map((glyph, index) => {
      const legible = clamp(4 * (glyph.confidence - doubtful), -1.2, 0.6) * (HAN.test(glyph.text) ? 1.5 : 1);
      if (glyph.text.length > 2) return { ...glyph, evidence: 1 + 2 * legible };
      if (shapeOf(glyph) < 0) return { ...glyph, evidence: (/[\p{L}\d]/u.test(glyph.text) ? 1 : 0.5) * legible };
      const size = sizeOf(glyph) / bodySize;
      const sized = size < 0.7 ? -0.2 : clamp(8 * (1.22 - size), -1.2, 0.7);
      const dark = clamp((palest + 50 - shadeOf(glyph)) / 30, -1.5, 0);
      const evidence = legible + sized + dark + levelness(glyphs, index, bodySize);
      // A ring or a tick through print spoils its measurements, but seldom its reading.
      return { ...glyph, evidence: glyph.confidence > 0.97 ? Math.max(evidence, -0.8) : evidence };
    }),
  );
}

const countOfWords = (glyphs: Glyph[]): number => wordiness(glyphs.map(({ text }) => text).join(""));

/** Positive if a glyph's top and foot line up with those of a like glyph nearby, negative if with none. */
function levelness(glyphs: Glyph[], index: number, bodySize: number): number {
  const { box } = glyphs[index];
  const like = (glyph: Glyph) => shapeOf(glyph) === shapeOf(glyphs[index]);
  const neighbours = [
    ...glyphs.slice(0, index).filter(like).slice(-1),
    ...glyphs
      .slice(index + 1)
      .filter(like)
      .slice(0, 1),
  ];
  if (neighbours.length === 0) return 0;
  const offsets = neighbours.map((other) => (Math.abs(other.box[1] - box[1]) + Math.abs(other.box[3] - box[3])) / 2);
  return clamp(20 * (0.075 - Math.min(...offsets) / bodySize), -0.8, 0.8);
}

/** What it costs to say that print ends, and handwriting starts, between two glyphs. */
function cutCost(before: Glyph, after: Glyph, textHeight: number): number {
  const gap = (after.box[0] - before.box[2]) / textHeight;
  const endsSentence = /[（(。？?；;]|____/.test(before.text);
  const isApart = gap > 0.3 && before.isMeasured && after.isMeasured;
  return endsSentence ? 1.2 : isApart ? clamp(4 - 3 * gap, 1, 3) : 4.5;
}

/**
 * The printed stretch of a line, as [start, end) and its evidence: pupils write before and after the print.
 * Doubtful glyphs in the middle are print that was written over, and stay.
 */
export function printedStretch(
  glyphs: WeighedGlyph[],
  textHeight: number,
): { start: number; end: number; evidence: number } {
  const cost = (at: number) => (at === 0 || at === glyphs.length ? 0 : cutCost(glyphs[at - 1], glyphs[at], textHeight));
  let best = { start: 0, end: 0, evidence: -Infinity };
  let open = { start: 0, total: -Infinity };
  glyphs.forEach((glyph, at) => {
    if (-cost(at) > open.total) open = { start: at, total: -cost(at) };
    open.total += glyph.evidence;
    const evidence = open.total - cost(at + 1);
    if (evidence > best.evidence) best = { start: open.start, end: at + 1, evidence };
  });
  return best;
}

/** Empties the brackets that a pupil has written an answer in. */
export function emptyAnswerBrackets(glyphs: WeighedGlyph[], textHeight: number): WeighedGlyph[] {
  const written = new Set<Glyph>();
  glyphs.forEach((opener, at) => {
    if (!/^[（(]$/.test(opener.text)) return;
    const length = glyphs.slice(at + 1, at + 8).findIndex((glyph) => /^[（()）]$/.test(glyph.text));
    const closer = glyphs[at + 1 + length];
    if (length < 1 || !/[)）]/.test(closer.text) || /^[A-Za-z√]$/.test(glyphs[at - 1]?.text ?? "")) return;
    const inside = glyphs.slice(at + 1, at + 1 + length);
    const evidence = inside.reduce((total, glyph) => total + glyph.evidence, 0);
    // Printed brackets hug what they hold.
    const isRoomy = closer.x - opener.x > (1.1 + 0.55 * length) * textHeight;
    const isPoint = inside.some(({ text }) => /[,，]/.test(text) || text.length > 2);
    if (isRoomy && !isPoint && evidence < 0.3 * length) for (const glyph of inside) written.add(glyph);
  });
  return glyphs.filter((glyph) => !written.has(glyph));
}
