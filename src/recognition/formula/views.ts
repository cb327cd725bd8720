// Test-time augmentation: a reader's mistakes change with the slant and width of the writing, and the truth does not.
import { warp } from "../../image/warp.ts";
import { mapPoints } from "../../ink/strokes.ts";
import type { Ink } from "./networks.ts";

/** Each is a factor on the width, and a lean. */
const VIEWS = [
  [1.2, 0.15],
  [0.85, -0.15],
  [1.2, -0.15],
  [0.85, 0.15],
];

/** The same strokes, point for point, in other hands. */
export function viewsOf(ink: Ink): Ink[] {
  const { width, height } = ink.pixels;
  return VIEWS.map(([stretch, lean]) => {
    const margin = Math.max(0, -lean * height);
    const pixels = warp(
      { ...ink.pixels, channels: 1 },
      stretch * width + Math.abs(lean) * height,
      height,
      ([x, y]) => [(x - margin - lean * y) / stretch, y],
      0,
    );
    return { ...ink, pixels, strokes: mapPoints(ink.strokes, (x, y) => [margin + stretch * x + lean * y, y]) };
  });
}
