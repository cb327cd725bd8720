// A gutter may be narrower than the gaps within a line. What marks it is that it stays bare over many lines.
// Lengths are in heights of a digit.
import { runsOf } from "../../base/lists.ts";
import type { Glyph } from "../../document/glyph.ts";
import { gapBetween } from "./glyph.ts";

/** The narrowest gap that can be a gutter, the bare strip that it must hold, and the steps at which that is sought. */
const [LEAST_GAP, STRIP, STEP] = [0.55, 0.25, 0.25];
/** A gutter is at least so tall, and has so many lines within reach on each side. */
const [LEAST_HEIGHT, LEAST_LINES, REACH] = [16, 6, 3.5];
/** The gap after a label stays bare over many lines too, but has less text than this before it. */
const LEAST_COLUMN = 12;
/** A fainter glyph is a speck, which does not close a gutter. */
const LEAST_OBJECTNESS = 0.5;

/** The page network takes stretches of a rule between columns for these, which then stand clear of the text. */
const RULE_LIKE = /^[|[\]]$/;

function withoutRules<G extends Glyph>(chain: G[]): G[] {
  const isClear = (before?: G, after?: G) => !before || !after || gapBetween(before, after) > STRIP;
  return chain.filter(
    (glyph, at) => !(RULE_LIKE.test(glyph.label) && isClear(chain[at - 1], glyph) && isClear(glyph, chain[at + 1])),
  );
}

/** Parts the chains that run over a narrow gutter into the next column or page, and drops what is read of its rule. */
export function partedAtGutters<G extends Glyph>(chains: readonly G[][]): G[][] {
  const solid = chains.flatMap(withoutRules).filter(({ objectness }) => objectness > LEAST_OBJECTNESS);
  return chains.flatMap((chain) => {
    const letters = withoutRules(chain);
    const gutters = letters
      .slice(1)
      .flatMap((after, at) =>
        letters[at].box[2] - letters[0].box[0] > LEAST_COLUMN * after.digit && isGutter(letters[at], after, solid)
          ? [[letters[at], after]]
          : [],
      );
    const isInGutter = (glyph: G) =>
      gutters.some(
        ([before, after]) =>
          chain.indexOf(before) < chain.indexOf(glyph) && chain.indexOf(glyph) < chain.indexOf(after),
      );
    return runsOf(
      chain.filter((glyph) => !isInGutter(glyph)),
      (before) => !gutters.some(([last]) => last === before),
    );
  });
}

function isGutter(before: Glyph, after: Glyph, glyphs: Glyph[]): boolean {
  if (gapBetween(before, after) < LEAST_GAP) return false;
  const { digit, axis } = after;
  const near = glyphs.filter(
    ({ box }) => box[2] > before.box[2] - REACH * digit && box[0] < after.box[0] + REACH * digit,
  );
  for (let x = before.box[2]; x + STRIP * digit < after.box[0]; x += STEP * digit) {
    const closing = near.filter(({ box }) => box[0] < x + STRIP * digit && box[2] > x).map((glyph) => glyph.axis);
    const [top, bottom] = [Math.max(...closing.filter((y) => y < axis)), Math.min(...closing.filter((y) => y >= axis))];
    const beside = near.filter((glyph) => glyph.axis > top + digit && glyph.axis < bottom - digit);
    const isLined = (side: Glyph[]) => {
      const axes = side.map((glyph) => glyph.axis).sort((a, b) => a - b);
      return (
        runsOf(axes, (a, b) => b - a < digit).length >= LEAST_LINES &&
        axes[axes.length - 1] - axes[0] > LEAST_HEIGHT * digit
      );
    };
    if (isLined(beside.filter(({ box }) => box[2] <= x)) && isLined(beside.filter(({ box }) => box[0] > x)))
      return true;
  }
  return false;
}
