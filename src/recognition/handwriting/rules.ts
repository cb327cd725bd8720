import { type Box, pixelBox } from "../../image/geometry.ts";
import type { Raster } from "../../image/raster.ts";
import { INK_LEVEL, type Print } from "../text/print.ts";
import { INK } from "./crops.ts";

/** In text heights: how far from a slot's foot its rule may lie, and the widest break that the rule leaves in a stroke. */
const [NEAR_FOOT, WIDEST_BREAK] = [0.5, 0.2];

/** Where a stroke crosses a blank's rule, the page network gives the crossing to the print. This mends the stroke. */
export function acrossRules(pen: Raster, { inks, textHeight }: Print, slots: Box[]): Raster {
  const { width, data } = pen;
  const mended = data.slice();
  const reach = Math.round(WIDEST_BREAK * textHeight);
  for (const [start, , end, foot] of slots) {
    const [left, top, right, bottom] = pixelBox(
      [start, foot - NEAR_FOOT * textHeight, end, foot + NEAR_FOOT * textHeight],
      pen,
    );
    for (let y = top; y < bottom; y++) {
      for (let at = y * width + left; at < y * width + right; at++) {
        if (inks.print.data[at] > INK_LEVEL) continue;
        // Upright, or leaning either way.
        for (const step of [width, width - 1, width + 1]) {
          const darkest = (side: number) =>
            Math.min(...Array.from({ length: reach }, (_, far) => data[at + side * (far + 1) * step] ?? 255));
          const paler = Math.max(darkest(-1), darkest(1));
          if (paler <= INK) mended[at] = Math.min(mended[at], paler);
        }
      }
    }
  }
  return { ...pen, data: mended };
}
