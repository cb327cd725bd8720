import { type Box, centreOf, heightOf, unionOf, widthOf } from "../image/geometry.ts";
import { warp } from "../image/warp.ts";
import { type Character, type Recogniser, STRIP_HEIGHT } from "../ocr/recognise.ts";
import { maxBy } from "../stats.ts";
import type { Glyph } from "./glyph.ts";
import type { Print } from "./print.ts";
import { middleOf, type Span } from "./spans.ts";

/** The strip's height and side margins, in heights of its characters. */
const [BAND, MARGIN] = [1.48, 0.25];

/** Cuts a span out along its own curve, reads it, and finds each character's ink. */
export async function readSpan(span: Span, print: Print, recognise: Recogniser): Promise<Glyph[]> {
  const step = (BAND * span.height) / STRIP_HEIGHT;
  const left = span.left - MARGIN * span.height;
  const width = (span.right + MARGIN * span.height - left) / step;
  const middles = new Map<number, number>();
  const strip = warp(
    print.tones,
    width,
    STRIP_HEIGHT,
    ([x, y]) => {
      const middle = middles.get(x) ?? middleOf(span, left + x * step);
      middles.set(x, middle);
      return [left + x * step, middle + (y - STRIP_HEIGHT / 2) * step];
    },
    255,
  );
  const characters = (await recognise(strip)).map((character) => ({ ...character, x: left + character.x * step }));
  return withInk(characters, span, print);
}

/** Gives each mark on the line to the nearest character. */
function withInk(characters: Character[], span: Span, print: Print): Glyph[] {
  const unit = span.height;
  const ys = [span.left, (span.left + span.right) / 2, span.right].map((x) => middleOf(span, x));
  const band: Box = [span.left, Math.min(...ys) - unit, span.right, Math.max(...ys) + unit];
  const ink = new Map<Character, Box[]>();
  for (const { box } of print.marksTouching(band)) {
    const [x, y] = centreOf(box);
    if (Math.abs(y - middleOf(span, x)) > Math.max(0.6 * unit, heightOf(box) / 2) || widthOf(box) > 2.5 * unit)
      continue;
    const nearest = maxBy(characters, (character) => -Math.abs(character.x - x));
    if (nearest && Math.abs(nearest.x - x) < 0.8 * unit) ink.set(nearest, [...(ink.get(nearest) ?? []), box]);
  }
  return characters.map((character) => {
    const y = middleOf(span, character.x);
    const guess: Box = [character.x - unit / 4, y - unit / 2, character.x + unit / 4, y + unit / 2];
    const box = unionOf(ink.get(character) ?? [guess]);
    return { ...character, box, isMeasured: ink.has(character) };
  });
}
