// A word stood upright and drawn out to one size. Its line crop has already been levelled.

import { sum } from "../../../base/stats.ts";
import { boundsOf, type Point } from "../../../image/geometry.ts";
import type { Raster } from "../../../image/raster.ts";
import { warp } from "../../../image/warp.ts";
import { INK_LEVEL } from "../../../ink/thin.ts";

export const [WIDTH, HEIGHT] = [96, 48];
const MARGIN = 4;
/** In degrees from upright: an edge that leans further belongs to a level stroke. */
const MOST_LEAN = 60;
/** The weights of Scharr's gradient, whose angle is truer than a plain difference's. */
const SCHARR = { side: 3, middle: 10 };
/** Of its eight: an inked pixel with more inked neighbours is inside a stroke, and not on its outline. */
const MOST_NEIGHBOURS = 6;

/** The mean lean of the ink's edges, in degrees to the right of upright. */
export function slantOf({ data, width }: Raster): number {
  let [leans, lengths] = [0, 0];
  const smoothed = (at: number, along: number) =>
    SCHARR.side * data[at - along] + SCHARR.middle * data[at] + SCHARR.side * data[at + along];
  for (let at = width + 1; at < data.length - width - 1; at++) {
    const across = smoothed(at + 1, width) - smoothed(at - 1, width);
    const down = smoothed(at + width, 1) - smoothed(at - width, 1);
    const lean = (Math.atan(down / across) * 180) / Math.PI;
    if (!(Math.abs(lean) <= MOST_LEAN)) continue;
    leans += lean * Math.hypot(across, down);
    lengths += Math.hypot(across, down);
  }
  return leans / lengths || 0;
}

/** Twice the ink's area over its outline's. */
export function strokeWidthOf(ink: Raster): number {
  const { data, width } = ink;
  const isInk = (at: number) => (data[at] > INK_LEVEL ? 1 : 0);
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  const inked = inkedPixels(ink);
  const edges = inked.filter((at) => sum(around.map((offset) => isInk(at + offset))) <= MOST_NEIGHBOURS);
  return (2 * inked.length) / edges.length || 1;
}

export function upright(word: Raster): Raster {
  const shear = Math.tan((slantOf(word) * Math.PI) / 180);
  const points = inkedPixels(word).map((at): Point => {
    const y = Math.floor(at / word.width);
    return [(at % word.width) + shear * y, y];
  });
  const [left, , right] = points.length > 0 ? boundsOf(points) : [0, 0, word.width];
  const [across, down] = [(right + 1 - left) / (WIDTH - 2 * MARGIN), word.height / HEIGHT];
  return warp(word, WIDTH, HEIGHT, ([x, y]) => [left + (x - MARGIN) * across - shear * y * down, y * down], 0);
}

const inkedPixels = ({ data }: Raster): number[] => [...data.keys()].filter((at) => data[at] > INK_LEVEL);
