// What a page does to its text besides setting it: underlines, strokes through, dots of stress, and a typewriter's font.
// Lengths are in ems.
import { HAN } from "../../base/han.ts";
import { sum } from "../../base/stats.ts";
import type { Mark } from "../../document/spans.ts";
import { BoxIndex } from "../../image/box-index.ts";
import { type Box, centreOf, contains, shiftBox, widthOf } from "../../image/geometry.ts";
import type { LayerCharacter } from "../../input/pdf/characters.ts";
import type { SheetLayer } from "../dewarp/digital.ts";
import { TEXT_HEIGHT } from "../glyphs/network.ts";

export type MarkedCharacter = LayerCharacter & { mark?: Mark };

/** Where a rule lies, down from the baseline. */
const RULES: [Mark, from: number, to: number][] = [
  ["underline", 0, 0.3],
  ["strike", -0.45, -0.15],
];
/** The share of a rule that its text must fill. With less it is a blank. */
const LEAST_FILLED = 0.8;
/** Something this near under a rule makes it a fraction's bar. */
const DENOMINATOR = 0.35;
const DOT = /^[.．·•・]$/;
const MONOSPACED = /Courier|Mono(?!type)|Consol|Menlo|Typewriter|(?:CM|SF)TT|[tp]xtt/i;
/** A page with a greater share of its characters in such a font was typed so, and is no program. */
const MOST_CODE = 0.75;

/** The characters with their marks, less the dots that have become marks. */
export function withMarks(
  characters: readonly LayerCharacter[],
  { rules, dots: drawn }: SheetLayer,
): MarkedCharacter[] {
  const marks = new Map<LayerCharacter, Mark>();
  const index = new BoxIndex(characters);
  for (const rule of rules) {
    for (const [mark, from, to] of RULES)
      for (const character of ruledBy(rule, from, to, index)) marks.set(character, mark);
  }
  const code = characters.filter(({ font }) => MONOSPACED.test(font.name));
  for (const character of code.length < MOST_CODE * characters.length ? code : []) marks.set(character, "code");
  /** Marks the character that a dot stands under, and says if there is one. */
  const markOver = (dot: Box): boolean => {
    const over = shiftBox(dot, 0, -TEXT_HEIGHT / 2);
    const stressed = index
      .near(over)
      .find(({ text, box }) => HAN.test(text) && box[3] <= dot[1] && contains(box, centreOf(over)));
    if (stressed) marks.set(stressed, "underline");
    return stressed !== undefined;
  };
  for (const dot of drawn) markOver(dot);
  const dots = new Set(characters.filter(({ text, box }) => DOT.test(text) && markOver(box)));
  return characters
    .filter((character) => !dots.has(character))
    .map((character) => ({ ...character, mark: marks.get(character) }));
}

function ruledBy(rule: Box, from: number, to: number, index: BoxIndex<LayerCharacter>): LayerCharacter[] {
  const y = centreOf(rule)[1];
  const over = [...new Set(index.near([rule[0], y - TEXT_HEIGHT, rule[2], y + TEXT_HEIGHT]))].filter(
    ({ box }) => centreOf(box)[0] > rule[0] && centreOf(box)[0] < rule[2],
  );
  const ruled = over.filter(({ baseline, size }) => y - baseline >= from * size && y - baseline < to * size);
  const isBar =
    over.some(({ box, size }) => box[1] > y && box[1] - y < DENOMINATOR * size) &&
    !ruled.some(({ followsSpace }) => followsSpace);
  const filled = sum(
    ruled.map(({ advance, followsSpace, size }) => advance[1] - advance[0] + (followsSpace ? size / 4 : 0)),
  );
  return !isBar && filled > LEAST_FILLED * widthOf(rule) ? ruled : [];
}
