import type { Random } from "../../../src/base/random.ts";
import { widthOf } from "../../../src/image/geometry.ts";
import type { Glyph } from "../../../src/ink/formula.ts";
import { mapPoints } from "../../../src/ink/strokes.ts";
import { CHARACTER_ROOM, drawCharacter, isChinese } from "../../../src/synth/hand/chinese.ts";
import { randomFor } from "../../../src/synth/seeds.ts";

const PITCH = 1.07 * widthOf(CHARACTER_ROOM);

/** Chinese words in a new hand, from x = 0 on the baseline. Another character stands in for one that has no strokes. */
export function writeChinese(text: string, random: Random): Glyph[] {
  const seed = random.index(2 ** 31);
  const habit = (trait: string) => randomFor(seed, trait).normal(1);
  const hand = { habit, joining: random.between(0, 1), neatness: random.between(0, 0.7) };
  return [...text].map((character, at) => {
    const label = isChinese(character) ? character : "解";
    return { label, strokes: mapPoints(drawCharacter(label, hand, random), (x, y) => [x + PITCH * (at + 0.5), y]) };
  });
}
