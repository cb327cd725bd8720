import { sum } from "../../base/stats.ts";
import type { Glyph } from "../../document/glyph.ts";
import { BLANK } from "../../document/spans.ts";
import { components } from "../../image/components.ts";
import { type Box, centreOf, widthOf } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { xOf } from "../glyphs/glyph.ts";

/** In heights of a digit: the shortest blank, and how far its rule lies below the middle of its line. */
const [MIN_LENGTH, BELOW_AXIS] = [1.6, 0.65];

/** The glyphs, with one more for each blank on the map, whose cells are `cell` pixels wide. */
export function withBlanks(glyphs: readonly Glyph[], map: Raster, cell: number, digit: number): Glyph[] {
  let result = [...glyphs];
  for (const { box } of components(map, 100, 255)) {
    const rule = box.map((edge) => edge * cell) as Box;
    const axis = centreOf(rule)[1] - BELOW_AXIS * digit;
    const above = glyphs.filter(
      (glyph) => xOf(glyph) > rule[0] && xOf(glyph) < rule[2] && Math.abs(glyph.axis - axis) < 0.6 * digit,
    );
    // A rule under print is an underline. What little stands on a true blank is its ▲, or a trace of the answer.
    const filled = sum(above.map((glyph) => glyph.objectness * widthOf(glyph.box))) / widthOf(rule);
    if (widthOf(rule) < MIN_LENGTH * digit || filled > 0.45) continue;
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
