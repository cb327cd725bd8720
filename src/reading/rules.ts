import { components } from "../image/components.ts";
import { type Box, grow, heightOf, unionOf, widthOf } from "../image/geometry.ts";
import { createRaster } from "../image/raster.ts";
import { median } from "../stats.ts";
import type { Print } from "./print.ts";

/** A ruled horizontal line: a blank to fill in, an underline, or part of a table. */
export interface Rule {
  box: Box;
  /** Its own pixels, less those where a stroke crosses it. */
  pixels: number[];
}

/** Thin rules are fainter than text. */
const RULE_LEVEL = 200;
/** In text heights. */
const [MIN_LENGTH, MIN_RUN, MAX_THICKNESS] = [1.5, 1.15, 0.2];

export function findRules(print: Print): Rule[] {
  const { pixels: page, textHeight } = print;
  const { data, width, height } = page;
  const runs = createRaster(width, height);
  for (let y = 0; y < height; y++) {
    for (let at = y * width; at < (y + 1) * width; at++) {
      const start = at;
      while (at < (y + 1) * width && data[at] <= RULE_LEVEL) at++;
      if (at - start >= MIN_RUN * textHeight) runs.data.fill(255, start, at);
    }
  }
  const reach = Math.ceil(MAX_THICKNESS * textHeight) * width;
  const isCrossed = (at: number) => data[at - reach] <= RULE_LEVEL && data[at + reach] <= RULE_LEVEL;
  return components(runs, 255, 255)
    .filter(({ box, pixels }) => {
      const length = widthOf(box);
      const isThin = pixels.length / length <= MAX_THICKNESS * textHeight;
      // A pen's underline wanders; a rule keeps its level. Run-together letters have ink all along one side.
      const isLevel = heightOf(box) <= 0.2 * textHeight + 0.02 * length;
      const clearance = (side: number) => median(Array.from(pixels, (at) => data[at + side * reach] ?? 255));
      return (
        length >= MIN_LENGTH * textHeight && isThin && isLevel && Math.min(clearance(-1), clearance(1)) > RULE_LEVEL
      );
    })
    .map(({ box, pixels }) => withEnds({ box, pixels: Array.from(pixels).filter((at) => !isCrossed(at)) }, print));
}

/** The ends of a rule that slopes a little lie on no long run. Left behind, they would be read as stops and dashes. */
function withEnds(rule: Rule, print: Print): Rule {
  const isFlat = (box: Box) =>
    widthOf(box) > 2 * heightOf(box) && heightOf(box) <= 1.5 * MAX_THICKNESS * print.textHeight;
  const parts = [rule, ...print.marksTouching(grow(rule.box, 2)).filter(({ box }) => isFlat(box))];
  return { box: unionOf(parts.map(({ box }) => box)), pixels: parts.flatMap(({ pixels }) => Array.from(pixels)) };
}
