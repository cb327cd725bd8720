// Pieces of photographed handwriting, as a style stores them.

import { z } from "zod";
import { clamp, mean } from "../../base/stats.ts";
import { createRaster, type Raster } from "../../image/raster.ts";
import { warp } from "../../image/warp.ts";
import { drawOnto } from "../../ink/draw.ts";
import type { Stroke } from "../../ink/strokes.ts";
import { ROWS } from "../../recognition/words/line-crops.ts";

const COLUMNS = 64;
export const MAX_CROPS = 24;
const LEAST_INK = 96;
const STROKE_WIDTHS = [1.2, 3.2] as const;

/** A line crop's bytes, row by row. */
export const cropSchema = z.base64({ abort: true }).length(4 * Math.ceil((ROWS * COLUMNS) / 3), { abort: true });

/** Pieces from all along some line crops. */
export function cropsOf(lineCrops: readonly Raster[]): string[] {
  const starts = lineCrops.flatMap((lineCrop) =>
    Array.from({ length: Math.max(1, Math.floor(lineCrop.width / COLUMNS)) }, (_, at) => ({
      lineCrop,
      left: at * COLUMNS,
    })),
  );
  const every = Math.ceil(starts.length / MAX_CROPS);
  return starts
    .filter((_, at) => at % every === 0)
    .map(({ lineCrop, left }) => warp(lineCrop, COLUMNS, ROWS, ([x, y]) => [left + x, y], 0))
    .map(({ data }) => Buffer.from(data).toString("base64"));
}

export function pixelsOf(crop: string): Raster {
  const pixels = createRaster(COLUMNS, ROWS);
  Buffer.from(crop, "base64").copy(pixels.data);
  return pixels;
}

/** Draws strokes as wide and as dark as those of some crops, so that the pen's words pass among painted ones. */
export function drawLike(crops: readonly Raster[], ink: Raster, strokes: readonly Stroke[]): void {
  let [area, edge] = [0, 0];
  const ridges: number[] = [];
  for (const { data } of crops) {
    for (let at = 0; at + COLUMNS < data.length; at++) {
      area += data[at];
      edge += Math.hypot(data[at + 1] - data[at], data[at + COLUMNS] - data[at]);
      if (data[at] > LEAST_INK && data[at] >= Math.max(data[at - 1], data[at + 1])) ridges.push(data[at]);
    }
  }
  // A stroke has two edges.
  drawOnto(ink, strokes, clamp((2 * area) / (edge || 1), ...STROKE_WIDTHS));
  const darkness = ridges.length > 0 ? mean(ridges) / 255 : 1;
  for (let at = 0; at < ink.data.length; at++) ink.data[at] *= darkness;
}
