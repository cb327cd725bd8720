import { BLANK, HAN } from "../exam/notation.ts";
import type { Glyph } from "./glyph.ts";

const WIDE = /[\u3000-\u303f\uff00-\uffef]/;
/** A gap of this many text heights is a space, whatever the recogniser says. */
const CLEAR_GAP = 0.3;

/** The glyphs' text, with spaces where English has them and none beside Chinese. */
export function spell(glyphs: Glyph[], textHeight: number): string {
  return glyphs
    .map((glyph, at) => (at > 0 && isSpaced(glyphs[at - 1], glyph, textHeight) ? " " : "") + glyph.text)
    .join("");
}

function isSpaced(before: Glyph, after: Glyph, textHeight: number): boolean {
  const gap = (after.box[0] - before.box[2]) / textHeight;
  if ([before, after].some(({ text }) => HAN.test(text) || WIDE.test(text)))
    return gap > 0.9 && !WIDE.test(before.text);
  if (before.text === BLANK || after.text === BLANK) return !/^[.,;?]$/.test(after.text);
  if (/^[.,;:?!]$/.test(after.text)) return false;
  // Where letters run together their boxes are guesses, so the distance between their middles must agree.
  const isApart = gap > CLEAR_GAP && after.x - before.x > 0.72 * textHeight;
  return after.spaceBefore > (isApart ? 0.02 : 0.4) || (isApart && gap > 2 * CLEAR_GAP);
}
