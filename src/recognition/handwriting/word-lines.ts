// Lines of handwritten Latin words. The page network finds only some letters of joined-up writing, so a line is
// followed along its ink from those.

import { median } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { wordiness } from "../../exam/locale/index.ts";
import { type Box, boundsOf, centreOf, contains, type Point, pixelBox, unionOf } from "../../image/geometry.ts";
import { crop, type Raster } from "../../image/raster.ts";
import type { Words } from "../words/words-reader.ts";
import { INK } from "./crops.ts";

/** In heights of a digit: how far from a line's middle its ink is sought, its widest gap, and its extent up and down. */
const [REACH, WIDEST_GAP, ABOVE, BELOW] = [0.55, 3, 1.2, 1.1];
/** In heights of a digit: the length of ink over which the line's middle follows it. */
const INERTIA = 3;
/** Formulas that are read as words stay under this confidence. */
const LEAST_CONFIDENCE = 0.82;

/** The page network often takes joined-up letters for the name of a function, or for ∈. */
const LIKE_LETTERS = /^(?:[A-Za-z]|\\(?:sin|cos|tan|log|in))$/;
/** The fewest letters that may be words: in an entry, and in a line of working, where formulas have several. */
const [ENTRY_LETTERS, LINE_LETTERS] = [3, 4];
/** In Chinese characters: less language may be a formula's letters. */
const LEAST_WORDINESS = 2;
/** A line of words has at least this share of letters and spaces. */
const LETTER_SHARE = 0.7;

export function mayBeWords(glyphs: readonly Glyph[], leastLetters = ENTRY_LETTERS): boolean {
  return glyphs.filter(({ label }) => LIKE_LETTERS.test(label)).length >= Math.max(leastLetters, glyphs.length / 2);
}

/** Whether a reading is sure, and of words rather than of a formula's letters. */
export function isWords({ text, confidence }: Words): boolean {
  return (
    confidence > LEAST_CONFIDENCE &&
    wordiness(text) >= LEAST_WORDINESS &&
    (text.match(/[\p{L} ]/gu)?.length ?? 0) > LETTER_SHARE * text.length
  );
}

/** The lines of words that run through some of the chains. */
export async function readWordLines(
  chains: Glyph[][],
  ink: Raster,
  readWords: (picture: Raster) => Promise<Words | undefined>,
) {
  const [glyphs, boxes] = [chains.flat(), [] as Box[]];
  for (const chain of chains.toSorted((a, b) => b.length - a.length)) {
    const middle = centreOf(unionOf(chain.map(({ box }) => box)));
    if (boxes.some((box) => contains(box, middle))) continue;
    const line = lineThrough(chain, ink);
    const own = glyphs.filter(({ box }) => contains(line, centreOf(box)));
    if (mayBeWords(own, LINE_LETTERS)) boxes.push(line);
  }
  const lines = await Promise.all(boxes.map(async (box) => ({ box, reading: await readWords(crop(ink, box)) })));
  return lines.flatMap(({ box, reading }) => (reading && isWords(reading) ? [{ box, ...reading }] : []));
}

function lineThrough(chain: Glyph[], ink: Raster): Box {
  const digit = median(chain.map((glyph) => glyph.digit));
  const middles = chain.map(({ box }) => centreOf(box));
  const start: Point = [Math.round(median(middles.map(([x]) => x))), median(middles.map(([, y]) => y))];
  const [left, top, right, bottom] = boundsOf([
    start,
    ...follow(ink, start, digit, -1),
    ...follow(ink, start, digit, 1),
  ]);
  return pixelBox([left - digit / 2, top - ABOVE * digit, right + digit / 2, bottom + BELOW * digit], ink);
}

/** The line's middle at each column that holds ink, in one direction. */
function follow({ data, width }: Raster, [startX, startY]: Point, digit: number, step: 1 | -1): Point[] {
  const middles: Point[] = [];
  let [y, gap] = [startY, 0];
  for (let x = startX; x >= 0 && x < width && gap < WIDEST_GAP * digit; x += step) {
    let [count, total] = [0, 0];
    for (let row = Math.round(y - REACH * digit); row <= y + REACH * digit; row++)
      if (data[row * width + x] <= INK) [count, total] = [count + 1, total + row];
    gap = count > 0 ? 0 : gap + 1;
    if (count === 0) continue;
    y += (total / count - y) / (INERTIA * digit);
    middles.push([x, y]);
  }
  return middles;
}
