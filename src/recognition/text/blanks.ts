import { sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { BLANK } from "../../document/spans.ts";
import { components } from "../../image/components.ts";
import { type Box, centreOf, widthOf } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { xOf } from "../glyphs/glyph.ts";

/** In heights of a digit: the shortest blank, and how far its rule lies below the middle of its line. */
const [MIN_LENGTH, BELOW_AXIS] = [1.6, 0.65];
/** Out of 255: the map's value from which a cell is on a blank's rule. */
const RULE_LEVEL = 100;
/** In heights of a digit: a glyph further off the blank's axis is on another line. */
const OFF_AXIS = 0.6;
/** The share of a rule's length that print may stand on. With more, it is an underline. */
const MOST_FILLED = 0.45;

/** The glyphs, with one more for each blank on the map, whose cells are `cell` pixels wide. */
export function withBlanks(glyphs: readonly Glyph[], map: Raster, cell: number, digit: number): Glyph[] {
  let result = [...glyphs];
  for (const { box } of components(map, RULE_LEVEL, 255)) {
    const rule = box.map((edge) => edge * cell) as Box;
    const axis = centreOf(rule)[1] - BELOW_AXIS * digit;
    // The map's last cell may reach under the stop that follows the blank.
    const above = glyphs.filter(
      (glyph) => xOf(glyph) > rule[0] && xOf(glyph) < rule[2] - cell && Math.abs(glyph.axis - axis) < OFF_AXIS * digit,
    );
    // What little stands on a true blank is its ▲, or a trace of the answer.
    const filled = sum(above.map((glyph) => glyph.objectness * widthOf(glyph.box))) / widthOf(rule);
    if (widthOf(rule) < MIN_LENGTH * digit || filled > MOST_FILLED) continue;
    const blank: Box = [rule[0], axis - digit / 2, rule[2], rule[3]];
    result = result.filter((glyph) => !above.includes(glyph));
    result.push({
      label: BLANK,
      style: "prose",
      path: [],
      box: blank,
      axis,
      digit,
      objectness: 1,
      confidence: 1,
      classProbabilities: new Map(),
    });
  }
  return result;
}
